"""The search in the header finds files, and the letters that wait in the inbox."""

from fastapi import APIRouter, Response

from dashboard.request_context import Visit
from secretariat.fields import parse
from secretariat.letters import search_waiting_letters
from secretariat.overviews import ExerciseFilter, list_exercises

router = APIRouter()
_SHOWN = 15


@router.get("/search")
def search_page(visit: Visit) -> Response:
    wanted = parse(ExerciseFilter, visit.query("q") | {"limit": _SHOWN})
    if not wanted.q:
        return visit.redirect("/exercises")
    with visit.read() as tx:
        page, waiting = list_exercises(tx, wanted), search_waiting_letters(tx, wanted.q)
    return visit.page("search.html", typed=wanted.q, page=page, letters=waiting[:_SHOWN])
