"""These pages list the exercises, and export that list."""

from urllib.parse import urlencode

from fastapi import APIRouter, Response

from dashboard.forms import Filled
from dashboard.request_context import Visit
from language import BadInput
from secretariat import transfers
from secretariat.fields import parse
from secretariat.overviews import MOST_COUNTED, ExerciseFilter, count_exercises, list_exercises
from secretariat.paging import Page
from secretariat.transfers import Format
from web import reading_at_length, saved_as

router = APIRouter()
_FILTERS = ("q", "organisation", "state", "type", "level", "flag", "attention", "year")


@router.get("/exercises")
def register_page(visit: Visit) -> Response:
    filters = visit.query(*_FILTERS)
    visit.form = Filled("filter", dict(filters))
    try:
        wanted = parse(ExerciseFilter, filters | visit.query("cursor") | {"limit": 25})
        with visit.read() as tx:
            page, count = list_exercises(tx, wanted), count_exercises(tx, wanted)
    except BadInput as refusal:
        visit.refuse(refusal)
        page, count = Page([]), 0
    return visit.page(
        "register.html", page=page, count=count, most=MOST_COUNTED, filters=urlencode(filters)
    )


@router.get("/exports/register")
def export_register(visit: Visit, format: Format = "xlsx") -> Response:
    wanted = parse(ExerciseFilter, visit.query(*_FILTERS))
    with reading_at_length(), visit.read() as tx:
        return saved_as(*transfers.export_register(tx, wanted, format, visit.language))
