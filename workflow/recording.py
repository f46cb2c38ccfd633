"""Decide whether a proposed event may join an exercise's history, and complete it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from language import BadInput, Conflict, Message, Sentences
from workflow.amendments import amend
from workflow.authority import Actor, require_authority
from workflow.circumstances import Circumstances
from workflow.evaluation import check_scores
from workflow.events import AMENDMENTS, STAGED, Action, Event
from workflow.exercise import Exercise
from workflow.guards import objections, require_no_new_lateness, unexcused
from workflow.replay import apply, replay
from workflow.rulebook import Rulebook, one_of


def record(
    exercise: Exercise,
    events: Sequence[Event],
    proposed: Event,
    actor: Actor,
    around: Circumstances,
    today: date,
) -> tuple[Event, Exercise]:
    """The event as it is to be stored after `events`, and the exercise as it leaves it."""
    event = stamped(proposed, len(events) + 1, actor, around)
    check_terms(exercise.rulebook, event)
    if event.action in AMENDMENTS:
        check_day(event.on, today)
        event = amend(exercise, events, event, actor, around)
        return event, replay(exercise.rulebook, [*events, event])
    require_authority(actor, exercise, event)
    check_day(event.on, today)
    after = exercise.copy()
    return admit(after, event, around), after


def admit(exercise: Exercise, event: Event, around: Circumstances) -> Event:
    """Complete the event, apply it to `exercise`, and hold it to its guards."""
    event = completed(exercise, event, around)
    unexcused_before = unexcused(exercise, around) if event.action is Action.FIX_DATE else None
    apply(exercise, event)
    if unexcused_before is not None:
        require_no_new_lateness(exercise, unexcused_before, around)
    if not event.from_paper:
        refuse(list(objections(exercise, event, around)))
    return event


def stamped(event: Event, number: int, actor: Actor, around: Circumstances) -> Event:
    return replace(
        event, number=number, office=actor.tier, holidays_edition=around.holidays_edition
    )


def completed(exercise: Exercise, event: Event, around: Circumstances) -> Event:
    if event.action is Action.HOLD and event.from_paper:
        cleared_on = exercise.round.cleared_on
        if cleared_on is None or cleared_on > event.on:
            return replace(event, action=Action.REPORT_UNCLEARED)
    if event.action is not Action.RECEIVE:
        return event
    if exercise.holding and exercise.holding.on <= event.on and not event.documents:
        message = Message("After the exercise, a receipt lists the documents that came.")
        raise BadInput("documents_required", message, field="documents")
    step = exercise.path.step(event.stage)
    if step is None or not step.receives:
        return event
    documents = event.documents or [k for k in step.documents if exercise.exists(k, event.on)]
    referred = step.text in documents and around.needs_waiver(exercise, step, event)
    documents = tuple(dict.fromkeys(documents))
    is_complete = (documents, referred) == (event.documents, event.referred)
    return event if is_complete else replace(event, documents=documents, referred=referred)


def refuse(failed: list[Conflict]) -> None:
    """One refusal that names every unmet guard, so that nobody meets them one at a time."""
    if failed:
        details = {name: value for guard in failed for name, value in guard.details.items()}
        message = Sentences(*(guard.message for guard in failed))
        codes = [guard.code for guard in failed]
        raise Conflict(codes[0], message, field=failed[0].field, guards=codes, **details)


def check_day(day: date, today: date) -> None:
    if day > today:
        message = Message("{day} has not come yet. Today is {today}.", day=day, today=today)
        raise BadInput("future_date", message, field="on")


def check_terms(rulebook: Rulebook, event: Event) -> None:
    """Every name that the event uses is one that the rulebook knows."""
    if event.action in STAGED:
        one_of(rulebook.stages, event.stage, "stage")
    for kind in event.documents:
        one_of(rulebook.documents, kind, "documents")
    for signatory in event.signatories:
        one_of(rulebook.signatories, signatory.title, "signatories")
    if event.scores:
        check_scores(rulebook, event.scores)
    if event.fault and event.fault.due < event.on:
        message = Message("A fault cannot be due before it was found.")
        raise BadInput("bad_dates", message, field="due")
    if event.plan:
        event.plan.check(rulebook)
    if event.document:
        one_of(rulebook.documents, event.document.kind, "kind")
    for row in event.checklist.present if event.checklist else ():
        if row not in rulebook.checklist:
            raise BadInput(
                "unknown_value",
                Message("The checklist has no row {row}.", row=row),
                field="present",
            )
