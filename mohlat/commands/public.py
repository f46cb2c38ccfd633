"""The commands that need no store take their rulebook, calendar and day from here."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime
from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from calendars import Calendar, published_holidays, read_weekend
from formats.encodings import decode
from language import Unavailable
from mohlat.commands.opening import opened_store
from workflow import Rulebook, packaged_names, packaged_source, whole_source

Weekend = Annotated[
    str | None, typer.Option(help="The days off, such as fri.", show_default="thu,fri")
]


RulebookName = Annotated[str, typer.Option("--rulebook", help="See `mohlat rulebook list`.")]


def source_of(rulebook: str) -> str:
    """Return the TOML of a file, of a packaged rulebook, or else of one in the store."""
    if rulebook.endswith(".toml"):
        if not Path(rulebook).is_file():
            raise typer.BadParameter(f"There is no file {rulebook}.")
        return file_source(Path(rulebook))
    stored = {} if rulebook in packaged_names() else stored_sources()
    return stored.get(rulebook) or packaged_source(rulebook)


def file_source(file: Path) -> str:
    return whole_source(decode(file.read_bytes()).replace("\r\n", "\n"))


def stored_sources() -> dict[str, str]:
    with suppress(Unavailable), opened_store(quiet=True) as store, store.read() as tx:
        return tx.reference_data.sources
    return {}


@cache
def public_calendar(rulebook: Rulebook, weekend: str | None) -> Calendar:
    rules = rulebook.calendar
    days = rules.weekend if weekend is None else re.split("[,،]", weekend)
    return Calendar(published_holidays(rules.country), read_weekend(days))


def today_in(rulebook: Rulebook) -> date:
    return rulebook.calendar.day_of(datetime.now(UTC))
