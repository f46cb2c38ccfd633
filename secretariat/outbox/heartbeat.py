"""A worker notes when it last ran, so that people notice when none does."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import select

from secretariat.storage import Transaction, tables

STALLED_AFTER = timedelta(minutes=15)

WorkerState = Literal["running", "stalled", "never_run"]


@dataclass(frozen=True)
class Heartbeat:
    state: WorkerState
    ran_at: datetime | None = None
    has_mail_server: bool = False


def record_heartbeat(tx: Transaction, *, has_mail_server: bool) -> None:
    tx.connection.execute(tables.pulse.delete())
    row = {"id": 1, "ran_at": tx.now, "has_mail_server": has_mail_server}
    tx.connection.execute(tables.pulse.insert(), row)


def read_heartbeat(tx: Transaction) -> Heartbeat:
    row = tx.connection.execute(select(tables.pulse)).first()
    if row is None:
        return Heartbeat("never_run")
    stalled = abs(tx.now - row.ran_at) > STALLED_AFTER  # a clock may have been ahead
    return Heartbeat("stalled" if stalled else "running", row.ran_at, row.has_mail_server)
