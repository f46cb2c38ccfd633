"""Find what else falls on an exercise's own days: a closure, or a file that may be its twin."""

from collections.abc import Collection, Iterable
from datetime import date
from typing import NamedTuple

from sqlalchemy import select

from calendars import ONE_DAY, Change, days_between
from language import Message, Text
from secretariat.exercises.dossiers import Dossier, load_dossiers_unchecked
from secretariat.storage import CalendarChange, Recorded, Transaction, days_changed, tables
from workflow import Exercise, states

_exercises = tables.exercises.c


class Twin(NamedTuple):
    id: int
    title: str

    @property
    def warning(self) -> Text:
        return Message(
            "File {number}, “{title}”, is of the same company and type, and shares a day with "
            "this one. If they are one exercise, one should be cancelled as a duplicate.",
            number=self.id,
            title=self.title,
        )


class Twins:
    """This indexes some companies' files by type and day, to find possible duplicates."""

    def __init__(self, tx: Transaction, companies: Collection[str]) -> None:
        self._files: dict[tuple[str, str, str], list[Twin]] = {}
        query = select(*_exercises["organisation", "type", "days", "id", "title"]).where(
            _exercises.organisation.in_(companies),
            _exercises.state.not_in(states.CALLED_OFF),
        )
        for company, type, days, id, title in tx.connection.execute(query):
            self._add(company, type, days, Twin(id, title))

    def add(self, dossier: Dossier) -> None:
        exercise, plan = dossier.exercise, dossier.exercise.plan
        if exercise.state not in states.CALLED_OFF:
            self._add(
                dossier.company.code, plan.type, days_text(exercise), Twin(dossier.id, plan.title)
            )

    def of(self, dossier: Dossier) -> list[Twin]:
        exercise = dossier.exercise
        days = [] if exercise.state in states.CALLED_OFF else days_text(exercise).split()
        places = ((dossier.company.code, exercise.plan.type, day) for day in days)
        found = {twin for place in places for twin in self._files.get(place, ())}
        return sorted(twin for twin in found if twin.id != dossier.id)

    def _add(self, company: str, type: str, days: str, file: Twin) -> None:
        for day in days.split():
            self._files.setdefault((company, type, day), []).append(file)


def likely_twins(tx: Transaction, dossier: Dossier) -> list[Twin]:
    return Twins(tx, [dossier.company.code]).of(dossier)


def days_text(exercise: Exercise) -> str:
    """Write an exercise's days as its row holds them.

    The dates first proposed are among them, since a twin may still have those.
    """
    days = exercise.own_days
    for first in exercise.plan.proposed:
        days.update(days_between(first, exercise.last_day(first) + ONE_DAY))
    return " ".join(map(date.isoformat, sorted(days)))


def closures(tx: Transaction, dossier: Dossier) -> list[Change]:
    """Return the exercise's possible days to come on which its company is closed."""
    return _falling_on(tx, dossier, tx.reference_data.days(dossier.company.code))


def closed_by(tx: Transaction, change: Recorded[CalendarChange]) -> list[Dossier]:
    """Return the exercises on whose own days this change has closed their company."""
    reference, fact = tx.reference_data, change.fact
    below = [office.code for office in reference.subtree(change.organisation)]
    query = select(*_exercises["id", "organisation", "days"]).order_by(_exercises.id)
    query = query.where(_exercises.organisation.in_(below), ~_exercises.ended)
    days = [day.day.isoformat() for day in fact.each_day if not day.working]
    ids = [
        id
        for id, company, own in tx.connection.execute(query)
        if any(day in own for day in days) and change in reference.reaching(company)
    ]
    return [
        dossier
        for dossier in load_dossiers_unchecked(tx, ids)
        if _falling_on(tx, dossier, days_changed(fact, reference.residences(dossier.company.code)))
    ]


def _falling_on(tx: Transaction, dossier: Dossier, changes: Iterable[Change]) -> list[Change]:
    exercise, calendar = dossier.exercise, tx.reference_data.calendar(dossier.company.code)
    if exercise.holding or exercise.state in states.ENDED:
        return []
    ahead = {day for day in exercise.own_days if day >= dossier.today}
    closed = [change for change in changes if not change.working and change.day in ahead]
    return [change for change in closed if not calendar.day(change.day).working]
