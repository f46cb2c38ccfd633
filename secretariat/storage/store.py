"""Each use case runs in one transaction of the store."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, date, datetime, timedelta
from math import inf
from pathlib import Path

from sqlalchemy import Connection

from language import Busy, Message, UnknownCaller
from secretariat.storage import long_writes, reference_data
from secretariat.storage.database import Database
from secretariat.storage.database_errors import UNAVAILABLE
from secretariat.storage.document_files import DocumentFiles
from secretariat.storage.facts import (
    ACTIONS,
    Bearer,
    DocumentOpened,
    Exported,
    LetterOpened,
    Organisation,
    TokenInUse,
    User,
    encode_fact,
)
from secretariat.storage.failed_sign_ins import FailedSignIns
from secretariat.storage.ledger import Key, Ledger
from secretariat.storage.reference_data import ReferenceData
from workflow import Rulebook

Clock = Callable[[], datetime]
Opening = DocumentOpened | LetterOpened | Exported


def system_clock() -> datetime:
    return datetime.now(UTC)


class Store:
    """A store is a data folder and its database. Making this object touches neither."""

    key: Key

    def __init__(
        self,
        home: Path,
        database_url: str | None = None,
        *,
        upload_limit_mb: int = 200,
        webhook_hosts: Collection[str] = (),
        clock: Clock = system_clock,
        strict_access: bool = False,
        idle_limit: timedelta = timedelta(hours=2),
    ) -> None:
        self.home = home
        self.key_path = home / "chain.key"
        self.database = Database(database_url or home / "mohlat.sqlite3")
        self.document_files = DocumentFiles(home / "documents", upload_limit_mb)
        self.long_writes = long_writes.LongWrites(home)
        self.webhook_hosts = webhook_hosts
        self.clock = clock
        self.strict_access = strict_access
        """This turns on the rules that a program written for an earlier release might break."""
        self.idle_limit = idle_limit
        self.failed_sign_ins = FailedSignIns()
        self._reference_data: ReferenceData | None = None

    @contextmanager
    def read(self, caller: User | None = None) -> Iterator["Transaction"]:
        """A reader waits for no writer, unless it has an opening to note when the block ends."""
        with self.database.reading() as connection:
            reader = Transaction(self, connection, caller, lock=False)
            yield reader
        if reader.openings:
            with self.write(caller) as tx:
                for organisation, opening in reader.openings:
                    tx.record_fact(organisation, opening)

    @contextmanager
    def write(self, caller: User | None = None, *, wait: bool = True) -> Iterator["Transaction"]:
        """Writers take turns. All of the block is committed when it ends, or none of it."""
        at_most = long_writes.PATIENCE_SECONDS if self.long_writes.refusal(UNAVAILABLE) else inf
        try:
            with self.database.writing(wait=wait, at_most=at_most) as connection:
                yield Transaction(self, connection, caller, lock=True)
        except Busy as busy:
            if told := self.long_writes.refusal(busy.code):
                raise told from None
            raise

    @contextmanager
    def rehearse(self, caller: User) -> Iterator["Transaction"]:
        """Run a write and always undo it, to show what it would do."""
        with self.write(caller) as tx:
            yield tx
            tx.connection.rollback()

    def reference_data(self, connection: Connection, seal: str) -> ReferenceData:
        known = self._reference_data
        if known is None or known.seal != seal:
            self._reference_data = known = ReferenceData(connection, seal)
        return known

    def forget_reference_data(self) -> None:
        self._reference_data = None

    def close(self) -> None:
        self.database.close()


class Transaction:
    """`actor` is the caller as stored now, or None for the operator and for Mohlat itself."""

    def __init__(
        self, store: Store, connection: Connection, actor: User | None, *, lock: bool
    ) -> None:
        self.store = store
        self.connection = connection
        self.ledger = Ledger(connection, store.key, lock=lock)
        self.now = store.clock().astimezone(UTC)
        self.quiet = False
        """While this is set, what is recorded is old news, and nobody is told."""
        self.openings: list[tuple[str, Opening]] = []
        """A reader's openings wait here for a short write of their own."""
        self._is_writing = lock
        self._reference_data: ReferenceData | None = None
        self.actor = self._as_stored_now(actor) if actor else None
        self.token = actor.token if isinstance(actor, Bearer) else None

    @contextmanager
    def acting_as(self, user: User, token: TokenInUse | None = None) -> Iterator[None]:
        """Do part of the work with another user's rights, and in their name."""
        own = self.actor, self.token
        self.actor, self.token = self._as_stored_now(user), token
        try:
            yield
        finally:
            self.actor, self.token = own

    def _as_stored_now(self, caller: User) -> User:
        """A caller may have lost a role, or been deactivated, since their request began."""
        user = self.reference_data.users.get(caller.username, caller)  # the operator is not stored
        if not user.active:
            raise UnknownCaller("unknown_caller", Message("This user is deactivated."))
        return user

    @property
    def reference_data(self) -> ReferenceData:
        seal = self.ledger.head.reference_seal
        if self._reference_data is None or self._reference_data.seal != seal:
            self._reference_data = self.store.reference_data(self.connection, seal)
        return self._reference_data

    @property
    def caller(self) -> User:
        assert self.actor, "this use case needs a user"
        return self.actor

    @property
    def username(self) -> str | None:
        """Return the caller's name for the record. The operator has none."""
        return (self.actor and self.actor.username) or None

    @property
    def office(self) -> Organisation:
        return self.reference_data.organisations[self.caller.organisation]

    @property
    def rulebook(self) -> Rulebook:
        """Return the rulebook of the caller's tree, in the version that is in force today."""
        return self.reference_data.rulebook_on(self.caller.organisation, self.today)

    @property
    def today(self) -> date:
        return self.today_at(self.caller.organisation)

    def today_at(self, organisation: str) -> date:
        return self.reference_data.rulebook(organisation).calendar.day_of(self.now)

    def ledger_row(
        self, organisation: str, action: str, day: date, fact: object
    ) -> dict[str, object]:
        """Make a row for the ledger."""
        return {
            "organisation": organisation,
            "action": action,
            "day": day,
            "recorded_at": self.now,
            "actor": self.username,
            "data": encode_fact(fact),
            "token": encode_fact(self.token) if self.token else None,
        }

    def record_fact(self, organisation: str, fact: object, day: date | None = None) -> int:
        """Record a fact that belongs to no exercise, and give its position."""
        entry = self.ledger_row(
            organisation, ACTIONS[type(fact)], day or self.today_at(organisation), fact
        )
        self.ledger.append([entry], is_reference=isinstance(fact, reference_data.REFERENCE_FACTS))
        return self.ledger.head.position

    def record_facts(self, facts: Sequence[tuple[str, object]]) -> None:
        """Record today's facts together, each with its organisation.

        The reference data is then read again once, and not after each of them.
        """
        rows = []
        for code, fact in facts:
            office = code if code in self.reference_data.organisations else self.caller.organisation
            rows.append(self.ledger_row(code, ACTIONS[type(fact)], self.today_at(office), fact))
        is_reference = any(isinstance(fact, reference_data.REFERENCE_FACTS) for _, fact in facts)
        self.ledger.append(rows, is_reference=is_reference)

    def note_opening(self, organisation: str, opening: Opening) -> None:
        """Record that the caller opens or exports. If it cannot be recorded, the call fails."""
        if self._is_writing:
            self.record_fact(organisation, opening)
        else:
            self.openings.append((organisation, opening))
