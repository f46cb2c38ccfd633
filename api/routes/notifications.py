"""These routes serve the event feed, webhooks, mail deliveries and calendar feeds."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from api.dependencies import AuthenticatedRoute, Call, IdempotentCall
from api.views.base import Page, page_of
from api.views.directory import User
from api.views.notifications import (
    CalendarFeed,
    Delivery,
    FeedPage,
    IssuedWebhook,
    Replayed,
    Webhook,
)
from secretariat import outbox, reminders, users
from secretariat.fields import Input
from secretariat.paging import Paging
from web import feed_address

router = APIRouter(tags=["Notifications"], route_class=AuthenticatedRoute)


@router.put("/me/notifications")
def choose_topics(preferences: users.Preferences, call: Call) -> User:
    """Silence some topics. The overdue files of the caller's own office are always sent."""
    with call.write() as tx:
        return User.of(users.choose_topics(tx, preferences))


@router.post("/me/calendar-feed", status_code=201, response_model=CalendarFeed)
def issue_calendar_feed(request: Request, call: IdempotentCall) -> Response:
    """Issue a secret iCalendar address, which is shown once. The one before it stops working."""
    return call.once(
        Input(), lambda tx: CalendarFeed(url=feed_address(request, reminders.issue_feed(tx)))
    )


@router.delete("/users/{username}/calendar-feed", status_code=204)
def revoke_calendar_feed(username: str, call: Call) -> None:
    """End a user's calendar feed. The user or an admin may do this."""
    with call.write() as tx:
        reminders.revoke_feed(tx, username)


@router.get("/deliveries")
def list_deliveries(
    filter: Annotated[outbox.DeliveryFilter, Query()], call: Call
) -> Page[Delivery]:
    """List the deliveries of the last 90 days, newest first.

    An admin sees those of their offices, and anyone else their own mail.
    """
    with call.read() as tx:
        return page_of(outbox.list_deliveries(tx, filter), Delivery.of)


@router.post("/deliveries/replay", status_code=201, response_model=Replayed)
def replay_failed_deliveries(
    call: IdempotentCall, which: outbox.FailedDeliveries | None = None
) -> Response:
    """Send every failed delivery of the calling admin's offices again."""
    failed = which or outbox.FailedDeliveries()
    return call.once(failed, lambda tx: Replayed(count=outbox.send_failed_again(tx, failed)))


@router.post("/deliveries/{id}/replay", status_code=201, response_model=Delivery)
def replay_delivery(id: str, call: IdempotentCall) -> Response:
    """Send a delivery again under the same id. Only an admin may."""
    return call.once(Input(), lambda tx: Delivery.of(outbox.send_again(tx, id)))


@router.post("/webhooks", status_code=201, response_model=IssuedWebhook)
def add_webhook(new: outbox.NewWebhook, call: IdempotentCall) -> Response:
    """Add a webhook, which gets each item of `GET /events`.

    Only an admin may, and only to a host on the operator's list.
    """
    return call.once(new, lambda tx: IssuedWebhook.issued(*outbox.add_webhook(tx, new)))


@router.get("/webhooks")
def list_webhooks(paging: Annotated[Paging, Query()], call: Call) -> Page[Webhook]:
    """List the webhooks of the calling admin's offices."""
    with call.read() as tx:
        return page_of(paging.of_recorded(outbox.list_webhooks(tx)), Webhook.of)


@router.delete("/webhooks/{id}", status_code=204)
def end_webhook(id: int, call: Call) -> None:
    """End a webhook. What still waits for it is dropped."""
    with call.write() as tx:
        outbox.end_webhook(tx, id)


@router.get("/events")
def read_events(paging: Annotated[Paging, Query()], call: Call) -> FeedPage:
    """List the events of the exercises that the caller sees, in order.

    Keep `next`, and ask again.
    """
    with call.read() as tx:
        return FeedPage.copied(outbox.read_feed(tx, paging))
