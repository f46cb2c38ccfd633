"""Each path has a state machine, which is built from its steps and fired on the exercise."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from transitions import Machine

from workflow.events import Action
from workflow.exercise import Exercise
from workflow.rulebook import Path, Step
from workflow.states import (
    CANCELLED,
    CLEARED,
    CLOSED,
    DRAFT,
    ENDED,
    HELD,
    REJECTED,
    awaiting,
    entry,
    review,
)

SETTLE = "settle"
"""This is no action. It is tried after each one, and moves a file that waits for nothing."""
SEND_BACK = "send_back"
"""This is a return to the previous approving office alone."""
STRIKE_OUT = "strike_out"
"""This is a cancellation as a duplicate or a mistake."""

Predicate = Callable[[Exercise], bool]


@dataclass(frozen=True)
class Arrow:
    action: str
    source: str
    dest: str
    stage: str | None = None
    when: Predicate | None = None


def arrows(path: Path) -> Iterator[Arrow]:
    """Of the arrows that share an action and a source, the first whose condition holds is taken."""
    entries = [*map(entry, path.steps), CLEARED]
    yield Arrow(Action.SUBMIT, DRAFT, entries[0])
    for step, onward in zip(path.steps, entries[1:], strict=True):
        yield from _forward_arrows(step, onward)
        yield from _backward_arrows(step, path.approving_before(step))
    yield Arrow(Action.HOLD, CLEARED, HELD)
    yield Arrow(SETTLE, HELD, CLOSED, when=_owes_nothing)
    yield Arrow(Action.REPORT_FAULT, CLOSED, HELD, when=_waits_for_corrections)

    under_way = dict.fromkeys([*entries, *(review(step.stage) for step in path.steps)])
    for state in under_way:
        yield Arrow(Action.WITHDRAW, state, DRAFT)
    for state in (DRAFT, *under_way):
        yield Arrow(Action.CANCEL, state, CANCELLED)
    for state in (DRAFT, *under_way, REJECTED, CANCELLED):
        yield Arrow(Action.REPORT_UNCLEARED, state, HELD)
    for state in (DRAFT, *under_way, HELD, *ENDED):
        yield Arrow(STRIKE_OUT, state, CANCELLED, when=_is_in_reports)


def fire(exercise: Exercise, action: str, stage: str | None = None) -> bool:
    """Take the arrow, if one leads from the exercise's state and its condition holds."""
    trigger = _machine(exercise.path).events.get(_trigger_name(action, stage))
    if trigger is None or exercise.state not in trigger.transitions:
        return False
    # The exercise is both the model whose state moves and the argument of each condition.
    return trigger.trigger(exercise, exercise)


@cache
def _machine(path: Path) -> Machine:
    # It holds no model: `add_model` would keep each exercise alive. Automatic transitions would
    # let `to_cleared()` jump the path.
    all_arrows = list(arrows(path))
    names = dict.fromkeys(state for arrow in all_arrows for state in (arrow.source, arrow.dest))
    machine = Machine(model=None, states=list(names), initial=DRAFT, auto_transitions=False)
    for arrow in all_arrows:
        trigger = _trigger_name(arrow.action, arrow.stage)
        machine.add_transition(trigger, arrow.source, arrow.dest, conditions=arrow.when)
    return machine


def _trigger_name(action: str, stage: str | None) -> str:
    return f"{action}:{stage}" if stage else action


def _forward_arrows(step: Step, onward: str) -> Iterator[Arrow]:
    waiting, deciding = awaiting(step.stage), review(step.stage)

    def is_complete(exercise: Exercise) -> bool:
        return not exercise.missing(step)

    def came_late(exercise: Exercise) -> bool:
        return exercise.is_referred(step) and is_complete(exercise)

    def is_no_longer_late(exercise: Exercise) -> bool:
        return not exercise.is_referred(step)

    if step.receives and step.approves:
        yield Arrow(SETTLE, waiting, deciding, when=is_complete)
    elif step.receives:
        yield Arrow(SETTLE, waiting, deciding, when=came_late)
        yield Arrow(SETTLE, waiting, onward, when=is_complete)
        yield Arrow(SETTLE, deciding, onward, when=is_no_longer_late)
    yield Arrow(Action.APPROVE, deciding, onward, step.stage)


def _backward_arrows(step: Step, previous: Step | None) -> Iterator[Arrow]:
    def has_the_file(exercise: Exercise) -> bool:
        return not step.receives or exercise.has_received(step.stage)

    waiting, deciding = awaiting(step.stage), review(step.stage)
    for source in (waiting, deciding) if step.receives else (deciding,):
        yield Arrow(Action.RETURN, source, DRAFT, step.stage, when=has_the_file)
        if previous:
            yield Arrow(SEND_BACK, source, review(previous.stage), step.stage, when=has_the_file)
    yield Arrow(Action.REJECT, deciding, REJECTED, step.stage)


def _is_in_reports(exercise: Exercise) -> bool:
    return not exercise.is_struck_out


def _waits_for_corrections(exercise: Exercise) -> bool:
    outstanding = len(exercise.faults) > len(exercise.remedies)
    return outstanding and exercise.rulebook.closes_after_corrections


def _owes_nothing(exercise: Exercise) -> bool:
    if _waits_for_corrections(exercise):
        return False
    if exercise.is_history:
        return True
    duties = exercise.rulebook.owed_after if exercise.path.organises else []
    arrived, written_off = exercise.round.arrivals, exercise.round.write_offs
    return all((stage, kind) in arrived or stage in written_off for stage, kind in duties)
