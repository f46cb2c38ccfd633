"""This module says who may record each event, and who may void or correct it.

The manual's table of authority repeats `AUTHORITY`, and a test holds the two together.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from language import Forbidden, Label, Message, Sentences, Text
from workflow import states
from workflow.action_names import event_name
from workflow.effects import wrong_state
from workflow.events import ARRANGEMENTS, LESSONS, TALK, Action, Event
from workflow.exercise import Exercise
from workflow.rulebook import Rulebook

ROLES = {
    "viewer": Label("مشاهده‌گر", "Viewer"),
    "clerk": Label("کارشناس دبیرخانه", "Clerk"),
    "approver": Label("تصویب‌کننده", "Approver"),
    "evaluator": Label("ارزیاب", "Evaluator"),
    "admin": Label("مدیر سامانه", "Admin"),
}


@dataclass(frozen=True)
class Actor:
    """An actor is someone in the exercise's company, or in an office above it."""

    tier: str
    roles: frozenset[str]


class Grant(NamedTuple):
    """Users with one of these roles may record an event, in the tiers that `offices` gives."""

    offices: Callable[[Exercise, Event], list[str]]
    roles: tuple[str, ...]


def _planner(exercise: Exercise, _event: Event) -> list[str]:
    """Return the office that drafts and submits: in the energy sector, the company."""
    return [exercise.rulebook.planner]


def _company(exercise: Exercise, _event: Event) -> list[str]:
    return [exercise.rulebook.owner]


def _planner_and_company(exercise: Exercise, _event: Event) -> list[str]:
    return list(dict.fromkeys([exercise.rulebook.planner, exercise.rulebook.owner]))


def _any_office(exercise: Exercise, _event: Event) -> list[str]:
    return list(exercise.rulebook.tiers)


def _offices_above(exercise: Exercise, _event: Event) -> list[str]:
    return [tier for tier in exercise.rulebook.tiers if tier != exercise.rulebook.owner]


def _offices_above_on_paper(exercise: Exercise, event: Event) -> list[str]:
    return _offices_above(exercise, event) if exercise.from_paper else []


def _stages_office(exercise: Exercise, event: Event) -> list[str]:
    return [exercise.rulebook.tier_of(event.stage)] if event.stage else []


def _senders(exercise: Exercise, event: Event) -> list[str]:
    """Return the company, and the office before the one that the dispatch is for."""
    step, owner = exercise.path.step(event.stage), exercise.rulebook.owner
    senders = list(dict.fromkeys([exercise.sender(step), owner])) if step else [owner]
    if step and not step.receives:
        return senders
    return [tier for tier in senders if tier not in _stages_office(exercise, event)]


def _highest_approver(exercise: Exercise, _event: Event) -> list[str]:
    stage = exercise.highest_approval
    return [exercise.rulebook.tier_of(stage)] if stage else []


def _highest_approver_or_above(exercise: Exercise, event: Event) -> list[str]:
    rulebook = exercise.rulebook
    return [
        tier
        for lowest in _highest_approver(exercise, event)
        for tier in rulebook.tiers
        if not rulebook.is_above(lowest, tier)
    ]


def _planner_who_may_cancel(exercise: Exercise, event: Event) -> list[str]:
    """Only an office above takes a file out of the reports once it was received, held or ended."""
    has_a_record = exercise.was_received or exercise.holding or exercise.state in states.ENDED
    if exercise.ordered_by or (event.strikes_out and has_a_record):
        return []
    return _planner(exercise, event)


def _orderer(exercise: Exercise, _event: Event) -> list[str]:
    return [exercise.ordered_by] if exercise.ordered_by else []


def _offices_above_unless_ordered(exercise: Exercise, event: Event) -> list[str]:
    return [] if exercise.ordered_by else _offices_above(exercise, event)


def _offices_above_the_holder(exercise: Exercise, _event: Event) -> list[str]:
    rulebook, holder = exercise.rulebook, exercise.holder
    return [tier for tier in rulebook.tiers if holder and rulebook.is_above(tier, holder)]


def _planner_of_a_draft(exercise: Exercise, event: Event) -> list[str]:
    return _planner(exercise, event) if exercise.state == states.DRAFT else []


def _top_office_once_submitted(exercise: Exercise, _event: Event) -> list[str]:
    return [] if exercise.state == states.DRAFT else [next(iter(exercise.rulebook.tiers))]


def _checklists_keeper(exercise: Exercise, _event: Event) -> list[str]:
    rulebook = exercise.rulebook
    return [rulebook.owner if rulebook.checklist_before == "holding" else rulebook.planner]


