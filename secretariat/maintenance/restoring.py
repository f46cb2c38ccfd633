"""Restore a backup. The database commits last, so an interrupted restore can just be run again."""

import hashlib
import json
import re
import shutil
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import replace
from datetime import date, datetime
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from sqlalchemy import Connection, Date, DateTime, Table, inspect
from sqlalchemy.exc import DataError, IntegrityError

import migrations
from language import BadInput, Conflict, Label, Message, Sentences, Unavailable
from secretariat.maintenance.backups import KEY, MANIFEST, stored_tables
from secretariat.maintenance.verification import Verification, rebuild, verify
from secretariat.storage import (
    MEGABYTE,
    Key,
    Organisation,
    Store,
    Transaction,
    User,
    organisation_row,
    private_files,
    record_restore,
    stored_facts,
    user_row,
)

_DOCUMENT = re.compile("documents/([0-9a-f]{64})")
_SECRET = re.compile(rb"\s*(?:[0-9a-fA-F]{2}){16,}\s*")
_UNREADABLE = (BadZipFile, EOFError, KeyError, NotImplementedError, zlib.error)


def restore(store: Store, source: Path, *, despite_faults: bool = False) -> Verification:
    """Restore into an empty database. The result names any faults of the original.

    A damaged file, or a broken chain, is restored only `despite_faults`.
    """
    try:
        with ZipFile(source) as archive:
            return _restore(store, _Backup(archive), despite_faults)
    except (*_UNREADABLE, DataError, IntegrityError) as error:
        raise _no_backup() from error


