"""What someone can do next, found by trying each action against the real rules."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date

from calendars import ONE_DAY
from language import Conflict, Refusal
from workflow import states
from workflow.authority import Actor, may_record
from workflow.circumstances import Circumstances
from workflow.events import LESSONS, STAGED, WAY_UP, Action, Event, Signatory
from workflow.exercise import Exercise
from workflow.guards import needs_waiver
from workflow.recording import admit

_IN_ORDER = (
    Action.CONFIRM,
    Action.SUBMIT,
    Action.RECEIVE,
    Action.APPROVE,
    Action.ALLOW_POSTPONEMENT,
    Action.REFUSE_POSTPONEMENT,
    Action.SEND,
    Action.FIX_DATE,
    Action.HOLD,
    Action.WAIVE,
    Action.POSTPONE,
    Action.RETURN,
    Action.REJECT,
    Action.WITHDRAW,
    Action.CANCEL,
    Action.REPORT_UNCLEARED,
    *LESSONS,
    Action.WRITE_OFF,
)


@dataclass(frozen=True)
class AvailableAction:
    action: Action
    stage: str | None
    from_paper: bool
    blocked: Refusal | None
    needs_waiver: bool
    documents: tuple[str, ...]
    """For a dispatch or a receipt, what the office waits for and could have today."""


def available_actions(
    exercise: Exercise,
    actor: Actor,
    circumstances: Circumstances,
    today: date,
    only: Collection[Action] = _IN_ORDER,
) -> Iterator[AvailableAction]:
    """The actor's own steps and, on a file that was registered from paper, those below."""
    for trial in _trials(exercise, actor, today, only):
        if exercise.from_paper and not may_record(actor, exercise, trial):
            trial = replace(trial, from_paper=True)
        if offer := _offer(exercise, trial, actor, circumstances):
            yield offer


def available_paper_actions(
    exercise: Exercise, actor: Actor, circumstances: Circumstances, today: date
) -> Iterator[AvailableAction]:
    """On a file that the company keeps, the lower offices' steps that paper may be ahead with."""
    if exercise.from_paper or exercise.state in (states.CLEARED, *states.ENDED):
        return
    for trial in _trials(exercise, actor, today, WAY_UP, from_paper=True):
        offer = _offer(exercise, trial, actor, circumstances)
        if offer and not offer.blocked:
            yield offer


def _trials(
    exercise: Exercise,
    actor: Actor,
    today: date,
    only: Collection[Action],
    from_paper: bool = False,
) -> Iterator[Event]:
    for action in _IN_ORDER:
        if action in only:
            stages: Collection[str | None] = (
                exercise.rulebook.stages if action in STAGED else [None]
            )
            for stage in stages:
                yield Event(action, today, office=actor.tier, from_paper=from_paper, stage=stage)


def _offer(
    exercise: Exercise, trial: Event, actor: Actor, circumstances: Circumstances
) -> AvailableAction | None:
    if not may_record(actor, exercise, trial) or _has_nothing_to_send(actor, exercise, trial):
        return None
    filled = _filled(exercise, trial, circumstances)
    if filled is None:
        return None
    blocked = _attempt(exercise, filled, circumstances)
    if blocked and blocked.code == "wrong_state":
        return None
    waiver = filled.waiver is not None
    return AvailableAction(
        trial.action, trial.stage, trial.from_paper, blocked, waiver, filled.documents
    )


def _has_nothing_to_send(actor: Actor, exercise: Exercise, trial: Event) -> bool:
    """An office above the company forwards the file only while it holds it."""
    forwards = trial.action is Action.SEND and not trial.from_paper
    return forwards and actor.tier not in (exercise.rulebook.owner, exercise.holder)


def _filled(exercise: Exercise, trial: Event, circumstances: Circumstances) -> Event | None:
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
            has_choice = len(proposed) > 1 and not exercise.round.postponement
            return replace(trial, date=proposed[-1]) if has_choice else None
        case Action.POSTPONE, _:
            is_draft = exercise.state == states.DRAFT  # its plan can simply be changed
            return None if is_draft else replace(trial, date=max(trial.on, exercise.day + ONE_DAY))
        case Action.WAIVE, str(stage):
            has_decided = exercise.state != states.review(stage)  # or its approval carries one
            is_needed = has_decided and needs_waiver(exercise, stage, circumstances)
            return replace(trial, waiver="waived") if is_needed else None
        case Action.SEND | Action.RECEIVE, str(stage):
            ready = [k for k in exercise.outstanding(stage) if exercise.exists(k, trial.on)]
            return replace(trial, documents=tuple(ready)) if ready else None
        case Action.APPROVE, str(stage):
            titles = exercise.rulebook.stages[stage].signatories
            signatories = tuple(Signatory(title, title) for title in titles)
            waiver = "waived" if needs_waiver(exercise, stage, circumstances) else None
            return replace(trial, signatories=signatories, waiver=waiver)
    return trial


def _attempt(exercise: Exercise, trial: Event, circumstances: Circumstances) -> Conflict | None:
    try:
        admit(exercise.copy(), trial, circumstances)
    except Conflict as refusal:
        return refusal
    return None
