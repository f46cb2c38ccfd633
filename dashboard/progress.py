"""Say where a file stands on its path, and what the caller would do to it next."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from language import Message, Text
from secretariat import Transaction
from secretariat.exercises import Dossier, actor_in
from workflow import (
    Action,
    AvailableAction,
    Event,
    action_name,
    available_actions,
    days_on_record,
    states,
)

DECISIONS = (
    *(Action.APPROVE, Action.RETURN, Action.REJECT),
    *(Action.ALLOW_POSTPONEMENT, Action.REFUSE_POSTPONEMENT),
)


@dataclass(frozen=True)
class Milestone:
    name: Text
    done_on: date | None
    due: date | None = None
    current: bool = False
    day_unknown: bool = False
    """It was done, though paper does not show when."""


def milestones(dossier: Dossier) -> list[Milestone]:
    exercise, rulebook = dossier.exercise, dossier.rulebook
    state, this_round = exercise.state, exercise.round
    all_owed = dossier.assessment.obligations
    dues = {(o.kind, o.stage): o.due for o in all_owed if not o.is_about_postponement}

    def milestone(
        action: Action, stage: str | None, done: Event | None, at: str, due: date | None = None
    ) -> Milestone:
        name = action_name(rulebook, action, stage)
        if done is None:
            return Milestone(name, None, due, state == at)
        return Milestone(name, done.day, due, state == at, done.day_unknown)

    found = [milestone(Action.SUBMIT, None, this_round.submission, states.DRAFT)]
    for step in exercise.path.steps:
        stage = step.stage
        if step.receives:
            arrival, due = exercise.arrival(stage, step.main_document), dues.get(("notice", stage))
            found.append(milestone(Action.RECEIVE, stage, arrival, states.awaiting(stage), due))
        if step.approves or stage in this_round.reviews:
            approval, target = this_round.approvals.get(stage), dues.get(("decision", stage))
            found.append(milestone(Action.APPROVE, stage, approval, states.review(stage), target))
    found.append(milestone(Action.HOLD, None, exercise.holding, states.CLEARED, exercise.day))
    if exercise.path.organises and not exercise.is_history:
        closed_on = days_on_record(exercise).get("closed_on", exercise.held_on)
        closed_on = closed_on if state == states.CLOSED else None
        found.append(
            Milestone(Message("Duties after an exercise"), closed_on, current=state == states.HELD)
        )
    return found


def setback(dossier: Dossier) -> Event | None:
    """Return the step that sent the file back to draft or ended it, if it is still there."""
    last = dossier.exercise.last_step
    return last if last and last.reason and not dossier.exercise.holding else None


def available_to_caller(tx: Transaction, dossier: Dossier) -> list[AvailableAction]:
    return list(
        available_actions(
            dossier.exercise, actor_in(tx, dossier), dossier.circumstances, dossier.today
        )
    )


def next_step(tx: Transaction, dossier: Dossier) -> AvailableAction | None:
    """Do what `forward_action` does, without trying the actions that could not be next."""
    step, state = dossier.exercise.step, dossier.exercise.state
    likely = [Action.SEND, Action.RECEIVE]
    if step and state == states.review(step.stage):
        likely = [Action.APPROVE]
    elif state in (states.DRAFT, states.CLEARED):
        likely = [Action.SUBMIT, Action.HOLD]
    likely += [Action.CONFIRM, Action.ALLOW_POSTPONEMENT]
    return forward_action(
        dossier,
        available_actions(
            dossier.exercise, actor_in(tx, dossier), dossier.circumstances, dossier.today, likely
        ),
    )


def forward_action(dossier: Dossier, offers: Iterable[AvailableAction]) -> AvailableAction | None:
    """Return the caller's own step that takes the file forward, if there is one."""
    exercise = dossier.exercise
    if exercise.is_history:
        return None

    def is_forward(offer: AvailableAction) -> bool:
        match offer.action:
            case Action.SUBMIT | Action.APPROVE | Action.CONFIRM | Action.ALLOW_POSTPONEMENT:
                return True
            case Action.HOLD:
                return exercise.day <= dossier.today
            case Action.SEND | Action.RECEIVE:
                in_turn = exercise.step is None or exercise.step.stage == offer.stage
                sent = offer.action is Action.SEND and exercise.unanswered(str(offer.stage))
                return in_turn and not sent
        return False

    return next((offer for offer in offers if not offer.from_paper and is_forward(offer)), None)


def is_a_decision(offer: AvailableAction) -> bool:
    """It is the caller's own, and so is made on the page for deciding."""
    return offer.action in DECISIONS and not offer.from_paper


def is_a_duty(dossier: Dossier, offer: AvailableAction) -> bool:
    """It is the caller's own dispatch or receipt after the exercise, and so is in the grid."""
    is_delivery = offer.action in (Action.SEND, Action.RECEIVE)
    return bool(
        is_delivery and dossier.exercise.holding and not (offer.from_paper or offer.blocked)
    )


def address_of(dossier: Dossier, step: AvailableAction | None) -> str:
    """Return the place where the caller takes a step. With no step, that is the file itself."""
    file = f"/exercises/{dossier.id}"
    if step is None:
        return file
    if is_a_decision(step):
        return f"{file}/decide"
    if is_a_duty(dossier, step):
        return f"{file}#duties"
    if step.action is Action.RECEIVE and not step.blocked:
        return f"/post?file={dossier.id}"
    return f"{file}/prepare" if step.action is Action.SUBMIT else f"{file}#actions"
