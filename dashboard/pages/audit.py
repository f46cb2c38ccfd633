"""This page shows admins the audit, and exports it."""

from urllib.parse import urlencode

from fastapi import APIRouter, Response

from dashboard.forms import Filled
from dashboard.request_context import Visit
from language import BadInput
from secretariat import transfers
from secretariat.access import require_admin
from secretariat.fields import parse
from secretariat.overviews import AuditFilter, audit_kinds, audit_summary, read_audit
from secretariat.paging import Page
from web import reading_at_length, saved_as

router = APIRouter()
_FILTERS = ("kind", "username", "organisation", "from", "to")


@router.get("/audit")
def audit_page(visit: Visit) -> Response:
    filters = visit.query(*_FILTERS)
    visit.form = Filled("filter", dict(filters))
    with visit.read() as tx:
        require_admin(tx)
        try:
            page = read_audit(tx, parse(AuditFilter, filters | visit.query("cursor")))
        except BadInput as refusal:
            visit.refuse(refusal)
            page = Page([])
    return visit.page(
        "audit.html",
        page=page,
        filters=urlencode(filters),
        kinds=audit_kinds(),
        summary=audit_summary,
    )


@router.get("/exports/audit")
def export_audit(visit: Visit, format: transfers.Format = "xlsx") -> Response:
    wanted = parse(AuditFilter, visit.query(*_FILTERS))
    with reading_at_length(), visit.read() as tx:
        return saved_as(*transfers.export_audit(tx, wanted, format, visit.language))
