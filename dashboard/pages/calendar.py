"""This page shows a month at one office, and lets an admin change its calendar."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from fastapi import APIRouter, Response

from calendars import ONE_DAY, PROVINCES, WEEKDAY_CODES, WEEKDAYS, Reach, WorkingWeek, read_date
from dashboard.grids import Month
from dashboard.request_context import Member, Post, Visit
from language import Message, Refusal, Text
from secretariat import Transaction, offices, overviews
from secretariat.fields import parse
from secretariat.offices import Announcement, CalendarMistake, NewChange, NewDecree, NewWeek
from secretariat.storage import CalendarChange, DecreedWeek, Recorded, ReferenceData

router = APIRouter(prefix="/calendar")

_CHANGES_SHOWN = 50


@router.get("")
def calendar_page(visit: Visit) -> Response:
    asked = visit.query("day", "organisation")
    office = asked.get("organisation", visit.office.code)
    with visit.read() as tx:
        day = read_date(asked["day"]) if "day" in asked else tx.today
        month = Month.around(day, offices.office_calendar(tx, office), visit.months)
        agenda = defaultdict(list)
        for appointment in overviews.agenda(tx, office, month.first, month.after - ONE_DAY):
            agenda[appointment.day].append(appointment)
        return visit.page(
            "calendar.html",
            month=month,
            agenda=agenda,
            shown=tx.reference_data.organisations[office],
            reaches=_reaches(visit),
            reach_of=_reach_of,
            weekdays={WEEKDAY_CODES[day]: WEEKDAYS[day] for day in visit.months.week},
            weekend=[WEEKDAY_CODES[day] for day in month.calendar.weekend_on(tx.today)],
            changes=_latest_changes(tx, office),
        )


@router.post("/changes")
def change_day(visit: Post) -> Response:
    data = visit.form.data()
    reach, _, code = str(data.pop("reach", "")).partition(":")
    data |= {"working": data.get("working") == "true"} | ({reach: code} if code else {})
    data["provinces"] = data.get("provinces") or None
    return _preview_or_confirm(
        visit, data, lambda tx: offices.change_day(tx, parse(NewChange, data))
    )


@router.post("/weeks")
def change_week(visit: Post) -> Response:
    data = visit.form.data()
    code = str(data.pop("organisation", ""))
    return _preview_or_confirm(
        visit, data, lambda tx: offices.change_week(tx, code, parse(NewWeek, data))
    )


@router.post("/decrees")
def decree_week(visit: Post) -> Response:
    data = visit.form.data()
    data["provinces"] = data.get("provinces") or None
    return _preview_or_confirm(
        visit, data, lambda tx: offices.decree_week(tx, parse(NewDecree, data))
    )


@router.post("/changes/{id}/void")
def void_change(id: int, visit: Post) -> Response:
    data = visit.form.data()
    return _preview_or_confirm(
        visit, data, lambda tx: offices.void_change(tx, id, parse(CalendarMistake, data))
    )


def _latest_changes(tx: Transaction, office: str) -> list[Recorded[Any]]:
    """Return the latest changes of days, and every working week that bears on the office shown."""
    shown: list[Recorded[Any]] = [
        *offices.list_changes(tx)[-_CHANGES_SHOWN:],
        *offices.list_weeks(tx, office),
        *offices.list_decrees(tx),
    ]
    return sorted(shown, key=lambda recorded: -recorded.position)


def _preview_or_confirm(
    visit: Member, data: dict[str, Any], change: Callable[[Transaction], Announcement[Any]]
) -> Response:
    step = data.pop("step", None)
    visit.form.values.pop("step", None)
    if step == "confirm":
        return visit.attempt(change, "/calendar", lambda: calendar_page(visit))
    if step == "back":
        return calendar_page(visit)
    try:
        with visit.store.rehearse(visit.user) as tx:
            announcement = change(tx)
    except Refusal as refusal:
        visit.refuse(refusal)
        return calendar_page(visit)
    return visit.page("calendar_preview.html", announcement=announcement, reach_of=_reach_of)


def _reaches(visit: Member) -> dict[str, Text | str]:
    offices = {f"organisation:{code}": name for code, name in visit.offices.items()}
    if visit.office.parent:
        return {**offices}
    provinces = {f"province:{code}": _province(code) for code in visit.provinces}
    return {"nation": Message("The whole country"), **provinces, **offices}


def _reach_of(
    recorded: Recorded[CalendarChange | DecreedWeek | WorkingWeek], reference: ReferenceData
) -> Text | str:
    match recorded.fact:
        case CalendarChange() as fact if fact.change.reach is not Reach.OFFICE:
            provinces = fact.all_provinces
        case DecreedWeek() as decree:
            provinces = decree.provinces
        case _:
            return reference.organisations[recorded.organisation].name
    if len(provinces) > 1:
        return Message("Provinces: {names}", names=[PROVINCES[code] for code in provinces])
    return _province(provinces[0]) if provinces else Message("The whole country")


def _province(code: str) -> Text:
    return Message("{name} province", name=PROVINCES[code])
