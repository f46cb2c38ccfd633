"""Closing or opening a day, and changing an office's working week."""

from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from pydantic import ConfigDict, Field, StrictBool

from calendars import Calendar, Change, Reach, WorkingWeek, read_weekend
from language import BadInput, Forbidden, Message
from secretariat.access import known, managed, require_admin, scope
from secretariat.current import Moved, refresh_below
from secretariat.facts import CalendarChange
from secretariat.fields import Date, Input, Line, Province, Word
from secretariat.reference import Recorded
from secretariat.store import Transaction

T = TypeVar("T")


class NewChange(Input):
    """With neither `province` nor `organisation`, the change is national."""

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
    """Today, if left out."""
    province: Province | None = None
    organisation: Word | None = None


class NewWeek(Input):
    weekend: list[Word] = Field(max_length=7, examples=[["fri"]])
    """The days off: `sat`, `sun`, `mon`, `tue`, `wed`, `thu` or `fri`."""
    effective_from: Date = Field(examples=["1406/01/15"])
    announced_on: Date | None = None
    """If left out, today or `effective_from`, whichever is earlier."""
    reason: Line | None = None


@dataclass(frozen=True)
class Announcement(Generic[T]):
    recorded: Recorded[T]
    moved: list[Moved]


def change_day(tx: Transaction, new: NewChange) -> Announcement[CalendarChange]:
    if new.province and new.organisation:
        message = Message("Name a province or an organisation, not both.")
        raise BadInput("bad_reach", message, field="province")
    if new.organisation:
        office, reach = managed(tx, new.organisation, "organisation"), Reach.OFFICE
    else:
        require_admin(tx)
        office, reach = tx.office, Reach.PROVINCE if new.province else Reach.NATION
        if office.parent:
            message = Message("Only an admin of the ministry changes a day beyond one office.")
            raise Forbidden("forbidden", message, field="organisation")
    tx.reference.calendar(office.code).day(new.date)  # refuses a day that it does not cover
    announced_on = _announced(tx, new.announced_on or tx.today)
    change = Change(new.date, new.working, new.reason, announced_on, reach)
    return _announce(tx, office.code, CalendarChange(change, new.province), new.date, new.reason)


def change_week(tx: Transaction, code: str, new: NewWeek) -> Announcement[WorkingWeek]:
    managed(tx, code)
    announced_on = _announced(tx, new.announced_on or min(tx.today, new.effective_from))
    week = WorkingWeek(new.effective_from, read_weekend(new.weekend), announced_on)
    return _announce(tx, code, week, new.effective_from, new.reason)


def list_changes(tx: Transaction) -> list[Recorded[CalendarChange]]:
    """Those made for the caller's offices, or by the offices above."""
    seen = {*scope(tx), *(o.code for o in tx.reference.lineage(tx.caller.organisation))}
    return [change for change in tx.reference.changes if change.organisation in seen]


def list_weeks(tx: Transaction, code: str) -> list[Recorded[WorkingWeek]]:
    known(tx, code)
    return [week for week in tx.reference.weeks if week.organisation == code]


def office_calendar(tx: Transaction, code: str | None) -> Calendar:
    return tx.reference.calendar(known(tx, code or tx.caller.organisation, "organisation").code)


def _announced(tx: Transaction, day: date) -> date:
    if day > tx.today:
        message = Message("{day} has not come yet. Today is {today}.", day=day, today=tx.today)
        raise BadInput("future_date", message, field="announced_on")
    return day


def _announce(
    tx: Transaction, office: str, fact: T, since: date, reason: str | None
) -> Announcement[T]:
    recorded = Recorded(tx.note(office, fact), office, fact)
    return Announcement(recorded, refresh_below(tx, office, since, reason))
