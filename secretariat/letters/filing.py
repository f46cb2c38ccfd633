"""Store and find letters. The table `letters` is derived from their facts, and only finds them."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, select

from calendars import jalali_year
from language import Text, fold_tightly
from secretariat.storage import (
    Letter,
    LetterHeld,
    LetterSettled,
    Recorded,
    Transaction,
    decode_fact,
    stored_facts,
    tables,
)

_letters, _events = tables.letters.c, tables.events.c
_settling, _holding = tables.events.alias("settling"), tables.events.alias("holding")
_WITH_FACTS = (
    select(_letters.id, _events.data, _settling.c.data, _holding.c.data)
    .select_from(tables.letters.join(tables.events, _events.position == _letters.id))
    .outerjoin(_settling, _settling.c.position == _letters.settled_by)
    .outerjoin(_holding, _holding.c.position == _letters.held_by)
)


@dataclass(frozen=True)
class FiledLetter:
    id: int
    letter: Letter
    """Its day of registration is the earliest that it has come with."""
    settled: LetterSettled | None = None
    obstacle: Text | None = None
    """While the letter waits, this says why its step is not recorded."""
    held: LetterHeld | None = None

    def registered_by(self, day: date) -> "FiledLetter":
        earliest = min(day, self.letter.registered_on)
        return replace(self, letter=replace(self.letter, registered_on=earliest))


def file_letter(tx: Transaction, letter: Letter, contents: list[bytes]) -> FiledLetter:
    for content in contents:
        tx.store.document_files.save_bytes(content)
    id = tx.record_fact(tx.office.code, letter)
    tx.connection.execute(tables.letters.insert(), letter_row(id, tx.office.code, letter))
    return FiledLetter(id, letter)


def hold_letter(tx: Transaction, filed: FiledLetter, held: LetterHeld) -> FiledLetter:
    if held != filed.held:
        # Another office's step may be what has changed the reason.
        office = tx.connection.scalar(select(_letters.organisation).where(_letters.id == filed.id))
        _update(tx, filed.id, tx.record_fact(str(office), held), held)
    return replace(filed, obstacle=held.reason, held=held)


def settle_letter(tx: Transaction, filed: FiledLetter, settled: LetterSettled) -> FiledLetter:
    _update(tx, filed.id, tx.record_fact(tx.office.code, settled), settled)
    return replace(filed, settled=settled, obstacle=None)


def own_letters(
    tx: Transaction, *which: ColumnElement[bool], limit: int | None = None
) -> list[FiledLetter]:
    """Return letters of the caller's office, newest first."""
    return letters_unchecked(tx, _letters.organisation == tx.office.code, *which, limit=limit)


def letters_unchecked(
    tx: Transaction, *which: ColumnElement[bool], limit: int | None = None
) -> list[FiledLetter]:
    query = _WITH_FACTS.where(*which).order_by(_letters.id.desc()).limit(limit)
    return [_filed(*row) for row in tx.connection.execute(query)]


def identity(letter: Letter) -> str:
    """Serials restart each year, so a letter is known by its issuer, year and number.

    A receipt's `number` is another office's serial. Its own is its registration number.
    """
    day, number = letter.date, letter.number
    if letter.is_receipt and letter.related:
        day, number = letter.registered_on, letter.related[0]
    parts = (letter.sender, str(jalali_year(day)), number, str(letter.is_receipt))
    return " ".join(map(fold_tightly, parts))


def letter_row(id: int, office: str, letter: Letter) -> dict[str, Any]:
    row = {"id": id, "organisation": office, "their_id": letter.id, "identity": identity(letter)}
    return row | {"settled_by": None, "held_by": None, "awaits": None}


def derived_letter_rows(tx: Transaction) -> list[dict[str, Any]]:
    """Work out every row of the table from the record."""
    rows = {filed.position: letter_row(*filed) for filed in stored_facts(tx.connection, Letter)}
    later: list[Recorded[Any]] = [
        *stored_facts(tx.connection, LetterHeld),
        *stored_facts(tx.connection, LetterSettled),
    ]
    for position, _, fact in sorted(later, key=lambda recorded: recorded.position):
        rows[fact.id] |= _changes(position, fact)
    return list(rows.values())


def rederive_letters(tx: Transaction) -> None:
    tx.connection.execute(tables.letters.delete())
    if rows := derived_letter_rows(tx):
        tx.connection.execute(tables.letters.insert(), rows)


def _filed(id: int, letter: str, settling: str | None, holding: str | None) -> FiledLetter:
    settled = decode_fact(LetterSettled, settling) if settling else None
    filed = FiledLetter(id, decode_fact(Letter, letter), settled)
    if holding is None:
        return filed
    held = decode_fact(LetterHeld, holding)
    filed = replace(filed, obstacle=None if settled else held.reason, held=held)
    return filed.registered_by(held.registered_on)


def _changes(position: int, fact: LetterHeld | LetterSettled) -> dict[str, int | None]:
    if isinstance(fact, LetterSettled):
        return {"settled_by": position, "awaits": None}
    awaits = fact.exercise if fact.awaits_version else None
    return {"settled_by": None, "held_by": position, "awaits": awaits}


def _update(tx: Transaction, id: int, position: int, fact: LetterHeld | LetterSettled) -> None:
    row = tables.letters.update().where(_letters.id == id)
    tx.connection.execute(row.values(**_changes(position, fact)))
