"""Keep apart the exercises of companies that have become one, up to the day on which they did.

A successor lists the files that it took as its own. Without this, their earlier exercises would
change each other's deadlines and flags.
"""

from datetime import date
from typing import NamedTuple

from sqlalchemy import select

from secretariat.storage import Transaction, tables
from workflow import OtherExercise

_exercises, _events = tables.exercises.c, tables.events.c


class MergedFile(NamedTuple):
    id: int
    first_company: str
    goes_ahead: bool
    title: str
    level: int
    day: date
    held_on: date | None


class Merger:
    """This has the files of a company, and of all that have become one with it."""

    def __init__(self, tx: Transaction, company: str) -> None:
        self._data, self._company = tx.reference_data, company
        self._companies = self._data.reorganisations.merged_with(company)
        about = _exercises["goes_ahead", "title", "level", "day", "held_on"]
        query = select(_exercises.id, _events.organisation, *about).where(
            _exercises.organisation.in_(self._companies),
            _events.exercise_id == _exercises.id,
            _events.number == 1,
        )
        rows = tx.connection.execute(query.order_by(_exercises.day, _exercises.id))
        self.files = {row.id: MergedFile(*row) for row in rows}

    def experience(self) -> list[tuple[int | None, OtherExercise]]:
        """List the company's declared and first exercises, and those that it has inherited."""
        held: list[tuple[int | None, OtherExercise]] = []
        for other in self._companies:
            since = self._data.reorganisations.joined_on(self._company, other)
            for _, _, past in self._data.past_exercises[other]:
                held.append(
                    (None, OtherExercise(past.title, past.level, past.held_on, True, since))
                )
            firsts: dict[int, MergedFile] = {}
            for file in self.held():
                if file.first_company == other:
                    firsts.setdefault(file.level, file)
            for file in firsts.values():
                held.append(
                    (file.id, OtherExercise(file.title, file.level, file.day, False, since))
                )
        return held

    def held(self) -> list[MergedFile]:
        return [file for file in self.files.values() if file.goes_ahead and file.held_on]

    def next_days(self, id: int, held_on: date) -> tuple[date | None, date | None]:
        """Return the day of the next exercise that goes ahead, and of the next that was held."""
        own = self.files[id].first_company if id in self.files else self._company
        joined_on = self._data.reorganisations.joined_on
        later = [
            file
            for file in self.files.values()
            if file.goes_ahead
            and file.id != id
            and file.day > max(held_on, joined_on(own, file.first_company))
        ]
        days, days_held = (f.day for f in later), (f.day for f in later if f.held_on)
        return next(days, None), next(days_held, None)
