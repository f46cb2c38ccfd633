"""The ledger only grows. Each event's seal covers the seal before it, under a secret key.

The one row of the `ledger` table is the chain's head, sealed too, so that the last events cannot
be dropped unseen. Every writer locks that row, so positions commit in order and without gaps.
"""

import hmac
import json
import secrets
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, func, select

from language import Message, Unavailable
from secretariat.storage import tables
from secretariat.storage.prepared import fetch, write
from secretariat.storage.private_files import appearing_whole

# What a seal covers, in order. Stored seals depend on this list: it can never change.
_SEALED = (
    "position",
    "organisation",
    "exercise_id",
    "number",
    "action",
    "day",
    "recorded_at",
    "actor",
    "standing_in_for",
    "data",
)
_HEAD = select(*tables.ledger.c["position", "seal", "reference_seal", "head_seal"])
_LOCKED_HEAD = _HEAD.with_for_update()
_events = tables.events.c
_LAST_EVENT = select(_events.position, _events.seal).where(
    _events.position == select(func.max(_events.position)).scalar_subquery()
)
_APPEND, _MOVE_HEAD = tables.events.insert(), tables.ledger.update()
_AS_JSON = json.JSONEncoder(default=str).encode
_KEY_BYTES = 32


class Key:
    """The key is the secret behind every seal. It is kept in a file, away from the database."""

    def __init__(self, path: Path) -> None:
        try:
            self._secret = bytes.fromhex(path.read_text(encoding="ascii"))
        except (OSError, ValueError):
            message = Message("The key {path} is missing or unreadable. Restore it.", path=path)
            raise Unavailable("no_key", message) from None
        if len(self._secret) < _KEY_BYTES // 2:
            message = Message("The key {path} is empty or cut short. Restore it.", path=path)
            raise Unavailable("no_key", message)

    @classmethod
    def create(cls, path: Path, secret: str | None = None) -> "Key":
        """A key that is already there is kept."""
        if not path.exists():
            with appearing_whole(path) as file:
                file.write(f"{(secret or secrets.token_hex(_KEY_BYTES)).strip()}\n".encode())
        return cls(path)

    def seal(self, purpose: str, *values: object) -> str:
        text = _AS_JSON([purpose, *values])
        return hmac.digest(self._secret, text.encode(), "sha256").hex()

    def event_seal(self, previous: str, event: Mapping[Any, object]) -> str:
        """A token is sealed only where there is one, so the seals of older formats still hold."""
        token = [event["token"]] if event.get("token") is not None else []
        return self.seal("event", previous, *(event[column] for column in _SEALED), *token)


@dataclass(frozen=True)
class Head:
    position: int = 0
    seal: str = ""
    reference_seal: str = ""
    """This is the seal of the last event that changed what `ReferenceData` holds."""
    head_seal: str = ""

    def sealed(self, key: Key) -> "Head":
        seal = key.seal("head", self.position, self.seal, self.reference_seal)
        return Head(self.position, self.seal, self.reference_seal, seal)


class Ledger:
    """This is the chain of events as one transaction sees it."""

    def __init__(self, connection: Connection, key: Key, *, lock: bool) -> None:
        self._connection, self._key = connection, key
        rows = fetch(connection, _LOCKED_HEAD if lock else _HEAD)
        self.head = Head(*rows[0]) if rows else Head()
        if lock:
            self.require_intact()

    @staticmethod
    def begin(connection: Connection, key: Key) -> None:
        connection.execute(tables.ledger.insert(), {"id": 1, **asdict(Head().sealed(key))})

    @property
    def intact(self) -> bool:
        return self.head == self.head.sealed(self._key)

    def require_intact(self) -> None:
        """Check both the head and the last event. Only `verify` walks the chain between."""
        if not self.intact:
            message = Message(
                "The record does not match its key, so nothing is written. Run `mohlat verify`."
            )
            raise Unavailable("broken_chain", message)
        if self.last_event != (self.head.position, self.head.seal) and not self._is_pardoned():
            message = Message(
                "The record's last event is missing or out of place, so nothing is written. "
                "Run `mohlat verify`."
            )
            raise Unavailable("broken_chain", message)

    @property
    def last_event(self) -> tuple[int, str]:
        """This is read apart from the head, so that it sees the writer that we have waited for."""
        [(position, seal)] = fetch(self._connection, _LAST_EVENT) or [(0, "")]
        return position, seal

    @property
    def last_recorded_at(self) -> datetime:
        query = select(_events.recorded_at).order_by(_events.position.desc()).limit(1)
        instant: datetime = self._connection.execute(query).scalar_one()
        return instant

    @property
    def pardon(self) -> str:
        """Return the seal by which a restore lets work go on, though the last events are lost."""
        return self._key.seal("pardon", self.head.seal)

    def _is_pardoned(self) -> bool:
        return self.pardon in self._connection.scalars(select(tables.restores.c.pardon)).all()

    def append(
        self, events: list[dict[str, object]], *, is_reference: bool = False
    ) -> list[dict[str, Any]]:
        """Seal and store events, and return their rows with their positions."""
        if not events:
            return []
        position, seal, rows = self.head.position, self.head.seal, []
        for event in events:
            position += 1
            row = dict.fromkeys((*_SEALED, "token")) | event | {"position": position}
            seal = self._key.event_seal(seal, row)
            rows.append(row | {"seal": seal})
        reference_seal = seal if is_reference else self.head.reference_seal
        self.head = Head(position, seal, reference_seal).sealed(self._key)
        write(self._connection, _APPEND, rows)
        write(self._connection, _MOVE_HEAD, [vars(self.head)])
        return rows
