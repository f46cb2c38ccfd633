"""These routes save, read and print a scenario, and give advice on an incident."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

import incidents
import scenarios
from api.dependencies import AuthenticatedRoute, Call, authenticate
from api.routes.bodies import file_body
from api.routes.uploads import exercise_id, read_upload
from api.views.scenarios import DispatchProtocol, Grade, Scenario
from formats import workbooks
from scenarios import LARGEST_MB, Content, Printer, TollInput, site_protocol
from web import print_apart, saved_as


class ContentRoute(AuthenticatedRoute):
    limit_mb = LARGEST_MB

    async def admit(self, request: Request) -> None:
        call, id = await authenticate(request), exercise_id(request)
        await call.check(lambda tx: scenarios.require_may_save(tx, id))


router = APIRouter(tags=["Scenarios"], route_class=ContentRoute)

_WORKBOOK = file_body(workbooks.MEDIA_TYPE)
_UPLOAD = file_body()


@router.put("/exercises/{id}/scenario")
def put_scenario(id: int, content: Content, call: Call) -> Scenario:
    """Give the draft's scenario as tables, in place of a file. It fills in the checklist."""
    prepared = scenarios.PreparedContent.of(content, call.store)
    with call.write() as tx:
        dossier = scenarios.save_content(tx, id, prepared)
        scenarios.note_opening(tx, dossier)
    with call.read() as tx:
        review = scenarios.checked_scenario(tx, dossier)
    return Scenario.of(review, call.language)


@router.put("/exercises/{id}/scenario/workbook", openapi_extra={"requestBody": _UPLOAD})
async def put_scenario_workbook(id: int, request: Request, call: Call) -> Scenario:
    """Give the draft's scenario as the filled-in template, in the body or as a form's `file`."""
    await call.check(lambda tx: scenarios.require_may_save(tx, id))
    content = await read_upload(request, LARGEST_MB, scenarios.read_content, call.language)
    return await run_in_threadpool(put_scenario, id, content, call)


@router.get("/exercises/{id}/scenario")
def get_scenario(id: int, call: Call) -> Scenario:
    """Show the scenario with its findings and derived tables. The record notes who opened it."""
    with call.read() as tx:
        review = scenarios.open_scenario(tx, id)
    return Scenario.of(review, call.language)


@router.get(
    "/exercises/{id}/scenario/{print}.pdf",
    response_class=Response,
    responses={200: file_body("application/pdf")},
)
def print_scenario(id: int, print: Literal["whole", "duty-forms"], call: Call) -> Response:
    """Print the scenario in the directive's order, or a draft of each person's duty form."""
    with call.read() as tx:
        printer = Printer(scenarios.open_scenario(tx, id), call.language)
    sheet = printer.scenario() if print == "whole" else printer.duty_forms()
    return saved_as(f"scenario-{id}-{print}.pdf", "application/pdf", print_apart(sheet))


@router.get("/scenario-template", response_class=Response, responses={200: _WORKBOOK})
def get_scenario_template(call: Call) -> Response:
    """Download the empty workbook, which has a sheet that says what to write."""
    template = scenarios.write_template(Content(), site_protocol(call.store), call.language)
    return saved_as("scenario.xlsx", workbooks.MEDIA_TYPE, template)


@router.get("/grade")
def get_grade(toll: Annotated[TollInput, Query()], call: Call) -> Grade:
    """Grade an incident from E0 to E3. The grade is advice."""
    return Grade.of(toll.figures() or incidents.Toll(), call.language)


@router.get("/dispatch")
def get_dispatch(call: Call, q: Annotated[str, Query(max_length=200)] = "") -> DispatchProtocol:
    """List the least that a fire service sends to each kind of incident whose name holds `q`."""
    return DispatchProtocol.of(site_protocol(call.store), q, call.language)
