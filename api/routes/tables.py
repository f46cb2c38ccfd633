"""These routes take, give and print a document that is entered as tables."""

from functools import partial

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

import paperwork
from api.dependencies import AuthenticatedRoute, Call, authenticate
from api.routes.bodies import file_body
from api.routes.uploads import exercise_id, read_upload
from api.views.tables import TabledDocument
from formats import workbooks
from paperwork import LARGEST_MB, Tables
from web import print_apart, saved_as


class TablesRoute(AuthenticatedRoute):
    limit_mb = LARGEST_MB

    async def admit(self, request: Request) -> None:
        call, id = await authenticate(request), exercise_id(request)
        await call.check(lambda tx: paperwork.require_may_save(tx, id, request.path_params["kind"]))


router = APIRouter(prefix="/exercises/{id}/tables/{kind}", tags=["Tables"], route_class=TablesRoute)


@router.get("")
def get_tables(id: int, kind: str, call: Call) -> TabledDocument:
    """Show a document's tables, with the advice on them."""
    with call.read() as tx:
        return TabledDocument.of(paperwork.open_tables(tx, id, kind), call.language)


@router.put("")
def put_tables(id: int, kind: str, tables: Tables, call: Call, add: bool = False) -> TabledDocument:
    """Replace the tables that the body names or, with `add`, add its rows to them."""
    with call.write() as tx:
        saved = paperwork.save_tables(tx, id, kind, tables, adding=add)
    return TabledDocument.of(saved, call.language)


@router.put("/workbook", openapi_extra={"requestBody": file_body()})
async def put_tables_workbook(
    id: int, kind: str, request: Request, call: Call, add: bool = False
) -> TabledDocument:
    """Do the same from a spreadsheet, in the body or as a form's `file`."""
    layout = await call.check(lambda tx: paperwork.require_may_save(tx, id, kind))
    read = partial(paperwork.read_document, layout=layout)
    tables = await read_upload(request, LARGEST_MB, read, call.language)
    return await run_in_threadpool(put_tables, id, kind, tables, call, add)


@router.get("/workbook", response_class=Response, responses={200: file_body(workbooks.MEDIA_TYPE)})
def get_tables_workbook(id: int, kind: str, call: Call) -> Response:
    """Download the tables as a workbook, which is also their template."""
    with call.read() as tx:
        workbook = paperwork.write_document(paperwork.open_tables(tx, id, kind), call.language)
    return saved_as(f"{kind}-{id}.xlsx", workbooks.MEDIA_TYPE, workbook)


@router.get("/print.pdf", response_class=Response, responses={200: file_body("application/pdf")})
def print_tables(id: int, kind: str, call: Call) -> Response:
    """Print the tables."""
    with call.read() as tx:
        sheet = paperwork.print_tables(paperwork.open_tables(tx, id, kind), call.language)
    return saved_as(f"{kind}-{id}.pdf", "application/pdf", print_apart(sheet))
