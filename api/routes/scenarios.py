"""These routes save, read and print a scenario, sum up an evaluation, and grade an incident."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

import incidents
import scenarios
from api.dependencies import Call
from api.routes.bodies import file_body
from api.views.scenarios import Evaluation, Grade, Scenario
from formats import workbooks
from formats.pdf import render_pdf
from language import BadInput
from scenarios import LARGEST_MB, Content, FaultyWorkbook, Printer, TollInput, site_protocol
from secretariat.exercises import open_dossier
from web import LimitedRoute, read_file, saved_as


class ContentRoute(LimitedRoute):
    limit_mb = LARGEST_MB


router = APIRouter(tags=["Scenarios"], route_class=ContentRoute)

_WORKBOOK = file_body(workbooks.MEDIA_TYPE)
_UPLOAD = file_body("application/octet-stream")


@router.put("/exercises/{id}/scenario")
def put_scenario(id: int, content: Content, call: Call) -> Scenario:
    """Give the draft's scenario as tables, in place of a file. It fills in the checklist."""
    with call.write() as tx:
        scenarios.save_content(tx, id, content)
        return Scenario.of(scenarios.open_scenario(tx, id), call.language)


@router.put("/exercises/{id}/scenario/workbook", openapi_extra={"requestBody": _UPLOAD})
async def put_scenario_workbook(id: int, request: Request, call: Call) -> Scenario:
    """Give the draft's scenario as the filled-in template, in the body or as a form's `file`."""
    try:
        content = await run_in_threadpool(
            scenarios.read_content, await read_file(request, LARGEST_MB)
        )
    except FaultyWorkbook as faulty:
        errors = [fault.in_language(call.language) for fault in faulty.faults]
        raise BadInput(faulty.code, faulty.message, errors=errors) from None
    return await run_in_threadpool(put_scenario, id, content, call)


@router.get("/exercises/{id}/scenario")
def get_scenario(id: int, call: Call) -> Scenario:
    """Show the scenario with its findings and derived tables. The record notes who opened it."""
    with call.write() as tx:
        review = scenarios.open_scenario(tx, id)
    return Scenario.of(review, call.language)


@router.get(
    "/exercises/{id}/scenario/{print}.pdf",
    response_class=Response,
    responses={200: file_body("application/pdf")},
)
def print_scenario(id: int, print: Literal["whole", "duty-forms"], call: Call) -> Response:
    """Print the scenario in the directive's order, or a draft of each person's duty form."""
    with call.write() as tx:
        printer = Printer(scenarios.open_scenario(tx, id), call.language)
    sheet = printer.scenario() if print == "whole" else printer.duty_forms()
    return saved_as(f"scenario-{id}-{print}.pdf", "application/pdf", render_pdf(sheet))


@router.get("/scenario-template", response_class=Response, responses={200: _WORKBOOK})
def get_scenario_template(call: Call) -> Response:
    """Download the empty workbook, which has a sheet that says what to write."""
    template = scenarios.write_template(Content(), site_protocol(call.store), call.language)
    return saved_as("scenario.xlsx", workbooks.MEDIA_TYPE, template)


@router.get("/grade")
def get_grade(toll: Annotated[TollInput, Query()], call: Call) -> Grade:
    """Grade an incident from E0 to E3. The grade is advice."""
    return Grade.of(toll.figures() or incidents.Toll(), call.language)


@router.get("/exercises/{id}/evaluation")
def get_evaluation(id: int, call: Call) -> Evaluation:
    """List the forms, with the result of each. Score one with the event `evaluate`."""
    with call.read() as tx:
        return Evaluation.of(open_dossier(tx, id).exercise, call.language)
