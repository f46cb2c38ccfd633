"""Find the stored file that a register's row stands for, or else a free reference for it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import select

from language import fold_tightly
from registers import RegisterRow, bare, company_key, possible_references, with_reference
from secretariat.access import scope
from secretariat.exercises import as_handed_over
from secretariat.storage import Transaction, tables

_exercises, _events = tables.exercises.c, tables.events.c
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
    def __init__(self, tx: Transaction, entries: Sequence[RegisterRow]) -> None:
        self._by_reference: dict[tuple[str, str], _Stored] = {}
        self._by_title: dict[tuple[str, str], list[_Stored]] = defaultdict(list)
        about = _exercises["id", "reference", "title", "type", "days"]
        query = select(_exercises.organisation, _events.organisation, *about).where(
            _exercises.organisation.in_(scope(tx)),
            ~_exercises.struck_out,
            _events.exercise_id == _exercises.id,
            _events.number == 1,
        )
        rows = tx.connection.execute(query.order_by(_exercises.id))
        for company, first_company, id, reference, *more in rows:
            stored = _Stored(id, reference or f"#{id}", *more)
            self._list(company, stored)
            if first_company != company:  # a register may still have it under the retired one
                own = stored.reference.removesuffix(fold_tightly(as_handed_over("", first_company)))
                self._list(first_company, stored._replace(reference=own))
        self._exercises = {
            _exercise(entry, entry.plan.title, entry.plan.first_day) for entry in entries
        }
        self._listed = {(bare(e.plan.title), _reference(e)) for e in entries if not e.row_number}
        self._taken = set(self._by_reference)
        self._found: set[int] = set()

    def find(self, company: str, entry: RegisterRow) -> int | None:
        stored = self._of(company, entry)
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

    def _list(self, company: str, stored: _Stored) -> None:
        self._by_reference[company, stored.reference] = stored
        as_read = stored.reference.replace("_x000d_", "")  # a cell loses this, as Excel's own
        self._by_reference.setdefault((company, as_read), stored)
        self._by_title[company, bare(stored.title)].append(stored)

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
            day = date.fromisoformat(stored.days[:10])
            if _exercise(entry, stored.title, day) in self._exercises:
                continue  # it has a row of its own, further down
            gap = day - entry.plan.first_day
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


def _exercise(entry: RegisterRow, title: str, day: date) -> tuple[object, ...]:
    return company_key(entry.company), entry.plan.type, bare(title), day


def _reference(entry: RegisterRow) -> str:
    return fold_tightly(str(entry.plan.reference))


def _as_number(reference: str) -> str | None:
    found = _A_NUMBER.fullmatch(reference)
    return found[1] + (found[2] or "") if found else None
