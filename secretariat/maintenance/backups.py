"""A backup is one zip file, with the store's rows as JSON lines, its documents and its key.

Rows are read by reflection and written through the migrations, so a backup of any format restores
into either database.
"""

import hashlib
import json
import os
import re
import shutil
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from datetime import date, datetime
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from sqlalchemy import Connection, Date, DateTime, MetaData, Table, inspect, select

import migrations
from language import BadInput, Conflict, Message, Unavailable
from secretariat.maintenance import verification
from secretariat.storage import MEGABYTE, Key, Store, Transaction

_MANIFEST, _KEY = "manifest.json", "chain.key"
_DOCUMENT = re.compile("documents/([0-9a-f]{64})")


def back_up(store: Store, target: Path) -> None:
    """Write a backup, even while the store serves. The file appears only once it is whole."""
    if target.exists():
        raise Conflict("already_exists", Message("{path} exists. It is unchanged.", path=target))
    part = target.with_name(f"{target.name}.{os.getpid()}.part")
    try:
        with open(part, "xb", opener=partial(os.open, mode=0o600)) as file:  # it holds the key
            with ZipFile(file, "w") as archive:
                _write(store, archive)
            file.flush()
            os.fsync(file.fileno())
        part.rename(target)
    finally:
        part.unlink(missing_ok=True)


def restore(store: Store, source: Path) -> verification.Verification:
    """Restore into an empty folder and database. The result names any faults of the original."""
    try:
        with ZipFile(source) as archive:
            return _restore(store, archive, _verified(archive))
    except (BadZipFile, EOFError, KeyError, NotImplementedError, zlib.error) as error:
        raise _damaged() from error


def _write(store: Store, archive: ZipFile) -> None:
    digests = {}

    def add(name: str, chunks: Iterable[bytes], compression: int = ZIP_STORED) -> None:
        member, digest = ZipInfo(name, store.clock().timetuple()[:6]), hashlib.sha256()
        member.compress_type = compression
        with archive.open(member, "w", force_zip64=True) as file:
            for chunk in chunks:
                digest.update(chunk)
                file.write(chunk)
        digests[name] = digest.hexdigest()

    add(_KEY, [store.key_path.read_bytes()])
    with store.database.reading() as connection:
        revision = migrations.revision(connection)
        for table in _tables(connection):
            add(f"tables/{table.name}.jsonl", _lines(connection, table), ZIP_DEFLATED)
    # A document is on disk before its event commits, so all that those rows name are there by now.
    for path in store.document_files.paths():
        with path.open("rb") as file:
            add(f"documents/{path.name}", iter(partial(file.read, MEGABYTE), b""))
    manifest = {"revision": revision, "made_at": store.clock().isoformat(), "sha256": digests}
    archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))


def _verified(archive: ZipFile) -> dict[str, Any]:
    try:
        manifest: dict[str, Any] = json.loads(archive.read(_MANIFEST))
    except ValueError:
        raise _damaged() from None
    for name, expected in manifest["sha256"].items():
        with archive.open(name) as member:
            if hashlib.file_digest(member, "sha256").hexdigest() != expected:  # type: ignore[call-overload]
                raise _damaged()
    if not migrations.is_known(manifest["revision"]):
        message = Message("The store is newer than this Mohlat. Install the newer version.")
        raise Unavailable("store_too_new", message)
    return manifest


def _restore(store: Store, archive: ZipFile, manifest: dict[str, Any]) -> verification.Verification:
    occupied = Conflict("already_exists", Message("There is a store already. It is unchanged."))
    if store.key_path.exists() or any(store.document_files.paths()):
        raise occupied
    store.home.mkdir(mode=0o700, parents=True, exist_ok=True)
    with ExitStack() as undo:
        with store.database.writing() as connection:
            if inspect(connection).get_table_names():
                raise occupied
            undo.callback(store.key_path.unlink, missing_ok=True)
            store.key = Key.create(store.key_path, archive.read(_KEY).decode())
            for match in filter(None, map(_DOCUMENT.fullmatch, manifest["sha256"])):
                undo.callback(store.document_files.path(match[1]).unlink, missing_ok=True)
                with (
                    archive.open(match[0]) as member,
                    store.document_files.receiving(limited=False) as copy,
                ):
                    shutil.copyfileobj(member, copy, MEGABYTE)
                    copy.finish()
                    store.document_files.save(copy, match[1])
            migrations.upgrade(connection, manifest["revision"])
            for table in _tables(connection):
                with archive.open(f"tables/{table.name}.jsonl") as lines:
                    _load(connection, table, lines)
            migrations.upgrade(connection)
            tx = Transaction(store, connection, None, lock=False)
            if manifest["revision"] != migrations.latest():
                with suppress(Conflict):  # a broken chain, which is reported below
                    verification.rebuild(tx)
            verdict = verification.verify(tx)
            if verdict.chain_is_broken:
                raise _damaged()
        undo.pop_all()
    return verdict


def _tables(connection: Connection) -> list[Table]:
    """List the tables, each after those that it refers to."""
    schema = MetaData()
    schema.reflect(connection)
    return [table for table in schema.sorted_tables if table.name != "alembic_version"]


def _lines(connection: Connection, table: Table) -> Iterator[bytes]:
    with connection.execute(select(table).execution_options(yield_per=1000)) as result:
        for rows in result.mappings().partitions():
            lines = (json.dumps(dict(row), default=str, ensure_ascii=False) for row in rows)
            yield "".join(f"{line}\n" for line in lines).encode()


def _load(connection: Connection, table: Table, lines: Iterable[bytes]) -> None:
    readers = {c.name: date for c in table.c if isinstance(c.type, Date)}
    readers |= {c.name: datetime for c in table.c if isinstance(c.type, DateTime)}
    rows: Iterator[dict[str, Any]] = (
        row | {name: kind.fromisoformat(row[name]) for name, kind in readers.items() if row[name]}
        for row in map(json.loads, lines)
    )
    if table.name == "organisations":
        rows = _from_the_top(list(rows), None)
    while batch := list(islice(rows, 1000)):
        connection.execute(table.insert(), batch)


def _from_the_top(rows: list[dict[str, Any]], parent: str | None) -> Iterator[dict[str, Any]]:
    for row in rows:
        if row["parent"] == parent:
            yield row
            yield from _from_the_top(rows, row["code"])


def _damaged() -> BadInput:
    message = Message("This is not a backup of Mohlat, or it is damaged. Nothing was restored.")
    return BadInput("bad_backup", message)
