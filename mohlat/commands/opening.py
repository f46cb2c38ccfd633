"""Every command finds its store here, and says which database that is."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from typing import TYPE_CHECKING

from language import Label, Unavailable

if TYPE_CHECKING:
    from mohlat.settings import Settings
    from secretariat import Store

_NOTE = "database.txt"


@contextmanager
def configured_store(settings: "Settings | None" = None) -> Iterator["Store"]:
    """Give the store of the settings, which may not exist yet."""
    from mohlat.settings import read_settings

    settings = settings or read_settings()
    with closing(settings.store()) as store:
        note = store.home / _NOTE
        if settings.database_url is None and note.is_file():
            cause = (
                f"This folder's database is {note.read_text('utf-8').strip()}, but "
                "MOHLAT_DATABASE_URL is not set. Put it in the settings file. "
                f"To use SQLite here, delete {note}."
            )
            raise Unavailable("database_not_named", Label.as_typed(cause))
        yield store


@contextmanager
def opened_store(settings: "Settings | None" = None, *, quiet: bool = False) -> Iterator["Store"]:
    from secretariat import open_store

    with configured_store(settings) as store:
        if not quiet:
            name_database(store)
        open_store(store)
        yield store


def name_database(store: "Store") -> None:
    print(f"Database: {store.database.name}", file=sys.stderr)


def note_database(store: "Store") -> None:
    """Keep a command that lacks the settings from falling back on a stale SQLite file."""
    if not store.database.is_sqlite:
        with suppress(OSError):
            (store.home / _NOTE).write_text(f"{store.database.name}\n", "utf-8")
