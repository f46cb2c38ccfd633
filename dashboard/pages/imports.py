"""On this page a clerk uploads a register, previews it, maps its headings and stores it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from fastapi import APIRouter, Depends, Response

from dashboard.request_context import Anyone, Member, Post, PostWithFile, Visit
from formats.tables import LARGEST_MB
from language import Refusal
from registers import Register, columns, read_register
from secretariat import transfers
from web import REGISTER_CAP, holding_a_large_body, read_apart, reading_at_length

router = APIRouter(prefix="/imports")

_under_way: dict[str, tuple[int, int]] = {}
"""Each session's import has its rows done and rows in all.

Another process knows nothing of them, and shows a bar with no figures.
"""


@router.get("")
def import_page(visit: Visit) -> Response:
    _require_importer(visit)
    return visit.page("import.html", outcome=None)


def _require_importer(visit: Visit) -> None:
    with visit.read() as tx:
        transfers.require_importer(tx)


@router.post("", dependencies=[Depends(_require_importer)])
def upload_register(visit: PostWithFile) -> Response:
    try:
        upload = visit.uploaded(LARGEST_MB)
    except Refusal as refusal:
        visit.refuse(refusal)
        return import_page(visit)
    visit.form.values["held"] = upload.sha256
    visit.store.document_files.set_aside(upload, _held_as(visit))
    return review_register(visit)


@router.post("/review")
def review_register(visit: Post) -> Response:
    storing = visit.form.values.get("step") == "store"
    try:
        register = _register(visit)
        act = transfers.import_register if storing else transfers.preview_import
        transaction = visit.write() if storing else visit.read()
        with reading_at_length(), _progress(visit) as progress, transaction as tx:
            outcome = act(tx, register, progress)
    except transfers.FaultyRegister as faulty:
        outcome, storing = faulty.outcome, False
    except Refusal as refusal:
        visit.refuse(refusal)
        return import_page(visit)
    return visit.page(
        "import.html",
        outcome=outcome,
        stored=storing,
        mapping=_mapping(visit) | dict.fromkeys(outcome.unknown_headings, ""),
        columns=columns(visit.rulebook),
    )


@router.get("/progress")
async def import_progress(visit: Anyone) -> tuple[int, int] | None:
    return _under_way.get(visit.csrf)


def _register(visit: Member) -> Register:
    _require_importer(visit)
    mapping = {heading: key for heading, key in _mapping(visit).items() if key}
    with holding_a_large_body():
        data = visit.store.document_files.read_set_aside(_held_as(visit))
        return read_apart(partial(read_register, data, visit.rulebook, mapping), REGISTER_CAP)


def _mapping(visit: Member) -> dict[str, str]:
    values = visit.form.values
    return {
        str(heading): str(values.get(name.replace("heading", "column"), ""))
        for name, heading in values.items()
        if name.startswith("heading-")
    }


def _held_as(visit: Member) -> str:
    return visit.store.key.seal("register", visit.user.username, visit.form.values.get("held"))


@contextmanager
def _progress(visit: Member) -> Iterator[transfers.Progress]:
    try:
        yield lambda done, rows: _under_way.update({visit.csrf: (done, rows)})
    finally:
        _under_way.pop(visit.csrf, None)
