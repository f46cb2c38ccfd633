"""These effects send documents to an office, receive them there, or write them off."""

from datetime import date

from language import Conflict, Message
from workflow import states
from workflow.effects.order import out_of_order, require_issued, require_not_before, wrong_state
from workflow.events import Event
from workflow.exercise import Exercise


def send(exercise: Exercise, event: Event) -> None:
    assert event.stage
    if not (_is_under_way(exercise) and exercise.expected_at(event.stage)):
        raise wrong_state(exercise, event)
    require_not_before(exercise, event, exercise.holding or exercise.departure)
    require_issued(exercise, event.documents, event.on)
    _require_owed(exercise, event, exercise.expected_at(event.stage))
    for step in exercise.path.receipts:
        forwards = exercise.rulebook.tier_of(step.stage) == event.office and not event.from_paper
        if forwards:
            require_not_before(exercise, event, exercise.arrival(step.stage, step.main_document))
    exercise.round.dispatches.append(event)


def receive(exercise: Exercise, event: Event) -> None:
    assert event.stage
    stage, arrivals = event.stage, exercise.round.arrivals
    expected = exercise.expected_at(stage)
    # A file can close without a scenario that never came, or with a duty written off.
    closed_without_it = exercise.state == states.CLOSED and exercise.absent_at(stage)
    if not (expected and (_is_under_way(exercise) or closed_without_it)):
        raise wrong_state(exercise, event)
    if not exercise.holding:
        # Not the last step: a copy may reach a higher office once the file has left the company.
        require_not_before(exercise, event, exercise.departure)
    require_issued(exercise, event.documents, event.day or date.max)
    _require_owed(exercise, event, expected)
    new = [kind for kind in event.documents if (stage, kind) not in arrivals]
    if not new:
        message = Message("This receipt brings nothing new. The first date stands.")
        raise Conflict("already_received", message)
    for kind in new:
        first = exercise.rulebook.documents[kind].after
        if first in expected and first not in new:
            earlier = arrivals.get((stage, first))
            if earlier is None or earlier.is_after(event.on):
                raise out_of_order(exercise, kind)
    exercise.round.receipts.append(event)
    exercise.was_received |= exercise.rulebook.is_beyond(stage, exercise.rulebook.planner)
    arrivals.update({(stage, kind): event for kind in new})


def write_off(exercise: Exercise, event: Event) -> None:
    assert event.stage
    if exercise.state != states.HELD or not exercise.outstanding(event.stage):
        raise wrong_state(exercise, event)
    require_not_before(exercise, event, exercise.holding)
    exercise.round.write_offs[event.stage] = event


def _is_under_way(exercise: Exercise) -> bool:
    """The file has left the company, and has not ended."""
    return bool(exercise.holding or exercise.departure) and exercise.state not in states.ENDED


def _require_owed(exercise: Exercise, event: Event, expected: list[str]) -> None:
    assert event.stage
    if unasked := [kind for kind in event.documents if kind not in expected]:
        message = Message(
            "Not owed to {office}: {documents}.",
            office=exercise.rulebook.stages[event.stage].label,
            documents=exercise.rulebook.document_labels(unasked),
        )
        raise Conflict("document_not_owed", message, field="documents")
