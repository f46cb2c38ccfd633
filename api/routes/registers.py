"""These routes import a register of exercises, and export the register and the report."""

import hashlib
from datetime import date
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import Field

import registers
from api.dependencies import Call, IdempotentCall
from api.routes.bodies import file_body
from api.views.base import View, in_jalali
from formats import workbooks
from formats.tables import LARGEST_MB
from language import BadInput, Language, without_dialect
from registers import Register, read_mapping, read_register, with_history_before
from secretariat import Transaction, transfers
from secretariat.fields import Date, Input, Line, Word, Year
from secretariat.overviews import ExerciseFilter
from web import REGISTER_CAP, file_in_memory, read_apart, reading_at_length, saved_as

router = APIRouter(tags=["Registers"])

TABLE = file_body("text/csv", workbooks.MEDIA_TYPE)


class Columns(Input):
    column: list[Line] = Field([], max_length=100)
    """Give `HEADING=COLUMN` for a heading that Mohlat does not know. `HEADING=` leaves it out."""
    history_before: Date | None = None
    """Keep earlier exercises as history: held, and with no flag, duty or mail."""
    company: Line | None = None
    """The name or code of the company, for the rows for which nothing in the file names one."""


class RegisterExport(ExerciseFilter):
    format: transfers.Format = "xlsx"


class ReportExport(Input):
    year: Year = Field(examples=[1405])
    organisation: Word | None = None
    format: transfers.Format = "xlsx"


class Remark(View):
    sheet: str | None
    row: int
    """It is 0 for a remark on a whole sheet or file."""
    column: str | None
    code: str
    message: str


class Cause(View):
    """This many errors have one cause in one column. `message` is that of the first."""

    code: str
    column: str | None
    message: str
    count: int

    @classmethod
    def all_of(cls, faults: list[registers.Remark], language: Language) -> list["Cause"]:
        return [
            cls.copied(c.first, message=c.first.message.text(language), count=len(c.remarks))
            for c in registers.by_cause(faults)
        ]


class Import(View):
    created: int
    updated: int
    unchanged: int
    errors: list[Remark]
    notes: list[Remark]
    """A note says what was left out or taken for granted. It stops nothing."""
    unknown_headings: list[str]
    causes: list[Cause] = Field([])
    history: int = 0
    """This many of the files that are created or updated are kept as history."""
    history_offer: date | None = None
    """In a preview that would raise many old flags, this is a day to give as `history_before`."""
    history_offer_jalali: str | None = in_jalali("history_offer")

    @classmethod
    def of(cls, outcome: transfers.ImportOutcome, language: Language) -> "Import":
        errors, notes = (
            [r.in_language(language) for r in rs] for rs in (outcome.faults, outcome.notes)
        )
        return cls.copied(
            outcome, errors=errors, notes=notes, causes=Cause.all_of(outcome.faults, language)
        )


@router.post("/imports/preview", openapi_extra={"requestBody": TABLE})
async def preview_import(
    columns: Annotated[Columns, Query()], request: Request, call: Call
) -> Import:
    """Show what an import would do, with every error.

    Send the register as the body, or as a form's `file`.
    """

    def preview(data: bytes) -> Import:
        register = _read(data, columns, call)
        with reading_at_length(), call.read() as tx:
            return Import.of(transfers.preview_import(tx, register), call.language)

    await call.check(transfers.require_importer)
    async with file_in_memory(request, LARGEST_MB) as data:
        return await run_in_threadpool(preview, data)


@router.post(
    "/imports", status_code=201, response_model=Import, openapi_extra={"requestBody": TABLE}
)
async def import_register(
    columns: Annotated[Columns, Query()], request: Request, call: IdempotentCall
) -> Response:
    """Store all of a register's rows, or answer 422 with every error.

    A clerk of a parent or of the ministry may do this.
    """

    def store(tx: Transaction) -> Import:
        try:
            return Import.of(transfers.import_register(tx, register), call.language)
        except transfers.FaultyRegister as faulty:
            errors = [fault.in_language(call.language) for fault in faulty.outcome.faults]
            raise BadInput(faulty.code, faulty.message, errors=errors) from None

    await call.check(transfers.require_importer)
    async with file_in_memory(request, LARGEST_MB) as data:
        register = await run_in_threadpool(_read, data, columns, call)
        return await run_in_threadpool(call.once, columns, store, hashlib.sha256(data).hexdigest())


@router.get("/exports/register", response_class=Response, responses={200: TABLE})
def export_register(asked: Annotated[RegisterExport, Query()], call: Call) -> Response:
    """Export every exercise that matches, whatever `limit` says. Importing it changes nothing."""
    language = without_dialect(call.language)  # programs know the columns by their headings
    with reading_at_length(), call.read() as tx:
        return saved_as(*transfers.export_register(tx, asked, asked.format, language))


@router.get("/exports/report", response_class=Response, responses={200: TABLE})
def export_report(asked: Annotated[ReportExport, Query()], call: Call) -> Response:
    """Export a year's figures, for an organisation and each one below it."""
    with call.read() as tx:
        made = transfers.export_report(
            tx, asked.year, asked.organisation, asked.format, without_dialect(call.language)
        )
    return saved_as(*made)


def _read(data: bytes, columns: Columns, call: Call) -> Register:
    with call.read() as tx:
        rulebook, today = tx.rulebook, tx.today
    read = partial(read_register, data, rulebook, read_mapping(columns.column), columns.company)
    return with_history_before(read_apart(read, REGISTER_CAP), columns.history_before, today)
