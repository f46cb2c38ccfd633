"""Apply events to an exercise, refusing any that could not have happened in that order.

These rules hold each time the events are read, so they depend on nothing but the events.
Rules that depend on a calendar or on other exercises are in `guards`.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from language import Conflict, Message, fold_tightly
from workflow import states
from workflow.events import AMENDMENTS, LESSONS, Action, Event
from workflow.exercise import Attachment, Exercise, Round
from workflow.machine import SETTLE, fire
from workflow.naming import event_name
from workflow.rulebook import Rulebook

_NO_FACTS = {*AMENDMENTS, Action.DEADLINE_MOVED}


def replay(rulebook: Rulebook, events: Sequence[Event]) -> Exercise:
    registration, *facts = standing(events)
    exercise = begin(rulebook, registration)
    for event in facts:
        apply(exercise, event)
    return exercise


def standing(events: Sequence[Event]) -> list[Event]:
    """The facts that stand: none that was voided, and each on its corrected day."""
    facts = {}
    for event in events:
        if event.action not in _NO_FACTS:
            facts[event.number] = event
        elif event.event and event.action is Action.VOID:
            del facts[event.event]
        elif event.event:
            facts[event.event] = replace(facts[event.event], on=event.on, referred=event.referred)
    return list(facts.values())


def begin(rulebook: Rulebook, registration: Event) -> Exercise:
    assert registration.plan
    plan = registration.plan
    return Exercise(rulebook, plan, plan.path(rulebook), registration.from_paper)


def apply(exercise: Exercise, event: Event) -> None:
    _HANDLERS.get(event.action, _take_step)(exercise, event)
    _settle(exercise)


def _edit_draft(exercise: Exercise, event: Event) -> None:
    until_held = exercise.rulebook.checklist_before == "holding" and exercise.state not in (
        states.HELD,
        *states.ENDED,
    )
    may_tick = event.checklist and (until_held or exercise.awaits_checklist)
    if exercise.state != states.DRAFT and not may_tick:
        raise _frozen(exercise, event)
    if event.checklist and exercise.content:
        message = Message("The checklist follows the scenario's content. Change that instead.")
        raise Conflict("checklist_is_derived", message)
    if event.checklist:
        exercise.checklist = event.checklist
    if event.plan:
        exercise.plan, exercise.path = event.plan, event.plan.path(exercise.rulebook)
        if exercise.round.fixed_date not in event.plan.proposed:
            exercise.round.fixed_date = None


def _attach(exercise: Exercise, event: Event) -> None:
    assert event.document
    kind = event.document.kind
    if exercise.state in (states.REJECTED, states.CANCELLED):
        raise wrong_state(exercise, event)
    if exercise.rulebook.documents[kind].frozen and exercise.state != states.DRAFT:
        # A file from paper is submitted with no document, and may get its one scan later.
        kinds = {a.event.document.kind for a in exercise.attachments if a.event.document}
        if kind in kinds:
            raise _frozen(exercise, event)
    _require_existing(exercise, [kind], date.max)
    if (first := exercise.rulebook.documents[kind].after) and exercise.lacking({first: 1}):
        arrived = any(document == first for _, document in exercise.round.arrivals)
        _require_first(exercise, kind, arrived)
    exercise.checklist = event.checklist or exercise.checklist
    exercise.attachments.append(Attachment(event, exercise.round.number))
    if exercise.departure or exercise.holding or event.office != exercise.rulebook.owner:
        exercise.released.add(event.number)


def _fix_date(exercise: Exercise, event: Event) -> None:
    if exercise.holding or exercise.state in states.ENDED:
        raise wrong_state(exercise, event)
    if event.date not in exercise.plan.proposed:
        raise Conflict(
            "date_not_proposed",
            Message("{day} was not proposed. Another date takes a new round.", day=event.date),
            field="date",
        )
    exercise.round.fixed_date = event.date


def _send(exercise: Exercise, event: Event) -> None:
    assert event.stage
    _require_open(exercise, event, exercise.expected_at(event.stage))
    _not_before(exercise, event, exercise.holding or exercise.departure)
    for step in () if event.from_paper else exercise.path.receipts:
        if exercise.rulebook.stages[step.stage].tier == event.office:  # it forwards what it has
            _not_before(exercise, event, exercise.arrival(step.stage, step.text))
    exercise.round.dispatches.append(event)


def _receive(exercise: Exercise, event: Event) -> None:
    assert event.stage
    stage, arrivals = event.stage, exercise.round.arrivals
    known = exercise.expected_at(stage)
    _require_open(exercise, event, known)
    if not exercise.holding:
        # Not the last step: a copy may reach a higher office once the file has left the company.
        _not_before(exercise, event, exercise.departure)
    _require_existing(exercise, event.documents, event.on)
    if unasked := [kind for kind in event.documents if kind not in known]:
        raise Conflict(
            "document_not_owed",
            Message(
                "Not owed to {office}: {documents}.",
                office=exercise.rulebook.stages[stage].label,
                documents=exercise.rulebook.document_labels(unasked),
            ),
            field="documents",
        )
    new = {(stage, kind): event for kind in event.documents if (stage, kind) not in arrivals}
    for _, kind in new:
        if (first := exercise.rulebook.documents[kind].after) and first in known:
            earlier = new.get((stage, first)) or arrivals.get((stage, first))
            _require_first(exercise, kind, bool(earlier and earlier.on <= event.on))
    if not new:
        message = Message("This receipt brings nothing new. The first date stands.")
        raise Conflict("already_received", message)
    exercise.round.receipts.append(event)
    arrivals.update(new)


def _report_uncleared(exercise: Exercise, event: Event) -> None:
    # Its day is that of the exercise, which may have come before any step of the path.
    cleared_on = exercise.round.cleared_on
    if (cleared_on and cleared_on <= event.on) or not fire(exercise, event.action):
        raise wrong_state(exercise, event)
    exercise.holding = event


def _learn(exercise: Exercise, event: Event) -> None:
    if exercise.holding is None:
        raise wrong_state(exercise, event)
    _not_before(exercise, event, exercise.holding)
    if event.scores:
        exercise.scores[event.scores.form, fold_tightly(event.scores.evaluator)] = event.scores
    if event.fault:
        exercise.faults[event.number] = event
        fire(exercise, event.action)
    if event.event is not None:
        if event.event not in exercise.faults or event.event in exercise.remedies:
            message = Message("Entry {number} is no outstanding fault.", number=event.event)
            raise Conflict("no_such_fault", message, field="event")
        _not_before(exercise, event, exercise.faults[event.event])
        exercise.remedies[event.event] = event


def _take_step(exercise: Exercise, event: Event) -> None:
    step = exercise.step
    if not fire(exercise, event.action, event.stage):
        raise _waiting_for_documents(exercise, event) or wrong_state(exercise, event)
    _not_before(exercise, event, exercise.last_step)
    if step and event.stage:
        for receipt in exercise.round.receipts:
            _not_before(exercise, event, receipt if receipt.stage == step.stage else None)
    exercise.last_step = event
    match event.action:
        case Action.SUBMIT:
            exercise.round.submission = event
        case Action.APPROVE:
            assert event.stage
            exercise.round.approvals[event.stage] = event
        case Action.REJECT:
            exercise.round.rejection = event
        case Action.RETURN | Action.WITHDRAW:
            exercise.round = Round(exercise.round.number + 1)
        case Action.HOLD:
            exercise.holding = event
    if exercise.attachments and exercise.departure is event:
        exercise.released.update(a.event.number for a in exercise.current_attachments)


def _settle(exercise: Exercise) -> None:
    """Let a complete file go on, from the day on which its last document came."""
    step = exercise.step
    while fire(exercise, SETTLE) and step:
        for kind in step.documents:
            receipt = exercise.round.arrivals[step.stage, kind]
            if exercise.last_step is None or receipt.on > exercise.last_step.on:
                exercise.last_step = receipt
        step = exercise.step
    if exercise.last_step is None:
        return
    if step and exercise.state == states.review(step.stage):
        exercise.round.reviews.setdefault(step.stage, exercise.last_step.on)
    if exercise.state == states.CLEARED:
        exercise.round.cleared_on = exercise.last_step.on


def _require_open(exercise: Exercise, event: Event, expected: Sequence[str]) -> None:
    """The file has left the company, and the office expects something of it."""
    under_way = (exercise.holding or exercise.departure) and exercise.state not in states.ENDED
    if not (expected and under_way):
        raise wrong_state(exercise, event)


def _require_existing(exercise: Exercise, kinds: Sequence[str], on: date) -> None:
    if unborn := [kind for kind in kinds if not exercise.exists(kind, on)]:
        raise Conflict(
            "document_not_issued",
            Message(
                "Not yet issued at that point: {documents}.",
                documents=exercise.rulebook.document_labels(unborn),
            ),
            documents=unborn,
        )


def _require_first(exercise: Exercise, kind: str, is_there: bool) -> None:
    kinds = exercise.rulebook.documents
    if not is_there:
        first = kinds[str(kinds[kind].after)].label
        message = Message("“{first}” comes before “{then}”.", first=first, then=kinds[kind].label)
        raise Conflict("out_of_order", message)


def _not_before(exercise: Exercise, event: Event, previous: Event | None) -> None:
    if previous is None or previous.on <= event.on:
        return
    # Paper shows no day of first submission: the one recorded is borrowed from the next step.
    borrowed = previous.action is Action.SUBMIT and previous.from_paper
    if not (borrowed and exercise.round.number == 1):
        raise Conflict(
            "before_previous_step",
            Message(
                "{day} is before the previous step: {step}, on {previous}.",
                day=event.on,
                step=event_name(exercise.rulebook, previous),
                previous=previous.on,
            ),
            field="on",
        )


def _waiting_for_documents(exercise: Exercise, event: Event) -> Conflict | None:
    step = exercise.step
    if step is None or step.stage != event.stage or not exercise.has_received(step.stage):
        return None
    missing = exercise.missing(step)
    message = Message(
        "The file waits for: {documents}.", documents=exercise.rulebook.document_labels(missing)
    )
    return Conflict("missing_document", message, documents=missing)


def _frozen(exercise: Exercise, event: Event) -> Conflict:
    if exercise.holding or exercise.state in states.ENDED:
        return wrong_state(exercise, event)
    message = Message("The scenario and its dates are frozen. Withdraw the file to change them.")
    return Conflict("frozen", message)


def wrong_state(exercise: Exercise, event: Event) -> Conflict:
    message = Message(
        "“{action}” is not possible while the file is “{state}”.",
        action=event_name(exercise.rulebook, event),
        state=states.state_labels(exercise.rulebook)[exercise.state],
    )
    return Conflict("wrong_state", message, state=exercise.state)


_HANDLERS = {
    Action.REVISE: _edit_draft,
    Action.CHECKLIST: _edit_draft,
    Action.ATTACH: _attach,
    Action.FIX_DATE: _fix_date,
    Action.SEND: _send,
    Action.RECEIVE: _receive,
    Action.REPORT_UNCLEARED: _report_uncleared,
    **dict.fromkeys(LESSONS, _learn),
}
