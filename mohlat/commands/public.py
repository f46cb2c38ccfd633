"""What the commands that need no store go by: the public calendar, and the clock."""

import re
from datetime import UTC, date, datetime
from typing import Annotated

import typer

from calendars import Calendar, published_holidays, read_weekend
from workflow import Rulebook

Weekend = Annotated[
    str | None, typer.Option(help="The days off, such as fri.", show_default="thu,fri")
]


def public_calendar(rulebook: Rulebook, weekend: str | None) -> Calendar:
    rules = rulebook.calendar
    days = rules.weekend if weekend is None else re.split("[,،]", weekend)
    return Calendar(published_holidays(rules.country), read_weekend(days))


def today_in(rulebook: Rulebook) -> date:
    return rulebook.calendar.day_of(datetime.now(UTC))
