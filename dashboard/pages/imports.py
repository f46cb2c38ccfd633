"""On this page a clerk uploads a register, previews it, answers its questions and stores it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from fastapi import APIRouter, Depends, Response

from dashboard.held_files import held_file, hold_upload, marked_file
from dashboard.request_context import Anyone, Member, Post, PostWithFile, Visit
from formats.tables import LARGEST_MB
from language import BadInput, Refusal
from registers import Register, meanings, read_register, with_history_before
from secretariat import transfers
from secretariat.access import permissions
from secretariat.fields import Date, Input, parse
from secretariat.transfers import ImportOutcome
from web import REGISTER_CAP, holding_a_large_body, read_apart, reading_at_length

router = APIRouter(prefix="/imports")

_under_way: dict[str, tuple[int, int]] = {}
"""Each session's import has its rows done and rows in all.

Another process knows nothing of them, and shows a bar with no figures.
"""


_UNANSWERED = "?"


class _History(Input):
    history_before: Date | None = None


@router.get("")
def import_page(visit: Visit) -> Response:
    """An admin of an office that imports is told which of its people can."""
    if visit.may.import_registers or not visit.may.administer:
        _require_importer(visit)
        return visit.page("import.html", outcome=None)
    with visit.read() as tx:
        staff = tx.reference_data.staff[tx.office.code]
        clerks = [user for user in staff if permissions(tx, user).import_registers]
    return visit.page("import_by_a_clerk.html", clerks=clerks)


def _require_importer(visit: Visit) -> None:
    with visit.read() as tx:
        transfers.require_importer(tx)


@router.post("", dependencies=[Depends(_require_importer)])
def upload_register(visit: PostWithFile) -> Response:
    try:
        hold_upload(visit, LARGEST_MB)
    except Refusal as refusal:
        visit.refuse(refusal)
        return import_page(visit)
    return review_register(visit)


@router.post("/review")
def review_register(visit: Post) -> Response:
    _require_importer(visit)
    step = visit.form.values.get("step")
    if step == "history":
        visit.form.values["history_before"] = visit.form.values.get("offer")
    try:
        register = _register(visit)
        is_ready = not (visit.form.refused or any(column.options for column in register.columns))
        outcome, stored = _outcome(visit, register, storing=step == "store" and is_ready)
        if step == "mark":
            return marked_file(
                visit, outcome.faults, [column.heading for column in register.columns]
            )
    except Refusal as refusal:
        visit.refuse(refusal)
        return import_page(visit)
    return visit.page(
        "import.html",
        outcome=outcome,
        stored=stored,
        columns=register.columns,
        meanings=meanings(visit.rulebook),
        unanswered=_UNANSWERED,
    )


@router.get("/progress")
async def import_progress(visit: Anyone) -> tuple[int, int] | None:
    return _under_way.get(visit.csrf)


def _register(visit: Member) -> Register:
    """Remember the form's answers, and read the held file by all that the office has answered."""
    headings, by_position = _answers(visit, "heading", "column"), _answers(visit, "place", "column")
    companies = _answers(visit, "name", "stands-for")
    if headings or companies:
        with visit.write() as tx:
            transfers.remember_answers(tx, headings, companies)
    with visit.read() as tx:
        mapping = transfers.remembered_answers(tx).headings | by_position
    company = visit.form.values.get("company") or None
    with holding_a_large_body():
        read = partial(read_register, held_file(visit), visit.rulebook, mapping, company)
        register = read_apart(read, REGISTER_CAP)
    try:
        typed = parse(_History, {"history_before": visit.form.values.get("history_before")})
        return with_history_before(register, typed.history_before, visit.today)
    except BadInput as refusal:
        visit.refuse(refusal)
        return register


def _answers(visit: Member, question: str, answer: str) -> dict[str, str]:
    """Return the answers of one kind, apart from those that only repeat Mohlat's own guess."""
    values, found = visit.form.values, {}
    for name, asked in values.items():
        kind, _, number = name.rpartition("-")
        given = values.get(f"{answer}-{number}", _UNANSWERED)
        if kind == question and given not in (_UNANSWERED, values.get(f"guess-{answer}-{number}")):
            found[str(asked)] = str(given)
    return found


def _outcome(visit: Member, register: Register, *, storing: bool) -> tuple[ImportOutcome, bool]:
    """Preview or store the register, and say whether it is stored."""
    act = transfers.import_register if storing else transfers.preview_import
    transaction = visit.write() if storing else visit.read()
    try:
        with reading_at_length(), _progress(visit) as progress, transaction as tx:
            return act(tx, register, progress), storing
    except transfers.FaultyRegister as faulty:
        return faulty.outcome, False


@contextmanager
def _progress(visit: Member) -> Iterator[transfers.Progress]:
    try:
        yield lambda done, rows: _under_way.update({visit.csrf: (done, rows)})
    finally:
        _under_way.pop(visit.csrf, None)
