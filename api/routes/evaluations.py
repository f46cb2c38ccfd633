"""These routes arrange and sum up an exercise's evaluation, and a year's across the offices."""

from typing import Annotated

from fastapi import APIRouter, Path, Query, Response

import paperwork
from api.dependencies import AuthenticatedRoute, Call, IdempotentCall
from api.routes.bodies import file_body
from api.routes.reports import ReportScope
from api.views.evaluations import Evaluation, Lessons
from calendars import read_year
from scenarios import Annexes, blank_forms
from secretariat import evaluations
from secretariat.evaluations import CopiedForms, NamedEvaluators, NewForm
from secretariat.exercises import open_dossier
from web import print_apart, reading_at_length, saved_as

router = APIRouter(tags=["Evaluation"], route_class=AuthenticatedRoute)
_PDF = file_body("application/pdf")


@router.get("/exercises/{id}/evaluation")
def get_evaluation(id: int, call: Call) -> Evaluation:
    """List the forms, with the result of each. Score one with the event `evaluate`."""
    with call.read() as tx:
        return Evaluation.of(open_dossier(tx, id).exercise, call.language)


@router.post("/exercises/{id}/evaluation/forms", status_code=201, response_model=Evaluation)
def add_form(id: int, new: NewForm, call: IdempotentCall) -> Response:
    """Add a form of the company's own. It comes last in the answer, with its key."""
    return call.once(
        new,
        lambda tx: Evaluation.of(evaluations.save_form(tx, id, None, new).exercise, call.language),
    )


@router.post("/exercises/{id}/evaluation/forms/copy")
def copy_forms(id: int, copied: CopiedForms, call: Call) -> Evaluation:
    """Add forms from the rulebook, or from another exercise."""
    with call.write() as tx:
        return Evaluation.of(evaluations.copy_forms(tx, id, copied).exercise, call.language)


@router.put("/exercises/{id}/evaluation/forms/{form}")
def change_form(id: int, form: str, new: NewForm, call: Call) -> Evaluation:
    """Change one of the exercise's forms. A criterion that has been answered cannot change."""
    with call.write() as tx:
        return Evaluation.of(evaluations.save_form(tx, id, form, new).exercise, call.language)


@router.delete("/exercises/{id}/evaluation/forms/{form}")
def remove_form(id: int, form: str, call: Call) -> Evaluation:
    """Remove a form that nobody has filled in."""
    with call.write() as tx:
        return Evaluation.of(evaluations.remove_form(tx, id, form).exercise, call.language)


@router.put("/exercises/{id}/evaluation/evaluators")
def name_evaluators(id: int, named: NamedEvaluators, call: Call) -> Evaluation:
    """Replace the list of sites and their evaluators."""
    with call.write() as tx:
        return Evaluation.of(evaluations.name_evaluators(tx, id, named).exercise, call.language)


@router.get("/exercises/{id}/evaluation/blank.pdf", response_class=Response, responses={200: _PDF})
def print_blank_forms(id: int, call: Call, form: str | None = None) -> Response:
    """Print each named evaluator's forms or, with `form`, that one form with no name."""
    with call.read() as tx:
        sheet = blank_forms(Annexes(open_dossier(tx, id), call.language), form)
    return saved_as(f"forms-{id}.pdf", "application/pdf", print_apart(sheet))


@router.get(
    "/exercises/{id}/final-report.pdf", response_class=Response, responses={200: _PDF, 409: {}}
)
def print_final_report(id: int, call: Call) -> Response:
    """Draft the final report of an exercise that has been held."""
    with call.read() as tx:
        sheet = paperwork.final_report(tx, id, call.language)
    return saved_as(f"final-report-{id}.pdf", "application/pdf", print_apart(sheet))


@router.get("/lessons/{year}")
def get_lessons(
    year: Annotated[str, Path(examples=["1405"])],
    asked: Annotated[ReportScope, Query()],
    call: Call,
) -> Lessons:
    """Sum up a year's results across the companies, with the open and the recurring faults."""
    with reading_at_length(), call.read() as tx:
        lessons = evaluations.lessons_of_year(tx, read_year(year), asked.organisation)
        return Lessons.of(lessons, call.language)
