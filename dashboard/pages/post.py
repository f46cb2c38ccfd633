"""On this page a clerk records the day's post: many receipts, with one date."""

import re
from typing import Any

from fastapi import APIRouter, Response

from dashboard.forms import Filled
from dashboard.printouts import receipt_slip
from dashboard.request_context import Member, Post, Visit
from language import BadInput, Conflict, Message, Refusal, nothing_here
from secretariat import Transaction, exercises
from secretariat.fields import Date, Input, parse
from secretariat.overviews import Expected, expected_of, search_post
from web import print_apart, saved_as

router = APIRouter(prefix="/post")
MOST_AT_ONCE = 60  # with the rows that are only listed, their fields must fit in one form
_LONGEST_SEARCH = 500
_ID = re.compile("[0-9]{1,9}")
_RECEIPT = re.compile(r"([0-9]{1,9})\.([0-9]{1,9})")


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
    ids, typed = _ticked(form), str(form.values.get("q", "")).strip()[:_LONGEST_SEARCH]
    with visit.read() as tx:
        ticked = expected_of(tx, ids)
        matches, more = search_post(tx, typed)
    others = [expected for expected in matches if expected.dossier.id not in ids]
    if typed and len(matches) == 1 and not form.refused and len(ticked) < MOST_AT_ONCE:
        ticked, others, form.values["q"] = ticked + others, [], ""
    for expected in (*ticked, *others):
        row = _as_sent(expected)
        seen = f"f{expected.dossier.id}.version"
        has_changed = form.refused and form.values.get(seen) != row[seen]
        form.values = form.values | row if has_changed else row | form.values
    return visit.page(
        "post.html",
        form=form,
        ticked=ticked,
        others=others,
        more=more,
        nothing_matches=bool(typed and not matches),
        recorded=_recorded(visit),
    )


def _as_sent(expected: Expected) -> dict[str, Any]:
    row, dispatch = f"f{expected.dossier.id}", expected.dispatch
    return {
        f"{row}.version": str(expected.dossier.last_change),
        f"{row}.letter_no": dispatch.letter_no if dispatch else None,
        f"{row}.documents": expected.likely_documents,
    }


def _record(tx: Transaction, form: Filled) -> str:
    """Record every ticked receipt or else none, and name each one that is refused."""
    ids, day = _ticked(form), parse(Delivered, {"on": form.values.get("on")}).on
    if not ids:
        raise BadInput("missing_field", Message("Tick each file that has come."))
    if len(ids) > MOST_AT_ONCE:
        message = Message(
            "At most {count} {count:receipt is|receipts are} recorded at once.", count=MOST_AT_ONCE
        )
        raise BadInput("too_many", message)
    receipts = []
    for id in ids:
        dossier = exercises.open_dossier(tx, id)
        plan, company = dossier.exercise.plan, dossier.company
        title = Message("{title} ({company})", title=plan.title, company=company.name)
        row = {name: form.values.get(f"f{id}.{name}") for name in ("stage", "letter_no", "version")}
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


def _ticked(form: Filled) -> list[int]:
    ids = [int(id) for id in form.values.get("files", ()) if _ID.fullmatch(id)]
    return list(dict.fromkeys(ids))[: 2 * MOST_AT_ONCE]


def _recorded(visit: Member) -> list[tuple[int, int]]:
    """Read the receipts that the address names, each as its file's id and its entry's number."""
    named = _RECEIPT.findall(visit.query("recorded").get("recorded", ""))
    return [(int(id), int(number)) for id, number in named[:MOST_AT_ONCE]]
