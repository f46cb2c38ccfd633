"""These routes create and list exercises, record what happens to them, and say what is owed."""

from typing import Annotated, Any

from fastapi import APIRouter, Body, Query, Response

from api.dependencies import AuthenticatedRoute, Call, IdempotentCall
from api.views.base import Page, page_of
from api.views.exercises import AssistedExercise, Exercise
from api.views.history import Event, RulebookChange
from api.views.verdicts import Obligation
from secretariat import exercises, overviews
from secretariat.exercises import (
    AnyEvent,
    NewExercise,
    Revision,
    TickedChecklist,
    open_dossier,
    read_history,
)
from secretariat.paging import Paging

router = APIRouter(tags=["Exercises"], route_class=AuthenticatedRoute)

_COMMITTEE = [
    {"title": "secretary", "name": "دبیر کمیته"},
    {"title": "chair", "name": "رئیس کمیته"},
]
_EVENTS: list[dict[str, Any]] = [
    {"action": "submit"},
    {"action": "approve", "stage": "committee", "version": 4, "signatories": _COMMITTEE},
    {"action": "send", "stage": "parent", "letter_no": "۱۴۰۴/ص/۷۷۳۱"},
    {"action": "receive", "stage": "parent", "on": "1404/09/04", "documents": ["scenario"]},
    {"action": "return", "stage": "parent", "version": 7, "reason": "جدول ۹ کامل نیست"},
    {"action": "fix_date", "date": "1404/09/25"},
    {"action": "postpone", "date": "1404/10/02", "reason": "هشدار هواشناسی"},
    {"action": "hold", "on": "1404/09/25"},
    {"action": "comment", "note": "جدول ۹ پیوست نشده است", "row": 9},
    {"action": "remind"},
    {"action": "correct", "event": 7, "on": "1404/09/02", "reason": "تاریخ ثبت دبیرخانه"},
]


@router.post("/exercises", status_code=201, response_model=Exercise)
def register_exercise(new: NewExercise, call: IdempotentCall) -> Response:
    """Register an exercise, as the company's clerk or, with `from_paper`, as a clerk above it."""
    return call.once(
        new,
        lambda tx: Exercise.newly_planned(tx, exercises.register_exercise(tx, new), call.language),
    )


@router.get("/exercises")
def list_exercises(
    filter: Annotated[overviews.ExerciseFilter, Query()], call: Call
) -> Page[Exercise]:
    """List the exercises of the caller's organisation and of all below it, newest first."""
    with call.read() as tx:
        page = overviews.list_exercises(tx, filter)
        return page_of(page, lambda dossier: Exercise.of(tx, dossier, call.language))


@router.get("/exercises/{id}")
def get_exercise(id: int, call: Call) -> Exercise:
    """Say who holds the file, what is due when, and what is late or missing today."""
    with call.read() as tx:
        return Exercise.of(tx, open_dossier(tx, id), call.language)


@router.put("/exercises/{id}/plan")
def revise_plan(id: int, revision: Revision, call: Call) -> Exercise:
    """Replace a draft's title, type, level, dates and bodies."""
    with call.write() as tx:
        return Exercise.newly_planned(tx, exercises.revise_plan(tx, id, revision), call.language)


@router.put("/exercises/{id}/checklist")
def tick_checklist(id: int, ticked: TickedChecklist, call: Call) -> Exercise:
    """Say which rows of annex 3 a draft's scenario holds."""
    with call.write() as tx:
        return Exercise.of(tx, exercises.tick_checklist(tx, id, ticked), call.language)


@router.post("/exercises/{id}/events", status_code=201, response_model=Exercise)
def record_event(
    id: int,
    new: Annotated[AnyEvent, Body(openapi_examples={e["action"]: {"value": e} for e in _EVENTS})],
    call: IdempotentCall,
) -> Response:
    """Record a step, or void or correct one. The answer is the exercise as it then stands."""
    return call.once(
        new, lambda tx: Exercise.of(tx, exercises.record_event(tx, id, new), call.language)
    )


@router.get("/exercises/{id}/events")
def list_events(id: int, paging: Annotated[Paging, Query()], call: Call) -> Page[Event]:
    """List the whole history, oldest first, with what was voided or corrected."""
    with call.read() as tx:
        lines = read_history(tx, open_dossier(tx, id))
    return page_of(paging.slice(lines), lambda line: Event.of(line, call.language))


@router.get("/exercises/{id}/rulebook-change")
def preview_rulebook_change(id: int, call: Call) -> RulebookChange:
    """Show which deadlines the action `change_rulebook` would move. Nothing is stored."""
    with call.read() as tx:
        return RulebookChange.of(*exercises.preview_rulebook_change(tx, open_dossier(tx, id)))


@router.get("/obligations")
def list_obligations(
    filter: Annotated[overviews.ObligationFilter, Query()], call: Call
) -> Page[Obligation]:
    """List the obligations of every exercise that the caller sees, soonest due first."""
    with call.read() as tx:
        page = overviews.list_obligations(tx, filter)
    return page_of(page, lambda found: Obligation.of(*found, call.language))


@router.get("/assisted-exercises")
def list_assisted_exercises(
    paging: Annotated[Paging, Query()], call: Call
) -> Page[AssistedExercise]:
    """List other companies' cleared exercises in which the caller's company assists."""
    with call.read() as tx:
        page = exercises.list_assisted(tx, paging)
        return page_of(page, lambda dossier: AssistedExercise.of(tx, dossier))
