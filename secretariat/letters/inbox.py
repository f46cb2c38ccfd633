"""This is an office's inbox. A letter can record a dispatch or a receipt, but no decision."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from sqlalchemy import or_, select

from calendars import jalali_year
from formats.ece_in import read_ece
from language import (
    BadInput,
    Conflict,
    Forbidden,
    Message,
    NotFound,
    Refusal,
    Text,
    fold_tightly,
    nothing_here,
)
from secretariat.access import permissions
from secretariat.exercises import Dossier, check_event, open_dossier, plain_name, save_events
from secretariat.fields import LARGEST_NUMBER
from secretariat.letters.inputs import (
    Confirmation,
    Dismissal,
    EceCover,
    NamedStep,
    NewLetter,
    from_ece,
)
from secretariat.paging import BY_NUMBER, Page, Paging
from secretariat.storage import (
    Letter,
    LetterOpened,
    LetterSettled,
    Transaction,
    decode_fact,
    tables,
)
from workflow import Action, Event, File, check_day, require_one_of

_letters, _events, _settling = tables.letters.c, tables.events.c, tables.events.alias("settling")
_WITH_FACTS = (
    select(_letters.id, _events.data, _settling.c.data)
    .select_from(tables.letters.join(tables.events, _events.position == _letters.id))
    .outerjoin(_settling, _settling.c.position == _letters.settled_by)
)


@dataclass(frozen=True)
class FiledLetter:
    id: int
    letter: Letter
    settled: LetterSettled | None = None
    obstacle: Text | None = None
    """Why the step that it names was not recorded just now."""


class LetterFilter(Paging):
    waiting: bool | None = None


def take_letter(
    tx: Transaction, new: NewLetter, original: bytes | None = None, *, is_receipt: bool = False
) -> FiledLetter:
    """Store a letter, and record the step that it names.

    One that came before is not stored again, though its step is tried again.
    """
    try:
        check_day(new.registered_on, tx.today)
    except BadInput as refusal:
        raise BadInput(refusal.code, refusal.message, field="registered_on") from None
    contents = [(file.name, file.content) for file in new.files]
    if original:
        contents.append(("original.xml" if b"<" in original[:16] else "original.eml", original))
    letter = Letter(
        **new.model_dump(include={"id", "number", "date", "registered_on", "sender", "receiver"}),
        subject=new.subject,
        related=tuple(new.related),
        files=tuple(File.of(plain_name(name), content) for name, content in contents),
        exercise=new.exercise,
        is_receipt=is_receipt,
    )
    filed = _same_as(tx, letter) or _file(tx, letter, [content for _, content in contents])
    if new.exercise is None or (filed.settled and not _is_further_step(tx, filed, new)):
        return filed
    first_day = min(letter.registered_on, filed.letter.registered_on)
    letter = replace(filed.letter, registered_on=first_day)
    if filed.settled:
        return _record(tx, filed, *_step(tx, letter, new))
    if letter.registered_on < letter.date:
        doubt = Message("It was registered before its own date. A clerk must confirm that.")
        return FiledLetter(filed.id, filed.letter, obstacle=doubt)
    try:
        dossier, event = _step(tx, letter, new)
    except Refusal as refusal:
        return FiledLetter(filed.id, filed.letter, obstacle=refusal.message)
    return _record(tx, filed, dossier, event)


def take_ece(tx: Transaction, original: bytes, cover: EceCover) -> FiledLetter:
    document = read_ece(original)
    new = from_ece(document, cover, tx.today)
    return take_letter(tx, new, original, is_receipt=document.is_receipt)


def confirm_letter(tx: Transaction, id: int, confirmation: Confirmation) -> FiledLetter:
    filed = _waiting(tx, id)
    return _record(tx, filed, *_step(tx, filed.letter, confirmation))


def dismiss_letter(tx: Transaction, id: int, dismissal: Dismissal) -> FiledLetter:
    return _settle(tx, _waiting(tx, id), LetterSettled(id, reason=dismissal.reason))


def list_letters(tx: Transaction, filter: LetterFilter) -> Page[FiledLetter]:
    """List the letters of the caller's office, newest first."""
    conditions = [_letters.id < (filter.after(BY_NUMBER) or LARGEST_NUMBER)]
    if filter.waiting is not None:
        conditions.append(_letters.settled_by.is_(None) == filter.waiting)
    return filter.page(_found(tx, *conditions, limit=filter.limit + 1), lambda filed: filed.id)


def find_letter(tx: Transaction, id: int) -> FiledLetter:
    if not (found := _found(tx, _letters.id == id) if 0 < id <= LARGEST_NUMBER else []):
        raise nothing_here()
    return found[0]


