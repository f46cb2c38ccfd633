"""On these pages an office orders one exercise from many companies, and follows them."""

from collections import Counter, defaultdict

from fastapi import APIRouter, Response

from dashboard.plans import proposal_in
from dashboard.request_context import Post, Visit
from language import BadInput, Conflict, Message, Sentences
from secretariat import Organisation, Transaction, exercises
from secretariat.exercises import OVERDUE_FLAGS, NewOrder
from secretariat.fields import parse
from secretariat.paging import Paging
from workflow import Action, Event, states

router = APIRouter(prefix="/orders")


@router.get("")
def orders_page(visit: Visit) -> Response:
    with visit.read() as tx:
        page = exercises.list_orders(tx, parse(Paging, visit.query("cursor") | {"limit": 10}))
    under: dict[str, list[Organisation]] = defaultdict(list)
    for company in visit.companies:
        if company.parent and not company.retired_on:
            under[company.parent].append(company)
    return visit.page("orders.html", page=page, under=under)


@router.post("")
def place_order(visit: Post) -> Response:
    def place(tx: Transaction) -> int:
        if not visit.form.values.get("organisations"):
            message = Message("Tick at least one company.")
            raise BadInput("missing_field", message, field="organisations")
        data = proposal_in(visit)
        is_meant = data.pop("though_late", None)
        placed = exercises.place_order(tx, parse(NewOrder, data))
        flags = (flag for dossier in placed.dossiers for flag in dossier.assessment.flags)
        if not is_meant and (late := next((f for f in flags if f.code in OVERDUE_FLAGS), None)):
            warning = Message("With that date, a company's file would be overdue at once.")
            visit.form.values["though_late"] = ""
            raise Conflict("too_soon", Sentences(warning, late.message), field="though_late")
        return placed.id

    return visit.attempt(place, "/orders/{}", lambda: orders_page(visit))


@router.get("/{id}")
def order_page(id: int, visit: Visit) -> Response:
    with visit.read() as tx:
        progress = exercises.open_order(tx, id)
        cancelling = Event(Action.CANCEL, tx.today)
        running = progress.not_yet_held
        may_cancel = bool(running) and exercises.is_possible(tx, running[0], cancelling)
    labels = states.state_labels(visit.rulebook)
    in_order = {state: index for index, state in enumerate(labels)}
    least_far_first = sorted(progress.dossiers, key=lambda d: in_order.get(d.exercise.state, 0))
    return visit.page(
        "order.html",
        progress=progress,
        dossiers=least_far_first,
        counts=Counter(
            states.state_labels(d.rulebook)[d.exercise.state].text(visit.language)
            for d in least_far_first
        ),
        may_cancel=may_cancel,
    )


@router.post("/{id}/cancel")
def cancel_order(id: int, visit: Post) -> Response:
    reason = visit.form.values.get("reason", "")
    return visit.attempt(
        lambda tx: exercises.cancel_order(tx, id, reason),
        f"/orders/{id}",
        lambda: order_page(id, visit),
    )
