"""On this page an admin adds and ends webhooks."""

from fastapi import APIRouter, Response

from dashboard.request_context import Member, Post, Visit
from language import Refusal
from secretariat import outbox
from secretariat.fields import parse

router = APIRouter(prefix="/webhooks")


@router.get("")
def webhooks_page(visit: Visit) -> Response:
    return _page(visit, secret=None)


@router.post("")
def add_webhook(visit: Post) -> Response:
    """Answer with a page and not with a redirect, since the secret is shown only once."""
    try:
        with visit.write() as tx:
            _, secret = outbox.add_webhook(tx, parse(outbox.NewWebhook, visit.form.data()))
    except Refusal as refusal:
        visit.refuse(refusal)
        return webhooks_page(visit)
    visit.form.values.clear()
    return _page(visit, secret)


@router.post("/{id}/end")
def end_webhook(id: int, visit: Post) -> Response:
    return visit.attempt(
        lambda tx: outbox.end_webhook(tx, id), "/webhooks", lambda: webhooks_page(visit)
    )


def _page(visit: Member, secret: str | None) -> Response:
    with visit.read() as tx:
        return visit.page("webhooks.html", webhooks=outbox.list_webhooks(tx), secret=secret)
