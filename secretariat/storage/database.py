"""These connections and transactions behave alike on SQLite and on PostgreSQL."""

import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from threading import Lock

from sqlalchemy import URL, Connection, Engine, TextClause, create_engine, event, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError, OperationalError
from sqlalchemy.exc import TimeoutError as NoFreeConnection

from language import BadInput, DiskFull, Message, Unavailable
from secretariat.storage.prepared import write

_PATIENCE_SECONDS = 30
_BEGIN_READING = text("BEGIN")
_ONE_SNAPSHOT = text("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
# A deferred transaction that reads first would fail at once on meeting another writer.
_BEGIN_WRITING = text("BEGIN IMMEDIATE")
_DISK_FULL = ("SQLITE_FULL", "53100")


class Database:
    def __init__(self, url: str | Path) -> None:
        """`url` is an SQLAlchemy URL, or the path of an SQLite file."""
        self._engine = _engine(url)
        self.is_sqlite = self._engine.dialect.name == "sqlite"
        # SQLite's own wait is a sleeping poll, so this process's writers queue here instead.
        self._writers = Lock()
        self._kept: Connection | None = None
        """Writers keep one connection to SQLite, so that its pages and statements stay warm."""

    @property
    def absent(self) -> bool:
        """Say whether the SQLite file is absent. Connecting would then make an empty one."""
        return self.is_sqlite and not Path(self._engine.url.database or "").is_file()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Give one consistent view, which holds up no writer."""
        with _as_refusals(), self._engine.connect() as connection:
            _begin(connection, _BEGIN_READING if self.is_sqlite else _ONE_SNAPSHOT)
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Commit when the block ends, unless it raises."""
        with self._writers, _as_refusals(), self._writer() as connection:
            try:
                _begin(connection, _BEGIN_WRITING if self.is_sqlite else None)
                yield connection
                connection.commit()
            except BaseException:
                self._kept = None
                connection.close()  # which rolls back
                raise

    def _writer(self) -> AbstractContextManager[Connection]:
        if not self.is_sqlite:
            return self._engine.connect()
        self._kept = self._kept or self._engine.connect()
        return nullcontext(self._kept)

    def close(self) -> None:
        if self._kept:
            self._kept.close()
            self._kept = None
        self._engine.dispose()


@contextmanager
def _as_refusals() -> Iterator[None]:
    try:
        yield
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


def _begin(connection: Connection, statement: TextClause | None) -> None:
    connection.begin()  # SQLAlchemy would not commit what only prepared statements have done
    if statement is not None:
        write(connection, statement, [{}])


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
