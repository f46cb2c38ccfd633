"""Decide whether a proposed event may join an exercise's history, and complete it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from language import BadInput, Conflict, Message, Sentences
from workflow import states
from workflow.amendments import amend
from workflow.authority import Actor, require_authority
from workflow.circumstances import Circumstances
from workflow.events import AMENDMENTS, STAGED, WAY_UP, Action, Event
from workflow.exercise import Exercise
from workflow.guards import objections, require_no_new_lateness, unexcused
from workflow.moves import postponement_moves, under_rulebook_in_force
from workflow.replay import apply, replay
from workflow.rulebook import Rulebook, require_one_of
from workflow.sheets import check_against_forms


def record(
    exercise: Exercise,
    events: Sequence[Event],
    proposed: Event,
    actor: Actor,
    circumstances: Circumstances,
    today: date,
) -> tuple[Event, Exercise]:
    """Return the event as it is to be stored after `events`, and the exercise as it leaves it."""
    event = stamped(proposed, len(events) + 1, actor, circumstances)
    check_terms(exercise.rulebook, event)
    _check_particulars(event)
    if event.row is not None:
        _check_rows(exercise.rulebook, [event.row], "row")
    if event.action in AMENDMENTS:
        check_day(event.on, today)
        event = amend(exercise, events, event, actor, circumstances)
        return event, replay(exercise.rulebook, [*events, event])
    require_authority(actor, exercise, event)
    check_day(event.on, today)
    check_against_forms(exercise, event)
    if event.day_unknown and not (event.from_paper and event.action in WAY_UP):
        raise _day_required()
    if event.action is Action.CHANGE_RULEBOOK:
        return under_rulebook_in_force(exercise, events, event, circumstances)
    after = exercise.copy()
    event = admit(after, event, circumstances)
    is_a_duty = not exercise.rulebook.duties.keys().isdisjoint(event.documents)
    if event.day_unknown and (is_a_duty or after.state == states.CLEARED):
        raise _day_required()
    return event, after


def _day_required() -> BadInput:
    message = Message(
        "Give the day. Only a submission, a receipt or an approval from paper may lack one, "
        "and only if a later step of the path can show that it happened."
    )
    return BadInput("day_required", message, field="day_unknown")


def admit(exercise: Exercise, event: Event, circumstances: Circumstances) -> Event:
    """Complete the event, apply it to `exercise`, and hold it to its guards."""
    event = completed(exercise, event, circumstances)
    unexcused_before = (
        unexcused(exercise, circumstances) if event.action is Action.FIX_DATE else None
    )
    apply(exercise, event)
    if unexcused_before is not None:
        require_no_new_lateness(exercise, unexcused_before, circumstances)
    if not event.from_paper:
        refuse(list(objections(exercise, event, circumstances)))
    return event


def stamped(event: Event, number: int, actor: Actor, circumstances: Circumstances) -> Event:
    return replace(
        event, number=number, office=actor.tier, holidays_edition=circumstances.holidays_edition
    )


def completed(exercise: Exercise, event: Event, circumstances: Circumstances) -> Event:
    """Add to an event what follows from the file as it stands."""
    match event.action:
        case Action.HOLD if event.from_paper and not exercise.was_cleared_by(event.on):
            return event if exercise.is_history else replace(event, action=Action.REPORT_UNCLEARED)
        case Action.RECEIVE:
            return _completed_receipt(exercise, event, circumstances)
        case Action.POSTPONE if event.date:
            return replace(
                event, moves=postponement_moves(exercise, event.date, circumstances, event.on)
            )
        case Action.ALLOW_POSTPONEMENT if (asked := exercise.open_request) and asked.date:
            moves = postponement_moves(exercise, asked.date, circumstances, event.on)
            return replace(event, date=asked.date, moves=moves)
    return event


def _completed_receipt(exercise: Exercise, receipt: Event, circumstances: Circumstances) -> Event:
    follows_holding = exercise.held_on and receipt.day and exercise.held_on <= receipt.day
    if follows_holding and not receipt.documents:
        message = Message("After the exercise, a receipt lists the documents that came.")
        raise BadInput("documents_required", message, field="documents")
    step = exercise.path.step(receipt.stage)
    if step is None or not step.receives:
        return receipt
    issued = (kind for kind in step.documents if exercise.exists(kind, receipt.on))
    documents = tuple(dict.fromkeys(receipt.documents or issued))
    referred = step.main_document in documents and circumstances.needs_waiver(
        exercise, step, receipt
    )
    if (documents, referred) == (receipt.documents, receipt.referred):
        return receipt
    return replace(receipt, documents=documents, referred=referred)


def refuse(failed: list[Conflict]) -> None:
    """Raise one refusal that names every unmet guard, so that nobody meets them one at a time."""
    if failed:
        details = {name: value for guard in failed for name, value in guard.details.items()}
        message = Sentences(*(guard.message for guard in failed))
        codes = [guard.code for guard in failed]
        raise Conflict(codes[0], message, field=failed[0].field, guards=codes, **details)


def check_day(day: date, today: date) -> None:
    if day > today:
        message = Message("{day} has not come yet. Today is {today}.", day=day, today=today)
        raise BadInput("future_date", message, field="on")


def _check_particulars(event: Event) -> None:
    if event.to and event.action is not Action.RETURN:
        message = Message("Only a return names a stage to go back to.")
        raise BadInput("unknown_field", message, field="to")
    if event.strikes_out and event.action is not Action.CANCEL:
        message = Message("Only a cancellation marks a file as a duplicate or a mistake.")
        raise BadInput(
            "unknown_field", message, field="mistake" if event.mistake else "duplicate_of"
        )
    if event.action is Action.RELABEL and not (event.title or event.reference):
        raise BadInput(
            "missing_field", Message("Give a title, a reference, or both."), field="title"
        )


def check_terms(rulebook: Rulebook, event: Event) -> None:
    """Refuse an event that uses a name which the rulebook does not know."""
    if event.action in STAGED:
        require_one_of(rulebook.stages, event.stage, "stage")
    if event.to:
        require_one_of(rulebook.stages, event.to, "to")
    for kind in event.documents:
        require_one_of(rulebook.documents, kind, "documents")
    for signatory in event.signatories:
        require_one_of(rulebook.signatories, signatory.title, "signatories")
    if event.fault and event.fault.due < event.on:
        message = Message("A fault cannot be due before it was found.")
        raise BadInput("bad_dates", message, field="due")
    if event.plan:
        event.plan.check(rulebook)
    if event.document:
        require_one_of(rulebook.documents, event.document.kind, "kind")
    if event.checklist:
        _check_rows(rulebook, event.checklist.present, "present")


def _check_rows(rulebook: Rulebook, rows: Sequence[int], field: str) -> None:
    for row in rows:
        if row not in rulebook.checklist:
            message = Message("The checklist has no row {row}.", row=row)
            raise BadInput("unknown_value", message, field=field)
