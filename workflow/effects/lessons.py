"""These effects add the scores, faults and remedies that follow the exercise."""

from language import Conflict, Message, fold_tightly
from workflow.effects.order import require_not_before, wrong_state
from workflow.events import Event
from workflow.exercise import Exercise
from workflow.machine import fire


def learn(exercise: Exercise, event: Event) -> None:
    if exercise.holding is None:
        raise wrong_state(exercise, event)
    require_not_before(exercise, event, exercise.holding)
    if event.scores:
        exercise.scores[event.scores.form, fold_tightly(event.scores.evaluator)] = event.scores
    if event.fault:
        exercise.faults[event.number] = event
        fire(exercise, event.action)
    if event.event is not None:
        if event.event not in exercise.faults or event.event in exercise.remedies:
            message = Message("Entry {number} is no outstanding fault.", number=event.event)
            raise Conflict("no_such_fault", message, field="event")
        require_not_before(exercise, event, exercise.faults[event.event])
        exercise.remedies[event.event] = event
