"""These effects fix the exercise's date or postpone it, which may bring a late receipt in time."""

from dataclasses import replace

from language import Conflict, Message
from workflow import states
from workflow.effects.order import require_not_before, wrong_state
from workflow.events import Action, Event
from workflow.exercise import Exercise, PostponementRequest


def fix_date(exercise: Exercise, event: Event) -> None:
    if exercise.holding or exercise.state in states.ENDED:
        raise wrong_state(exercise, event)
    is_moving = exercise.round.postponement or exercise.open_request
    if is_moving and exercise.state != states.DRAFT:
        message = Message("The date has been postponed. Only another postponement changes it.")
        raise Conflict("postponed", message, field="date")
    if event.date not in exercise.plan.proposed:
        message = Message(
            "{day} was not proposed. A later day takes a postponement, and an earlier one "
            "a new round.",
            day=event.date,
        )
        raise Conflict("date_not_proposed", message, field="date")
    exercise.round.fixed_date, exercise.round.postponement = event.date, None


def postpone(exercise: Exercise, event: Event) -> None:
    assert event.date
    is_too_soon = exercise.state == states.DRAFT and not event.from_paper
    if is_too_soon or exercise.holding or exercise.state in states.ENDED:
        raise wrong_state(exercise, event)
    if event.date <= exercise.day:
        message = Message("A postponement names a day after {day}.", day=exercise.day)
        raise Conflict("date_not_later", message, field="date")
    if event.is_after(event.date):
        message = Message("{day} had passed when it was postponed.", day=event.date)
        raise Conflict("date_not_later", message, field="date")
    require_not_before(exercise, event, exercise.round.submission)
    is_the_planners = event.from_paper or event.office == exercise.rulebook.planner
    if is_the_planners and exercise.highest_approval:
        exercise.round.request = PostponementRequest(event)
    else:
        _take_effect(exercise, event)


def answer_request(exercise: Exercise, event: Event) -> None:
    asked = exercise.open_request
    if asked is None:
        raise wrong_state(exercise, event)
    require_not_before(exercise, event, asked)
    exercise.round.request = PostponementRequest(asked, event, exercise.highest_approval)
    if event.action is Action.ALLOW_POSTPONEMENT:
        _take_effect(exercise, asked)
        lift_referrals(exercise, event)


def grant_unopposed_request(exercise: Exercise) -> None:
    """Once the approval that it waited on has lapsed, a postponement needs nobody's leave."""
    if (asked := exercise.open_request) and not exercise.highest_approval:
        _take_effect(exercise, asked)


def lift_referrals(exercise: Exercise, event: Event) -> None:
    """A receipt that the event's moves bring in time needs no waiver any more."""
    new_dues = {move.key: move.new for move in event.moves}
    for step in exercise.path.receipts:
        receipt, due = exercise.arrival(step.stage, step.main_document), new_dues.get(step.key)
        if receipt and receipt.referred and due and receipt.on <= due:
            in_time = replace(receipt, referred=False)
            for place, arrival in exercise.round.arrivals.items():
                if arrival is receipt:
                    exercise.round.arrivals[place] = in_time


def _take_effect(exercise: Exercise, postponement: Event) -> None:
    if exercise.open_request:
        exercise.round.request = None
    exercise.round.fixed_date, exercise.round.postponement = postponement.date, postponement
    exercise.was_postponed = True
    lift_referrals(exercise, postponement)
