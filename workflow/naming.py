"""What people call each action and event."""

from language import Message, Text
from workflow.events import Action, Event
from workflow.rulebook import Rulebook


def action_name(rulebook: Rulebook, action: Action, stage: str | None = None) -> Text:
    office = rulebook.stages[stage].label if stage else None
    return {
        Action.REGISTER: Message("Registration"),
        Action.REVISE: Message("Revision of the plan"),
        Action.CHECKLIST: Message("Checklist"),
        Action.ATTACH: Message("Attachment of a document"),
        Action.SUBMIT: Message("Submission"),
        Action.SEND: Message("Dispatch to {office}", office=office),
        Action.RECEIVE: Message("Receipt at {office}", office=office),
        Action.APPROVE: Message("Approval by {office}", office=office),
        Action.RETURN: Message("Return by {office}", office=office),
        Action.REJECT: Message("Rejection by {office}", office=office),
        Action.FIX_DATE: Message("Fixing of the date"),
        Action.HOLD: Message("Holding of the exercise"),
        Action.REPORT_UNCLEARED: Message("Report of holding without clearance"),
        Action.WITHDRAW: Message("Withdrawal"),
        Action.CANCEL: Message("Cancellation"),
        Action.EVALUATE: Message("Evaluation"),
        Action.REPORT_FAULT: Message("Fault found"),
        Action.REMEDY: Message("Fault remedied"),
        Action.VOID: Message("Voiding of an entry"),
        Action.CORRECT: Message("Correction of a day"),
        Action.DEADLINE_MOVED: Message("Move of a deadline"),
    }[action]


def event_name(rulebook: Rulebook, event: Event) -> Text:
    return action_name(rulebook, event.action, event.stage)
