"""Close or open days, set a working week, and void either."""

from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from pydantic import ConfigDict, Field, StrictBool

from calendars import PROVINCES, Calendar, Change, Reach, WorkingWeek, read_weekend
from language import BadInput, Forbidden, Message, NotFound
from secretariat import exercises
from secretariat.access import known_organisation, managed_organisation, require_admin, scope
from secretariat.exercises import Moved, closed_by, refresh_below
from secretariat.fields import Date, Input, Line, Prose, Province, Word
from secretariat.storage import (
    CalendarChange,
    CalendarVoided,
    DecreedWeek,
    Organisation,
    Recorded,
    Transaction,
)

T = TypeVar("T")
LONGEST_CHANGE_DAYS = 92


class NewChange(Input):
    """With no `province`, `provinces` or `organisation`, the change is national."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "date": "1405/10/06",
                    "working": False,
                    "reason": "آلودگی هوا",
                    "province": "IR-23",
                }
            ]
        }
    )

    date: Date
    working: StrictBool
    """False closes the day, and true opens it."""
    reason: Line
    announced_on: Date | None = None
    """The default is today."""
    province: Province | None = None
    organisation: Word | None = None
    until: Date | None = None
    """The last day, for a change that covers up to 92."""
    provinces: list[Province] | None = Field(None, min_length=1, max_length=2 * len(PROVINCES))


class NewWeek(Input):
    weekend: list[Word] = Field(max_length=7, examples=[["fri"]])
    """The days off: `sat`, `sun`, `mon`, `tue`, `wed`, `thu` or `fri`."""
    effective_from: Date = Field(examples=["1406/01/15"])
    announced_on: Date | None = None
    """The default is today or `effective_from`, whichever is earlier."""
    reason: Line | None = None


class NewDecree(NewWeek):
    provinces: list[Province] | None = Field(None, min_length=1, max_length=2 * len(PROVINCES))
    """The default is the whole country."""


class CalendarMistake(Input):
    reason: Prose = Field(examples=["تاریخ اعلام اشتباه ثبت شده بود"])


@dataclass(frozen=True)
class Announcement(Generic[T]):
    recorded: Recorded[T]
    moved: list[Moved]


def change_day(tx: Transaction, new: NewChange) -> Announcement[CalendarChange]:
    provinces = tuple(sorted({*(new.provinces or ()), *filter(None, [new.province])}))
    if provinces and new.organisation:
        message = Message("Name a province or an organisation, not both.")
        raise BadInput("bad_reach", message, field="province")
    if new.organisation:
        office, reach = managed_organisation(tx, new.organisation, "organisation"), Reach.OFFICE
    else:
        office, reach = _top_office(tx), Reach.PROVINCE if provinces else Reach.NATION
    _check_range(tx.reference_data.calendar(office.code), new.date, new.until or new.date)
    announced_on = _announced(tx, new.announced_on or tx.today)
    change = Change(new.date, new.working, new.reason, announced_on, reach)
    until = new.until if new.until != new.date else None
    if len(provinces) == 1:
        fact = CalendarChange(change, provinces[0], until)
    else:
        fact = CalendarChange(change, None, until, provinces)
    announcement = _announce(tx, office.code, fact, new.date, new.reason)
    exercises.announce_closure(tx, closed_by(tx, announcement.recorded))
    return announcement


def change_week(tx: Transaction, code: str, new: NewWeek) -> Announcement[WorkingWeek]:
    managed_organisation(tx, code)
    return _announce(tx, code, _week(tx, new, Reach.OFFICE), new.effective_from, new.reason)


def decree_week(tx: Transaction, new: NewDecree) -> Announcement[DecreedWeek]:
    office, provinces = _top_office(tx), tuple(sorted(set(new.provinces or ())))
    week = _week(tx, new, Reach.PROVINCE if provinces else Reach.NATION)
    decree = DecreedWeek(week, provinces, new.reason)
    return _announce(tx, office.code, decree, new.effective_from, new.reason)


def void_change(tx: Transaction, id: int, mistake: CalendarMistake) -> Announcement[CalendarVoided]:
    """Take back a change or a working week. Every verdict is then as if it had never been made."""
    reference, seen = tx.reference_data, _seen(tx)
    entries = {c.position: (c.organisation, c.fact.change.day) for c in reference.changes}
    entries |= {w.position: (w.organisation, w.fact.effective_from) for w in reference.weeks}
    entries |= {d.position: (d.organisation, d.fact.week.effective_from) for d in reference.decrees}
    if id not in entries or entries[id][0] not in seen:
        raise NotFound("not_found", Message("There is no such change, or it is void already."))
    office, since = entries[id]
    managed_organisation(tx, office)
    voided = CalendarVoided(id, mistake.reason)
    recorded = Recorded(tx.record_fact(office, voided), office, voided)
    return Announcement(recorded, refresh_below(tx, office, since, mistake.reason, restores=True))


def list_changes(tx: Transaction) -> list[Recorded[CalendarChange]]:
    """List the changes that were made for the caller's offices, or by the offices above them."""
    seen = _seen(tx)
    return [change for change in tx.reference_data.changes if change.organisation in seen]


def list_decrees(tx: Transaction) -> list[Recorded[DecreedWeek]]:
    root = tx.reference_data.root(tx.caller.organisation)
    return [decree for decree in tx.reference_data.decrees if decree.organisation == root.code]


def list_weeks(tx: Transaction, code: str) -> list[Recorded[WorkingWeek]]:
    known_organisation(tx, code)
    return [week for week in tx.reference_data.weeks if week.organisation == code]


def office_calendar(tx: Transaction, code: str | None) -> Calendar:
    return tx.reference_data.calendar(
        known_organisation(tx, code or tx.caller.organisation, "organisation").code
    )


def _seen(tx: Transaction) -> set[str]:
    return {*scope(tx), *(o.code for o in tx.reference_data.lineage(tx.caller.organisation))}


def _top_office(tx: Transaction) -> Organisation:
    require_admin(tx)
    if tx.office.parent:
        message = Message("Only an admin of the ministry changes a day beyond one office.")
        raise Forbidden("forbidden", message, field="organisation")
    return tx.office


def _check_range(calendar: Calendar, first: date, last: date) -> None:
    if not 0 <= (last - first).days < LONGEST_CHANGE_DAYS:
        message = Message(
            "A change runs forwards, for at most {longest} {longest:day|days} counting both ends.",
            longest=LONGEST_CHANGE_DAYS,
        )
        raise BadInput("bad_range", message, field="until")
    for day in (first, last):
        calendar.day(day)  # refuses a day that it does not cover


def _week(tx: Transaction, new: NewWeek, reach: Reach) -> WorkingWeek:
    announced_on = _announced(tx, new.announced_on or min(tx.today, new.effective_from))
    return WorkingWeek(new.effective_from, read_weekend(new.weekend), announced_on, reach)


def _announced(tx: Transaction, day: date) -> date:
    if day > tx.today:
        message = Message("{day} has not come yet. Today is {today}.", day=day, today=tx.today)
        raise BadInput("future_date", message, field="announced_on")
    return day


def _announce(
    tx: Transaction, office: str, fact: T, since: date, reason: str | None
) -> Announcement[T]:
    recorded = Recorded(tx.record_fact(office, fact), office, fact)
    return Announcement(recorded, refresh_below(tx, office, since, reason))
