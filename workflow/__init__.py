"""These are the rules of approval.

Events, a rulebook, calendars and today's date go in, and verdicts come out. Nothing here touches a
database or a clock.
"""

from compatibility import keep_old_names
from workflow import states
from workflow.action_names import action_name, event_name
from workflow.amendments import amendable, no_such_entry
from workflow.assessment import Assessment, assess, judge
from workflow.authority import (
    AUTHORITY,
    ROLES,
    Actor,
    may_order,
    may_record,
    may_register,
    may_void_or_correct,
    require_authority,
)
from workflow.available_actions import AvailableAction, available_actions, available_paper_actions
from workflow.changes import changes_since, last_setback
from workflow.charges import Charge, charge, days_at_offices, forwarder
from workflow.circumstances import Circumstances, OtherExercise, Timeline
from workflow.diagrams import diagrams
from workflow.effects import wrong_state
from workflow.evaluation import (
    CriterionResult,
    ExpectedSheet,
    FormResult,
    Observation,
    evaluation_results,
    expected_sheets,
    poor_scores,
    result_of,
)
from workflow.events import (
    AMENDMENTS,
    DECISIONS,
    HOLDINGS,
    LESSONS,
    TALK,
    WAY_UP,
    Action,
    Checklist,
    Document,
    Event,
    Fault,
    File,
    Move,
    Scores,
    Signatory,
)
from workflow.exercise import Attachment, Exercise
from workflow.flags import (
    FLAGS_OF_ENDED_FILES,
    LASTING_FLAGS,
    Flag,
    FlagCode,
    flag_names,
    possible_flags,
)
from workflow.forms import (
    Answer,
    Assignment,
    Criterion,
    CriterionKind,
    EvaluationForm,
    UnplannedIncident,
    rulebook_forms,
    sheet_key,
)
from workflow.guards import needs_waiver
from workflow.loading import (
    packaged_names,
    packaged_source,
    read_rulebook,
    require_successor,
    whole_source,
)
from workflow.obligations import Obligation, Status, obligation_title, status_names
from workflow.paper import Transcription
from workflow.paper_keys import (
    UNKNOWN,
    Paper,
    PaperDay,
    all_paper_steps,
    as_register_row,
    days_on_record,
    first_day,
    paper_steps,
    path_facts,
    path_steps,
)
from workflow.periods import earliest_lawful_date, notice_rule, step_deadline
from workflow.plan import Body, Plan, Window
from workflow.recording import check_day, record
from workflow.registration import (
    open_file,
    paper_step_names,
    paper_warnings,
    register,
    register_by_order,
)
from workflow.reminders import Reminder, reminders
from workflow.replay import effective_events, replay, rulebook_version
from workflow.result_wording import bar_of, done_of, observed, source_of, tally_of
from workflow.rulebook import Layout, Path, Rulebook, Step, in_force, require_one_of
from workflow.schedules import Schedule, make_schedule

__all__ = [
    "AMENDMENTS",
    "AUTHORITY",
    "DECISIONS",
    "FLAGS_OF_ENDED_FILES",
    "HOLDINGS",
    "LASTING_FLAGS",
    "LESSONS",
    "ROLES",
    "TALK",
    "UNKNOWN",
    "WAY_UP",
    "Action",
    "Actor",
    "Answer",
    "Assessment",
    "Assignment",
    "Attachment",
    "AvailableAction",
    "Body",
    "Charge",
    "Checklist",
    "Circumstances",
    "Criterion",
    "CriterionKind",
    "CriterionResult",
    "Document",
    "EvaluationForm",
    "Event",
    "Exercise",
    "ExpectedSheet",
    "Fault",
    "File",
    "Flag",
    "FlagCode",
    "FormResult",
    "Layout",
    "Move",
    "Obligation",
    "Observation",
    "OtherExercise",
    "Paper",
    "PaperDay",
    "Path",
    "Plan",
    "Reminder",
    "Rulebook",
    "Schedule",
    "Scores",
    "Signatory",
    "Status",
    "Step",
    "Timeline",
    "Transcription",
    "UnplannedIncident",
    "Window",
    "action_name",
    "all_paper_steps",
    "amendable",
    "as_register_row",
    "assess",
    "available_actions",
    "available_paper_actions",
    "bar_of",
    "changes_since",
    "charge",
    "check_day",
    "days_at_offices",
    "days_on_record",
    "diagrams",
    "done_of",
    "earliest_lawful_date",
    "effective_events",
    "evaluation_results",
    "event_name",
    "expected_sheets",
    "first_day",
    "flag_names",
    "forwarder",
    "in_force",
    "judge",
    "last_setback",
    "make_schedule",
    "may_order",
    "may_record",
    "may_register",
    "may_void_or_correct",
    "needs_waiver",
    "no_such_entry",
    "notice_rule",
    "obligation_title",
    "observed",
    "open_file",
    "packaged_names",
    "packaged_source",
    "paper_step_names",
    "paper_steps",
    "paper_warnings",
    "path_facts",
    "path_steps",
    "poor_scores",
    "possible_flags",
    "read_rulebook",
    "record",
    "register",
    "register_by_order",
    "reminders",
    "replay",
    "require_authority",
    "require_one_of",
    "require_successor",
    "result_of",
    "rulebook_forms",
    "rulebook_version",
    "sheet_key",
    "source_of",
    "states",
    "status_names",
    "step_deadline",
    "tally_of",
    "whole_source",
    "wrong_state",
]

keep_old_names(__name__)
