"""Other systems learn of exercises' events as thin items, by webhook or by polling.

Writers take turns, so positions commit in order, and a cursor can skip none.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import select

from secretariat.access import scope
from secretariat.outbox.deliveries import Outgoing, enqueue
from secretariat.paging import BY_NUMBER, Page, Paging, cursor_of
from secretariat.storage import Transaction, tables

_events = tables.events.c


def read_feed(tx: Transaction, paging: Paging) -> Page[dict[str, Any]]:
    """Return a page of events. Its cursor is never None: it is where to ask from next time."""
    after = paging.after(BY_NUMBER) or 0
    query = select(tables.events).where(_events.position > after, _events.number.is_not(None))
    query = query.where(_events.organisation.in_(scope(tx))).order_by(_events.position)
    rows = tx.connection.execute(query.limit(paging.limit)).mappings().all()
    reached = rows[-1].position if len(rows) == paging.limit else tx.ledger.head.position
    return Page([_thin(row) for row in rows], cursor_of(reached))


def queue_webhooks(tx: Transaction, events: Sequence[Mapping[str, Any]]) -> None:
    """Queue each event for every webhook whose office sees its exercise."""
    tree, outgoing = tx.reference_data, []
    for id, office, _ in tree.webhooks:
        for event in events:
            if tree.organisations[office] in tree.lineage(event["organisation"]):
                item = _thin(event)
                outgoing.append(
                    Outgoing("webhook", str(id), office, item["type"], event["position"], item)
                )
    enqueue(tx, outgoing)


def _thin(event: Mapping[Any, Any]) -> dict[str, Any]:
    return {
        "type": f"exercise.{event['action']}",
        "timestamp": event["recorded_at"].isoformat(),
        "data": {
            "position": event["position"],
            "exercise": event["exercise_id"],
            "event": event["number"],
            "organisation": event["organisation"],
        },
    }
