"""The deadlines of an exercise that is only being thought of."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from pydantic import Field

from calendars import Calendar, Deadline, published_holidays
from secretariat.access import known_organisation
from secretariat.fields import Date, Input, Number, Word
from secretariat.storage import Transaction
from workflow import (
    Path,
    Rulebook,
    Step,
    earliest_lawful_date,
    packaged_source,
    read_rulebook,
    step_deadline,
)


class Question(Input):
    date: Date
    """The day of the exercise."""
    type: Word = Field(examples=["operational"])
    level: Number = Field(examples=[2])
    role: Word = "organiser"
    organisation: Word | None = None
    """Whose offices receive the file. The caller's own, if left out."""
    rulebook: Word | None = Field(None, examples=["energy"])
    """If left out, that of `organisation`, or else `energy`."""


@dataclass(frozen=True)
class Schedule:
    rulebook: Rulebook
    path: Path
    day: date
    deadlines: dict[Step, Deadline]
    calendars: dict[str, Calendar]
    """By stage."""
    earliest_date: date
    """The earliest lawful exercise date, were every office to receive the file today."""


def plan_ahead(tx: Transaction, question: Question) -> Schedule:
    name = question.rulebook or (tx.rulebook.name if question.organisation else "energy")
    if name != tx.rulebook.name:
        rulebook = read_rulebook(packaged_source(name))
        public = Calendar(
            published_holidays(rulebook.calendar.country), rulebook.calendar.weekend_days
        )
        return schedule(rulebook, question, lambda _tier: public, rulebook.calendar.day_of(tx.now))
    code = known_organisation(
        tx, question.organisation or tx.caller.organisation, "organisation"
    ).code
    offices = tx.reference_data.offices(code)

    def calendar(tier: str) -> Calendar:
        if tier in offices:
            return tx.reference_data.calendar(offices[tier].code)
        return tx.reference_data.national_calendar(code)

    return schedule(tx.rulebook, question, calendar, tx.today)


def schedule(
    rulebook: Rulebook, question: Question, calendar: Callable[[str], Calendar], today: date
) -> Schedule:
    path = rulebook.path_for(question.type, question.level, question.role)
    calendars = {step.stage: calendar(rulebook.stages[step.stage].tier) for step in path.receipts}
    deadlines = {
        step: step_deadline(rulebook, step, calendars[step.stage], question.date)
        for step in path.receipts
    }
    earliest = earliest_lawful_date(rulebook, path, calendars, today, {})
    return Schedule(rulebook, path, question.date, deadlines, calendars, earliest)
