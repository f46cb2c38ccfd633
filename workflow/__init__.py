"""The rules of approval. Pure: events, a rulebook, calendars and today go in; verdicts come out."""

from workflow import states
from workflow.amendments import amendable
from workflow.assessment import Assessment, assess, judge
from workflow.authority import ROLES, Actor, may_amend, may_record, require_authority
from workflow.circumstances import Circumstances, OtherExercise, Timeline
from workflow.diagrams import diagrams
from workflow.evaluation import FormResult, summary
from workflow.events import (
    DECISIONS,
    HOLDINGS,
    LESSONS,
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
from workflow.offers import Offer, offers
from workflow.paper import Paper, Transcription, all_paper_steps, days_on_record, paper_steps
from workflow.periods import earliest_lawful_date, notice_rule, step_deadline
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
    "LESSONS",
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
    "packaged_names",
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
    "require_successor",
    "standing",
    "states",
    "status_names",
    "step_deadline",
    "summary",
    "whole_source",
]
