"""Void a fact, or correct its day or letter number. The history keeps both entries."""

from collections.abc import Sequence
from dataclasses import replace

from language import BadInput, Conflict, Forbidden, Message
from workflow.action_names import event_name
from workflow.authority import Actor, may_void_or_correct
from workflow.circumstances import Circumstances
from workflow.events import ARRANGEMENTS, DECISIONS, Action, Event
from workflow.exercise import Exercise
from workflow.guards import objections, require_no_new_lateness, unexcused
from workflow.replay import apply, effective_events, new_exercise, replay
from workflow.rulebook import Rulebook

# These are mended by entering them again.
_REPLACEABLE = (Action.REGISTER, Action.REVISE, Action.CHECKLIST, *ARRANGEMENTS)
_FINAL = (Action.CHANGE_RULEBOOK, Action.DEADLINE_MOVED, Action.TRANSFER, Action.REMIND)
# A receipt's true day can always be recorded, whatever it does to the need for a waiver.
_ABOUT_WAIVERS = ("waiver_required", "nothing_to_waive")


def amendable(fact: Event, action: Action) -> bool:
    """Say whether a fact can be voided, or else corrected.

    An attachment has only a letter number to correct, and a comment has nothing.
    """
    if fact.action is Action.COMMENT:
        return action is Action.VOID
    if fact.document and action is Action.CORRECT:
        return fact.letter_no is not None
    return fact.action not in (*_REPLACEABLE, *_FINAL)


def amend(
    exercise: Exercise,
    events: Sequence[Event],
    event: Event,
    actor: Actor,
    circumstances: Circumstances,
) -> Event:
    rulebook = exercise.rulebook
    fact = _target(events, event)
    if not may_void_or_correct(actor, exercise, fact):
        message = Message("Only the office that recorded an entry may void or correct it.")
        raise Forbidden("forbidden", message)
    later = [other for other in effective_events(events) if other.number > fact.number]
    if event.action is Action.CORRECT and fact.action is Action.RECEIVE:
        event = replace(
            event, referred=_referred(rulebook, events, fact, later, event, circumstances)
        )
    if fact.document and event.action is Action.CORRECT and event.on != fact.on:
        message = Message("An attachment has no day to correct, only a letter number.")
        raise Conflict("not_amendable", message, field="on")
    is_frozen = fact.document and rulebook.documents[fact.document.kind].frozen
    if is_frozen and event.action is Action.VOID:
        resting = [other for other in later if other.action in (Action.SUBMIT, Action.APPROVE)]
        if resting:
            raise _in_the_way(rulebook, resting[0])

    failing = _failing_guards(rulebook, events, fact, circumstances)
    for (number, code), cause in _failing_guards(
        rulebook, [*events, event], fact, circumstances
    ).items():
        if (number, code) not in failing and code not in _ABOUT_WAIVERS:
            raise _in_the_way(rulebook, events[number - 1], cause)
    if fact.action is Action.FIX_DATE:
        amended = replay(rulebook, [*events, event])
        require_no_new_lateness(amended, unexcused(exercise, circumstances), circumstances)
    return event


def no_such_entry(number: int | None) -> BadInput:
    message = Message("The history has no entry {number}.", number=number)
    return BadInput("unknown_event", message, field="event")


def _target(events: Sequence[Event], amendment: Event) -> Event:
    number = amendment.event
    if number is None or not 1 <= number <= len(events):
        raise no_such_entry(number)
    fact = next((fact for fact in effective_events(events) if fact.number == number), None)
    if fact is None or not amendable(fact, amendment.action):
        message = Message(
            "Entry {number} is void already, or not of a kind that is amended this way.",
            number=number,
        )
        raise Conflict("not_amendable", message, field="event")
    return fact


def _referred(
    rulebook: Rulebook,
    events: Sequence[Event],
    receipt: Event,
    later: list[Event],
    correction: Event,
    circumstances: Circumstances,
) -> bool:
    """Say whether the corrected receipt refers the file to review. What followed from it stands."""
    if correction.day == receipt.day:
        return receipt.referred
    if receipt.referred and any(e.action in DECISIONS and e.stage == receipt.stage for e in later):
        return True
    then = replay(
        rulebook, [fact for fact in effective_events(events) if fact.number <= receipt.number]
    )
    step = then.path.step(receipt.stage)
    if step is None or step.main_document not in receipt.documents:
        return False
    if not circumstances.needs_waiver(
        then, step, replace(receipt, on=correction.on, day_unknown=False)
    ):
        return False
    onward = [later_step.stage for later_step in then.path.after(step)]
    has_gone_on = any(
        fact.action is Action.HOLD or (fact.action in DECISIONS and fact.stage in onward)
        for fact in later
    )
    return receipt.referred or not has_gone_on


def _failing_guards(
    rulebook: Rulebook, events: Sequence[Event], amended: Event, circumstances: Circumstances
) -> dict[tuple[int, str], Conflict]:
    """Replay the history with its guards. A step that is out of order refuses the amendment."""
    registration, *facts = effective_events(events)
    exercise = new_exercise(rulebook, registration)
    failing: dict[tuple[int, str], Conflict] = {}
    for fact in facts:
        try:
            apply(exercise, fact)
        except Conflict as cause:
            if fact.number == amended.number:
                raise
            raise _in_the_way(rulebook, fact, cause) from cause
        if not fact.from_paper:
            failing |= {(fact.number, o.code): o for o in objections(exercise, fact, circumstances)}
    return failing


def _in_the_way(rulebook: Rulebook, step: Event, cause: Conflict | None = None) -> Conflict:
    message = Message(
        "Entry {number} stands in the way: {step}, on {day}. {cause}",
        number=step.number,
        step=event_name(rulebook, step),
        day=step.on,
        cause=cause.message if cause else Message("It froze the scenario."),
    )
    return Conflict("step_in_the_way", message, event=step.number, action=step.action)
