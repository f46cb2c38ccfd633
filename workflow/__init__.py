"""The rules of approval. Pure: events, a rulebook, calendars and today go in; verdicts come out."""

from workflow import states
from workflow.amendments import amendable
from workflow.assessment import Assessment, assess, judge
from workflow.authority import AUTHORITY, ROLES, Actor, may_amend, may_record, require_authority
from workflow.charges import Charge, charge, days_at_offices, forwarder
from workflow.circumstances import Circumstances, OtherExercise, Timeline
from workflow.diagrams import diagrams
from workflow.evaluation import FormResult, summary
from workflow.events import (
    DECISIONS,
    HOLDINGS,
    LESSONS,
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
from workflow.flags import LASTING_FLAGS, Flag, flag_names
from workflow.flags import Code as FlagCode
from workflow.guards import needs_waiver
from workflow.loading import (
    packaged_names,
    packaged_source,
    read_rulebook,
    require_successor,
    whole_source,
)
from workflow.naming import action_name, event_name
from workflow.obligations import (
    Obligation,
    Status,
    obligation_title,
    status_names,
)
from workflow.offers import Offer, offers, paper_offers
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
)
from workflow.periods import earliest_lawful_date, notice_rule, step_deadline
from workflow.plan import Body, Plan, Window
from workflow.recording import check_day, record
from workflow.registration import open_file, paper_step_names, paper_warnings, register
from workflow.reminders import Reminder, reminders
from workflow.replay import replay, rulebook_version, standing
from workflow.rulebook import Path, Rulebook, Step, in_force, one_of

__all__ = [
    "AUTHORITY",
    "DECISIONS",
    "HOLDINGS",
    "LASTING_FLAGS",
    "LESSONS",
    "ROLES",
    "UNKNOWN",
    "WAY_UP",
    "Action",
    "Actor",
    "Assessment",
    "Attachment",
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
    "Offer",
    "OtherExercise",
    "Paper",
    "PaperDay",
    "Path",
    "Plan",
    "Reminder",
    "Rulebook",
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
    "charge",
    "check_day",
    "days_at_offices",
    "days_on_record",
    "diagrams",
    "earliest_lawful_date",
    "event_name",
    "first_day",
    "flag_names",
    "forwarder",
    "in_force",
    "judge",
    "may_amend",
    "may_record",
    "needs_waiver",
    "notice_rule",
    "obligation_title",
    "offers",
    "one_of",
    "open_file",
    "packaged_names",
    "packaged_source",
    "paper_offers",
    "paper_step_names",
    "paper_steps",
    "paper_warnings",
    "read_rulebook",
    "record",
    "register",
    "reminders",
    "replay",
    "require_authority",
    "require_successor",
    "rulebook_version",
    "standing",
    "states",
    "status_names",
    "step_deadline",
    "summary",
    "whole_source",
]
