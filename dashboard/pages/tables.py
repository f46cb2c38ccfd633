"""This page shows a document that is entered as tables, and takes its rows or its workbook."""

from collections.abc import Callable, Sequence
from functools import partial
from urllib.parse import quote

from fastapi import APIRouter, Depends, Response

import paperwork
from dashboard.request_context import Member, Post, PostWithFile, Visit
from formats import workbooks
from language import Refusal, nothing_here
from paperwork import GRAVITY, LARGEST_MB, LIKELIHOOD, MODELS, Tables, ratings
from registers import Remark
from scenarios import FaultyWorkbook, headings
from secretariat import Transaction
from secretariat.fields import Input, Word, parse
from web import WORKBOOK_CAP, print_apart, read_apart, saved_as

router = APIRouter(prefix="/exercises/{id}/tables/{kind}")


class _WhichRow(Input):
    table: Word | None = None
    row: Word | None = None
    """This is its fingerprint."""


@router.get("")
def tables_page(id: int, kind: str, visit: Visit) -> Response:
    return _page(id, kind, visit, parse(_WhichRow, visit.query("table", "row")))


@router.post("/rows")
def save_row(id: int, kind: str, visit: Post) -> Response:
    def save(tx: Transaction) -> None:
        if which.table not in MODELS:
            raise nothing_here()
        row = None if "remove" in values else parse(MODELS[which.table], cells)
        paperwork.change_row(tx, id, kind, which.table, row, which.row)

    values = visit.form.values
    which = parse(_WhichRow, {name: values.get(name) for name in _WhichRow.model_fields})
    cells = {name: text for name, text in values.items() if name not in _WhichRow.model_fields}
    return _attempt(id, kind, visit, save, which)


def _require_may_save(id: int, kind: str, visit: Visit) -> None:
    visit.check_before_upload(lambda tx: paperwork.require_may_save(tx, id, kind))


@router.post("/workbook", dependencies=[Depends(_require_may_save)])
def upload_tables(id: int, kind: str, visit: PostWithFile) -> Response:
    try:
        with visit.read() as tx:
            layout = paperwork.require_may_save(tx, id, kind)
        workbook = visit.uploaded(LARGEST_MB).path.read_bytes()
        tables = read_apart(partial(paperwork.read_document, workbook, layout), WORKBOOK_CAP)
    except Refusal as refusal:
        visit.refuse(refusal)
        faults = refusal.faults if isinstance(refusal, FaultyWorkbook) else []
        return _page(id, kind, visit, _WhichRow(), faults)
    adding = "add" in visit.form.values
    return _attempt(
        id,
        kind,
        visit,
        lambda tx: paperwork.save_tables(tx, id, kind, tables, adding=adding),
        _WhichRow(),
    )


@router.get("/workbook")
def download_tables(id: int, kind: str, visit: Visit) -> Response:
    with visit.read() as tx:
        workbook = paperwork.write_document(paperwork.open_tables(tx, id, kind), visit.language)
    return saved_as(f"{kind}-{id}.xlsx", workbooks.MEDIA_TYPE, workbook)


@router.get("/print.pdf")
def print_tables(id: int, kind: str, visit: Visit) -> Response:
    with visit.read() as tx:
        sheet = paperwork.print_tables(paperwork.open_tables(tx, id, kind), visit.language)
    return saved_as(f"{kind}-{id}.pdf", "application/pdf", print_apart(sheet))


def _attempt(
    id: int, kind: str, visit: Member, act: Callable[[Transaction], object], which: _WhichRow
) -> Response:
    address = f"/exercises/{id}/tables/{quote(kind)}"
    return visit.attempt(act, address, lambda: _page(id, kind, visit, which))


def _page(
    id: int, kind: str, visit: Member, edited: _WhichRow, faults: Sequence[Remark] = ()
) -> Response:
    with visit.read() as tx:
        document = paperwork.open_tables(tx, id, kind)
        try:
            paperwork.require_may_save(tx, id, kind)
            why_not = None
        except Refusal as refusal:
            why_not = refusal
    return visit.page(
        "tables.html",
        dossier=document.dossier,
        document=document,
        names=headings(Tables),
        columns={name: headings(MODELS[name]) for name in document.rows},
        advice=paperwork.advice_on(document),
        scales={"likelihood": ratings(LIKELIHOOD), "gravity": ratings(GRAVITY)},
        columns_in_use=paperwork.columns_in_use,
        edited=edited,
        fingerprint=paperwork.fingerprint,
        why_not=why_not,
        faults=faults,
    )
