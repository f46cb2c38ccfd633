"""These effects change the plan, the checklist and the documents, and release those upwards."""

from dataclasses import replace
from datetime import date

from language import Conflict, Message
from workflow import states
from workflow.effects.order import out_of_order, require_issued, wrong_state
from workflow.events import Event
from workflow.exercise import Attachment, Exercise


def revise(exercise: Exercise, event: Event) -> None:
    assert event.plan
    if exercise.state != states.DRAFT:
        raise _frozen(exercise, event)
    this_round, proposed = exercise.round, event.plan.proposed
    if proposed != exercise.plan.proposed:
        this_round.postponement = None
        if this_round.fixed_date not in proposed:
            this_round.fixed_date = None
    exercise.plan, exercise.path = event.plan, event.plan.path(exercise.rulebook)


def relabel(exercise: Exercise, event: Event) -> None:
    plan = exercise.plan
    title, reference = event.title or plan.title, event.reference or plan.reference
    exercise.plan = replace(plan, title=title, reference=reference)


def tick(exercise: Exercise, event: Event) -> None:
    assert event.checklist
    is_ahead = exercise.state not in (states.HELD, *states.ENDED)
    stays_open = is_ahead and exercise.rulebook.checklist_before == "holding"
    if not (exercise.state == states.DRAFT or stays_open or exercise.awaits_checklist):
        raise _frozen(exercise, event)
    if exercise.content:
        message = Message("The checklist follows the scenario's content. Change that instead.")
        raise Conflict("checklist_is_derived", message)
    exercise.checklist = event.checklist


def attach(exercise: Exercise, event: Event) -> None:
    assert event.document
    kind = event.document.kind
    rules = exercise.rulebook.documents[kind]
    if exercise.state in states.CALLED_OFF:
        raise wrong_state(exercise, event)
    if rules.frozen and exercise.state != states.DRAFT:
        # A file from paper is submitted with no document, and may get its one scan later.
        kinds = {a.event.document.kind for a in exercise.attachments if a.event.document}
        if kind in kinds:
            raise _frozen(exercise, event)
    require_issued(exercise, [kind], date.max)
    if rules.after and exercise.lacking({rules.after: 1}):
        arrived = [document for _, document in exercise.round.arrivals]
        if rules.after not in arrived:
            raise out_of_order(exercise, kind)
    exercise.checklist = event.checklist or exercise.checklist
    exercise.attachments.append(Attachment(event, exercise.round.number))
    has_left = (exercise.departure or exercise.holding) and not exercise.awaits_confirmation
    if has_left or event.office != exercise.rulebook.owner:
        exercise.released.add(event.number)


def confirm(exercise: Exercise, event: Event) -> None:
    if not exercise.awaits_confirmation:
        raise wrong_state(exercise, event)
    exercise.round.confirmation = event
    release_documents(exercise)


def release_documents(exercise: Exercise) -> None:
    """Let the offices above open what is attached."""
    exercise.released.update(attachment.event.number for attachment in exercise.current_attachments)


def _frozen(exercise: Exercise, event: Event) -> Conflict:
    if exercise.holding or exercise.state in states.ENDED:
        return wrong_state(exercise, event)
    message = Message(
        "The scenario and its dates are frozen. Withdraw the file to change them. "
        "A later day needs only a postponement."
    )
    return Conflict("frozen", message)


def keep_as_history(exercise: Exercise, _event: Event) -> None:
    exercise.is_history = True


def transfer(exercise: Exercise, event: Event) -> None:
    """A file goes on as it stood, with another reference if its new company has used this one."""
    if event.reference:
        exercise.plan = replace(exercise.plan, reference=event.reference)
