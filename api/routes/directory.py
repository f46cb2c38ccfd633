"""These routes import and export the directory of organisations and people."""

import hashlib
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from api.dependencies import Call, IdempotentCall
from api.routes.registers import TABLE, Cause, Remark
from api.views.base import View
from language import BadInput, Language
from registers import LARGEST_DIRECTORY_MB, Directory, read_directory
from secretariat import Transaction, transfers
from secretariat.access import require_admin
from secretariat.fields import Input
from web import WORKBOOK_CAP, file_in_memory, read_apart, reading_at_length, saved_as

router = APIRouter(tags=["Organisations"])


class DirectoryExport(Input):
    format: transfers.Format = "xlsx"


class Tally(View):
    created: int
    updated: int
    unchanged: int


class DirectoryImport(View):
    organisations: Tally
    users: Tally
    errors: list[Remark]
    notes: list[Remark]
    causes: list[Cause]

    @classmethod
    def of(cls, outcome: transfers.DirectoryOutcome, language: Language) -> "DirectoryImport":
        return cls.copied(
            outcome,
            errors=[fault.in_language(language) for fault in outcome.faults],
            notes=[note.in_language(language) for note in outcome.notes],
            causes=Cause.all_of(outcome.faults, language),
        )


@router.post("/directory/imports/preview", openapi_extra={"requestBody": TABLE})
async def preview_directory(request: Request, call: Call) -> DirectoryImport:
    """Show what importing a directory would do, with every error.

    Send it as the body, or as a form's `file`.
    """

    def preview(data: bytes) -> DirectoryImport:
        directory = _read(data)
        with reading_at_length(), call.read() as tx:
            return DirectoryImport.of(transfers.preview_directory(tx, directory), call.language)

    await call.check(require_admin)
    async with file_in_memory(request, LARGEST_DIRECTORY_MB) as data:
        return await run_in_threadpool(preview, data)


@router.post(
    "/directory/imports",
    status_code=201,
    response_model=DirectoryImport,
    openapi_extra={"requestBody": TABLE},
)
async def import_directory(request: Request, call: IdempotentCall) -> Response:
    """Store all of a directory's organisations and people, or answer 422 with every error.

    An admin may do this, for their own organisation and those below it.
    """

    def store(tx: Transaction) -> DirectoryImport:
        try:
            return DirectoryImport.of(transfers.import_directory(tx, directory), call.language)
        except transfers.FaultyDirectory as faulty:
            errors = [fault.in_language(call.language) for fault in faulty.outcome.faults]
            raise BadInput(faulty.code, faulty.message, errors=errors) from None

    await call.check(require_admin)
    async with file_in_memory(request, LARGEST_DIRECTORY_MB) as data:
        directory = await run_in_threadpool(_read, data)
        return await run_in_threadpool(call.once, Input(), store, hashlib.sha256(data).hexdigest())


@router.get("/exports/directory", response_class=Response, responses={200: TABLE})
def export_directory(asked: Annotated[DirectoryExport, Query()], call: Call) -> Response:
    """Export the admin's organisations with their active users. Importing it changes nothing."""
    with call.read() as tx:
        return saved_as(*transfers.export_directory(tx, asked.format, call.language))


@router.get("/directory/template", response_class=Response, responses={200: TABLE})
def get_directory_template(call: Call) -> Response:
    """Give a workbook with the headings of a directory, and a sheet that explains them."""
    return saved_as(*transfers.directory_template(call.language))


def _read(data: bytes) -> Directory:
    return read_apart(partial(read_directory, data), WORKBOOK_CAP)