def fetch_letter_file(tx: Transaction, id: int, number: int) -> tuple[Path, str]:
    """Return a file's path and name. It may be a scenario, so the record notes who opened it."""
    files = dict(enumerate(find_letter(tx, id).letter.files, 1))
    if number not in files:
        raise NotFound("not_found", Message("There is no such document."))
    tx.record_fact(tx.office.code, LetterOpened(id, number))
    return tx.store.document_files.existing(files[number].sha256), files[number].name


def possible_steps(letter: Letter) -> tuple[Action, ...]:
    """A letter stands for a dispatch or a receipt, and an ECE receipt only for a receipt."""
    return (Action.RECEIVE,) if letter.is_receipt else (Action.RECEIVE, Action.SEND)


def letter_row(id: int, office: str, letter: Letter) -> dict[str, Any]:
    """Serials restart each year, so a letter is known by its issuer, year and number."""
    parts = (letter.sender, str(jalali_year(letter.date)), letter.number, str(letter.is_receipt))
    identity = " ".join(map(fold_tightly, parts))
    return {
        "id": id,
        "organisation": office,
        "their_id": letter.id,
        "identity": identity,
        "settled_by": None,
    }


def _same_as(tx: Transaction, letter: Letter) -> FiledLetter | None:
    alike = _letters.identity == letter_row(0, "", letter)["identity"]
    if letter.id:
        alike = or_(_letters.their_id == letter.id, alike & _letters.their_id.is_(None))
    earlier = next(iter(_found(tx, alike)), None)
    if earlier and letter.id and letter.id == earlier.letter.id:
        said = [
            (fold_tightly(one.number), one.date, one.registered_on)
            for one in (letter, earlier.letter)
        ]
        if said[0] != said[1]:
            message = Message("A letter with this id has come with another number or date.")
            raise Conflict("already_exists", message, field="id", letter=earlier.id)
    return earlier


def _is_further_step(tx: Transaction, filed: FiledLetter, named: NamedStep) -> bool:
    """One letter may cover two files. A step that was voided does not come back with a retry."""
    if not (filed.settled and filed.settled.event):
        return False
    events = open_dossier(tx, named.exercise or 0).events
    return not any((e.letter_no, e.stage) == (filed.letter.number, named.stage) for e in events)


def _file(tx: Transaction, letter: Letter, contents: list[bytes]) -> FiledLetter:
    for content in contents:
        tx.store.document_files.save_bytes(content)
    id = tx.record_fact(tx.office.code, letter)
    tx.connection.execute(tables.letters.insert(), letter_row(id, tx.office.code, letter))
    return FiledLetter(id, letter)


def _step(tx: Transaction, letter: Letter, named: NamedStep) -> tuple[Dossier, Event]:
    dossier = open_dossier(tx, named.exercise or 0)
    stages = dossier.rulebook.stages
    if named.stage is None:
        raise BadInput("missing_field", Message("The letter names no step."), field="stage")
    require_one_of(stages, named.stage, "stage")
    ours = stages[named.stage].tier == tx.office.tier
    action = named.action or (Action.RECEIVE if ours or letter.is_receipt else Action.SEND)
    if action not in possible_steps(letter):
        message = Message(
            "A letter records only a dispatch or a receipt, and an ECE receipt only a receipt."
        )
        raise BadInput("bad_value", message, field="action")
    event = Event(
        Action(action),
        letter.registered_on,
        stage=named.stage,
        letter_no=letter.number,
        documents=tuple(named.documents or ()) if action == Action.RECEIVE else (),
    )
    return dossier, check_event(tx, dossier, event, None)[0]


def _record(tx: Transaction, filed: FiledLetter, dossier: Dossier, event: Event) -> FiledLetter:
    save_events(tx, dossier, [event])
    return _settle(tx, filed, LetterSettled(filed.id, dossier.id, event.number))


def _settle(tx: Transaction, filed: FiledLetter, settled: LetterSettled) -> FiledLetter:
    row = tables.letters.update().where(_letters.id == filed.id)
    tx.connection.execute(row.values(settled_by=tx.record_fact(tx.office.code, settled)))
    return FiledLetter(filed.id, filed.letter, settled)


def _waiting(tx: Transaction, id: int) -> FiledLetter:
    filed = find_letter(tx, id)
    if not permissions(tx).handle_post:
        raise Forbidden("forbidden", Message("Only a clerk says what a letter means."))
    if filed.settled:
        raise Conflict("wrong_state", Message("This letter has been dealt with."))
    return filed


def _found(tx: Transaction, *conditions: Any, limit: int = 1) -> list[FiledLetter]:
    query = _WITH_FACTS.where(_letters.organisation == tx.office.code, *conditions)
    return [
        FiledLetter(
            id,
            decode_fact(Letter, letter),
            decode_fact(LetterSettled, settled) if settled else None,
        )
        for id, letter, settled in tx.connection.execute(
            query.order_by(_letters.id.desc()).limit(limit)
        )
    ]
