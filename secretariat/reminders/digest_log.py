"""Remember what each person was reminded of, so that a digest holds only what is new to them."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from sqlalchemy import select

from secretariat.exercises import Dossier, load_in_batches_unchecked
from secretariat.storage import Transaction, tables

_digests, _exercises = tables.digests.c, tables.exercises.c


@dataclass(frozen=True)
class Digest:
    day: date = date.min
    marks: frozenset[str] = frozenset()
    """These are the marks of every reminder that stood on that day."""


def last_digests(tx: Transaction, username: str | None = None) -> dict[str, Digest]:
    query = select(tables.digests)
    rows = tx.connection.execute(query.where(_digests.username == username) if username else query)
    return {name: Digest(day, frozenset(json.loads(marks))) for name, day, marks in rows}


def save_digest(tx: Transaction, username: str, digest: Digest) -> None:
    tx.connection.execute(tables.digests.delete().where(_digests.username == username))
    row = {"username": username, "day": digest.day, "marks": json.dumps(sorted(digest.marks))}
    tx.connection.execute(tables.digests.insert(), row)


def forget_digests_to_come(tx: Transaction) -> None:
    """A digest that a wrong clock has dated ahead would hold back every one until its day."""
    for username, digest in last_digests(tx).items():
        if digest.day > tx.today_at(tx.reference_data.users[username].organisation):
            tx.connection.execute(tables.digests.delete().where(_digests.username == username))


def running_dossiers_unchecked(tx: Transaction) -> Iterator[Dossier]:
    """Yield every file that has not ended, with no check that the caller may see it."""
    ids = tx.connection.scalars(select(_exercises.id).where(~_exercises.ended)).all()
    return (dossier for batch in load_in_batches_unchecked(tx, ids) for dossier in batch)
