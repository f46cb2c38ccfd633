"""This page shows the result of each evaluation form, and lets people score the forms."""

from fastapi import APIRouter, Response

from dashboard.progress import available_to_caller
from dashboard.request_context import Post, Visit
from secretariat import exercises
from secretariat.exercises import open_dossier, parse_event
from workflow import Action, evaluation_results

router = APIRouter(prefix="/exercises/{id}/evaluation")


@router.get("")
def evaluation_page(id: int, visit: Visit) -> Response:
    with visit.read() as tx:
        dossier = open_dossier(tx, id)
        may_score = any(
            available.action is Action.EVALUATE for available in available_to_caller(tx, dossier)
        )
    results = evaluation_results(dossier.exercise)
    return visit.page("evaluation.html", dossier=dossier, results=results, may_score=may_score)


@router.post("")
def score_form(id: int, visit: Post) -> Response:
    values = visit.form.values
    grades = {
        n.removeprefix("grade-"): g for n, g in values.items() if n.startswith("grade-") and g
    }
    said = {
        "form": values.get("sheet"),
        "evaluator": values.get("evaluator"),
        "note": values.get("note"),
    }
    event = {"action": Action.EVALUATE, "grades": grades, **said}
    return visit.attempt(
        lambda tx: exercises.record_event(tx, id, parse_event(event)),
        f"/exercises/{id}/evaluation",
        lambda: evaluation_page(id, visit),
    )
