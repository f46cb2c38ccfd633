"""These effects arrange the evaluation, and add the scores, faults and remedies that follow."""

from dataclasses import replace

from language import Conflict, Message
from workflow import states
from workflow.effects.order import require_not_before, wrong_state
from workflow.events import Action, Event
from workflow.exercise import Exercise
from workflow.forms import sheet_key
from workflow.machine import fire


def set_forms(exercise: Exercise, event: Event) -> None:
    """Whoever was to fill in a form that is now gone fills in all the others."""
    _require_standing(exercise, event)
    exercise.own_forms, keys = event.forms, [form.key for form in event.forms]
    exercise.evaluators = tuple(
        named if named.form in keys else replace(named, form=None) for named in exercise.evaluators
    )


def name_evaluators(exercise: Exercise, event: Event) -> None:
    _require_standing(exercise, event)
    exercise.evaluators = event.evaluators


def learn(exercise: Exercise, event: Event) -> None:
    if exercise.holding is None and not _is_from_the_field(exercise, event):
        raise wrong_state(exercise, event)
    require_not_before(exercise, event, exercise.holding)
    if event.scores:
        key = sheet_key(event.scores.form, event.scores.evaluator, event.scores.site)
        exercise.scores[key], exercise.sheet_notes[key] = event.scores, event.note
    if event.fault:
        exercise.faults[event.number] = event
        fire(exercise, event.action)
    if event.event is not None:
        if event.event not in exercise.faults or event.event in exercise.remedies:
            message = Message("Entry {number} is no outstanding fault.", number=event.event)
            raise Conflict("no_such_fault", message, field="event")
        require_not_before(exercise, event, exercise.faults[event.event])
        exercise.remedies[event.event] = event


def _is_from_the_field(exercise: Exercise, event: Event) -> bool:
    """Evaluators hand in their sheets on the day, before any clerk has recorded the holding."""
    has_begun = exercise.state == states.CLEARED and event.on >= exercise.day
    return event.action is Action.EVALUATE and has_begun


def _require_standing(exercise: Exercise, event: Event) -> None:
    if exercise.state in states.CALLED_OFF:
        raise wrong_state(exercise, event)
