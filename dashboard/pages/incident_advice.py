"""These pages grade an incident and look up the dispatch protocol, with no exercise."""

from fastapi import APIRouter, Response

import incidents
from dashboard.forms import Filled
from dashboard.request_context import Visit
from language import Refusal
from scenarios import TollInput, headings, site_protocol
from secretariat.fields import parse

router = APIRouter()


@router.get("/grading")
def grading_page(visit: Visit) -> Response:
    visit.form = Filled("toll", {**visit.query(*TollInput.model_fields)})
    try:
        toll = parse(TollInput, visit.form.values).figures()
    except Refusal as refusal:
        visit.refuse(refusal)
        toll = None
    grading = incidents.grade(toll) if toll else None
    return visit.page(
        "grading.html",
        figures=headings(TollInput),
        grading=grading,
        notes=incidents.grading_notes(),
    )


@router.get("/dispatch")
def dispatch_page(visit: Visit, q: str = "") -> Response:
    protocol = site_protocol(visit.store)
    return visit.page("dispatch.html", protocol=protocol, kinds=protocol.search(q[:200]))
