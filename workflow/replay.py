"""Apply events to an exercise, refusing any that could not have happened in that order.

These rules hold each time the events are read, so they depend on nothing but the events.
Rules that depend on a calendar or on other exercises are in `guards`.
"""

from collections.abc import Sequence
from dataclasses import replace

from workflow.effects import EFFECTS, settle, wrong_state
from workflow.events import TALK, Action, Event
from workflow.exercise import Exercise
from workflow.rulebook import Rulebook


def replay(rulebook: Rulebook, events: Sequence[Event]) -> Exercise:
    registration, *facts = effective_events(events)
    exercise = new_exercise(rulebook, registration)
    for event in facts:
        apply(exercise, event)
    return exercise


def effective_events(events: Sequence[Event]) -> list[Event]:
    """List the facts that count: none that was voided, and each as it was last corrected."""
    facts: dict[int | None, Event] = {}
    for event in events:
        if event.action is Action.VOID:
            del facts[event.event]
        elif event.action is Action.CORRECT:
            facts[event.event] = _corrected(facts[event.event], event)
        elif event.action is not Action.DEADLINE_MOVED or event.restores:
            facts[event.number] = event
    return list(facts.values())


def rulebook_version(events: Sequence[Event]) -> int | None:
    """Return the version under which the whole history is read."""
    return next((e.rulebook_version for e in reversed(events) if e.rulebook_version), None)


def new_exercise(rulebook: Rulebook, registration: Event) -> Exercise:
    assert registration.plan
    plan = registration.plan
    ordered_by = registration.office if registration.order else None
    path = plan.path(rulebook)
    return Exercise(rulebook, plan, path, registration.from_paper, ordered_by=ordered_by)


def apply(exercise: Exercise, event: Event) -> None:
    if event.action in TALK:
        return
    if event.action not in EFFECTS:
        raise wrong_state(exercise, event)
    EFFECTS[event.action](exercise, event)
    settle(exercise, event)


def _corrected(fact: Event, correction: Event) -> Event:
    return replace(
        fact,
        on=correction.on,
        day_unknown=correction.day_unknown,
        referred=correction.referred,
        letter_no=correction.letter_no or fact.letter_no,
    )
