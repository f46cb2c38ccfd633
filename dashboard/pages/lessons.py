"""This page sums up a year's evaluations across the companies, with their faults."""

from fastapi import APIRouter, Response

from dashboard.pages.reports import asked_for, years_around
from dashboard.request_context import Visit
from secretariat import evaluations
from web import reading_at_length

router = APIRouter()


@router.get("/lessons")
def lessons_page(visit: Visit) -> Response:
    year, office = asked_for(visit)
    with reading_at_length(), visit.read() as tx:
        lessons = evaluations.lessons_of_year(tx, year, office)
    return visit.page("lessons.html", lessons=lessons, year=year, years=years_around(visit, year))
