"""These routes give admins the audit."""

from datetime import datetime
from typing import Annotated, Any, Self

from fastapi import APIRouter, Query, Response
from pydantic import Field

from api.dependencies import AuthenticatedRoute, Call
from api.routes.bodies import file_body
from api.views.base import Page, View, page_of
from api.views.directory import TokenUsed
from formats.workbooks import MEDIA_TYPE
from language import Language, without_marks
from secretariat import overviews, transfers
from secretariat.overviews import AuditFilter, AuditKind
from web import reading_at_length, saved_as

router = APIRouter(tags=["Audit"], route_class=AuthenticatedRoute)


class AuditEntry(View):
    id: int
    """This is its position in the sealed record."""
    at: datetime
    kind: AuditKind
    action: str = Field(examples=["credential"])
    organisation: str
    actor: str | None
    """A username. Null for the operator, and for a failed sign-in."""
    token: TokenUsed | None
    summary: str
    details: dict[str, Any]
    """This is the fact as it is stored."""
    seal: str

    @classmethod
    def of(cls, entry: overviews.AuditEntry, language: Language) -> Self:
        return cls.copied(
            entry, summary=without_marks(overviews.audit_summary(entry).text(language))
        )


class AuditExport(AuditFilter):
    format: transfers.Format = "xlsx"


@router.get("/audit")
def read_audit(filter: Annotated[AuditFilter, Query()], call: Call) -> Page[AuditEntry]:
    """List sign-ins, changes, exports and openings at the calling admin's offices, newest first."""
    with call.read() as tx:
        page = overviews.read_audit(tx, filter)
    return page_of(page, lambda entry: AuditEntry.of(entry, call.language))


@router.get(
    "/exports/audit", response_class=Response, responses={200: file_body(MEDIA_TYPE, "text/csv")}
)
def export_audit(asked: Annotated[AuditExport, Query()], call: Call) -> Response:
    """Export the entries that match. The export is itself an entry."""
    with reading_at_length(), call.read() as tx:
        return saved_as(*transfers.export_audit(tx, asked, asked.format, call.language))
