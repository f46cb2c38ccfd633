"""The state machine of a path, built from its steps."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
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


@dataclass(frozen=True)
class Arrow:
    action: str
    source: str
    dest: str
    stage: str | None = None
    when: Callable[[Exercise], bool] | None = None

    def holds(self, attempt: EventData) -> bool:
        return self.when is None or self.when(cast(Exercise, attempt.model))


def arrows(path: Path) -> Iterator[Arrow]:
    """Of the arrows that share an action and a source, the first whose condition holds is taken."""
    entries = [*map(entry, path.steps), CLEARED]
    yield Arrow(Action.SUBMIT, DRAFT, entries[0])
    for step, onward in zip(path.steps, entries[1:], strict=True):
        yield from _step_arrows(step, onward)
    yield Arrow(Action.HOLD, CLEARED, HELD)
    yield Arrow(SETTLE, HELD, CLOSED, when=_duties_done)

    under_way = dict.fromkeys([*entries, *(review(step.stage) for step in path.steps)])
    for state in under_way:
        yield Arrow(Action.WITHDRAW, state, DRAFT)
    for state in (DRAFT, *under_way):
        yield Arrow(Action.CANCEL, state, CANCELLED)
        yield Arrow(Action.REPORT_UNCLEARED, state, HELD)


def fire(exercise: Exercise, action: str, stage: str | None = None) -> bool:
    """Take the arrow, if one leads from the exercise's state."""
    event = _machine(exercise.path).events.get(_trigger(action, stage))
    if event is None or exercise.state not in event.transitions:
        return False
    return event.trigger(exercise)


def _step_arrows(step: Step, onward: str) -> Iterator[Arrow]:
    waiting, deciding = awaiting(step.stage), review(step.stage)

    def complete(exercise: Exercise) -> bool:
        return not exercise.missing(step)

    def referred(exercise: Exercise) -> bool:
        receipt = exercise.arrival(step.stage, step.text)
        return complete(exercise) and receipt is not None and receipt.referred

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


def _duties_done(exercise: Exercise) -> bool:
    stages = exercise.rulebook.stages
    return all(exercise.arrival(s, kind) for s in stages for kind in exercise.duties_to(s))


def _trigger(action: str, stage: str | None) -> str:
    return f"{action}:{stage}" if stage else str(action)


@cache
def _machine(path: Path) -> Machine:
    # One machine serves every exercise on the path, and holds none: `add_model` would keep
    # each alive. Automatic transitions would let `to_cleared()` jump the path.
    all_arrows = list(arrows(path))
    names = dict.fromkeys(state for arrow in all_arrows for state in (arrow.source, arrow.dest))
    machine = Machine(
        model=None, states=list(names), initial=DRAFT, auto_transitions=False, send_event=True
    )
    for arrow in all_arrows:
        trigger = _trigger(arrow.action, arrow.stage)
        machine.add_transition(trigger, arrow.source, arrow.dest, conditions=arrow.holds)
    return machine
