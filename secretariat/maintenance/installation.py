"""Create a store, open it, and bring it up to this version of Mohlat."""

import os
import stat
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path

import migrations
from calendars import published_holidays
from language import BadInput, Conflict, Message, Unavailable
from secretariat import exercises, onboarding, outbox, reminders, users
from secretariat.maintenance.backups import back_up
from secretariat.maintenance.rederiving import rederive
from secretariat.offices import Secrets, adopt_rulebook, create_tree
from secretariat.storage import (
    HolidaysEdition,
    Key,
    Ledger,
    Organisation,
    RulebookSource,
    Store,
    Transaction,
    User,
    idempotency,
    private_files,
)
from workflow import packaged_names, packaged_source, read_rulebook

MINISTRY = Organisation("ministry", "وزارت نیرو", "ministry", None, "IR-23", "energy")
ADMIN = User("admin", "مدیر سامانه", None, MINISTRY.code, ("admin",), "fa")

_LONGEST_SILENCE = timedelta(days=45)


@dataclass(frozen=True)
class Upgrade:
    migrated: bool
    rulebooks: list[str]
    holidays: list[str]
    moved: int
    backup: Path | None = None
    verdicts_changed: list[int] = field(default_factory=list)
    """The exercises that this version of Mohlat judges otherwise than the last."""


def create_store(store: Store) -> Secrets:
    """Create the schema, the ministry and its admin, all in one transaction."""
    store.home.mkdir(private_files.FOLDER_MODE, parents=True, exist_ok=True)
    store.database.prepare()
    with store.database.writing() as connection:
        if migrations.revision(connection):
            raise Conflict("already_exists", Message("There is a store already. It is unchanged."))
        migrations.upgrade(connection)
        store.key = Key.create(store.key_path)
        Ledger.begin(connection, store.key)
        tx = Transaction(store, connection, None, lock=True)
        return create_tree(
            tx,
            MINISTRY,
            ADMIN,
            adopt_rulebook(tx, MINISTRY.code, packaged_source(MINISTRY.rulebook)),
        )


def open_store(store: Store) -> None:
    require_current_format(store)
    store.key = Key(store.key_path)


def require_current_format(store: Store) -> None:
    if known_revision(store) != migrations.latest():
        message = Message("The store is older than this Mohlat. Run `mohlat upgrade`.")
        raise Unavailable("store_too_old", message)


def upgrade_store(store: Store) -> Upgrade:
    """Migrate, judge every file again, then adopt newer packaged rulebooks and holidays."""
    revision, backup = known_revision(store), None
    migrated = revision != migrations.latest()
    store.key = Key(store.key_path)
    if migrated and store.database.is_sqlite:
        backup = store.home / f"before-upgrade-{revision}-{store.clock():%Y%m%dT%H%M%S}.zip"
        backup.unlink(missing_ok=True)  # from an attempt that was interrupted in this second
        back_up(store, backup)
    for path in exposed_files(store):
        with suppress(OSError):  # `mohlat doctor` then names it
            path.chmod(path.stat().st_mode & ~stat.S_IRWXO)
    with store.database.writing() as connection:
        store.database.lift_time_limits(connection)
        migrations.upgrade(connection)
        tx = Transaction(store, connection, None, lock=True)
        changed = rederive(tx, revision)
        roots = tx.reference_data.roots
        rulebooks = [root.rulebook for root in roots if _adopt_rulebook(tx, root)]
        holidays = [country for root in roots if (country := _adopt_holidays(tx, root))]
        moved = [m for root in roots if holidays for m in exercises.refresh_below(tx, root.code)]
    return Upgrade(migrated, rulebooks, holidays, len(moved), backup, changed)


def operator(store: Store, office: str) -> User:
    """Make a user of whoever is at the command line: one office's clerk and admin, with no name."""
    with store.read() as tx:
        if office not in tx.reference_data.organisations:
            message = Message("There is no organisation “{code}”.", code=office)
            raise BadInput("not_found", message)
    return User("", "", None, office, ("clerk", "admin"), "en")


def tidy(store: Store) -> None:
    """Drop what has served its turn, or came from a wrong clock. None of it is in the record."""
    with store.write() as tx:
        outbox.undo_clock_jump(tx)
        reminders.forget_digests_to_come(tx)
        if tx.now - tx.ledger.last_recorded_at > _LONGEST_SILENCE:
            return  # the clock may have jumped ahead, and would make everything look old
        idempotency.forget_old_answers(tx)
        users.forget_expired_sessions(tx)
        onboarding.forget_expired_invitations(tx)
        outbox.forget_old_deliveries(tx)
    store.document_files.drop_abandoned(before=store.clock() - timedelta(days=1))


def exposed_files(store: Store) -> list[Path]:
    """List the store's files and folders that any user of this machine may open."""
    paths = [store.key_path, store.document_files.folder, store.home / "mail"]
    if file := store.database.file:
        paths += [file.with_name(file.name + suffix) for suffix in ("", "-wal", "-shm")]
    exposed = []
    for path in paths if os.name == "posix" else []:
        with suppress(OSError):
            if path.stat().st_mode & stat.S_IRWXO:
                exposed.append(path)
    return exposed


def known_revision(store: Store) -> str:
    revision = None
    if not store.database.absent:
        with store.database.reading() as connection:
            revision = migrations.revision(connection)
    if revision is None:
        message = Message("There is no store in {home}. Run `mohlat init`.", home=store.home)
        raise Unavailable("no_store", message)
    if not migrations.is_known(revision):
        message = Message("The store is newer than this Mohlat. Install the newer version.")
        raise Unavailable("store_too_new", message)
    return revision


def _adopt_rulebook(tx: Transaction, root: Organisation) -> bool:
    if root.rulebook not in packaged_names():
        return False
    source = packaged_source(root.rulebook)
    newer = read_rulebook(source).version > tx.reference_data.rulebook(root.code).version
    if newer:
        tx.record_fact(root.code, RulebookSource(source))
    return newer


def _adopt_holidays(tx: Transaction, root: Organisation) -> str | None:
    stored = tx.reference_data.editions[tx.reference_data.edition(root.code) - 1]
    revised = stored.holidays.revised(published_holidays(stored.country), tx.today_at(root.code))
    if revised == stored.holidays:
        return None
    tx.record_fact(root.code, HolidaysEdition(stored.country, revised))
    return stored.country
