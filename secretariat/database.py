"""Connections and transactions that behave alike on SQLite and PostgreSQL."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError, OperationalError
from sqlalchemy.exc import TimeoutError as NoFreeConnection

from language import BadInput, DiskFull, Message, Unavailable

_PATIENCE_SECONDS = 30
_DISK_FULL = ("SQLITE_FULL", "53100")


class Database:
    def __init__(self, url: str | Path) -> None:
        """`url` is an SQLAlchemy URL, or the path of an SQLite file."""
        self._engine = _engine(url)
        self.is_sqlite = self._engine.dialect.name == "sqlite"
        # SQLite's own wait is a sleeping poll, so this process's writers queue here instead.
        self._writers = Lock()

    @property
    def absent(self) -> bool:
        """There is no SQLite file, and connecting would make an empty one."""
        return self.is_sqlite and not Path(self._engine.url.database or "").is_file()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """One consistent view, which holds up no writer."""
        with self._connection() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Commits when the block ends, unless it raises."""
        with self._writers, self._connection() as connection:
            if self.is_sqlite:
                # A deferred transaction that reads first fails at once on meeting another writer.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection
            connection.commit()

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        try:
            with self._engine.connect() as connection:
                yield connection
        except NoFreeConnection as error:
            raise _unavailable() from error
        except DBAPIError as error:
            codes = (getattr(error.orig, name, None) for name in ("sqlite_errorname", "sqlstate"))
            if any(code in _DISK_FULL for code in codes):
                raise DiskFull from error.orig
            damaged = type(error.orig) is sqlite3.DatabaseError
            if not (isinstance(error, OperationalError) or error.connection_invalidated or damaged):
                raise
            raise _unavailable() from error.orig


def _unavailable() -> Unavailable:
    return Unavailable("database_unavailable", Message("The database cannot be used just now."))


def _engine(url: str | Path) -> Engine:
    address = URL.create("sqlite", database=str(url)) if isinstance(url, Path) else _parsed(url)
    if address.get_backend_name() == "sqlite":
        # With no isolation level the driver begins nothing by itself.
        arguments = {"isolation_level": None, "timeout": _PATIENCE_SECONDS}
        engine = create_engine(
            address, connect_args=arguments, max_overflow=-1, hide_parameters=True
        )
        event.listen(engine, "connect", _make_durable)
        return engine
    try:
        return create_engine(
            address.set(drivername="postgresql+psycopg"),
            connect_args={"connect_timeout": 10},
            pool_pre_ping=True,  # so that a restart of PostgreSQL needs none of Mohlat
            hide_parameters=True,  # from the log
        )
    except ImportError:
        message = Message("PostgreSQL needs its driver: install Mohlat with [postgresql].")
        raise Unavailable("no_driver", message) from None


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
    return address


def _make_durable(connection: sqlite3.Connection, _record: object) -> None:
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")