def _resolutions_issuer(exercise: Exercise, event: Event) -> list[str]:
    stage = exercise.rulebook.issuer(event.document.kind) if event.document else None
    return [exercise.rulebook.tier_of(stage)] if stage else []


def _company_if_restricted(exercise: Exercise, event: Event) -> list[str]:
    if event.document is None or _resolutions_issuer(exercise, event):
        return []
    restricted = exercise.rulebook.documents[event.document.kind].restricted
    return _company(exercise, event) if restricted else []


def _any_office_if_by_evaluators(exercise: Exercise, event: Event) -> list[str]:
    is_theirs = event.document and exercise.rulebook.documents[event.document.kind].by_evaluators
    return _any_office(exercise, event) if is_theirs else []


def _author_of_any_other(exercise: Exercise, event: Event) -> list[str]:
    """The planner attaches what submission freezes, and the company attaches the rest."""
    if _resolutions_issuer(exercise, event) or _company_if_restricted(exercise, event):
        return []
    frozen = event.document and exercise.rulebook.documents[event.document.kind].frozen
    return _planner(exercise, event) if frozen else _company(exercise, event)


_CLERK, _APPROVER, _EVALUATOR = ("clerk",), ("approver",), ("evaluator",)

AUTHORITY: dict[Action, list[Grant]] = {
    Action.REGISTER: [Grant(_planner, _CLERK)],
    Action.REVISE: [Grant(_planner, _CLERK)],
    Action.RELABEL: [Grant(_planner, _CLERK), Grant(_offices_above_on_paper, _CLERK)],
    Action.CHECKLIST: [Grant(_checklists_keeper, _CLERK)],
    Action.ATTACH: [
        Grant(_resolutions_issuer, _CLERK + _APPROVER),
        Grant(_company_if_restricted, _APPROVER),
        Grant(_any_office_if_by_evaluators, _EVALUATOR),
        Grant(_author_of_any_other, _CLERK),
    ],
    Action.SUBMIT: [Grant(_planner, _CLERK)],
    Action.CONFIRM: [Grant(_company, _CLERK)],
    Action.SEND: [Grant(_senders, _CLERK)],
    Action.RECEIVE: [Grant(_stages_office, _CLERK)],
    Action.APPROVE: [Grant(_stages_office, _APPROVER)],
    Action.RETURN: [Grant(_stages_office, _APPROVER)],
    Action.REJECT: [Grant(_stages_office, _APPROVER)],
    Action.WAIVE: [Grant(_stages_office, _APPROVER)],
    Action.WRITE_OFF: [Grant(_stages_office, _APPROVER)],
    Action.FIX_DATE: [Grant(_planner, _CLERK)],
    Action.POSTPONE: [Grant(_planner, _CLERK), Grant(_highest_approver_or_above, _APPROVER)],
    Action.ALLOW_POSTPONEMENT: [Grant(_highest_approver, _APPROVER)],
    Action.REFUSE_POSTPONEMENT: [Grant(_highest_approver, _APPROVER)],
    Action.WITHDRAW: [Grant(_planner, _CLERK)],
    Action.CANCEL: [
        Grant(_planner_who_may_cancel, _CLERK),
        Grant(_orderer, _CLERK + _APPROVER),
        Grant(_offices_above_unless_ordered, _APPROVER),
    ],
    Action.HOLD: [Grant(_company, _CLERK)],
    Action.REPORT_UNCLEARED: [Grant(_offices_above, _APPROVER)],
    Action.SET_FORMS: [Grant(_planner_and_company, _CLERK + _APPROVER)],
    Action.NAME_EVALUATORS: [Grant(_planner_and_company, _CLERK + _APPROVER)],
    Action.EVALUATE: [Grant(_any_office, _EVALUATOR + _CLERK + _APPROVER)],
    Action.REPORT_FAULT: [Grant(_any_office, _EVALUATOR + _CLERK + _APPROVER)],
    Action.REMEDY: [Grant(_company, _CLERK + _APPROVER)],
    Action.COMMENT: [Grant(_any_office, _CLERK + _APPROVER)],
    Action.REMIND: [Grant(_offices_above_the_holder, _CLERK + _APPROVER)],
    Action.KEEP_AS_HISTORY: [Grant(_offices_above_on_paper, _CLERK)],
    Action.CHANGE_RULEBOOK: [
        Grant(_planner_of_a_draft, _CLERK),
        Grant(_top_office_once_submitted, _APPROVER),
    ],
}
"""Where the planner shares an action with the offices above, its grant stands first."""

