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
from workflow.evaluation import FormResult, evaluation_results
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
from workflow.flags import LASTING_FLAGS, Flag, FlagCode, flag_names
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
from workflow.rulebook import Path, Rulebook, Step, in_force, require_one_of
from workflow.schedules import Schedule, make_schedule

__all__ = [
    "AMENDMENTS",
    "AUTHORITY",
    "DECISIONS",
    "HOLDINGS",
    "LASTING_FLAGS",
    "LESSONS",
    "ROLES",
    "TALK",
    "UNKNOWN",
    "WAY_UP",
    "Action",
    "Actor",
    "Assessment",
    "Attachment",
    "AvailableAction",
    "Body",
    "Charge",
    "Checklist",
    "Circumstances",
    "Document",
    "Event",
    "Exercise",
    "Fault",
    "File",
    "Flag",
    "FlagCode",
    "FormResult",
    "Move",
    "Obligation",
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
    "Window",
    "action_name",
    "all_paper_steps",
    "amendable",
    "as_register_row",
    "assess",
    "available_actions",
    "available_paper_actions",
    "changes_since",
    "charge",
    "check_day",
    "days_at_offices",
    "days_on_record",
    "diagrams",
    "earliest_lawful_date",
    "effective_events",
    "evaluation_results",
    "event_name",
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
    "open_file",
    "packaged_names",
    "packaged_source",
    "paper_step_names",
    "paper_steps",
    "paper_warnings",
    "path_facts",
    "path_steps",
    "read_rulebook",
    "record",
    "register",
    "register_by_order",
    "reminders",
    "replay",
    "require_authority",
    "require_one_of",
    "require_successor",
    "rulebook_version",
    "states",
    "status_names",
    "step_deadline",
    "whole_source",
]

keep_old_names(__name__)
