"""Refuse an event that comes too early, or in the wrong state."""

from collections.abc import Sequence
from datetime import date

from language import Conflict, Message
from workflow import states
from workflow.action_names import event_name
from workflow.events import Action, Event
from workflow.exercise import Exercise


def wrong_state(exercise: Exercise, event: Event) -> Conflict:
    message = Message(
        "“{action}” is not possible while the file is “{state}”.",
        action=event_name(exercise.rulebook, event),
        state=states.state_labels(exercise.rulebook)[exercise.state],
    )
    return Conflict("wrong_state", message, state=exercise.state)


def require_not_before(exercise: Exercise, event: Event, previous: Event | None) -> None:
    """A day that is unknown is in order with every other."""
    if previous is None or event.day_unknown or not previous.is_after(event.on):
        return
    if previous.action is Action.SUBMIT and _may_precede_submission(exercise, event, previous):
        require_not_before(exercise, event, exercise.round.opened_by)
        return
    raise Conflict(
        "before_previous_step",
        Message(
            "{day} is before the previous step: {step}, on {previous}.",
            day=event.on,
            step=event_name(exercise.rulebook, previous),
            previous=previous.on,
        ),
        field="on",
    )


def require_issued(exercise: Exercise, kinds: Sequence[str], on: date) -> None:
    if unissued := [kind for kind in kinds if not exercise.exists(kind, on)]:
        raise Conflict(
            "document_not_issued",
            Message(
                "Not yet issued at that point: {documents}.",
                documents=exercise.rulebook.document_labels(unissued),
            ),
            documents=unissued,
        )


def out_of_order(exercise: Exercise, kind: str) -> Conflict:
    """Make the refusal of a document that has come before the one that it must follow."""
    kinds = exercise.rulebook.documents
    first = kinds[str(kinds[kind].after)].label
    message = Message("“{first}” comes before “{then}”.", first=first, then=kinds[kind].label)
    return Conflict("out_of_order", message)


def _may_precede_submission(exercise: Exercise, event: Event, submission: Event) -> bool:
    if submission.from_paper:
        # Paper shows no day of first submission: the one recorded is borrowed from the next step.
        return exercise.round.number == 1
    # The paper may have gone its way before anyone submitted the file in Mohlat.
    return event.from_paper
