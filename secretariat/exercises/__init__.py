"""One exercise's file is read here, and everything that happens to it is recorded here."""

from secretariat.exercises.announcements import announce_closure, announce_paper, turn_marker
from secretariat.exercises.assisting import copies_for, list_assisted
from secretariat.exercises.derived_tables import (
    DETAIL_TABLES,
    commit_events,
    detail_rows,
    exercise_row,
    save_derived_rows,
)
from secretariat.exercises.documents import (
    NewDocument,
    attach_document,
    attachable,
    fetch_document,
    list_openings,
    may_open,
    may_see_incidents,
    plain_name,
    require_may_attach,
)
from secretariat.exercises.dossiers import (
    Dossier,
    Entry,
    actor_in,
    assemble_dossier,
    load_dossiers_unchecked,
    load_in_batches_unchecked,
    open_dossier,
    with_rulebook_of_its_time,
)
from secretariat.exercises.follow_ups import follow_up, whenever_a_file_moves
from secretariat.exercises.handovers import hand_over, running_files
from secretariat.exercises.history import HistoryLine, read_history
from secretariat.exercises.inputs import (
    AnyEvent,
    NewExercise,
    Revision,
    TickedChecklist,
    parse_event,
)
from secretariat.exercises.own_days import Twins, closed_by, closures, likely_twins
from secretariat.exercises.past_exercises import (
    NewPastExercise,
    Retraction,
    declare_past_exercise,
    list_past_exercises,
    void_past_exercise,
)
from secretariat.exercises.planning import Question, plan_ahead, schedule
from secretariat.exercises.recording import (
    add_event,
    as_own_or_paper,
    check_event,
    company_in_scope,
    is_possible,
    next_exercise_id,
    preview_rulebook_change,
    record_event,
    register_exercise,
    revise_plan,
    save_events,
    tick_checklist,
)
from secretariat.exercises.refreshing import Moved, refresh, refresh_below
from secretariat.exercises.statuses import with_status
from secretariat.exercises.track_records import first_held, held_before

__all__ = [
    "DETAIL_TABLES",
    "AnyEvent",
    "Dossier",
    "Entry",
    "HistoryLine",
    "Moved",
    "NewDocument",
    "NewExercise",
    "NewPastExercise",
    "Question",
    "Retraction",
    "Revision",
    "TickedChecklist",
    "Twins",
    "actor_in",
    "add_event",
    "announce_closure",
    "announce_paper",
    "as_own_or_paper",
    "assemble_dossier",
    "attach_document",
    "attachable",
    "check_event",
    "closed_by",
    "closures",
    "commit_events",
    "company_in_scope",
    "copies_for",
    "declare_past_exercise",
    "detail_rows",
    "exercise_row",
    "fetch_document",
    "first_held",
    "follow_up",
    "hand_over",
    "held_before",
    "is_possible",
    "likely_twins",
    "list_assisted",
    "list_openings",
    "list_past_exercises",
    "load_dossiers_unchecked",
    "load_in_batches_unchecked",
    "may_open",
    "may_see_incidents",
    "next_exercise_id",
    "open_dossier",
    "parse_event",
    "plain_name",
    "plan_ahead",
    "preview_rulebook_change",
    "read_history",
    "record_event",
    "refresh",
    "refresh_below",
    "register_exercise",
    "require_may_attach",
    "revise_plan",
    "running_files",
    "save_derived_rows",
    "save_events",
    "schedule",
    "tick_checklist",
    "turn_marker",
    "void_past_exercise",
    "whenever_a_file_moves",
    "with_rulebook_of_its_time",
    "with_status",
]
