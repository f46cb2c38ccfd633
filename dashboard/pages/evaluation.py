"""This page shows an evaluation's results, and turns a poor score into a fault."""

from datetime import timedelta

from fastapi import APIRouter, Response

import paperwork
from dashboard.request_context import Post, Visit
from language import Conflict, Message, Text, without_marks
from scenarios import Annexes, blank_forms
from secretariat import Transaction, evaluations, exercises
from secretariat.exercises import actor_in, open_dossier, parse_event
from web import print_apart, saved_as
from workflow import (
    Action,
    CriterionResult,
    Event,
    evaluation_results,
    expected_sheets,
    may_record,
    states,
)

router = APIRouter(prefix="/exercises/{id}")
_USUAL_TIME_TO_REMEDY = timedelta(days=30)


@router.get("/evaluation")
def evaluation_page(id: int, visit: Visit) -> Response:
    def suggested_fault(result: CriterionResult) -> dict[str, object]:
        remedy = Message("Put it right, and test it again in the next exercise.")
        return {
            "fault": without_marks(_as_a_fault(result).text(visit.language))[:2000],
            "remedy": remedy.text(visit.language),
            "owner": dossier.company.name,
            "due": dossier.today + _USUAL_TIME_TO_REMEDY,
        }

    with visit.read() as tx:
        dossier = open_dossier(tx, id)
        exercise, actor, today = dossier.exercise, actor_in(tx, dossier), dossier.today
        is_called_off = exercise.state in states.CALLED_OFF
        may_score = may_record(actor, exercise, Event(Action.EVALUATE, today))
        return visit.page(
            "evaluation.html",
            dossier=dossier,
            results=evaluation_results(exercise),
            sheets=expected_sheets(exercise),
            objectives=paperwork.objectives_of(tx, dossier),
            drafts=evaluations.own_drafts(tx, id),
            faults=evaluations.faults_of(dossier),
            suggested_fault=suggested_fault,
            is_called_off=is_called_off,
            may_score=may_score and not is_called_off,
            may_arrange=exercises.is_possible(tx, dossier, Event(Action.NAME_EVALUATORS, today)),
            may_report=exercises.is_possible(tx, dossier, Event(Action.REPORT_FAULT, today)),
        )


@router.post("/evaluation/faults")
def report_poor_score(id: int, visit: Post) -> Response:
    def report(tx: Transaction) -> None:
        dossier = exercises.record_event(tx, id, parse_event(event))
        *earlier, last = (found.fault for found in evaluations.faults_of(dossier))
        if last.form and (last.form, last.criterion) in {(f.form, f.criterion) for f in earlier}:
            raise Conflict("already_reported", Message("That score is already a fault."))

    data = visit.form.data()
    event = {"action": Action.REPORT_FAULT, "form": data.pop("sheet", None), **data}
    address = f"/exercises/{id}/evaluation#poor"
    return visit.attempt(report, address, lambda: evaluation_page(id, visit))


@router.get("/evaluation/blank.pdf")
def print_blank_forms(id: int, visit: Visit, form: str | None = None) -> Response:
    with visit.read() as tx:
        sheet = blank_forms(Annexes(open_dossier(tx, id), visit.language), form)
    return saved_as(f"forms-{id}.pdf", "application/pdf", print_apart(sheet))


@router.get("/final-report.pdf")
def print_final_report(id: int, visit: Visit) -> Response:
    with visit.read() as tx:
        sheet = paperwork.final_report(tx, id, visit.language)
    return saved_as(f"final-report-{id}.pdf", "application/pdf", print_apart(sheet))


def _as_a_fault(result: CriterionResult) -> Text:
    remarks = [each.text for each in result.observations if each.tone != "positives"]
    label = result.criterion.label
    return Message("{field}: {fault}", field=label, fault=remarks) if remarks else label
