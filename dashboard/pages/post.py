"""On this page a clerk records the day's post: many receipts, with one date."""

import re
from typing import Any

from fastapi import APIRouter, Response

from dashboard.forms import Filled
from dashboard.printouts import receipt_slip
from dashboard.request_context import Member, Post, Visit
from language import BadInput, Conflict, Message, Refusal, nothing_here
from secretariat import Transaction, exercises
from secretariat.fields import Date, Input, Line, Number, parse
from secretariat.overviews import Expected, expected_of, search_post
from web import print_apart, saved_as

router = APIRouter(prefix="/post")
MOST_AT_ONCE = 60  # with the rows that are only listed, their fields must fit in one form
_RECEIPT = re.compile(r"([0-9]{1,9})\.([0-9]{1,9})")


class Picked(Input):
    files: tuple[Number, ...] = ()
    q: Line | None = None


class Delivered(Input):
    on: Date


@router.get("")
def post_page(visit: Visit) -> Response:
    files = visit.request.query_params.getlist("file")
    return _page(visit, Filled("post", {"on": visit.today, "files": files, **visit.query("q")}))


@router.post("")
def record_post(visit: Post) -> Response:
    if "record" not in visit.form.values:
        return _page(visit, visit.form)
    return visit.attempt(
        lambda tx: _record(tx, visit.form), "/post?recorded={}", lambda: _page(visit, visit.form)
    )


@router.get("/slips.pdf")
def print_slips(visit: Visit) -> Response:
    with visit.read() as tx:
        slips = [receipt_slip(tx, id, number, visit.language) for id, number in _recorded(visit)]
    if not slips:
        raise nothing_here()
    return saved_as("receipts.pdf", "application/pdf", print_apart(*slips))


def _page(visit: Member, form: Filled) -> Response:
    """List the ticked files, and then those that match. A search with one match ticks it."""
    picked = _picked(form)
    with visit.read() as tx:
        ticked = expected_of(tx, picked.files)
        matches, more = search_post(tx, picked.q)
    others = [expected for expected in matches if expected.dossier.id not in picked.files]
    if picked.q and len(matches) == 1 and not form.refused and len(ticked) < MOST_AT_ONCE:
        ticked, others, form.values["q"] = ticked + others, [], ""
    for expected in (*ticked, *others):
        form.values = _as_sent(expected) | form.values
    return visit.page(
        "post.html",
        form=form,
        ticked=ticked,
        others=others,
        more=more,
        nothing_matches=bool(picked.q and not matches),
        recorded=_recorded(visit),
    )


def _as_sent(expected: Expected) -> dict[str, Any]:
    row, dispatch = f"f{expected.dossier.id}", expected.dispatch
    return {
        f"{row}.letter_no": dispatch.letter_no if dispatch else None,
        f"{row}.documents": expected.likely_documents,
    }


def _record(tx: Transaction, form: Filled) -> str:
    """Record every ticked receipt or else none, and name each one that is refused."""
    ids, day = _picked(form).files, parse(Delivered, {"on": form.values.get("on")}).on
    if not ids:
        raise BadInput("missing_field", Message("Tick each file that has come."))
    receipts = []
    for id in ids:
        title = exercises.open_dossier(tx, id).exercise.plan.title
        row = {name: form.values.get(f"f{id}.{name}") for name in ("stage", "letter_no")}
        row["documents"] = form.values.get(f"f{id}.documents", [])
        try:
            if not row["documents"]:
                raise BadInput("missing_field", Message("Tick what came."))
            receipt = exercises.parse_event({"action": "receive", "on": day, **row})
            receipts.append(f"{id}.{exercises.record_event(tx, id, receipt).version}")
        except Refusal as refusal:
            form.general.append(Message("{field}: {fault}", field=title, fault=refusal.message))
    if form.general:
        raise Conflict("wrong_state", Message("Mend or untick these, and record the post again."))
    return "-".join(receipts)


def _picked(form: Filled) -> Picked:
    picked = parse(Picked, {name: form.values.get(name) for name in ("files", "q")})
    if len(picked.files) > MOST_AT_ONCE:
        message = Message("Record at most {count} receipts at once.", count=MOST_AT_ONCE)
        raise BadInput("too_many", message)
    return Picked(files=tuple(dict.fromkeys(picked.files)), q=picked.q)


def _recorded(visit: Member) -> list[tuple[int, int]]:
    """Read the receipts that the address names, each as its file's id and its entry's number."""
    named = _RECEIPT.findall(visit.query("recorded").get("recorded", ""))
    return [(int(id), int(number)) for id, number in named[:MOST_AT_ONCE]]
