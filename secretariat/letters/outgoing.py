"""Write a dispatch as an ECE letter, and a receipt as an ECE receipt. Neither holds a document."""

from calendars import InWords
from formats.ece_out import Letterhead, Party, write_letter, write_receipt
from language import Message, NotFound, without_marks
from secretariat.exercises import Dossier
from secretariat.storage import Organisation
from workflow import Action, Event, effective_events


def as_ece(dossier: Dossier, number: int, *, namespace: bool) -> bytes:
    facts = effective_events(dossier.events)
    event = next((fact for fact in facts if fact.number == number), None)
    if event is None or event.action not in (Action.SEND, Action.RECEIVE):
        raise NotFound("not_found", Message("Only a dispatch or a receipt has an ECE form."))
    if event.day_unknown:
        raise NotFound("not_found", Message("A receipt with no known day has no ECE form."))
    if event.action is Action.SEND:
        heading = _heading(dossier, event)
        text = Message(
            "This letter sends the file of the exercise “{title}” of {company}, dated {day}.",
            title=dossier.exercise.plan.title,
            company=dossier.company.name,
            day=InWords(dossier.exercise.day),
        )
        keywords = [f"mohlat:{dossier.id}"]
        return write_letter(heading, without_marks(text.text("fa")), keywords, namespace=namespace)
    earlier = [f for f in facts if f.number < number and f.stage == event.stage]
    answered = earlier[-1] if earlier and earlier[-1].action is Action.SEND else event
    heading = _heading(dossier, answered)
    return write_receipt(heading, _number(dossier, event), event.on, namespace=namespace)


def _heading(dossier: Dossier, event: Event) -> Letterhead:
    exercise, stage = dossier.exercise, str(event.stage)
    step = exercise.path.step(stage)
    before_the_exercise = step and not (exercise.held_on and exercise.held_on <= event.on)
    tier = exercise.sender(step) if step and before_the_exercise else dossier.rulebook.owner
    if event.action is Action.SEND and event.office and not event.from_paper:
        tier = event.office
    subject = without_marks(Message("Exercise: {title}", title=exercise.plan.title).text("fa"))
    sender, receiver = _party(dossier.offices[tier]), _party(dossier.office(stage))
    return Letterhead(_number(dossier, event), event.on, sender, receiver, subject)


def _number(dossier: Dossier, event: Event) -> str:
    return event.letter_no or f"{dossier.id}-{event.number}"


def _party(office: Organisation) -> Party:
    return Party(office.name, office.code)
