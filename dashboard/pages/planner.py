"""On this page a clerk plans an exercise or revises a draft, and sees its deadlines at once."""

from typing import Any

from fastapi import APIRouter, Response

from calendars import read_date
from dashboard.edited_forms import edited_form
from dashboard.forms import Filled
from dashboard.grids import count_of
from dashboard.plans import companies_of_the_tree, plan_as_fields, proposal_in
from dashboard.request_context import Member, Post, Visit
from language import BadInput, NotFound
from secretariat import Transaction, exercises
from secretariat.exercises import Dossier, NewExercise, Question, Revision, open_dossier, plan_ahead
from secretariat.fields import parse
from workflow import paper_step_names

router = APIRouter()


@router.get("/exercises/new")
def new_exercise_page(visit: Visit) -> Response:
    return _page(visit, visit.form_for("plan", _at_first(visit)), None)


@router.post("/exercises/new")
def register_exercise(visit: Post) -> Response:
    def register(tx: Transaction) -> int:
        return exercises.register_exercise(tx, parse(NewExercise, proposal_in(visit))).id

    return visit.attempt(register, "/exercises/{}", lambda: new_exercise_page(visit))


@router.get("/exercises/{id}/plan")
def revision_page(id: int, visit: Visit) -> Response:
    with visit.read() as tx:
        dossier = open_dossier(tx, id)
    return _page(visit, edited_form(visit, "plan", plan_as_fields(dossier)), dossier)


@router.post("/exercises/{id}/plan")
def revise_plan(id: int, visit: Post) -> Response:
    def revise(tx: Transaction) -> None:
        exercises.revise_plan(tx, id, parse(Revision, proposal_in(visit)))

    return visit.attempt(revise, f"/exercises/{id}", lambda: revision_page(id, visit))


@router.get("/planner")
def schedule_fragment(visit: Visit) -> Response:
    values = _at_first(visit) | dict(visit.request.query_params)
    return visit.page("parts/schedule.html", **_schedule(visit, values))


def _at_first(visit: Member) -> dict[str, Any]:
    rulebook = visit.rulebook
    return {"type": next(iter(rulebook.types)), "level": max(rulebook.levels), "role": "organiser"}


def _page(visit: Member, form: Filled, dossier: Dossier | None) -> Response:
    company = {"organisation": dossier.company.code} if dossier else {}
    return visit.page(
        "planner.html",
        form=form,
        dossier=dossier,
        companies=companies_of_the_tree(visit, retired_too=dossier is not None),
        paper_steps=paper_step_names(visit.rulebook, visit.office.tier),
        **_schedule(visit, form.values | company),
    )


def _schedule(visit: Member, values: dict[str, Any]) -> dict[str, Any]:
    """Work out the typed plan's deadlines.

    With no readable date, the path and the earliest lawful date still show.
    """
    days = []
    for name, typed in values.items():
        try:
            days += [read_date(str(typed))] if name.startswith(("dates.", "window.")) else []
        except BadInput:
            continue  # the field says so itself
    asked = {name: values.get(name) for name in ("type", "level", "role", "organisation")}
    asked["rulebook"] = visit.rulebook.name
    try:
        with visit.read() as tx:
            schedule = plan_ahead(
                tx, parse(Question, asked | {"date": min(days, default=tx.today)})
            )
    except (BadInput, NotFound) as refusal:
        return {"schedule": None, "obstacle": refusal.message}
    grids = {
        step: count_of(due, schedule.calendars[step.stage], visit.months)
        for step, due in schedule.deadlines.items()
        if step.working_days
    }
    return {"schedule": schedule, "dated": bool(days), "grids": grids}