class _Backup:
    """This reads what it can of a backup, and lists what it cannot in `faults`."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        try:
            manifest = json.loads(archive.read(MANIFEST))
            self.revision: str = manifest["revision"]
            self._digests = dict(manifest["sha256"])
        except (ValueError, TypeError):
            raise _no_backup() from None
        if not migrations.is_known(self.revision):
            message = Message("The store is newer than this Mohlat. Install the newer version.")
            raise Unavailable("store_too_new", message)
        self._damaged = [name for name in self._digests if not self._is_sound(name)]
        self.faults = [f"The backup's part {name} is damaged." for name in self._damaged]
        self.secret = self._read_secret()

    def is_damaged(self, table: Table) -> bool:
        return f"tables/{table.name}.jsonl" in self._damaged

    def documents(self) -> list[str]:
        return [match[1] for match in map(_DOCUMENT.fullmatch, self._digests) if match]

    def copy_document(self, sha256: str, store: Store) -> None:
        files = store.document_files
        with (
            suppress(*_UNREADABLE),
            self._archive.open(f"documents/{sha256}") as member,
            files.receiving(limited=False) as copy,
        ):
            shutil.copyfileobj(member, copy, MEGABYTE)
            copy.finish()
            files.save(copy, sha256)

    def rows(self, table: Table) -> Iterator[dict[str, Any]]:
        readers = {c.name: date for c in table.c if isinstance(c.type, Date)}
        readers |= {c.name: datetime for c in table.c if isinstance(c.type, DateTime)}
        with suppress(*_UNREADABLE), self._archive.open(self._member_of(table)) as lines:
            for number, line in enumerate(lines, 1):
                try:
                    stored = json.loads(line)
                    row = {column.name: stored[column.name] for column in table.c}
                    days = {n: kind.fromisoformat(row[n]) for n, kind in readers.items() if row[n]}
                except (ValueError, TypeError, KeyError):
                    self.faults.append(f"Row {number} of the table {table.name} cannot be read.")
                else:
                    yield row | days

    def _member_of(self, table: Table) -> str:
        name = f"tables/{table.name}.jsonl"
        if name not in self._digests:
            self.faults.append(f"The backup has no table {table.name}.")
        return name

    def _is_sound(self, name: str) -> bool:
        with suppress(*_UNREADABLE), self._archive.open(name) as member:
            digest = hashlib.file_digest(member, "sha256")  # type: ignore[call-overload]
            return bool(digest.hexdigest() == self._digests[name])
        return False

    def _read_secret(self) -> str | None:
        with suppress(*_UNREADABLE):
            if _SECRET.fullmatch(secret := self._archive.read(KEY)):
                return secret.decode().strip()
        self.faults.append("The backup holds no key. Put the store's own chain.key in its folder.")
        return None


def _restore(store: Store, backup: _Backup, despite_faults: bool) -> Verification:
    if backup.faults and not despite_faults:
        raise _faulty(backup.faults)
    store.home.mkdir(private_files.FOLDER_MODE, parents=True, exist_ok=True)
    store.database.prepare()
    with ExitStack() as undo:
        with store.database.writing() as connection:
            store.database.lift_time_limits(connection)
            if inspect(connection).get_table_names():
                raise _occupied()
            _load_tables(connection, backup)
            tx = _with_key(store, connection, backup, undo)
            _load_documents(store, backup, undo)
            if backup.faults or backup.revision != migrations.latest():
                with suppress(Conflict):  # a broken chain, which is reported below
                    rebuild(tx)
            verdict = verify(tx)
            faults = [*backup.faults, *verdict.faults]
            if (backup.faults or verdict.chain_is_broken) and not despite_faults:
                raise _faulty(faults)
            record_restore(connection, tx.ledger.head.position, tx.now, _pardon(tx))
        undo.pop_all()
    store.forget_reference_data()
    return replace(verdict, faults=faults)


def _load_tables(connection: Connection, backup: _Backup) -> None:
    migrations.upgrade(connection, backup.revision)
    for table in sorted(stored_tables(connection), key=lambda table: table.name != "events"):
        rows = backup.rows(table)
        if backup.is_damaged(table) and table.name in ("organisations", "users"):
            rows = _from_the_record(connection, table.name, list(rows))
        if table.name == "organisations":
            rows = _from_the_top(list(rows), None)
        while batch := list(islice(rows, 1000)):
            if not backup.faults:
                connection.execute(table.insert(), batch)
            elif lost := _insert_what_fits(connection, table, batch):
                backup.faults.append(f"Rows of the table {table.name} that did not fit: {lost}.")
    migrations.upgrade(connection)


def _insert_what_fits(connection: Connection, table: Table, rows: list[dict[str, Any]]) -> int:
    """Return how many rows were left out, such as those that refer to a lost one."""
    try:
        with connection.begin_nested():
            connection.execute(table.insert(), rows)
    except (DataError, IntegrityError):
        return 1 if len(rows) == 1 else sum(_insert_what_fits(connection, table, [r]) for r in rows)
    return 0


def _from_the_record(
    connection: Connection, table: str, readable: list[dict[str, Any]]
) -> Iterator[dict[str, Any]]:
    """The events hold every office and user. Only a password is lost with its row."""
    if table == "organisations":
        offices = {office.code: office for _, _, office in stored_facts(connection, Organisation)}
        return map(organisation_row, offices.values())
    hashes = {row["username"]: row["password_hash"] for row in readable}
    people = {user.username: user for _, _, user in stored_facts(connection, User)}
    return (user_row(user) | {"password_hash": hashes.get(name)} for name, user in people.items())


def _from_the_top(rows: list[dict[str, Any]], parent: str | None) -> Iterator[dict[str, Any]]:
    for row in rows:
        if row["parent"] == parent:
            yield row
            yield from _from_the_top(rows, row["code"])


def _with_key(
    store: Store, connection: Connection, backup: _Backup, undo: ExitStack
) -> Transaction:
    """A key that is in the folder already is kept, if it is the backup's or fits its record."""
    if not store.key_path.exists():
        undo.callback(store.key_path.unlink, missing_ok=True)
        store.key = Key.create(store.key_path, backup.secret)
        return Transaction(store, connection, None, lock=False)
    store.key = Key(store.key_path)
    tx = Transaction(store, connection, None, lock=False)
    if not (tx.ledger.intact or store.key_path.read_text("ascii").strip() == backup.secret):
        raise _occupied()
    return tx


def _load_documents(store: Store, backup: _Backup, undo: ExitStack) -> None:
    files = store.document_files
    for sha256 in backup.documents():
        if not files.path(sha256).exists():
            undo.callback(files.path(sha256).unlink, missing_ok=True)
        if not files.is_intact(sha256):
            backup.copy_document(sha256, store)


def _pardon(tx: Transaction) -> str | None:
    """Let work go on after a last event that is lost or altered."""
    head, (position, seal) = tx.ledger.head, tx.ledger.last_event
    is_damaged = (position, seal) != (head.position, head.seal)
    return tx.ledger.pardon if is_damaged and position <= head.position else None


def _occupied() -> Conflict:
    return Conflict("already_exists", Message("There is a store already. It is unchanged."))


def _faulty(faults: list[str]) -> BadInput:
    advice = Message(
        "Nothing was restored. If there is no better backup, restore it with --despite-faults."
    )
    return BadInput("bad_backup", Sentences(*map(Label.as_typed, faults), advice))


def _no_backup() -> BadInput:
    message = Message("This is not a backup of Mohlat, or it is damaged. Nothing was restored.")
    return BadInput("bad_backup", message)
