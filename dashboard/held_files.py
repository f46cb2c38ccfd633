"""An uploaded spreadsheet is held between its preview and its confirmation."""

from collections.abc import Sequence
from functools import partial

from fastapi import Response

from dashboard.request_context import Member
from formats.workbooks import MEDIA_TYPE
from registers import Remark, with_faults_marked
from web import REGISTER_CAP, holding_a_large_body, read_apart, saved_as


def hold_upload(visit: Member, limit_mb: int) -> None:
    """Keep the posted file, and put its name among the form's values."""
    upload = visit.uploaded(limit_mb)
    visit.form.values["held"] = upload.sha256
    visit.store.document_files.set_aside(upload, _held_as(visit))


def held_file(visit: Member) -> bytes:
    return visit.store.document_files.read_set_aside(_held_as(visit))


def marked_file(visit: Member, faults: Sequence[Remark], headings: Sequence[str]) -> Response:
    """Offer the held file as a download, with each faulty cell marked."""
    with holding_a_large_body():
        mark = partial(with_faults_marked, held_file(visit), faults, headings, visit.language)
        return saved_as("marked.xlsx", MEDIA_TYPE, read_apart(mark, REGISTER_CAP))


def _held_as(visit: Member) -> str:
    return visit.store.key.seal("register", visit.user.username, visit.form.values.get("held"))
