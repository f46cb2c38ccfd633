"""A delivery is queued in the transaction that caused it, and only once for its key.

A worker claims one for a while, sends it, and only then marks it sent. If the worker dies between
the two, the claim runs out and another sends it again under the same id.
"""

import json
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import islice
from typing import Any, Literal

from sqlalchemy import ColumnElement, Row, func, or_, select
from sqlalchemy.dialects import postgresql, sqlite

from language import Conflict, Message, nothing_here
from secretariat.access import permissions, require_admin, scope
from secretariat.fields import Input, Word
from secretariat.paging import BY_INSTANT, Page, Paging
from secretariat.storage import Store, Transaction, tables, write

Channel = Literal["mail", "webhook"]
DeliveryStatus = Literal["waiting", "sent", "dropped", "failed"]
"""A delivery is dropped when what it had to say is no longer true."""

CLAIM = timedelta(minutes=5)
LONGEST_WAIT = timedelta(hours=1)
LONGEST_PAUSE = timedelta(hours=24)
MOST_ATTEMPTS = 200  # eight days
KEPT_FOR = timedelta(days=90)

_outbox, _pauses = tables.outbox.c, tables.webhook_pauses.c
_INSERT = {
    "sqlite": sqlite.insert(tables.outbox).on_conflict_do_nothing(),
    "postgresql": postgresql.insert(tables.outbox).on_conflict_do_nothing(),
}


@dataclass(frozen=True)
class Outgoing:
    channel: Channel
    recipient: str
    """A username, or a webhook's id."""
    organisation: str
    kind: str
    occasion: object
    """With the recipient and the kind, this makes the key under which it is queued only once."""
    data: dict[str, Any]


@dataclass(frozen=True)
class Delivery:
    id: str
    channel: Channel
    recipient: str
    organisation: str
    kind: str
    data: dict[str, Any]
    position: int
    created_at: datetime
    status: DeliveryStatus
    attempts: int
    next_at: datetime
    """When it is tried next, or else when it was last tried."""
    error: str | None

    @property
    def exercises(self) -> list[int]:
        """List the ids of the exercises that it is about. A digest names none until it is sent."""
        if self.channel == "webhook":
            return [self.data["data"]["exercise"]]
        return [id for id, _ in self.data.get("entries", ())]


class DeliveryFilter(Paging):
    status: DeliveryStatus | None = None
    channel: Channel | None = None
    recipient: Word | None = None


class FailedDeliveries(Input):
    channel: Channel | None = None
    """Both, if left out."""


def enqueue(tx: Transaction, outgoing: Sequence[Outgoing]) -> None:
    fresh = {"position": tx.ledger.head.position, "status": "waiting", "attempts": 0}
    restores = [restore.id for restore in tx.reference_data.restores.all]
    rows = [
        {
            "id": tx.store.key.seal("outbox", new.recipient, new.kind, new.occasion, *restores)[
                :32
            ],
            "channel": new.channel,
            "recipient": new.recipient,
            "organisation": new.organisation,
            "kind": new.kind,
            "data": json.dumps(new.data),
            "created_at": tx.now,
            "next_at": tx.now,
            **fresh,
        }
        for new in outgoing
    ]
    if not tx.quiet:
        write(tx.connection, _INSERT[tx.connection.dialect.name], rows)


def claim_delivery(
    store: Store, channel: Channel, but_for: Collection[str] = ()
) -> Delivery | None:
    """Claim the delivery that has waited longest, unless it is for one of `but_for`."""
    query = select(tables.outbox).where(_outbox.status == "waiting", _outbox.channel == channel)
    query = query.where(_outbox.next_at <= store.clock(), _outbox.recipient.not_in(but_for))
    if channel == "webhook":
        paused = select(_pauses.recipient).where(_pauses.until > store.clock())
        query = query.where(_outbox.recipient.not_in(paused))
    query = query.order_by(_outbox.next_at, _outbox.position).limit(1)
    with store.read() as tx:  # so that an idle worker never takes the writers' lock
        if tx.connection.execute(query).first() is None:
            return None
    with store.write() as tx:
        if row := tx.connection.execute(query).first():
            _update(tx, _outbox.id == row.id, attempts=row.attempts + 1, next_at=tx.now + CLAIM)
            return _delivery(row, attempts=row.attempts + 1)
    return None


def settle_delivery(
    tx: Transaction, claimed: Delivery, status: DeliveryStatus, error: str | None = None
) -> None:
    """Note how an attempt ended. With `waiting`, it is tried again after a wait that doubles."""
    wait = timedelta()
    if status == "waiting" and claimed.attempts >= MOST_ATTEMPTS:
        status = "failed"
    elif status == "waiting":
        wait = min(LONGEST_WAIT, timedelta(minutes=2 ** min(claimed.attempts - 1, 10)))
    still_ours = (_outbox.id == claimed.id) & (_outbox.attempts == claimed.attempts)
    cause = error and "".join(filter(str.isprintable, error))[:500]
    _update(tx, still_ours, status=status, next_at=tx.now + wait, error=cause)


