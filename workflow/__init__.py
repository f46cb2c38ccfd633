"""The rules of approval. Pure: events, a rulebook, calendars and today go in; verdicts come out."""

from workflow import states
from workflow.amendments import amendable
from workflow.assessment import Assessment, assess, judge
from workflow.authority import ROLES, Actor, may_amend, may_record, require_authority
from workflow.circumstances import Circumstances, OtherExercise, Timeline
from workflow.diagrams import diagrams
from workflow.events import (
    DECISIONS,
    HOLDINGS,
    Action,
    Checklist,
    Document,
    Event,
    File,
    Move,
    Signatory,
)
from workflow.exercise import Attachment, Exercise
from workflow.flags import LASTING_FLAGS, Flag, flag_names
from workflow.flags import Code as FlagCode
from workflow.guards import needs_waiver
from workflow.loading import packaged_source, read_rulebook
from workflow.naming import action_name, event_name
from workflow.obligations import (
    Obligation,
    Status,
    earliest_lawful_date,
    notice_rule,
    obligation_title,
    status_names,
)
from workflow.offers import Offer, offers
from workflow.paper import Paper, Transcription, all_paper_steps, days_on_record, paper_steps
from workflow.plan import Body, Plan, Window
from workflow.recording import check_day, record
from workflow.registration import open_file, paper_step_names, paper_warnings, register
from workflow.reminders import Reminder, reminders
from workflow.replay import replay, standing
from workflow.rulebook import Path, Rulebook, Step, one_of

__all__ = [
    "DECISIONS",
    "HOLDINGS",
    "LASTING_FLAGS",
    "ROLES",
    "Action",
    "Actor",
    "Assessment",
    "Attachment",
    "Body",
    "Checklist",
    "Circumstances",
    "Document",
    "Event",
    "Exercise",
    "File",
    "Flag",
    "FlagCode",
    "Move",
    "Obligation",
    "Offer",
    "OtherExercise",
    "Paper",
    "Path",
    "Plan",
    "Reminder",
    "Rulebook",
    "Signatory",
    "Status",
    "Step",
    "Timeline",
    "Transcription",
    "Window",
    "action_name",
    "all_paper_steps",
    "amendable",
    "assess",
    "check_day",
    "days_on_record",
    "diagrams",
    "earliest_lawful_date",
    "event_name",
    "flag_names",
    "judge",
    "may_amend",
    "may_record",
    "needs_waiver",
    "notice_rule",
    "obligation_title",
    "offers",
    "one_of",
    "open_file",
    "packaged_source",
    "paper_step_names",
    "paper_steps",
    "paper_warnings",
    "read_rulebook",
    "record",
    "register",
    "reminders",
    "replay",
    "require_authority",
    "standing",
    "states",
    "status_names",
]
