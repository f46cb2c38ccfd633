"""People sign in with a password, and then have a session."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import ColumnElement, Row, func, select

from language import BadInput, Message, TooMany, Unavailable, UnknownCaller
from secretariat.fields import Input, Password
from secretariat.storage import Store, Transaction, User, tables, user_from_row
from secretariat.users import passwords
from secretariat.users.accounts import managed_user, name_seal, save_password_hash
from secretariat.users.tokens import hash_secret

LONGEST = timedelta(hours=12)
LONGEST_IDLE = timedelta(hours=2)
MOST_FAILURES = 5
WAIT = timedelta(minutes=15)
_KEPT_FOR = timedelta(days=30)
_SEEN_EVERY = timedelta(minutes=5)  # so that reading a page seldom writes

_sessions, _attempts, _users = tables.sessions.c, tables.sign_in_attempts.c, tables.users.c


class NewPassword(Input):
    current: str
    password: Password
    again: str


@dataclass(frozen=True)
class Session:
    id: str
    address: str
    created_at: datetime
    seen_at: datetime


def authenticate(store: Store, username: str, password: str, field: str = "password") -> User:
    with authenticated(store, username, password, field) as tx:
        return tx.caller


@contextmanager
def authenticated(
    store: Store, username: str, password: str, field: str = "password"
) -> Iterator[Transaction]:
    """Check a password, and give a write by its user in which it still holds.

    The attempt is counted first, so many guesses at once gain nothing.
    """
    with store.write() as tx:
        seal = name_seal(tx, username)
        _count_attempt(tx, seal)
        account = _active_account(tx, username)
    with passwords.taking_a_turn():
        is_right = passwords.is_password(password, account.password_hash if account else None)
    if account and is_right:
        with store.write() as tx:
            since = _active_account(tx, username)
            if since and since.password_hash == account.password_hash:
                forget = tables.sign_in_attempts.delete().where(_attempts.name_seal == seal)
                tx.connection.execute(forget)
                with tx.acting_as(user_from_row(since)):
                    yield tx
                return
    raise BadInput("wrong_password", Message("The username or password is wrong."), field=field)


def begin_session(tx: Transaction, address: str) -> str:
    """Begin a session, and return the secret for the browser's cookie."""
    secret = secrets.token_urlsafe(32)
    session = Session(secrets.token_hex(6), address, tx.now, tx.now)
    row = asdict(session) | {"username": tx.caller.username, "digest": hash_secret(secret)}
    tx.connection.execute(tables.sessions.insert(), row)
    return secret


def resume_session(store: Store, secret: str) -> tuple[User, str] | None:
    """Return the user and the session's id, or None if the session has ended."""
    query = select(tables.users, _sessions.id, _sessions.seen_at).join(tables.sessions)
    with store.read() as tx:
        query = query.where(_sessions.digest == hash_secret(secret), _users.active, _alive(tx))
        row = tx.connection.execute(query).first()
    if row and row.seen_at < tx.now - _SEEN_EVERY:
        with suppress(Unavailable), store.write(wait=False) as tx:  # or a later page notes it
            seen = tables.sessions.update().where(_sessions.id == row.id).values(seen_at=tx.now)
            tx.connection.execute(seen)
    return (user_from_row(row), row.id) if row else None


def require_session(tx: Transaction, id: str) -> None:
    """Refuse a session that has ended since its request began."""
    if not tx.connection.scalar(select(_sessions.id).where(_sessions.id == id)):
        raise UnknownCaller("unknown_caller", Message("Sign in first."))


def list_sessions(tx: Transaction, username: str) -> list[Session]:
    query = select(*_sessions["id", "address", "created_at", "seen_at"])
    query = query.where(_of(tx, username), _alive(tx)).order_by(_sessions.created_at)
    return [Session(*row) for row in tx.connection.execute(query)]


def end_session(tx: Transaction, username: str, id: str) -> None:
    if id in [session.id for session in list_sessions(tx, username)]:
        tx.connection.execute(tables.sessions.delete().where(_sessions.id == id))


def change_own_password(store: Store, user: User, new: NewPassword) -> None:
    with changing_own_password(store, user, new):
        pass


@contextmanager
def changing_own_password(store: Store, user: User, new: NewPassword) -> Iterator[Transaction]:
    """Change the user's password and end all of their sessions, in a write that may begin one."""
    password_hash = passwords.hash_if_repeated(new.password, new.again)
    with authenticated(store, user.username, new.current, field="current") as tx:
        save_password_hash(tx, tx.caller, password_hash)
        yield tx


def forget_expired_sessions(tx: Transaction) -> None:
    """An ended session's row stays a while, so that one wrong clock cannot sign everybody out."""
    is_kept = _sessions.created_at.between(tx.now - _KEPT_FOR, tx.now + LONGEST)
    tx.connection.execute(tables.sessions.delete().where(~is_kept))
    tx.connection.execute(tables.sign_in_attempts.delete().where(~_recent(tx)))


def _active_account(tx: Transaction, username: str) -> Row[Any] | None:
    query = select(tables.users).where(func.lower(_users.username) == username.lower())
    return (
        tx.connection.execute(query.where(_users.active)).first()
        if username.isprintable()
        else None
    )


def _count_attempt(tx: Transaction, seal: str) -> None:
    this = _attempts.name_seal == seal
    recent = select(_attempts["count"]).where(this, _recent(tx))
    count = tx.connection.scalar(recent) or 0
    if count >= MOST_FAILURES:
        message = Message(
            "Too many wrong passwords. Wait {minutes} minutes, or ask an admin for a new one.",
            minutes=WAIT // timedelta(minutes=1),
        )
        raise TooMany("too_many_attempts", message)
    tx.connection.execute(tables.sign_in_attempts.delete().where(this))
    row = {"name_seal": seal, "count": count + 1, "last_at": tx.now}
    tx.connection.execute(tables.sign_in_attempts.insert(), row)


def _of(tx: Transaction, username: str) -> ColumnElement[bool]:
    if username != tx.caller.username:
        managed_user(tx, username)
    return _sessions.username == username


def _alive(tx: Transaction) -> ColumnElement[bool]:
    """A session from a clock that was far ahead must not last until that day comes."""
    is_young = (_sessions.created_at > tx.now - LONGEST) & (_sessions.created_at < tx.now + LONGEST)
    return is_young & (_sessions.seen_at > tx.now - LONGEST_IDLE)


def _recent(tx: Transaction) -> ColumnElement[bool]:
    """Nor must such a clock bar a username."""
    return (_attempts.last_at > tx.now - WAIT) & (_attempts.last_at < tx.now + WAIT)
