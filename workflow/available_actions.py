"""Find what someone can do next, by trying each action against the real rules."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache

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
    """Yield the actor's own steps and, on a file that was registered from paper, those below."""
    for action, stage in _candidates(exercise, only):
        trial = _blank_event(action, stage, today, actor.tier, from_paper=False)
        if exercise.from_paper and not may_record(actor, exercise, trial):
            trial = _blank_event(action, stage, today, actor.tier, from_paper=True)
        if available := _try(exercise, trial, actor, circumstances):
            yield available


def available_paper_actions(
    exercise: Exercise, actor: Actor, circumstances: Circumstances, today: date
) -> Iterator[AvailableAction]:
    """On a file that the company keeps, yield the lower offices' steps that paper may show."""
    if exercise.from_paper or exercise.state in (states.CLEARED, *states.ENDED):
        return
    for action, stage in _candidates(exercise, WAY_UP):
        trial = _blank_event(action, stage, today, actor.tier, from_paper=True)
        available = _try(exercise, trial, actor, circumstances)
        if available and not available.blocked:
            yield available


def _candidates(
    exercise: Exercise, only: Collection[Action]
) -> Iterator[tuple[Action, str | None]]:
    """Yield each action, at each of its stages, that is worth a trial."""
    for action in _IN_ORDER:
        stages: Collection[str | None] = exercise.rulebook.stages if action in STAGED else [None]
        for stage in stages:
            if action in only and _may_fit(exercise, action, stage):
                yield action, stage


def _may_fit(exercise: Exercise, action: Action, stage: str | None) -> bool:
    """Rule out what plainly does not fit the file's state, since a trial copies the whole file."""
    match action:
        case Action.SUBMIT:
            return exercise.state == states.DRAFT
        case Action.APPROVE | Action.RETURN | Action.REJECT:
            is_its_turn = exercise.step is not None and exercise.step.stage == stage
            return is_its_turn or exercise.is_held_uncleared
        case Action.ALLOW_POSTPONEMENT | Action.REFUSE_POSTPONEMENT:
            return exercise.open_request is not None
        case Action.CONFIRM:
            return exercise.awaits_confirmation
        case Action.WRITE_OFF:
            return exercise.state == states.HELD
        case Action.EVALUATE:
            return exercise.holding is not None or exercise.state == states.CLEARED
        case Action.REPORT_FAULT | Action.REMEDY:
            return exercise.holding is not None
        case Action.FIX_DATE | Action.POSTPONE | Action.HOLD | Action.WITHDRAW:
            return exercise.holding is None
    return True


@lru_cache(maxsize=1024)
def _blank_event(
    action: Action, stage: str | None, on: date, office: str, from_paper: bool
) -> Event:
    """Every file of a list is tried with the same events."""
    return Event(action, on, office=office, from_paper=from_paper, stage=stage)


def _try(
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
    return AvailableAction(
        trial.action,
        trial.stage,
        trial.from_paper,
        blocked,
        needs_waiver=filled.waiver is not None,
        documents=filled.documents,
    )


def _has_nothing_to_send(actor: Actor, exercise: Exercise, trial: Event) -> bool:
    """An office above the company forwards the file only while it holds it."""
    forwards = trial.action is Action.SEND and not trial.from_paper
    return forwards and actor.tier not in (exercise.rulebook.owner, exercise.holder)


def _filled(exercise: Exercise, trial: Event, circumstances: Circumstances) -> Event | None:
    """Fill in what the action's form would ask for. Return None if the action would do nothing."""
    match trial.action, trial.stage:
        case Action.EVALUATE, _:
            return trial if exercise.accepted_forms else None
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
