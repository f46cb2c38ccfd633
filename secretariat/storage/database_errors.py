"""Turn the errors of either database into refusals that name the cause."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import DBAPIError, OperationalError
from sqlalchemy.exc import TimeoutError as NoFreeConnection

from language import Busy, DiskFull, Message, Refusal, Unavailable

UNAVAILABLE = "database_unavailable"

# These are the beginnings of SQLite's names and of PostgreSQL's SQLSTATE codes.
_DISK_FULL = ("SQLITE_FULL", "53100")
_LOCKED = ("SQLITE_BUSY", "55P03")
_READ_ONLY = ("SQLITE_READONLY", "25006")
_NOT_PERMITTED = ("42501", "3F000")
_ENDED_AS_IDLE = "25P03"


@contextmanager
def as_refusals() -> Iterator[None]:
    try:
        yield
    except NoFreeConnection as error:
        raise Busy(UNAVAILABLE) from error
    except DBAPIError as error:
        if refusal := _refusal(error):
            raise refusal from error.orig
        raise


def _refusal(error: DBAPIError) -> Refusal | None:
    """Return None for an error that is a fault of Mohlat's own."""
    cause = error.orig
    code = getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None) or ""
    if code.startswith(_DISK_FULL):
        return DiskFull()
    if code.startswith(_LOCKED):
        return Busy(UNAVAILABLE)
    if code.startswith(_READ_ONLY):
        message = Message("The database is read-only. Make it writable, or connect to its primary.")
        return Unavailable("database_read_only", message)
    if code.startswith(_NOT_PERMITTED):
        message = Message(
            "Mohlat's database user may not create or change its tables. "
            "Make that user the owner of the database and of its tables."
        )
        return Unavailable("database_forbidden", message)
    is_damaged = type(cause) is sqlite3.DatabaseError
    is_cut_off = error.connection_invalidated or code == _ENDED_AS_IDLE
    if isinstance(error, OperationalError) or is_damaged or is_cut_off:
        return Unavailable(UNAVAILABLE, Message("The database cannot be used just now."))
    return None
