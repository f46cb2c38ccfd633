"""These effects move a file along its path, back down it, or off it."""

from dataclasses import replace

from language import Conflict, Message
from workflow.effects.order import require_not_before, wrong_state
from workflow.effects.preparation import release_documents
from workflow.events import Action, Event
from workflow.exercise import Exercise, Review, Round
from workflow.machine import SEND_BACK, STRIKE_OUT, fire
from workflow.rulebook import Step


def submit(exercise: Exercise, event: Event) -> None:
    _take_step(exercise, event)
    exercise.round.submission = event
    _release_on_departure(exercise, event)


def approve(exercise: Exercise, event: Event) -> None:
    assert event.stage
    if exercise.is_held_uncleared:
        _approve_after_holding(exercise, event)
    else:
        _take_step(exercise, event)
    exercise.round.approvals[event.stage] = event
    if event.waiver:
        exercise.round.waivers[event.stage] = event
    _release_on_departure(exercise, event)


def waive(exercise: Exercise, event: Event) -> None:
    assert event.stage
    step = exercise.path.step(event.stage)
    receipt = exercise.arrival(step.stage, step.main_document) if step and step.receives else None
    if receipt is None or exercise.is_struck_out:
        raise wrong_state(exercise, event)
    if event.stage in exercise.round.waivers:
        raise Conflict("already_waived", Message("The office has waived the delay."))
    require_not_before(exercise, event, receipt)
    exercise.round.waivers[event.stage] = event


def send_back(exercise: Exercise, event: Event) -> None:
    """Return the file to the draft or, with `to`, to the previous approving office alone."""
    exercise.previous_round = exercise.round.copy()
    if event.to:
        _require_previous_approver(exercise, event)
        _take_step(exercise, event, SEND_BACK)
        _undo_approval(exercise, event.to)
    else:
        _take_step(exercise, event)
        _open_next_round(exercise, event)
    exercise.returns.append(event)
    exercise.open_return = event


def reject(exercise: Exercise, event: Event) -> None:
    _take_step(exercise, event)
    exercise.round.rejection = event


def withdraw(exercise: Exercise, event: Event) -> None:
    exercise.previous_round = exercise.round
    _take_step(exercise, event)
    _open_next_round(exercise, event)


def cancel(exercise: Exercise, event: Event) -> None:
    _take_step(exercise, event, STRIKE_OUT if event.strikes_out else Action.CANCEL)
    exercise.cancellation = event
    # Only a file that is struck out can have been held. It gives no experience, and owes nothing.
    exercise.holding, exercise.faults, exercise.remedies = None, {}, {}


def hold(exercise: Exercise, event: Event) -> None:
    if exercise.is_history and not exercise.was_cleared_by(event.on):  # an old register may not say
        return report_uncleared(exercise, event)
    _take_step(exercise, event)
    exercise.holding = event
    return None


def report_uncleared(exercise: Exercise, event: Event) -> None:
    # Its day is that of the exercise, which may have come before any step of the path.
    if exercise.was_cleared_by(event.on) or not fire(exercise, Action.REPORT_UNCLEARED):
        raise wrong_state(exercise, event)
    exercise.holding = event


def _take_step(exercise: Exercise, event: Event, trigger: str | None = None) -> None:
    if not fire(exercise, trigger or event.action, event.stage):
        raise _lacks_documents(exercise, event, exercise.step) or wrong_state(exercise, event)
    require_not_before(exercise, event, exercise.last_step)
    _require_after_receipts(exercise, event)
    if not event.day_unknown:
        exercise.last_step = event


def _require_after_receipts(exercise: Exercise, event: Event) -> None:
    for receipt in exercise.round.receipts:
        if receipt.stage == event.stage:
            require_not_before(exercise, event, receipt)


def _approve_after_holding(exercise: Exercise, event: Event) -> None:
    """Add an approval that nobody had entered. The state stays, but the file may prove cleared."""
    this_round, step = exercise.round, exercise.path.step(event.stage)
    if step is None or step.stage in this_round.approvals or this_round.rejection:
        raise wrong_state(exercise, event)
    earlier = [this_round.approvals.get(s.stage) for s in exercise.path.before(step) if s.approves]
    decides = step.approves or exercise.is_referred(step)
    if exercise.missing(step) or not (decides and all(earlier)):
        raise _lacks_documents(exercise, event, step) or wrong_state(exercise, event)
    arrivals = exercise.arrivals_for(step)
    for previous in (this_round.opened_by, *earlier, *arrivals):
        require_not_before(exercise, event, previous)

    if step.stage in this_round.reviews:  # it was this office's turn when the holding was reported
        exercise.reviews[-1] = replace(exercise.reviews[-1], ended_by=event)
    elif arrivals and not any(receipt.day_unknown for receipt in arrivals):
        last = max(arrivals, key=lambda receipt: receipt.on)
        this_round.reviews[step.stage] = last.on
        review = Review(step.stage, this_round.number, last.on, exercise.announced_day, last, event)
        exercise.reviews.append(review)


def _release_on_departure(exercise: Exercise, event: Event) -> None:
    if exercise.attachments and exercise.departure is event and not exercise.awaits_confirmation:
        release_documents(exercise)


def _open_next_round(exercise: Exercise, event: Event) -> None:
    """A postponement holds in the new round too, until the plan's dates are revised."""
    ended = exercise.round
    exercise.round = Round(ended.number + 1, opened_by=event)
    if ended.postponement:
        exercise.round.postponement = ended.postponement
        exercise.round.fixed_date = ended.fixed_date


def _require_previous_approver(exercise: Exercise, event: Event) -> None:
    step = exercise.path.step(event.stage)
    previous = exercise.path.approving_before(step) if step else None
    if previous is None:
        message = Message("No office approves before this one, so a return goes to the draft.")
    elif previous.stage != event.to:
        office = exercise.rulebook.stages[previous.stage].label
        message = Message("From here a return goes to {office} or to the draft.", office=office)
    else:
        return
    raise Conflict("not_previous_approver", message, field="to")


def _undo_approval(exercise: Exercise, stage: str) -> None:
    """Undo an approval. Its resolution lapses wherever it has arrived, and other receipts stand."""
    this_round, resolution = exercise.round, exercise.rulebook.stages[stage].resolution
    step = exercise.path.step(stage)
    assert step
    del this_round.approvals[stage]
    for undone in (step, *exercise.path.after(step)):
        this_round.reviews.pop(undone.stage, None)
    this_round.arrivals = {
        (at, kind): receipt
        for (at, kind), receipt in this_round.arrivals.items()
        if kind != resolution
    }
    exercise.attachments = [
        attachment
        for attachment in exercise.attachments
        if attachment.event.document and attachment.event.document.kind != resolution
    ]


def _lacks_documents(exercise: Exercise, event: Event, step: Step | None) -> Conflict | None:
    if step is None or step.stage != event.stage or not exercise.has_received(step.stage):
        return None
    if not (missing := exercise.missing(step)):
        return None
    message = Message(
        "The file waits for: {documents}.", documents=exercise.rulebook.document_labels(missing)
    )
    return Conflict("missing_document", message, documents=missing)
