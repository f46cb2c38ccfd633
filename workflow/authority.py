"""Who may record what."""

from collections.abc import Sequence
from dataclasses import dataclass

from language import Forbidden, Label, Message
from workflow.events import DECISIONS, LESSONS, Action, Event
from workflow.exercise import Exercise
from workflow.naming import event_name
from workflow.replay import wrong_state

ROLES = {
    "viewer": Label("بیننده", "Viewer"),
    "clerk": Label("کارشناس دبیرخانه", "Clerk"),
    "approver": Label("تصویب‌کننده", "Approver"),
    "evaluator": Label("ارزیاب", "Evaluator"),
    "admin": Label("مدیر سامانه", "Admin"),
}


@dataclass(frozen=True)
class Actor:
    """Someone in the exercise's company, or in an office above it."""

    tier: str
    roles: frozenset[str]


def may_record(actor: Actor, exercise: Exercise, event: Event) -> bool:
    tiers, roles = _entitled(exercise, event)
    if event.from_paper:
        below = any(exercise.rulebook.is_above(actor.tier, tier) for tier in tiers)
        return exercise.from_paper and below and "clerk" in actor.roles
    return actor.tier in tiers and not actor.roles.isdisjoint(roles)


def may_amend(actor: Actor, exercise: Exercise, fact: Event) -> bool:
    """Only the office that recorded a fact may void or correct it."""
    roles = ["clerk"] if fact.from_paper else _entitled(exercise, fact)[1]
    return actor.tier == fact.office and not actor.roles.isdisjoint(roles)


def require_authority(actor: Actor, exercise: Exercise, event: Event) -> None:
    if may_record(actor, exercise, event):
        return
    if not _entitled(exercise, event)[0]:
        raise wrong_state(exercise, event)
    if event.from_paper:
        message = Message(
            "Only a clerk enters steps from paper: those of the offices below, "
            "on a file that was registered from paper."
        )
    else:
        tiers, roles = _entitled(exercise, event)
        message = Message(
            "“{action}” is not yours to record. Office: {offices}. Role: {roles}.",
            action=event_name(exercise.rulebook, event),
            offices=[exercise.rulebook.tiers[tier] for tier in tiers],
            roles=[ROLES[role] for role in roles],
        )
    raise Forbidden("forbidden", message)


def _entitled(exercise: Exercise, event: Event) -> tuple[Sequence[str], Sequence[str]]:
    rulebook = exercise.rulebook
    if event.action is Action.REPORT_UNCLEARED:
        return [tier for tier in rulebook.tiers if tier != rulebook.owner], ["approver"]
    if event.document and (issuer := rulebook.issuer(event.document.kind)):
        return [rulebook.stages[issuer].tier], ["clerk", "approver"]
    if event.action is Action.REMEDY:
        return [rulebook.owner], ["clerk", "approver"]
    if event.action in LESSONS:
        return list(rulebook.tiers), ["evaluator", "clerk", "approver"]
    if event.document and rulebook.documents[event.document.kind].restricted:
        return [rulebook.owner], ["approver"]
    if event.stage is None:
        is_plan = event.document and rulebook.documents[event.document.kind].frozen
        is_holding = event.action in (Action.HOLD, Action.ATTACH) and not is_plan
        if event.action is Action.CHECKLIST:
            is_holding = rulebook.checklist_before == "holding"
        return [rulebook.owner if is_holding else rulebook.planner], ["clerk"]
    if event.action is Action.SEND:
        step = exercise.path.step(event.stage)
        senders = dict.fromkeys([*([exercise.sender(step)] if step else []), rulebook.owner])
        others = [tier for tier in senders if tier != rulebook.stages[event.stage].tier]
        return others if step is None or step.receives else list(senders), ["clerk"]
    role = "approver" if event.action in DECISIONS else "clerk"
    return [rulebook.stages[event.stage].tier], [role]
