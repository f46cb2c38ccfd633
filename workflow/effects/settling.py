"""After any event a complete file goes on, and each office's time with it is noted."""

from dataclasses import replace
from datetime import date

from workflow import states
from workflow.effects.dates import grant_unopposed_request
from workflow.events import Action, Event
from workflow.exercise import Exercise, Review
from workflow.machine import SETTLE, fire
from workflow.rulebook import Step

_LIFT_REFERRALS = (
    Action.POSTPONE,
    Action.ALLOW_POSTPONEMENT,
    Action.CHANGE_RULEBOOK,
    Action.DEADLINE_MOVED,
)


def settle(exercise: Exercise, event: Event) -> None:
    grant_unopposed_request(exercise)
    step = _move_on(exercise)
    _end_review(exercise, event)
    is_under_review = step is not None and exercise.state == states.review(step.stage)
    if step and is_under_review and step.stage not in exercise.round.reviews:
        _begin_review(exercise, step, event)
    if exercise.open_return and _is_back(exercise, exercise.open_return, event):
        exercise.open_return = None
    if exercise.state == states.CLEARED:
        exercise.round.cleared_on = exercise.last_step.on if exercise.last_step else date.min


def _move_on(exercise: Exercise) -> Step | None:
    """Move a complete file on, from the day of its last document. Return the step it stops at."""
    step = exercise.step
    while fire(exercise, SETTLE) and step:
        for receipt in exercise.arrivals_for(step):
            if receipt.is_after(exercise.last_step.on if exercise.last_step else date.min):
                exercise.last_step = receipt
        step = exercise.step
    return step


def _begin_review(exercise: Exercise, step: Step, event: Event) -> None:
    came_by_post = step.receives and event.action is not Action.RETURN
    openers = exercise.arrivals_for(step) if came_by_post else [event]
    is_dated = not any(opener.day_unknown for opener in openers)
    start = exercise.last_step.on if exercise.last_step and is_dated else None
    # With no day on paper, the office's target runs from the day on which the step was entered.
    exercise.round.reviews[step.stage] = start or event.on
    review = Review(step.stage, exercise.round.number, start, exercise.announced_day, event)
    exercise.reviews.append(review)


def _end_review(exercise: Exercise, event: Event) -> None:
    review = exercise.reviews[-1] if exercise.reviews else None
    if review is None or review.ended_by or exercise.state == states.review(review.stage):
        return
    if event.action in _LIFT_REFERRALS:  # there was nothing to decide after all
        exercise.reviews.pop()
        del exercise.round.reviews[review.stage]
    else:
        exercise.reviews[-1] = replace(review, ended_by=event)


def _is_back(exercise: Exercise, returned: Event, event: Event) -> bool:
    is_its_receipt = event.action is Action.RECEIVE and event.stage == returned.stage
    is_off_the_path = exercise.path.step(returned.stage) is None  # the plan has been revised
    return is_its_receipt or is_off_the_path or returned.stage in exercise.round.reviews
