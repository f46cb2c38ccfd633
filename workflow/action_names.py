"""Name each action and event as people call it."""

from functools import cache

from language import Message, Text
from workflow.events import Action, Event
from workflow.rulebook import Rulebook


@cache
def action_name(rulebook: Rulebook, action: Action, stage: str | None = None) -> Text:
    office = rulebook.stages[stage].label if stage else None
    return {
        Action.REGISTER: Message("Registration"),
        Action.REVISE: Message("Revision of the plan"),
        Action.RELABEL: Message("Change of title or reference"),
        Action.CHECKLIST: Message("Checklist"),
        Action.ATTACH: Message("Attachment of a document"),
        Action.SUBMIT: Message("Submission"),
        Action.SEND: Message("Dispatch to {office}", office=office),
        Action.RECEIVE: Message("Receipt at {office}", office=office),
        Action.APPROVE: Message("Approval by {office}", office=office),
        Action.RETURN: Message("Return by {office}", office=office),
        Action.REJECT: Message("Rejection by {office}", office=office),
        Action.WAIVE: Message("Waiver by {office}", office=office),
        Action.CONFIRM: Message("Confirmation of the steps from paper"),
        Action.FIX_DATE: Message("Fixing of the date"),
        Action.POSTPONE: Message("Postponement"),
        Action.ALLOW_POSTPONEMENT: Message("Consent to the postponement"),
        Action.REFUSE_POSTPONEMENT: Message("Refusal of the postponement"),
        Action.HOLD: Message("Holding of the exercise"),
        Action.REPORT_UNCLEARED: Message("Report of holding without clearance"),
        Action.WITHDRAW: Message("Withdrawal"),
        Action.CANCEL: Message("Cancellation"),
        Action.SET_FORMS: Message("Change of the evaluation forms"),
        Action.NAME_EVALUATORS: Message("Naming of the evaluators"),
        Action.EVALUATE: Message("Evaluation"),
        Action.REPORT_FAULT: Message("Fault found"),
        Action.REMEDY: Message("Fault remedied"),
        Action.WRITE_OFF: Message("Write-off by {office}", office=office),
        Action.CHANGE_RULEBOOK: Message("Change to the rulebook in force"),
        Action.KEEP_AS_HISTORY: Message("Entry as history"),
        Action.TRANSFER: Message("Transfer to another office"),
        Action.COMMENT: Message("Comment"),
        Action.REMIND: Message("Reminder"),
        Action.VOID: Message("Voiding of an entry"),
        Action.CORRECT: Message("Correction of an entry"),
        Action.DEADLINE_MOVED: Message("Move of a deadline"),
    }[action]


def event_name(rulebook: Rulebook, event: Event) -> Text:
    if event.stage and event.to:
        return sending_back(rulebook, event.stage, event.to)
    return action_name(rulebook, event.action, event.stage)


def sending_back(rulebook: Rulebook, stage: str, to: str) -> Text:
    """Name a return that goes to the previous approving office alone."""
    office, previous = rulebook.stages[stage].label, rulebook.stages[to].label
    return Message("Return by {office} to {previous}", office=office, previous=previous)
