"""Find the stored file that a register's row stands for, or else a free reference for it."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from sqlalchemy import select

from language import fold_tightly
from registers import RegisterRow, bare, possible_references, with_reference
from secretariat.access import scope
from secretariat.storage import Transaction, tables

_exercises = tables.exercises.c
_A_NUMBER = re.compile(r"0*(\d+?)(?:\.0*|(\.\d*?)0*)?")


class _Stored(NamedTuple):
    id: int
    reference: str
    title: str
    type: str
    days: str

    def has_title_of(self, entry: RegisterRow) -> bool:
        return bare(self.title) == bare(entry.plan.title)

    def has_day_of(self, entry: RegisterRow) -> bool:
        return self.type == entry.plan.type and date.isoformat(entry.plan.first_day) in self.days


class StoredFiles:
    def __init__(self, tx: Transaction, entries: Iterable[RegisterRow]) -> None:
        self._reorganisations = tx.reference_data.reorganisations
        self._by_reference: dict[tuple[str, str], _Stored] = {}
        self._by_title: dict[tuple[str, str], list[_Stored]] = defaultdict(list)
        query = select(*_exercises["organisation", "id", "reference", "title", "type", "days"])
        query = query.where(_exercises.organisation.in_(scope(tx)), ~_exercises.struck_out)
        for company, id, reference, *about in tx.connection.execute(query.order_by(_exercises.id)):
            stored = _Stored(id, reference or f"#{id}", *about)
            self._by_reference[company, stored.reference] = stored
            as_read = stored.reference.replace("_x000d_", "")  # a cell loses this, as Excel's own
            self._by_reference.setdefault((company, as_read), stored)
            self._by_title[company, bare(stored.title)].append(stored)
        self._listed = {(bare(e.plan.title), _reference(e)) for e in entries if not e.row_number}
        self._taken = set(self._by_reference)
        self._found: set[int] = set()

    def find(self, company: str, entry: RegisterRow) -> int | None:
        """Look under the company, and among the running files that its successor took."""
        stored = self._of(company, entry)
        if stored is None and (heir := self._reorganisations.heir(company)) != company:
            stored = self._alike(heir, entry)
        if stored:
            self._found.add(stored.id)
        return stored.id if stored else None

    def with_free_reference(self, company: str, entry: RegisterRow) -> RegisterRow:
        """A new row's number may have been used in another year, or by a row that has moved."""
        if entry.row_number and self.is_taken(company, entry):
            free = (
                r
                for r in possible_references(entry)
                if (company, fold_tightly(r)) not in self._taken
            )
            entry = with_reference(entry, next(free))
        return entry

    def is_taken(self, company: str, entry: RegisterRow) -> bool:
        return (company, _reference(entry)) in self._taken

    def take(self, company: str, entry: RegisterRow) -> None:
        self._taken.add((company, _reference(entry)))

    def _of(self, company: str, entry: RegisterRow) -> _Stored | None:
        if entry.row_number:
            return self._alike(company, entry) or self._renamed_or_moved(company, entry)
        exact = self._by_reference.get((company, _reference(entry)))
        return exact or self._with_other_zeros(company, entry)

    def _alike(self, company: str, entry: RegisterRow) -> _Stored | None:
        """Row numbers shift when rows are sorted or inserted, so the title and day say more."""
        same_title = self._by_title.get((company, bare(entry.plan.title)), ())
        return next(
            (s for s in same_title if s.has_day_of(entry) and s.id not in self._found), None
        )

    def _renamed_or_moved(self, company: str, entry: RegisterRow) -> _Stored | None:
        """The row has a file's number and day, or its number and title within half a year."""
        for _, reference in zip(range(2), possible_references(entry), strict=False):
            stored = self._by_reference.get((company, fold_tightly(reference)))
            if stored is None or stored.id in self._found:
                continue
            gap = date.fromisoformat(stored.days[:10]) - entry.plan.first_day
            if stored.has_day_of(entry) or (stored.has_title_of(entry) and abs(gap.days) < 183):
                return stored
        return None

    def _with_other_zeros(self, company: str, entry: RegisterRow) -> _Stored | None:
        """A reference that is shown as 0011 may have been stored as 11."""
        number, title = _as_number(_reference(entry)), bare(entry.plan.title)
        for stored in self._by_title.get((company, title), ()) if number else ():
            has_its_own_row = (title, stored.reference) in self._listed
            if _as_number(stored.reference) == number and not has_its_own_row:
                return stored
        return None


def _reference(entry: RegisterRow) -> str:
    return fold_tightly(str(entry.plan.reference))


def _as_number(reference: str) -> str | None:
    found = _A_NUMBER.fullmatch(reference)
    return found[1] + (found[2] or "") if found else None
