"""Other systems learn of exercises' events as thin items, by webhook or by polling.

Writers take turns, so positions commit in order, and a cursor can skip none.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import select

from secretariat.access import scope
from secretariat.fields import Number, Word
from secretariat.outbox.deliveries import Outgoing, enqueue
from secretariat.paging import Page, Paging, cursor_of
from secretariat.storage import INTERNAL, Restores, Transaction, tables

_events = tables.events.c
_CURSOR: TypeAdapter[int | tuple[int, str]] = TypeAdapter(Number | tuple[Number, Word])
"""A cursor is a position. In a store that has been restored, it also names the last restore."""


def read_feed(tx: Transaction, paging: Paging) -> Page[dict[str, Any]]:
    """Return a page of events. Its cursor is never None: it is where to ask from next time."""
    restores = tx.reference_data.restores
    after = _last_seen(paging, restores)
    query = select(tables.events).where(_events.position > after, _events.number.is_not(None))
    query = query.where(_events.organisation.in_(scope(tx)), _events.action != INTERNAL)
    query = query.order_by(_events.position)
    rows = tx.connection.execute(query.limit(paging.limit)).mappings().all()
    reached = rows[-1].position if len(rows) == paging.limit else tx.ledger.head.position
    cursor = restores.feed_position(reached)
    return Page(
        [_thin(row, restores) for row in rows],
        cursor_of((cursor, restores.latest.id) if restores.latest else cursor),
    )


def queue_webhooks(tx: Transaction, events: Sequence[Mapping[str, Any]]) -> None:
    """Queue each event for every webhook whose office sees its exercise."""
    tree, outgoing = tx.reference_data, []
    for id, office, _ in tree.webhooks:
        for event in events:
            is_seen = tree.organisations[office] in tree.lineage(event["organisation"])
            if is_seen and event["action"] != INTERNAL:
                item = _thin(event, tree.restores)
                outgoing.append(
                    Outgoing("webhook", str(id), office, item["type"], event["seal"], item)
                )
    enqueue(tx, outgoing)


def _last_seen(paging: Paging, restores: Restores) -> int:
    """Return the position in the ledger that a cursor stands for."""
    cursor = paging.after(_CURSOR) or 0
    if isinstance(cursor, int):
        return restores.ledger_position(cursor)
    feed_position, restore_id = cursor
    position = restores.ledger_position(feed_position)
    if restores.latest and restore_id not in [restore.id for restore in restores.all]:
        return min(position, restores.latest.position)  # that restore was undone by this one
    return position


def _thin(event: Mapping[Any, Any], restores: Restores) -> dict[str, Any]:
    return {
        "type": f"exercise.{event['action']}",
        "timestamp": event["recorded_at"].isoformat(),
        "data": {
            "position": restores.feed_position(event["position"]),
            "exercise": event["exercise_id"],
            "event": event["number"],
            "organisation": event["organisation"],
        },
    }
