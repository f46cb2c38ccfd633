"""Check the store against itself: the chain, the documents, and the tables of current state."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from sqlalchemy import Table, inspect, select

from language import Conflict, Message
from secretariat import exercises
from secretariat.exercises import Dossier
from secretariat.letters import derived_letter_rows, rederive_letters
from secretariat.storage import (
    Letter,
    Organisation,
    Transaction,
    User,
    decode_fact,
    organisation_from_row,
    stored_facts,
    tables,
    user_from_row,
)
from workflow import Action, Event

_events = tables.events.c


@dataclass(frozen=True)
class Verification:
    events: int
    head: str
    """This is the last seal. Noted elsewhere, it shows later that the store was not wound back."""
    faults: list[str]
    chain_is_broken: bool


def verify(tx: Transaction) -> Verification:
    evidence = verify_evidence(tx)
    if evidence.chain_is_broken:  # the events then prove nothing about the other tables
        return evidence
    faults = [*evidence.faults, *_letters(tx)]
    # An exercise cannot be judged on organisations that are wrong.
    faults += list(_directory(tx)) or _exercises(tx)
    return replace(evidence, faults=faults)


def verify_evidence(tx: Transaction) -> Verification:
    """Check the chain and the files, and no derived table. This works on any format of store."""
    head, broken = tx.ledger.head, list(chain_faults(tx))
    faults = list(broken)
    with suppress(ValueError):  # an altered event may be unreadable, and the chain has named it
        for fault in chain(_documents(tx), _letter_files(tx)):
            faults.append(fault)
    return Verification(head.position, head.seal, faults, chain_is_broken=bool(broken))


def rebuild(tx: Transaction) -> int:
    """Derive every exercise's rows afresh, and return the number of exercises."""
    if any(chain_faults(tx)):
        message = Message("The chain is broken, so its events prove nothing. Restore a backup.")
        raise Conflict("broken_chain", message)
    tx.store.database.lift_time_limits(tx.connection)
    ids = _exercise_ids(tx)
    for table in (*exercises.DETAIL_TABLES, tables.exercises):
        tx.connection.execute(table.delete())
    rederive_letters(tx)
    for dossiers in exercises.load_in_batches_unchecked(tx, ids):
        exercises.save_derived_rows(tx, dossiers)
    # Only now is each company's record whole, which experience and duty forms depend on.
    for dossiers in exercises.load_in_batches_unchecked(tx, ids):
        exercises.save_derived_rows(tx, dossiers)
    return len(ids)


def chain_faults(tx: Transaction) -> Iterator[str]:
    if not tx.ledger.intact:
        yield "The ledger's head does not match the key: it was altered, or this is another key."
        return
    position, seal = 0, ""
    in_this_format = [column["name"] for column in inspect(tx.connection).get_columns("events")]
    query = select(*_events[*in_this_format]).order_by(_events.position)
    query = query.execution_options(yield_per=1000)
    try:
        with tx.connection.execute(query) as result:
            for row in result.mappings():
                if row.position != position + 1:
                    yield _removed(position + 1, row.position - 1)
                elif row.seal != tx.store.key.event_seal(seal, row):
                    of = (
                        f" (entry {row.number} of exercise {row.exercise_id})" if row.number else ""
                    )
                    yield f"Event {row.position}{of} was altered, or is out of its place."
                position, seal = row.position, row.seal
    except (ValueError, TypeError):
        yield f"An event after {position} was altered, and cannot be read."
        return
    if position < tx.ledger.head.position:
        yield _removed(position + 1, tx.ledger.head.position)
    elif (position, seal) != (tx.ledger.head.position, tx.ledger.head.seal):
        yield f"The last event, {position}, is not the one that the ledger's head names."


def _removed(first: int, last: int) -> str:
    return (
        f"Event {first} was removed." if first >= last else f"Events {first}-{last} were removed."
    )


def _documents(tx: Transaction) -> Iterator[str]:
    query = select(_events.exercise_id, _events.data).where(_events.action == Action.ATTACH)
    sound: dict[str, bool] = {}
    for id, data in tx.connection.execute(query.order_by(_events.position)):
        event = decode_fact(Event, data)
        if event.document and (file := event.document.file):
            if file.sha256 not in sound:
                sound[file.sha256] = tx.store.document_files.is_intact(file.sha256)
            if not sound[file.sha256]:
                path = tx.store.document_files.path(file.sha256)
                yield f"Document {event.number} of exercise {id} is changed or missing: {path}"


def _letters(tx: Transaction) -> Iterator[str]:
    stored = {
        str(row.id): dict(row) for row in tx.connection.execute(select(tables.letters)).mappings()
    }
    derived = {str(row["id"]): row for row in derived_letter_rows(tx)}
    yield from (f"Letter {id} differs from its events." for id in _unequal(stored, derived))


def _letter_files(tx: Transaction) -> Iterator[str]:
    for id, _, letter in stored_facts(tx.connection, Letter):
        for file in letter.files:
            if not tx.store.document_files.is_intact(file.sha256):
                path = tx.store.document_files.path(file.sha256)
                yield f"A file of letter {id} is changed or missing: {path}"


def _directory(tx: Transaction) -> Iterator[str]:
    rows = tx.connection.execute(select(tables.organisations))
    stored = {row.code: organisation_from_row(row) for row in rows}
    noted = {r.fact.code: r.fact for r in stored_facts(tx.connection, Organisation)}
    yield from (f"Organisation {code} differs from its events." for code in _unequal(stored, noted))
    users = {
        row.username: user_from_row(row) for row in tx.connection.execute(select(tables.users))
    }
    enrolled = {r.fact.username: r.fact for r in stored_facts(tx.connection, User)}
    yield from (f"User {name} differs from their events." for name in _unequal(users, enrolled))


def _exercises(tx: Transaction) -> Iterator[str]:
    ids = _exercise_ids(tx)
    listed = set(tx.connection.scalars(select(tables.exercises.c.id)))
    yield from (f"Exercise {id} has no events." for id in sorted(listed - set(ids)))
    try:
        for dossiers in exercises.load_in_batches_unchecked(tx, ids):
            yield from _differing(tx, dossiers)
    except (ValueError, TypeError):
        yield "The tables of current state hold a value that cannot be read."


def _differing(tx: Transaction, dossiers: list[Dossier]) -> Iterator[str]:
    ids = [dossier.id for dossier in dossiers]
    stored = {
        table: _stored(tx, table, ids) for table in (tables.exercises, *exercises.DETAIL_TABLES)
    }
    for dossier in dossiers:
        derived = {tables.exercises: [exercises.exercise_row(dossier)]} | exercises.detail_rows(
            dossier
        )
        for table, rows in derived.items():
            if {frozenset(row.items()) for row in rows} != stored[table][dossier.id]:
                yield f"Exercise {dossier.id} differs from its events in the table {table.name}."


def _stored(tx: Transaction, table: Table, ids: Sequence[int]) -> dict[int, set[frozenset[Any]]]:
    id = table.c[0]
    rows = defaultdict(set)
    for row in tx.connection.execute(select(table).where(id.in_(ids))).mappings():
        rows[row[id]].add(frozenset(row.items()))
    return rows


def _exercise_ids(tx: Transaction) -> Sequence[int]:
    query = select(_events.exercise_id).where(_events.number == 1).order_by(_events.exercise_id)
    return tx.connection.scalars(query).all()


def _unequal(one: Mapping[str, object], other: Mapping[str, object]) -> list[str]:
    return sorted(key for key in {*one, *other} if one.get(key) != other.get(key))
