from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from api.calls import Call, Post
from api.views.base import Page, page_of
from api.views.directory import User
from api.views.notifications import CalendarFeed, Delivery
from secretariat import calendar_feeds, outbox, readers
from secretariat.fields import Input
from web import LimitedRoute, feed_address

router = APIRouter(tags=["Notifications"], route_class=LimitedRoute)


@router.put("/me/notifications")
def choose_topics(preferences: readers.Preferences, call: Call) -> User:
    """Silence some topics. The overdue files of the caller's own office are always sent."""
    with call.write() as tx:
        return User.of(readers.choose_topics(tx, preferences))


@router.post("/me/calendar-feed", status_code=201, response_model=CalendarFeed)
def issue_calendar_feed(request: Request, call: Post) -> Response:
    """A secret iCalendar address, shown once. The one before it stops working."""
    return call.once(
        Input(), lambda tx: CalendarFeed(url=feed_address(request, calendar_feeds.issue_feed(tx)))
    )


@router.delete("/users/{username}/calendar-feed", status_code=204)
def revoke_calendar_feed(username: str, call: Call) -> None:
    """By the user, or by an admin."""
    with call.write() as tx:
        calendar_feeds.revoke_feed(tx, username)


@router.get("/deliveries")
def list_deliveries(
    filter: Annotated[outbox.DeliveryFilter, Query()], call: Call
) -> Page[Delivery]:
    """Newest first, for 90 days. An admin sees their offices', and anyone else their own mail."""
    with call.read() as tx:
        return page_of(outbox.list_deliveries(tx, filter), Delivery.of)


@router.post("/deliveries/{id}/replay", status_code=201, response_model=Delivery)
def replay_delivery(id: str, call: Post) -> Response:
    """Send it again under the same id. By an admin."""
    return call.once(Input(), lambda tx: Delivery.of(outbox.send_again(tx, id)))
