"""These are the checks of `mohlat doctor` on the store. One that fails says what would mend it."""

import os
import shlex
import shutil
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import islice

from sqlalchemy import func, select

from language import Busy, Label, Message, Refusal, Sentences, Text, Unavailable
from secretariat import outbox
from secretariat.maintenance.backups import last_backup
from secretariat.maintenance.installation import exposed_files, require_current_format
from secretariat.maintenance.verification import chain_faults
from secretariat.storage import MEGABYTE, Key, Store, Transaction, tables

LEAST_FREE_MB = 1024
CLOCK_TOLERANCE = timedelta(minutes=5)
OLDEST_BACKUP = timedelta(days=7)
HOLIDAYS_AHEAD = timedelta(days=365)


@dataclass(frozen=True)
class Diagnosis:
    name: str
    ok: bool
    message: Text


def diagnose(checks: Mapping[str, Callable[[], Text]]) -> list[Diagnosis]:
    """Run each check. It returns what it has found to be well, or raises a refusal."""
    diagnoses = []
    for name, check in checks.items():
        try:
            diagnoses.append(Diagnosis(name, True, check()))
        except Refusal as refusal:
            diagnoses.append(Diagnosis(name, False, refusal.message))
    return diagnoses


def unwell(*sentences: Text) -> Unavailable:
    return Unavailable("unwell", Sentences(*sentences))


def diagnose_store(store: Store) -> list[Diagnosis]:
    """Check a store, which need not be open. A server's own key is left as it is."""
    return _Examination(copy(store)).diagnoses()


