"""This page shows what was sent, what failed, and the mail that was written to the folder."""

from urllib.parse import urlencode

from fastapi import APIRouter, Response
from fastapi.responses import HTMLResponse

from dashboard.request_context import Post, Visit
from language import Message, nothing_here
from notifications import MailFolder
from secretariat import outbox
from secretariat.fields import parse
from secretariat.onboarding import INVITATION_MAIL
from secretariat.outbox import read_heartbeat
from secretariat.overviews import exercise_titles, search_deliveries
from secretariat.users import ACCOUNT_MAIL, topic_names

router = APIRouter(prefix="/deliveries")

_AS_A_MAIL_PROGRAM_WOULD = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"


@router.get("")
def deliveries_page(visit: Visit) -> Response:
    filters = visit.query("status", "channel", "recipient")
    wanted = parse(outbox.DeliveryFilter, filters | visit.query("cursor"))
    with visit.read() as tx:
        page = search_deliveries(tx, wanted, visit.query("q").get("q"))
        return visit.page(
            "deliveries.html",
            page=page,
            titles=exercise_titles(tx, page.items),
            filters=urlencode(filters | visit.query("q")),
            counts=outbox.count_deliveries(tx),
            heartbeat=read_heartbeat(tx),
            folder=MailFolder(visit.store.home),
            kinds={
                "digest": Message("Daily digest"),
                INVITATION_MAIL: Message("Invitation"),
                ACCOUNT_MAIL: Message("A change to an account"),
                "ordered": Message("An ordered exercise"),
                "reminded": Message("A reminder from an office above"),
                **topic_names(),
            },
        )


@router.get("/{id}")
def mail_page(id: str, visit: Visit) -> Response:
    folder = MailFolder(visit.store.home)
    with visit.read() as tx:
        delivery = outbox.find_delivery(tx, id)
        if delivery.kind == INVITATION_MAIL or not folder.holds(delivery.id):  # its link is secret
            raise nothing_here()
    headers = {"Content-Security-Policy": _AS_A_MAIL_PROGRAM_WOULD}
    return HTMLResponse(folder.html(id), headers=headers)


@router.post("/{id}/replay")
def send_again(id: str, visit: Post) -> Response:
    return visit.attempt(
        lambda tx: outbox.send_again(tx, id), "/deliveries", lambda: deliveries_page(visit)
    )


@router.post("/replay")
def send_failed_again(visit: Post) -> Response:
    return visit.attempt(
        lambda tx: outbox.send_failed_again(tx, outbox.FailedDeliveries()),
        "/deliveries",
        lambda: deliveries_page(visit),
    )
