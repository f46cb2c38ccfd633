"""Connect to PostgreSQL so that every wait ends. This module needs the optional driver.

Nothing is kept in a session: no prepared statement, and no setting. So it all works through
PgBouncer in transaction mode.
"""

from typing import Any, cast

import psycopg
from sqlalchemy import URL, Connection, Engine, create_engine, event

ANSWER_SECONDS = 60.0
"""A statement's answer may take this long, apart from any wait for a lock."""
GREETING_SECONDS = 5
"""Connecting, or checking that a kept connection is alive, may take this long."""
IDLE_WRITER_SECONDS = 60
"""PostgreSQL frees the lock of a writer that is silent for this long, as one on a dead host is."""


class _Impatient(psycopg.Connection[Any]):
    """This connection hangs up on a server that has frozen, which no setting of libpq does."""

    answer_seconds: float | None = GREETING_SECONDS

    def wait(self, gen: Any, interval: float = 0.1, timeout: float | None = None) -> Any:
        try:
            return super().wait(gen, interval, timeout or self.answer_seconds)
        except psycopg.OperationalError:
            if self.info.transaction_status == psycopg.pq.TransactionStatus.ACTIVE:
                self.pgconn.finish()
            raise


def connect(address: URL, **options: Any) -> Engine:
    arguments = {
        "connect_timeout": GREETING_SECONDS,
        "client_encoding": "utf8",
        "prepare_threshold": None,
    }
    engine = create_engine(
        address.set(drivername="postgresql+psycopg"),
        connect_args=arguments,
        pool_pre_ping=True,  # so that a restart of PostgreSQL needs none of Mohlat
        **options,
    )
    event.listen(engine, "do_connect", _connect_impatiently)
    event.listen(engine, "checkin", _expect_a_quick_greeting)
    return engine


def begin(connection: Connection, lock_seconds: float, *, writing: bool) -> None:
    settings = [f"SET LOCAL lock_timeout = {max(1, round(lock_seconds * 1000))}"]  # 0 is no limit
    if writing:
        settings.append(f"SET LOCAL idle_in_transaction_session_timeout = '{IDLE_WRITER_SECONDS}s'")
    else:
        settings.append("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
    connection.exec_driver_sql("; ".join(settings))
    _driver(connection).answer_seconds = ANSWER_SECONDS + lock_seconds


def lift_time_limits(connection: Connection) -> None:
    connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 0")
    _driver(connection).answer_seconds = None


def _driver(connection: Connection) -> _Impatient:
    return cast(_Impatient, connection.connection.driver_connection)


def _connect_impatiently(
    _dialect: object, _record: object, arguments: list[Any], keywords: dict[str, Any]
) -> _Impatient:
    return _Impatient.connect(*arguments, **keywords)


def _expect_a_quick_greeting(driver: _Impatient | None, _record: object) -> None:
    if driver:
        driver.answer_seconds = GREETING_SECONDS
