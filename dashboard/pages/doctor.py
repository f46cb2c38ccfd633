"""This page shows an admin what `mohlat doctor` shows the operator."""

from fastapi import APIRouter, Response

from dashboard.request_context import Visit
from secretariat.access import require_admin
from web import reading_at_length

router = APIRouter()


@router.get("/doctor")
def doctor_page(visit: Visit) -> Response:
    with visit.read() as tx:
        require_admin(tx)
    with reading_at_length():
        diagnoses = visit.request.app.state.examine(visit.store)
    return visit.page("doctor.html", diagnoses=diagnoses)
