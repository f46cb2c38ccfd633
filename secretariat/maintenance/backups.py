"""A backup is one zip file, with the store's rows as JSON lines, its documents and its key.

Rows are read by reflection and written through the migrations, so a backup of any format restores
into either database.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from copy import copy
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from time import time
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from sqlalchemy import Connection, Date, DateTime, MetaData, Table, select, type_coerce
from sqlalchemy.types import NullType

import migrations
from language import Conflict, Message, Unavailable
from secretariat.maintenance.verification import verify, verify_evidence
from secretariat.storage import (
    MEGABYTE,
    Key,
    Store,
    Transaction,
    decode_fact,
    encode_fact,
    private_files,
)

MANIFEST, KEY = "manifest.json", "chain.key"

_LAST_BACKUP = "last-backup.json"
_ABANDONED_AFTER = timedelta(hours=1)


@dataclass(frozen=True)
class LastBackup:
    made_at: datetime
    database: str
    faults: int


def back_up(store: Store, target: Path) -> list[str]:
    """Write a backup, even while the store serves, and return the faults of what it holds.

    The file appears only once it is whole. A damaged store is copied too: it may be all there is.
    """
    if target.exists():
        raise Conflict("already_exists", Message("{path} exists. It is unchanged.", path=target))
    _drop_abandoned_parts(target.parent)
    with store.database.salvaging() as connection:
        with private_files.appearing_whole(target) as file, ZipFile(file, "w") as archive:
            _write(store, connection, archive)
        faults = _faults(store, connection)
    note = LastBackup(store.clock(), store.database.name, len(faults))
    with suppress(OSError), private_files.appearing_whole(store.home / _LAST_BACKUP) as file:
        file.write(encode_fact(note).encode())
    return faults


def last_backup(store: Store) -> LastBackup | None:
    try:
        return decode_fact(LastBackup, (store.home / _LAST_BACKUP).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None


def stored_tables(connection: Connection) -> list[Table]:
    """List the tables, each after those that it refers to."""
    schema = MetaData()
    schema.reflect(connection)
    return [table for table in schema.sorted_tables if table.name != "alembic_version"]


def _write(store: Store, connection: Connection, archive: ZipFile) -> None:
    digests = {}

    def add(name: str, chunks: Iterable[bytes], compression: int = ZIP_STORED) -> None:
        member, digest = ZipInfo(name, store.clock().timetuple()[:6]), hashlib.sha256()
        member.compress_type = compression
        with archive.open(member, "w", force_zip64=True) as file:
            for chunk in chunks:
                digest.update(chunk)
                file.write(chunk)
        digests[name] = digest.hexdigest()

    for table in stored_tables(connection):
        add(f"tables/{table.name}.jsonl", _lines(connection, table), ZIP_DEFLATED)
    # A document is on disk before its event commits, so all that those rows name are there by now.
    for path in store.document_files.paths():
        add(f"documents/{path.name}", _readable_part(path))
    add(KEY, _readable_part(store.key_path))  # last, so that a file that is cut short has no key
    made_at, revision = store.clock().isoformat(), migrations.revision(connection)
    manifest = {"revision": revision, "made_at": made_at, "sha256": digests}
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))


def _readable_part(path: Path) -> Iterator[bytes]:
    """One file that cannot be read must not cost the whole backup. `_faults` names it."""
    with suppress(OSError), path.open("rb") as file:
        yield from iter(partial(file.read, MEGABYTE), b"")


def _lines(connection: Connection, table: Table) -> Iterator[bytes]:
    """Days are copied as they are stored, since an altered one may be no day at all."""
    columns = [
        type_coerce(c, NullType()).label(c.name) if isinstance(c.type, Date | DateTime) else c
        for c in table.c
    ]
    with connection.execute(select(*columns).execution_options(yield_per=1000)) as result:
        for rows in result.mappings().partitions():
            lines = (json.dumps(dict(row), default=str, ensure_ascii=False) for row in rows)
            yield "".join(f"{line}\n" for line in lines).encode()


def _faults(store: Store, connection: Connection) -> list[str]:
    """Check the rows that were copied against the key that was, which a server may not be using."""
    copied = copy(store)
    try:
        copied.key = Key(store.key_path)
    except Unavailable as no_key:
        return [str(no_key)]
    tx = Transaction(copied, connection, None, lock=False)
    is_current = migrations.revision(connection) == migrations.latest()
    return (verify(tx) if is_current else verify_evidence(tx)).faults


def _drop_abandoned_parts(folder: Path) -> None:
    """Where a file cannot be nameless, a killed backup leaves its part behind."""
    for part in folder.glob(f"*{private_files.PART_SUFFIX}"):
        with suppress(OSError):
            if part.stat().st_mtime < time() - _ABANDONED_AFTER.total_seconds():
                part.unlink()
