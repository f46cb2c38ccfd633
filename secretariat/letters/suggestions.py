"""Suggest which running exercises a letter may be about. A clerk always decides."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Row, select

from language import Message, Text, fold_tightly, orders_on_screen
from secretariat.access import scope
from secretariat.storage import Letter, Transaction, tables

_MOST = 3
_exercises = tables.exercises.c


@dataclass(frozen=True)
class Suggestion:
    exercise: int
    title: str
    company: str
    reasons: list[Text]


def suggest(tx: Transaction, letters: Sequence[Letter]) -> list[list[Suggestion]]:
    """Return the suggestions for each letter, the likeliest first."""
    query = select(*_exercises["id", "title", "organisation", "reference", "search", "waits_for"])
    query = query.where(_exercises.organisation.in_(scope(tx)), ~_exercises.ended)
    rows = tx.connection.execute(query.order_by(_exercises.next_due)).all() if letters else []
    names = {code: tx.reference_data.organisations[code].name for code in scope(tx)}
    folded = {code: fold_tightly(name) for code, name in names.items()}
    found = []
    for clues in map(_Clues, letters):
        weighed = [(row, clues.about(row, folded[row.organisation])) for row in rows]
        ranked = sorted(
            ((row, reasons) for row, reasons in weighed if reasons),
            key=lambda pair: (-sum(pair[1]), pair[0].waits_for != tx.office.code),
        )
        found.append(
            [
                Suggestion(row.id, row.title, names[row.organisation], list(reasons.values()))
                for row, reasons in ranked[:_MOST]
            ]
        )
    return found


class _Clues:
    def __init__(self, letter: Letter) -> None:
        self._named = letter.exercise
        self._numbers = {fold_tightly(number) for number in (letter.number, *letter.related)}
        # People retype a number as the screen shows it.
        self._reversed = {other for n in self._numbers for other in orders_on_screen(n)}
        self._subject, self._sender = (
            fold_tightly(letter.subject or ""),
            fold_tightly(letter.sender),
        )

    def about(self, row: Row[Any], company: str) -> dict[int, Text]:
        """Return the reasons to think that the letter is about this file, each under its weight."""
        title, *numbers = row.search.split(" ")
        reasons: dict[int, Text] = {}
        if row.id == self._named or f"mohlat:{row.id}" in self._numbers:
            reasons[32] = Message("The letter names it.")
        if self._numbers.intersection(numbers):
            reasons[16] = Message("It has a letter with this number.")
        elif self._reversed.intersection(numbers):
            reasons[4] = Message("It has this number with its parts reversed.")
        if title in self._subject or (
            len(row.reference or "") > 3 and row.reference in self._subject
        ):
            reasons[8] = Message("The subject has its title or number.")
        if company in self._sender or company in self._subject:
            reasons[2] = Message("The letter has its company's name.")
        return reasons
