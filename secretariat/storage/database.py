"""These connections and transactions behave alike on SQLite and on PostgreSQL."""

import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import partial
from math import inf
from pathlib import Path
from time import monotonic
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from language import BadInput, Busy, Message, Unavailable
from secretariat.storage.database_errors import UNAVAILABLE, as_refusals
from secretariat.storage.prepared import write
from secretariat.storage.private_files import FILE_MODE
from secretariat.storage.turns import Turns

_READERS_PATIENCE_SECONDS = 5
_ENGINE_OPTIONS: dict[str, Any] = {
    "max_overflow": 35,
    "pool_timeout": 20,
    "hide_parameters": True,  # from the log
}
_BEGIN_READING = text("BEGIN")
# A deferred transaction that reads first would fail at once on meeting another writer.
_BEGIN_WRITING = text("BEGIN IMMEDIATE")
_WRITE_NOTHING = text("UPDATE ledger SET id = id WHERE id IS NULL")


class Database:
    patience_seconds = 20.0
    """A writer waits this long for its turn, in this process and in the database together."""

    def __init__(self, url: str | Path) -> None:
        """`url` is an SQLAlchemy URL, or the path of an SQLite file."""
        self._engine = _engine(url)
        self.is_sqlite = self._engine.dialect.name == "sqlite"
        self.file = Path(self._engine.url.database or "") if self.is_sqlite else None
        # SQLite's own wait is a sleeping poll, so this process's writers queue here instead.
        self._writers = Turns(at_once=1, waiting=200, code=UNAVAILABLE)
        self._kept: Connection | None = None
        """Writers keep one connection to SQLite, so that its pages and statements stay warm."""

    @property
    def name(self) -> str:
        """Name the database for its operator, with no password."""
        if self.file:
            return f"SQLite {self.file}"
        url = self._engine.url
        place = URL.create("postgresql", url.username, None, url.host, url.port, url.database)
        return f"PostgreSQL {place}"

    @property
    def absent(self) -> bool:
        """Say whether the SQLite file is absent. Connecting would then make an empty one."""
        return self.file is not None and not self.file.is_file()

    def prepare(self) -> None:
        """Make the database ready for a new store, or refuse one that cannot hold Persian."""
        if self.file and self.absent:
            self.file.touch(FILE_MODE)  # SQLite gives its other files the mode of this one
        self.require_utf8()

    def require_utf8(self) -> None:
        query = "PRAGMA encoding" if self.is_sqlite else "SHOW server_encoding"
        with self.reading() as connection:
            encoding = connection.exec_driver_sql(query).scalar_one()
        if encoding not in ("UTF-8", "UTF8"):
            message = Message(
                "The database's encoding is {encoding}. Create one with ENCODING 'UTF8'.",
                encoding=encoding,
            )
            raise Unavailable("database_encoding", message)

    def require_writable(self) -> None:
        """Refuse a database that would take no write. This does not wait for another writer."""
        with suppress(Busy), self.writing(wait=False) as connection:
            connection.execute(_WRITE_NOTHING)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Give one consistent view, which holds up no writer."""
        with as_refusals(), _closed_quietly(self._engine.connect()) as connection:
            self._begin(connection, _READERS_PATIENCE_SECONDS, writing=False)
            yield connection

    @contextmanager
    def salvaging(self) -> Iterator[Connection]:
        """Read as `reading` does, even text that is no longer UTF-8, which SQLite can hold."""
        with self.reading() as connection:
            if not self.is_sqlite:
                yield connection
                return
            driver: Any = connection.connection.driver_connection
            driver.text_factory = partial(str, encoding="utf-8", errors="replace")
            try:
                yield connection
            finally:
                driver.text_factory = str

    @contextmanager
    def writing(self, *, wait: bool = True, at_most: float = inf) -> Iterator[Connection]:
        """Commit when the block ends, unless it raises. If the turn does not come, raise `Busy`."""
        patience = min(self.patience_seconds, at_most) if wait else 0
        deadline = monotonic() + patience
        with self._writers.take(patience), as_refusals(), self._writer() as connection:
            try:
                self._begin(connection, max(0, deadline - monotonic()), writing=True)
                yield connection
                connection.commit()
            except BaseException:
                self._kept = None
                _close(connection)  # which rolls back
                raise

    def lift_time_limits(self, connection: Connection) -> None:
        """Let a transaction take as long as it needs, as one that rewrites whole tables must."""
        if not self.is_sqlite:
            from secretariat.storage import postgresql

            postgresql.lift_time_limits(connection)

    def close(self) -> None:
        if self._kept:
            self._kept.close()
            self._kept = None
        self._engine.dispose()

    def _writer(self) -> AbstractContextManager[Connection]:
        if not self.is_sqlite:
            return self._engine.connect()
        self._kept = self._kept or self._engine.connect()
        return nullcontext(self._kept)

    def _begin(self, connection: Connection, lock_seconds: float, *, writing: bool) -> None:
        connection.begin()  # SQLAlchemy would not commit what only prepared statements have done
        if self.is_sqlite:
            driver: Any = connection.connection.driver_connection
            driver.execute(f"PRAGMA busy_timeout = {round(lock_seconds, 1) * 1000:.0f}")
            write(connection, _BEGIN_WRITING if writing else _BEGIN_READING, [{}])
        else:
            from secretariat.storage import postgresql

            postgresql.begin(connection, lock_seconds, writing=writing)


@contextmanager
def _closed_quietly(connection: Connection) -> Iterator[Connection]:
    try:
        yield connection
    finally:
        _close(connection)


def _close(connection: Connection) -> None:
    """A dead connection cannot roll back, and that error would hide the one that matters."""
    with suppress(DBAPIError):
        connection.rollback()
    connection.close()


def _engine(url: str | Path) -> Engine:
    address = URL.create("sqlite", database=str(url)) if isinstance(url, Path) else _parsed(url)
    if address.get_backend_name() == "sqlite":
        # With no isolation level the driver begins nothing by itself.
        engine = create_engine(address, connect_args={"isolation_level": None}, **_ENGINE_OPTIONS)
        event.listen(engine, "connect", _make_durable)
        return engine
    try:
        from secretariat.storage import postgresql
    except ImportError:
        message = Message("PostgreSQL needs its driver: install Mohlat with [postgresql].")
        raise Unavailable("no_driver", message) from None
    return postgresql.connect(address, **_ENGINE_OPTIONS)


def _parsed(url: str) -> URL:
    try:
        address = make_url(url)
    except (ArgumentError, ValueError):
        address = URL.create("unreadable")
    backend = address.get_backend_name()
    in_a_file = backend == "sqlite" and address.database not in (None, "", ":memory:")
    if not (in_a_file or backend in ("postgresql", "postgres")):
        message = Message("The database URL must be sqlite:///FILE or postgresql://HOST/NAME.")
        raise BadInput("bad_database_url", message)
    if not in_a_file and "@" in f"{address.host}{address.database}":
        # An error about that host would print the rest of the password.
        message = Message("In the database URL, write each @ of the password as %40.")
        raise BadInput("bad_database_url", message)
    return address


def _make_durable(connection: sqlite3.Connection, _record: object) -> None:
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")