class _Examination:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._is_connected = self._is_open = False

    def diagnoses(self) -> list[Diagnosis]:
        return diagnose(
            {
                "database": self._database,
                "encoding": self._encoding,
                "key": self._key,
                "chain": self._reading(_chain),
                "file_modes": self._file_modes,
                "disk": self._disk,
                "clock": self._reading(_clock),
                "worker": self._reading(_worker),
                "backup": self._backup,
                "holidays": self._reading(_holidays),
            }
        )

    def _database(self) -> Text:
        database = self._store.database
        named = Message("The database is {name}.", name=database.name)
        try:
            require_current_format(self._store)
            self._is_connected = True
            database.require_writable()
            with database.writing() as connection:
                connection.execute(select(tables.ledger.c.id).with_for_update())
        except Busy:
            advice = Message("Something holds its write lock. If no import is running, end that.")
            raise unwell(named, advice) from None
        except Refusal as refusal:
            raise unwell(named, refusal.message, *_cause_of(refusal)) from None
        return Sentences(named, Message("It can be read and written."))

    def _encoding(self) -> Text:
        if self._store.database.absent:
            raise _not_checked()
        self._store.database.require_utf8()
        return Message("The database holds text as UTF-8.")

    def _key(self) -> Text:
        store = self._store
        store.key = Key(store.key_path)
        if not self._is_connected:
            raise _not_checked()
        with store.read() as tx:
            if not tx.ledger.intact:
                message = Message(
                    "The key {path} does not fit this database. Put back the key that belongs to "
                    "it, or check MOHLAT_HOME and MOHLAT_DATABASE_URL.",
                    path=store.key_path,
                )
                raise unwell(message)
        self._is_open = True
        return Message("The key {path} fits the record.", path=store.key_path)

    def _file_modes(self) -> Text:
        if exposed := exposed_files(self._store):
            command = shlex.join(["chmod", "o-rwx", *map(str, exposed)])
            raise unwell(
                Message(
                    "Any user of this machine can open the data. Run: {command}", command=command
                )
            )
        return Message("Other users of this machine cannot open the data.")

    def _disk(self) -> Text:
        home = self._store.home
        if not os.access(home, os.W_OK):
            message = Message(
                "Mohlat cannot write in {home}. Create it, and make Mohlat's user its owner.",
                home=home,
            )
            raise unwell(message)
        folders = [home, *([file.parent] if (file := self._store.database.file) else [])]
        free = min(shutil.disk_usage(folder).free for folder in folders if folder.is_dir())
        found = Message("The data folder's disk has {free} MB free.", free=free // MEGABYTE)
        if free < LEAST_FREE_MB * MEGABYTE:
            raise unwell(found, Message("Free at least {least} MB.", least=LEAST_FREE_MB))
        return found

    def _backup(self) -> Text:
        last, advice = last_backup(self._store), Message("Run `mohlat backup FILE` every day.")
        if last is None or last.database != self._store.database.name:
            raise unwell(Message("No backup of this database is known."), advice)
        found = Message("The last backup was made at {moment}.", moment=_moment(last.made_at))
        if last.faults:
            raise unwell(found, Message("It copied a store with faults. Run `mohlat verify`."))
        if abs(self._store.clock() - last.made_at) > OLDEST_BACKUP:
            raise unwell(found, advice)
        return found

    def _reading(self, check: Callable[[Transaction], Text]) -> Callable[[], Text]:
        def in_a_read() -> Text:
            if not self._is_open:
                raise _not_checked()
            with self._store.read() as tx:
                return check(tx)

        return in_a_read


def _chain(tx: Transaction) -> Text:
    if faults := list(islice(chain_faults(tx), 3)):
        advice = Message("Run `mohlat verify`, and restore the last sound backup.")
        raise unwell(
            Message("The record was changed outside Mohlat."), *map(Label.as_typed, faults), advice
        )
    return Message("The chain of events is sound. Events: {count}.", count=tx.ledger.head.position)


def _clock(tx: Transaction) -> Text:
    """A clock that is ahead can be told only against the database's, or by whoever reads this."""
    found = Message("This machine's clock says {moment}.", moment=_moment(tx.now))
    if (last := tx.ledger.last_recorded_at) > tx.now + CLOCK_TOLERANCE:
        message = Message(
            "The last event was recorded later, at {moment}. Keep the clock set with NTP, and "
            "correct any step that a wrong clock has dated.",
            moment=_moment(last),
        )
        raise unwell(found, message)
    if not tx.store.database.is_sqlite:
        theirs = tx.connection.execute(select(func.now())).scalar_one()
        if abs(theirs - tx.now) > CLOCK_TOLERANCE:
            message = Message(
                "The database's says {moment}. Keep both set with NTP.", moment=_moment(theirs)
            )
            raise unwell(found, message)
    return found


def _worker(tx: Transaction) -> Text:
    heartbeat = outbox.read_heartbeat(tx)
    advice = Message("Run `mohlat serve` without --no-worker, or run `mohlat worker`.")
    if heartbeat.ran_at is None:
        raise unwell(Message("No worker has ever run, so nothing is sent."), advice)
    found = Message("A worker last ran at {moment}.", moment=_moment(heartbeat.ran_at))
    if heartbeat.state == "stalled":
        raise unwell(found, advice)
    if failed := outbox.count_deliveries(tx)["failed"]:
        message = Message(
            "Failed deliveries: {count}. The page Deliveries gives their causes.", count=failed
        )
        return Sentences(found, message)
    return found


def _holidays(tx: Transaction) -> Text:
    data, found = tx.reference_data, []
    advice = Message("Install a newer Mohlat, and run `mohlat upgrade`.")
    for edition in sorted({data.edition(root.code) for root in data.roots}):
        country, holidays = data.editions[edition - 1].country, data.editions[edition - 1].holidays
        found.append(
            Message(
                "The holidays of {country} are known until {day}.",
                country=country,
                day=holidays.last,
            )
        )
        if holidays.last < (tx.now + HOLIDAYS_AHEAD).date():
            raise unwell(found[-1], advice)
        a_year_ago = (tx.now - HOLIDAYS_AHEAD).date()  # those of decades ago are estimates too
        estimates = [h.day for h in holidays.entries if h.estimated and h.day > a_year_ago]
        if estimates:
            message = Message(
                "From {day}, lunar holidays are estimates. Enter a calendar change when one moves.",
                day=min(estimates),
            )
            found.append(message)
    return Sentences(*found)


def _cause_of(refusal: Refusal) -> list[Text]:
    if refusal.code != "database_unavailable":
        return []
    cause = Label.as_typed(" ".join(str(refusal.__cause__).split()))
    return [
        Message("Start its server, or check MOHLAT_DATABASE_URL. It says: {cause}", cause=cause)
    ]


def _not_checked() -> Unavailable:
    return unwell(Message("This cannot be checked until the database and the key are in order."))


def _moment(instant: datetime) -> Text:
    utc = instant.astimezone(UTC)
    return Message("{day}, {time} UTC", day=utc.date(), time=utc.time())
