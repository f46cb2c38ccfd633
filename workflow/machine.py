"""The state machine of a path, built from its steps."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import compress
from typing import cast

from transitions import EventData, Machine

from workflow.events import Action
from workflow.exercise import Exercise
from workflow.rulebook import Path, Step
from workflow.states import (
    CANCELLED,
    CLEARED,
    CLOSED,
    DRAFT,
    HELD,
    REJECTED,
    awaiting,
    entry,
    review,
)

SETTLE = "settle"
"""Not an action: tried after each one, it moves a file whose documents are all in."""

Condition = Callable[[Exercise], bool]
Move = Callable[..., str | None]
"""From whether each condition holds, in their order, to the next state."""


@dataclass(frozen=True)
class Arrow:
    action: str
    source: str
    dest: str
    stage: str | None = None
    when: Condition | None = None


def arrows(path: Path) -> Iterator[Arrow]:
    """Of the arrows that share an action and a source, the first whose condition holds is taken."""
    entries = [*map(entry, path.steps), CLEARED]
    yield Arrow(Action.SUBMIT, DRAFT, entries[0])
    for step, onward in zip(path.steps, entries[1:], strict=True):
        yield from _step_arrows(step, onward)
    yield Arrow(Action.HOLD, CLEARED, HELD)
    yield Arrow(SETTLE, HELD, CLOSED, when=_duties_done)
    yield Arrow(Action.REPORT_FAULT, CLOSED, HELD, when=_waits_for_corrections)

    under_way = dict.fromkeys([*entries, *(review(step.stage) for step in path.steps)])
    for state in under_way:
        yield Arrow(Action.WITHDRAW, state, DRAFT)
    for state in (DRAFT, *under_way):
        yield Arrow(Action.CANCEL, state, CANCELLED)
        yield Arrow(Action.REPORT_UNCLEARED, state, HELD)


@dataclass
class _Token:
    """What the machine moves: a state, and the conditions that hold in it."""

    state: str
    facts: set[Condition]


def fire(exercise: Exercise, action: str, stage: str | None = None) -> bool:
    """Take the arrow, if one leads from the exercise's state."""
    choice = _choices(exercise.path).get((exercise.state, action, stage))
    if choice is None:
        return False
    conditions, move = choice
    state = move(*[holds(exercise) for holds in conditions]) if conditions else move()
    exercise.state = state or exercise.state
    return state is not None


def _step_arrows(step: Step, onward: str) -> Iterator[Arrow]:
    waiting, deciding = awaiting(step.stage), review(step.stage)
    needed = {(step.stage, kind) for kind in step.documents}

    def complete(exercise: Exercise) -> bool:
        return exercise.round.arrivals.keys() >= needed

    def referred(exercise: Exercise) -> bool:
        receipt = exercise.arrival(step.stage, step.text)
        return receipt is not None and receipt.referred and complete(exercise)

    def in_hand(exercise: Exercise) -> bool:
        return exercise.has_received(step.stage)

    if step.receives:
        yield Arrow(SETTLE, waiting, deciding, when=complete if step.approves else referred)
        if not step.approves:
            yield Arrow(SETTLE, waiting, onward, when=complete)
        yield Arrow(Action.RETURN, waiting, DRAFT, step.stage, when=in_hand)
    yield Arrow(Action.APPROVE, deciding, onward, step.stage)
    yield Arrow(Action.RETURN, deciding, DRAFT, step.stage)
    yield Arrow(Action.REJECT, deciding, REJECTED, step.stage)


def _waits_for_corrections(exercise: Exercise) -> bool:
    outstanding = len(exercise.faults) > len(exercise.remedies)
    return outstanding and exercise.rulebook.closes_after_corrections


def _duties_done(exercise: Exercise) -> bool:
    arrived = exercise.round.arrivals
    if _waits_for_corrections(exercise):
        return False
    return not exercise.path.organises or all(
        map(arrived.__contains__, exercise.rulebook.owed_after)
    )


@cache
def _choices(path: Path) -> dict[tuple[str, str, str | None], tuple[list[Condition], Move]]:
    """For each state and action, what to find out and where the machine then goes.

    A history is replayed on every reading, so the machine's answers are remembered.
    """
    all_arrows = list(arrows(path))
    machine = _machine(all_arrows)

    def move(arrow: Arrow, conditions: list[Condition], *holding: bool) -> str | None:
        token = _Token(arrow.source, set(compress(conditions, holding)))
        return token.state if machine.events[_trigger(arrow)].trigger(token) else None

    choices: dict[tuple[str, str, str | None], tuple[list[Condition], Move]] = {}
    for arrow in all_arrows:
        key = arrow.source, arrow.action, arrow.stage
        conditions = choices[key][0] if key in choices else []
        conditions += filter(None, [arrow.when])
        choices[key] = conditions, cache(partial(move, arrow, conditions))
    return choices


def _machine(all_arrows: list[Arrow]) -> Machine:
    # It holds no model: `add_model` would keep each alive. Automatic transitions would let
    # `to_cleared()` jump the path.
    names = dict.fromkeys(state for arrow in all_arrows for state in (arrow.source, arrow.dest))
    machine = Machine(
        model=None, states=list(names), initial=DRAFT, auto_transitions=False, send_event=True
    )
    for arrow in all_arrows:
        holds = partial(_holds, arrow.when)
        machine.add_transition(_trigger(arrow), arrow.source, arrow.dest, conditions=holds)
    return machine


def _holds(condition: Condition | None, attempt: EventData) -> bool:
    return condition is None or condition in cast(_Token, attempt.model).facts


def _trigger(arrow: Arrow) -> str:
    return f"{arrow.action}:{arrow.stage}"
