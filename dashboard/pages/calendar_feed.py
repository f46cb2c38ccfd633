"""Serve the iCalendar feed. A calendar program cannot sign in, so the address is the secret."""

from fastapi import APIRouter, Request, Response

from formats import ical
from language import Message
from secretariat import Store, reminders
from web import base_url

router = APIRouter()


@router.get("/feeds/{secret}.ics")
def calendar_feed(secret: str, request: Request) -> Response:
    store: Store = request.app.state.store
    with store.read() as tx:
        user = reminders.subscriber(tx, secret)
    installation, base = store.key.seal("calendar")[:16], base_url(request)
    with store.read(user) as tx:
        language = tx.rulebook.dialect(user.language)
        entries = [
            ical.DayEntry(
                f"{found.exercise}-{found.key}@{installation}.mohlat",
                found.version,
                found.day,
                found.summary.text(language),
                found.details.text(language),
                f"{base}/exercises/{found.exercise}",
            )
            for found in reminders.engagements(tx)
        ]
    feed = ical.write_feed(Message("Mohlat").text(language), entries, tx.now)
    return Response(feed, media_type=ical.MEDIA_TYPE)