def pause_webhook(tx: Transaction, recipient: str, wait: timedelta) -> None:
    """Send a webhook nothing for as long as its receiver has asked, up to a day."""
    until = tx.now + min(wait, LONGEST_PAUSE)
    _end_pauses(tx, _pauses.recipient == recipient)
    tx.connection.execute(tables.webhook_pauses.insert(), {"recipient": recipient, "until": until})
    theirs = (_outbox.channel == "webhook") & (_outbox.recipient == recipient)
    _update(tx, theirs & (_outbox.status == "waiting") & (_outbox.next_at < until), next_at=until)


def list_deliveries(
    tx: Transaction, filter: DeliveryFilter, matches: Callable[[Delivery], bool] | None = None
) -> Page[Delivery]:
    """List deliveries, newest first. An admin sees their offices', and anyone else their own."""
    query = select(tables.outbox).where(_seen(tx))
    for name in ("status", "channel", "recipient"):
        if value := getattr(filter, name):
            query = query.where(_outbox[name] == value)
    if after := filter.after(BY_INSTANT):
        same_instant = (_outbox.created_at == after[0]) & (_outbox.id < after[1])
        query = query.where(or_(_outbox.created_at < after[0], same_instant))
    query = query.order_by(_outbox.created_at.desc(), _outbox.id.desc())
    with tx.connection.execute(query if matches else query.limit(filter.limit + 1)) as rows:
        matching = (each for each in map(_delivery, rows) if matches is None or matches(each))
        found = list(islice(matching, filter.limit + 1))
    return filter.page(found, lambda delivery: (delivery.created_at, delivery.id))


def find_delivery(tx: Transaction, id: str) -> Delivery:
    query = select(tables.outbox).where(_outbox.id == id, _seen(tx))
    row = tx.connection.execute(query).first() if id.isalnum() else None
    if row is None:
        raise nothing_here()
    return _delivery(row)


def send_again(tx: Transaction, id: str) -> Delivery:
    delivery = find_delivery(tx, id)
    require_admin(tx)
    if delivery.status == "dropped":
        raise Conflict("wrong_state", Message("What this had to say is no longer true."))
    _send_again(tx, _outbox.id == id)
    return find_delivery(tx, id)


def send_failed_again(tx: Transaction, which: FailedDeliveries) -> int:
    """Queue all that has failed at the admin's offices, and return how many that is."""
    require_admin(tx)
    failed = _seen(tx) & (_outbox.status == "failed")
    return _send_again(tx, failed & (_outbox.channel == which.channel) if which.channel else failed)


def count_deliveries(tx: Transaction) -> dict[DeliveryStatus, int]:
    query = select(_outbox.status, func.count()).where(_outbox.status.in_(["waiting", "failed"]))
    query = query.where(_seen(tx)) if tx.actor else query
    found = {status: count for status, count in tx.connection.execute(query.group_by("status"))}  # noqa: C416
    return {"waiting": found.get("waiting", 0), "failed": found.get("failed", 0)}


def forget_old_deliveries(tx: Transaction) -> None:
    old = (_outbox.status != "waiting") & (_outbox.next_at < tx.now - KEPT_FOR)
    tx.connection.execute(tables.outbox.delete().where(old))


def undo_clock_jump(tx: Transaction) -> None:
    """Bring back what a clock that was ahead has put off until its day."""
    is_waiting = _outbox.status == "waiting"
    from_the_future = _outbox.created_at > tx.now + CLAIM
    # A digest is queued once for its day, so this one would block that day's real one.
    tx.connection.execute(
        tables.outbox.delete().where(from_the_future & (_outbox.kind == "digest"))
    )
    _update(tx, is_waiting & from_the_future, created_at=tx.now, next_at=tx.now)
    dropped_then = (_outbox.status == "dropped") & (_outbox.next_at > tx.now + CLAIM)
    _update(tx, dropped_then, status="waiting", next_at=tx.now)
    _end_pauses(tx, _pauses.until > tx.now + LONGEST_PAUSE + CLAIM)
    is_paused = (_outbox.channel == "webhook") & _outbox.recipient.in_(
        select(_pauses.recipient).where(_pauses.until > tx.now)
    )
    put_off = _outbox.next_at > tx.now + LONGEST_WAIT + CLAIM
    _update(tx, is_waiting & put_off & ~is_paused, next_at=tx.now)


def _send_again(tx: Transaction, which: ColumnElement[bool]) -> int:
    webhooks = select(_outbox.recipient).where(which, _outbox.channel == "webhook")
    _end_pauses(tx, _pauses.recipient.in_(webhooks))
    return _update(tx, which, status="waiting", attempts=0, next_at=tx.now)


def _end_pauses(tx: Transaction, which: ColumnElement[bool]) -> None:
    tx.connection.execute(tables.webhook_pauses.delete().where(which))


def _seen(tx: Transaction) -> ColumnElement[bool]:
    if permissions(tx).administer:
        return _outbox.organisation.in_(scope(tx))
    return (_outbox.channel == "mail") & (_outbox.recipient == tx.caller.username)


def _update(tx: Transaction, which: ColumnElement[bool], **values: object) -> int:
    return tx.connection.execute(tables.outbox.update().where(which).values(**values)).rowcount


def _delivery(row: Row[Any], **changes: Any) -> Delivery:
    return Delivery(**row._asdict() | {"data": json.loads(row.data)} | changes)
