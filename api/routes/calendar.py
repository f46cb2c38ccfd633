"""These routes answer about days and deadlines, and record changes to the calendar."""

from typing import Annotated

from fastapi import APIRouter, Path, Query, Response

from api.dependencies import AuthenticatedRoute, Call, IdempotentCall
from api.views.base import Page, page_of
from api.views.calendar import (
    AnnouncedChange,
    AnnouncedDecree,
    AnnouncedWeek,
    CalendarChange,
    CalendarYear,
    Deadlines,
    Decree,
    VoidedChange,
    WorkingWeek,
)
from calendars import read_year
from secretariat import exercises, offices
from secretariat.fields import Input, Word
from secretariat.offices import CalendarMistake, NewChange, NewDecree, NewWeek
from secretariat.paging import Paging

router = APIRouter(tags=["Calendar"], route_class=AuthenticatedRoute)


class OfficeQuery(Input):
    organisation: Word | None = None
    """The caller's own, if left out."""


@router.get("/deadlines")
def get_deadlines(question: Annotated[exercises.Question, Query()], call: Call) -> Deadlines:
    """Say by when each office must receive the scenario of an exercise on that day, and why."""
    with call.read() as tx:
        return Deadlines.of(exercises.plan_ahead(tx, question), call.language)


@router.get("/calendar/years/{year}")
def get_calendar_year(
    year: Annotated[str, Path(examples=["1405"])],
    office: Annotated[OfficeQuery, Query()],
    call: Call,
) -> CalendarYear:
    """List each day of a Jalali or Gregorian year, as it is at one office."""
    with call.read() as tx:
        calendar = offices.office_calendar(tx, office.organisation)
    return CalendarYear.of(calendar, read_year(year), call.language)


@router.post("/calendar/changes", status_code=201, response_model=AnnouncedChange)
def change_day(new: NewChange, call: IdempotentCall) -> Response:
    """Close or open days. Each deadline that moves is entered in its exercise's history."""
    return call.once(new, lambda tx: AnnouncedChange.announced(offices.change_day(tx, new)))


@router.get("/calendar/changes")
def list_changes(paging: Annotated[Paging, Query()], call: Call) -> Page[CalendarChange]:
    """List the calendar changes that are not void, in the order in which they were recorded."""
    with call.read() as tx:
        return page_of(paging.of_recorded(offices.list_changes(tx)), CalendarChange.of)


@router.post("/calendar/changes/{id}/void", status_code=201, response_model=VoidedChange)
def void_change(id: int, mistake: CalendarMistake, call: IdempotentCall) -> Response:
    """Take back a change or a working week. Every verdict is then as if it had never been made."""
    return call.once(
        mistake, lambda tx: VoidedChange.announced(offices.void_change(tx, id, mistake))
    )


@router.post("/calendar/working-weeks", status_code=201, response_model=AnnouncedDecree)
def decree_week(new: NewDecree, call: IdempotentCall) -> Response:
    """Set the weekend of some provinces, or of the country. An office's own week outranks it."""
    return call.once(new, lambda tx: AnnouncedDecree.announced(offices.decree_week(tx, new)))


@router.get("/calendar/working-weeks")
def list_decrees(paging: Annotated[Paging, Query()], call: Call) -> Page[Decree]:
    """List the decreed weeks that are not void, in the order in which they were recorded."""
    with call.read() as tx:
        return page_of(paging.of_recorded(offices.list_decrees(tx)), Decree.decreed)


@router.post("/organisations/{code}/working-weeks", status_code=201, response_model=AnnouncedWeek)
def change_week(code: str, new: NewWeek, call: IdempotentCall) -> Response:
    """Set one office's weekend from a day on."""
    return call.once(new, lambda tx: AnnouncedWeek.announced(offices.change_week(tx, code, new)))


@router.get("/organisations/{code}/working-weeks")
def list_weeks(code: str, paging: Annotated[Paging, Query()], call: Call) -> Page[WorkingWeek]:
    """List an office's own weeks. Before the first, the decreed week or the rulebook's holds."""
    with call.read() as tx:
        return page_of(paging.of_recorded(offices.list_weeks(tx, code)), WorkingWeek.of)
