"""A restore loses the events after its backup, and new events then take their positions.

Other systems have seen those positions. So the feed counts on from a higher number after each
restore, and each restore has an id, which goes into every new delivery's id and every cursor.
"""

import secrets
from dataclasses import asdict, dataclass
from datetime import UTC, datetime

from sqlalchemy import Connection, select

from secretariat.storage import tables

_LEAST_LEAP = 1_000_000
_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)  # late, so that positions fit 32 bits until 2093


@dataclass(frozen=True)
class Restore:
    id: str
    position: int
    """The backup ended at this position of the ledger."""
    feed_position: int
    """The feed counts on from this position."""


class Restores:
    def __init__(self, connection: Connection) -> None:
        query = select(*tables.restores.c["id", "position", "feed_position"])
        self.all = [Restore(*row) for row in connection.execute(query.order_by("feed_position"))]

    @property
    def latest(self) -> Restore | None:
        return self.all[-1] if self.all else None

    def feed_position(self, position: int) -> int:
        """Return the position that the feed gives to the ledger's event."""
        for restore in reversed(self.all):
            if position > restore.position:
                return restore.feed_position + position - restore.position
        return position

    def ledger_position(self, feed_position: int) -> int:
        """Return the last event that the feed had given by then, and that the store still has."""
        position = feed_position
        for restore in self.all:
            if feed_position <= restore.feed_position:
                return min(position, restore.position)
            position = restore.position + feed_position - restore.feed_position
        return position


def record_restore(
    connection: Connection, position: int, now: datetime, pardon: str | None
) -> None:
    """The clock sets the leap, since a backup cannot know that it has been restored before."""
    least = Restores(connection).feed_position(position + 1) + _LEAST_LEAP
    seconds = int((now - _EPOCH).total_seconds())
    restore = Restore(secrets.token_hex(6), position, max(least, seconds))
    connection.execute(tables.restores.insert(), asdict(restore) | {"pardon": pardon})
