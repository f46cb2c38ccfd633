"""Write a dispatch as an ECE letter, and a receipt as an ECE receipt. Neither holds a document."""

from collections.abc import Mapping
from dataclasses import replace

from calendars import InWords
from formats.ece_out import Letterhead, Party, write_letter, write_receipt
from language import Message, NotFound, fold_tightly, without_marks
from secretariat.exercises import Dossier, open_dossier
from secretariat.letters.filing import letters_unchecked
from secretariat.letters.steps import is_anothers_receipt
from secretariat.storage import (
    Letter,
    LetterSettled,
    Organisation,
    Transaction,
    stored_facts,
    tables,
)
from workflow import Action, Event, effective_events


def export_ece(tx: Transaction, id: int, number: int, *, namespace: bool) -> bytes:
    dossier = open_dossier(tx, id)
    return as_ece(dossier, number, namespace=namespace, letters=_letters_behind(tx, dossier))


def as_ece(
    dossier: Dossier, number: int, *, namespace: bool, letters: Mapping[int, Letter] | None = None
) -> bytes:
    """`letters` holds the inbox's letter for each entry that was recorded from one."""
    letters = letters or {}
    facts = effective_events(dossier.events)
    event = next((fact for fact in facts if fact.number == number), None)
    if event is None or event.action not in (Action.SEND, Action.RECEIVE):
        raise NotFound("not_found", Message("Only a dispatch or a receipt has an ECE form."))
    if event.day_unknown:
        raise NotFound("not_found", Message("A receipt with no known day has no ECE form."))
    if event.action is Action.SEND:
        heading = _heading(dossier, event, letters)
        text = Message(
            "This letter sends the file of the exercise “{title}” of {company}, dated {day}.",
            title=dossier.exercise.plan.title,
            company=dossier.company.name,
            day=InWords(dossier.exercise.day),
        )
        keywords = [f"mohlat:{dossier.id}"]
        return write_letter(
            heading,
            without_marks(text.text(dossier.rulebook.dialect("fa"))),
            keywords,
            namespace=namespace,
        )
    earlier = [f for f in facts if f.number < number and f.stage == event.stage]
    answered = earlier[-1] if earlier and earlier[-1].action is Action.SEND else event
    heading = _heading(dossier, answered, letters)
    if letter := letters.get(number):  # the office knows best what it has received
        heading = replace(heading, number=_number(dossier, event), date=letter.date)
    elif answered.letter_no is None and event.letter_no:
        heading = replace(heading, number=event.letter_no)
    own = _own_number(dossier, event, letter)
    if own is None or fold_tightly(own) == fold_tightly(heading.number):  # that is the sender's
        own = f"{dossier.id}-{number}"
    return write_receipt(heading, own, event.on, namespace=namespace)


def _own_number(dossier: Dossier, receipt: Event, letter: Letter | None) -> str | None:
    """Return what may be the receiving office's own number for the letter."""
    if letter is None:
        return receipt.letter_no
    if is_anothers_receipt(letter, dossier.office(str(receipt.stage), receipt)):
        return None
    return next(iter(letter.related), None) if letter.is_receipt else letter.id


def _letters_behind(tx: Transaction, dossier: Dossier) -> dict[int, Letter]:
    offices = list({o.code for event in dossier.events for o in dossier.offices_at(event).values()})
    ids = {
        settled.event: settled.id
        for _, _, settled in stored_facts(tx.connection, LetterSettled, offices)
        if settled.event and settled.exercise == dossier.id
    }
    found = letters_unchecked(tx, tables.letters.c.id.in_(ids.values()))
    by_id = {filed.id: filed.letter for filed in found}
    return {entry: by_id[id] for entry, id in ids.items()}


def _heading(dossier: Dossier, event: Event, letters: Mapping[int, Letter]) -> Letterhead:
    exercise, stage = dossier.exercise, str(event.stage)
    step = exercise.path.step(stage)
    before_the_exercise = step and not (exercise.held_on and exercise.held_on <= event.on)
    tier = exercise.sender(step) if step and before_the_exercise else dossier.rulebook.owner
    if event.action is Action.SEND and event.office and not event.from_paper:
        tier = event.office
    about = Message("Exercise: {title}", title=exercise.plan.title)
    subject = without_marks(about.text(dossier.rulebook.dialect("fa")))
    sender, receiver = _party(dossier.offices_at(event)[tier]), _party(dossier.office(stage, event))
    day = letters[event.number].date if event.number in letters else event.on
    return Letterhead(_number(dossier, event), day, sender, receiver, subject)


def _number(dossier: Dossier, event: Event) -> str:
    return event.letter_no or f"{dossier.id}-{event.number}"


def _party(office: Organisation) -> Party:
    return Party(office.name, office.code)
