"""The API shows days, deadlines and calendar changes in these views."""

import datetime as dt
from functools import lru_cache
from typing import Any, Self

from pydantic import Field

import calendars
from api.views.base import View, in_jalali
from language import Language
from secretariat.exercises import Moved
from secretariat.offices import Announcement
from secretariat.storage import CalendarChange as StoredChange
from secretariat.storage import CalendarVoided, DecreedWeek, Recorded
from workflow import Move, Schedule, Step, notice_rule


class Day(View):
    date: dt.date
    date_jalali: str = in_jalali("date")
    working: bool
    reason: str | None = Field(examples=["تعطیل هفتگی (جمعه)"])
    """Why the office is closed."""
    estimated: bool
    """A lunar holiday that may yet move by a day."""

    @classmethod
    @lru_cache(maxsize=4096)
    def of(cls, day: calendars.Day, language: Language) -> Self:
        reason = day.reason.text(language) if day.reason else None
        return cls(date=day.date, working=day.working, reason=reason, estimated=day.estimated)


class CalendarYear(View):
    days: list[Day]

    @classmethod
    def of(cls, calendar: calendars.Calendar, year: int, language: Language) -> Self:
        return cls(days=[Day.of(calendar.day(d), language) for d in calendars.days_of_year(year)])


class Explained(View):
    """This is a due date, with how it was reached."""

    due: dt.date
    due_jalali: str = in_jalali("due")
    safe_due: dt.date
    """A receipt by this day is on time, however the estimated holidays fall."""
    safe_due_jalali: str = in_jalali("safe_due")
    provisional: bool
    """An estimated holiday could move `due`."""
    rule: str
    section: str | None = Field(examples=["4-2"])
    """The rule comes from this section of the directive."""
    counted_from: dt.date
    counted_from_jalali: str = in_jalali("counted_from")
    skipped: list[Day]
    announced_too_late: list[Day]
    """Days off that still count as working days, because a closure never acts backwards."""


def explained(deadline: calendars.Deadline, language: Language) -> dict[str, object]:
    return deadline._asdict() | {
        "skipped": [Day.of(day, language) for day in deadline.skipped],
        "announced_too_late": [Day.of(day, language) for day in deadline.announced_too_late],
    }


class Deadline(Explained):
    office: str = Field(examples=["parent"])
    working_days: int | None = Field(examples=[15])
    months: int | None
    days: int | None
    """These are calendar days. A period is in working days, in months or in days."""
    target: bool
    approves: bool
    """Whether the office approves the file, or only receives it."""

    @classmethod
    def of(cls, schedule: Schedule, step: Step, language: Language) -> Self:
        return cls.model_validate(
            explained(schedule.deadlines[step], language)
            | {
                "office": step.stage,
                "working_days": step.working_days,
                "months": step.months or None,
                "days": step.days or None,
                "target": step.target,
                "approves": step.approves,
                "rule": notice_rule(schedule.rulebook, step).text(language),
                "section": schedule.path.section,
            }
        )


class Deadlines(View):
    date: dt.date
    date_jalali: str = in_jalali("date")
    deadlines: list[Deadline]
    earliest_date: dt.date
    """The earliest lawful exercise date, were every office to receive the file today."""
    earliest_date_jalali: str = in_jalali("earliest_date")

    @classmethod
    def of(cls, schedule: Schedule, language: Language) -> Self:
        deadlines = [Deadline.of(schedule, step, language) for step in schedule.deadlines]
        return cls(date=schedule.day, deadlines=deadlines, earliest_date=schedule.earliest_date)


class DeadlineMove(View):
    key: str = Field(examples=["scenario_to_parent"])
    old: dt.date
    old_jalali: str = in_jalali("old")
    new: dt.date
    new_jalali: str = in_jalali("new")
    old_status: str | None = Field(None, examples=["late"])
    new_status: str | None = Field(None, examples=["on_time"])
    """Both verdicts, where a postponement or a change of rulebook moved the deadline."""

    @classmethod
    def of(cls, move: Move) -> Self:
        return cls.copied(move)


class ExerciseMove(DeadlineMove):
    exercise: int


class CalendarChange(View):
    id: int
    date: dt.date
    date_jalali: str = in_jalali("date")
    working: bool
    reason: str
    announced_on: dt.date
    announced_on_jalali: str = in_jalali("announced_on")
    province: str | None
    """Where the change is for one province alone."""
    organisation: str | None
    until: dt.date | None = None
    """The last day, where the change covers several."""
    until_jalali: str | None = in_jalali("until")
    provinces: list[str] = Field([])

    @classmethod
    def of(cls, recorded: Recorded[StoredChange], **more: Any) -> Self:
        change = recorded.fact.change
        return cls(
            id=recorded.position,
            date=change.day,
            working=change.working,
            reason=change.reason,
            announced_on=change.announced_on,
            province=recorded.fact.province,
            until=recorded.fact.until,
            provinces=list(recorded.fact.all_provinces),
            organisation=recorded.organisation if change.reach is calendars.Reach.OFFICE else None,
            **more,
        )


class AnnouncedChange(CalendarChange):
    moved: list[ExerciseMove]

    @classmethod
    def announced(cls, announcement: Announcement[StoredChange]) -> Self:
        return cls.of(announcement.recorded, moved=_moves(announcement.moved))


class WorkingWeek(View):
    id: int = Field(0, examples=[412])
    """The week can be voided by this id."""
    weekend: list[str] = Field(examples=[["thu", "fri"]])
    effective_from: dt.date
    effective_from_jalali: str = in_jalali("effective_from")
    announced_on: dt.date
    announced_on_jalali: str = in_jalali("announced_on")

    @classmethod
    def of(cls, recorded: Recorded[calendars.WorkingWeek], **more: Any) -> Self:
        week = recorded.fact
        return cls(
            id=recorded.position,
            weekend=[calendars.WEEKDAY_CODES[day] for day in sorted(week.weekend)],
            effective_from=week.effective_from,
            announced_on=week.announced_on,
            **more,
        )


class AnnouncedWeek(WorkingWeek):
    moved: list[ExerciseMove]

    @classmethod
    def announced(cls, announcement: Announcement[calendars.WorkingWeek]) -> Self:
        return cls.of(announcement.recorded, moved=_moves(announcement.moved))


class Decree(WorkingWeek):
    provinces: list[str]
    """The list is empty if the decree is for the whole country."""
    reason: str | None

    @classmethod
    def decreed(cls, recorded: Recorded[DecreedWeek], **more: Any) -> Self:
        decree = recorded.fact
        week = Recorded(recorded.position, recorded.organisation, decree.week)
        return cls.of(week, provinces=decree.provinces, reason=decree.reason, **more)


class AnnouncedDecree(Decree):
    moved: list[ExerciseMove]

    @classmethod
    def announced(cls, announcement: Announcement[DecreedWeek]) -> Self:
        return cls.decreed(announcement.recorded, moved=_moves(announcement.moved))


class VoidedChange(View):
    id: int
    reason: str
    moved: list[ExerciseMove]

    @classmethod
    def announced(cls, announcement: Announcement[CalendarVoided]) -> Self:
        return cls.copied(announcement.recorded.fact, moved=_moves(announcement.moved))


def _moves(moved: list[Moved]) -> list[ExerciseMove]:
    return [ExerciseMove.copied(move, exercise=m.dossier.id) for m in moved for move in m.moves]