_NEVER_FROM_PAPER = (Action.CONFIRM, Action.CHANGE_RULEBOOK, *TALK)
_ONLY_ON_PAPER_FILES = (
    Action.REVISE,
    Action.RELABEL,
    Action.CHECKLIST,
    Action.ATTACH,
    *ARRANGEMENTS,
    *LESSONS,
)
"""These are a file's content, and no step of its path."""


def may_register(actor: Actor, rulebook: Rulebook) -> bool:
    """A clerk of the planning office registers an exercise, and so does a clerk above it."""
    return "clerk" in actor.roles and not rulebook.is_above(rulebook.planner, actor.tier)


def may_order(actor: Actor, rulebook: Rulebook) -> bool:
    """A clerk or an approver orders an exercise, above the company and not below its planner."""
    is_above = actor.tier != rulebook.owner and not rulebook.is_above(rulebook.planner, actor.tier)
    return is_above and not actor.roles.isdisjoint(_CLERK + _APPROVER)


def require_may_register(actor: Actor, rulebook: Rulebook, *, from_paper: bool) -> None:
    if "clerk" not in actor.roles:
        message = Message("Only a clerk registers an exercise.")
    elif not may_register(actor, rulebook):
        planner = rulebook.tiers[rulebook.planner]
        message = Message("Exercises are planned by: {tier}.", tier=planner)
    elif from_paper and actor.tier == rulebook.owner:
        message = Message("Only an office above the company registers a file from paper.")
    else:
        return
    raise Forbidden("forbidden", message)


def may_record(actor: Actor, exercise: Exercise, event: Event) -> bool:
    if event.from_paper:
        return _may_enter_from_paper(actor, exercise, event)
    return any(
        actor.tier in tiers and not actor.roles.isdisjoint(roles)
        for tiers, roles in _entitled(exercise, event)
    )


def may_void_or_correct(actor: Actor, exercise: Exercise, fact: Event) -> bool:
    """Only the office that recorded a fact may void or correct it, in the role that it took."""
    if actor.tier != fact.office or fact.action not in AUTHORITY:
        return False
    if fact.from_paper:
        return "clerk" in actor.roles
    grants = AUTHORITY[fact.action]
    theirs = [grant for grant in grants if fact.office in grant.offices(exercise, fact)]
    if not theirs:  # the file has moved on since, as when it has ended or a higher office approved
        planners, others = grants[0], grants[-1]
        theirs = [planners if fact.office == exercise.rulebook.planner else others]
    return any(not actor.roles.isdisjoint(grant.roles) for grant in theirs)


def require_authority(actor: Actor, exercise: Exercise, event: Event) -> None:
    if may_record(actor, exercise, event):
        return
    if not _entitled(exercise, event):
        raise wrong_state(exercise, event)
    if event.from_paper:
        message = Message(
            "Only a clerk enters steps from paper, and only those of the offices below. "
            "A file that the company keeps in Mohlat takes no plan or document that way."
        )
        raise Forbidden("forbidden", message)
    raise Forbidden("forbidden", _whose_it_is(exercise, event))


def _entitled(exercise: Exercise, event: Event) -> list[tuple[list[str], tuple[str, ...]]]:
    """Return the tiers and roles of each grant that gives this event to anyone."""
    grants = AUTHORITY.get(event.action, [])
    return [(tiers, roles) for offices, roles in grants if (tiers := offices(exercise, event))]


def _may_enter_from_paper(actor: Actor, exercise: Exercise, event: Event) -> bool:
    if "clerk" not in actor.roles or event.action in _NEVER_FROM_PAPER or event.strikes_out:
        return False
    if event.action is Action.CANCEL and exercise.ordered_by:
        return False
    if event.action in _ONLY_ON_PAPER_FILES and not exercise.from_paper:
        return False
    whose = [tier for tiers, _ in _entitled(exercise, event) for tier in tiers]
    return any(exercise.rulebook.is_above(actor.tier, tier) for tier in whose)


def _whose_it_is(exercise: Exercise, event: Event) -> Text:
    rulebook = exercise.rulebook
    entitled = [
        Message(
            "Office: {offices}. Role: {roles}.",
            offices=[rulebook.tiers[tier] for tier in tiers],
            roles=[ROLES[role] for role in roles],
        )
        for tiers, roles in _entitled(exercise, event)
    ]
    refused = Message("“{action}” is not yours to record.", action=event_name(rulebook, event))
    return Sentences(refused, *entitled)
