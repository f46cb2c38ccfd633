"""What someone can do next, found by trying each action against the real rules."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date

from language import Conflict, Refusal
from workflow import states
from workflow.authority import Actor, may_record
from workflow.circumstances import Circumstances
from workflow.events import LESSONS, STAGED, Action, Event, Signatory
from workflow.exercise import Exercise
from workflow.guards import needs_waiver
from workflow.recording import admit

_IN_ORDER = (
    Action.SUBMIT,
    Action.RECEIVE,
    Action.APPROVE,
    Action.SEND,
    Action.FIX_DATE,
    Action.HOLD,
    Action.RETURN,
    Action.REJECT,
    Action.WITHDRAW,
    Action.CANCEL,
    Action.REPORT_UNCLEARED,
    *LESSONS,
)


@dataclass(frozen=True)
class Offer:
    action: Action
    stage: str | None
    from_paper: bool
    blocked: Refusal | None
    needs_waiver: bool
    documents: tuple[str, ...]
    """For a dispatch or a receipt, what the office waits for and could have today."""


def offers(
    exercise: Exercise,
    actor: Actor,
    around: Circumstances,
    today: date,
    only: Collection[Action] = _IN_ORDER,
) -> Iterator[Offer]:
    if exercise.state in states.ENDED:
        only = [action for action in only if action in LESSONS]
    for action in (action for action in _IN_ORDER if action in only):
        for stage in exercise.rulebook.stages if action in STAGED else [None]:
            trial = Event(action, today, stage=stage)
            if not may_record(actor, exercise, trial):
                trial = Event(action, today, stage=stage, from_paper=True)
                if not (exercise.from_paper and may_record(actor, exercise, trial)):
                    continue
            if _has_nothing_to_send(actor, exercise, trial):
                continue
            filled = _filled(exercise, trial, around)
            blocked = _attempt(exercise, filled, around) if filled else None
            if filled and (blocked is None or blocked.code != "wrong_state"):
                waiver = filled.waiver is not None
                yield Offer(action, stage, trial.from_paper, blocked, waiver, filled.documents)


def _has_nothing_to_send(actor: Actor, exercise: Exercise, trial: Event) -> bool:
    """An office above the company forwards the file only while it holds it."""
    forwards = trial.action is Action.SEND and not trial.from_paper
    return forwards and actor.tier not in (exercise.rulebook.owner, exercise.holder)


def _filled(exercise: Exercise, trial: Event, around: Circumstances) -> Event | None:
    """The trial with what its form would ask for, or None where the action would be idle."""
    match trial.action, trial.stage:
        case Action.EVALUATE, _:
            return trial if exercise.holding and exercise.rulebook.evaluation.forms else None
        case Action.REPORT_FAULT, _:
            return trial if exercise.holding else None
        case Action.REMEDY, _:
            return trial if len(exercise.faults) > len(exercise.remedies) else None
        case Action.FIX_DATE, _:
            proposed = exercise.plan.proposed
            return replace(trial, date=proposed[-1]) if len(proposed) > 1 else None
        case Action.SEND | Action.RECEIVE, str(stage):
            ready = [k for k in exercise.outstanding(stage) if exercise.exists(k, trial.on)]
            return replace(trial, documents=tuple(ready)) if ready else None
        case Action.APPROVE, str(stage):
            titles = exercise.rulebook.stages[stage].signatories
            signatories = tuple(Signatory(title, title) for title in titles)
            waiver = "waived" if needs_waiver(exercise, stage, around) else None
            return replace(trial, signatories=signatories, waiver=waiver)
    return trial


def _attempt(exercise: Exercise, trial: Event, around: Circumstances) -> Conflict | None:
    try:
        admit(exercise.copy(), trial, around)
    except Conflict as refusal:
        return refusal
    return None
