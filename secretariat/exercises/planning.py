"""Work out the deadlines of an exercise that has no file yet, on the offices' calendars."""

from collections.abc import Callable
from datetime import date

from pydantic import Field

from calendars import Calendar, published_holidays
from secretariat.access import known_organisation
from secretariat.fields import Date, Input, Number, Word
from secretariat.storage import Transaction
from workflow import Rulebook, Schedule, make_schedule, packaged_source, read_rulebook


class Question(Input):
    date: Date
    """The day of the exercise."""
    type: Word = Field(examples=["operational"])
    level: Number = Field(examples=[2])
    role: Word = "organiser"
    organisation: Word | None = None
    """The offices above this one receive the file. The default is the caller's own."""
    rulebook: Word | None = Field(None, examples=["energy"])
    """The default is the rulebook of `organisation`, or else `energy`."""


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
    return make_schedule(rulebook, path, question.date, calendar, today)
