"""Write an iCalendar feed of whole days."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from datetime import date, datetime, timedelta

from icalendar import Calendar, Event, Timezone

MEDIA_TYPE = "text/calendar; charset=utf-8"


@dataclass(frozen=True)
class DayEntry:
    uid: str
    """It stays the same when the day moves, so a calendar program moves its entry."""
    sequence: int
    day: date
    summary: str
    description: str
    url: str


def write_feed(name: str, entries: Iterable[DayEntry], now: datetime) -> bytes:
    calendar = Calendar()
    for field, value in {"prodid": "-//Mohlat//EN", "version": "2.0", "x-wr-calname": name}.items():
        calendar.add(field, value)
    for entry in entries:
        event, fields = Event(), asdict(entry)
        day = fields.pop("day")
        fields |= {"dtstart": day, "dtend": day + timedelta(days=1), "dtstamp": now}
        for field, content in (fields | {"transp": "TRANSPARENT"}).items():
            event.add(field, content)
        calendar.add_component(event)
    if not calendar.subcomponents:  # RFC 5545 requires one, and a time zone shows nothing
        calendar.add_component(Timezone.from_tzid("UTC"))
    return bytes(calendar.to_ical())
