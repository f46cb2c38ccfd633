"""People sign in with a password, and then have a session."""

import secrets
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from functools import cache

from argon2.exceptions import VerificationError
from sqlalchemy import ColumnElement, func, select

from language import BadInput, Message, TooMany
from secretariat.fields import Input, Password
from secretariat.storage import Store, Transaction, User, tables, user_from_row
from secretariat.users.accounts import HASHER, managed_user, name_seal, set_password
from secretariat.users.tokens import hash_secret

LONGEST = timedelta(hours=12)
LONGEST_IDLE = timedelta(hours=2)
MOST_FAILURES = 5
WAIT = timedelta(minutes=15)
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
    """Check a password. The attempt is counted first, so many guesses at once gain nothing."""
    with store.write() as tx:
        seal = name_seal(tx, username)
        _count_attempt(tx, seal)
        query = select(tables.users).where(func.lower(_users.username) == username.lower())
        row = tx.connection.execute(query).first() if username.isprintable() else None
    # An unknown name takes as long as a wrong password.
    with suppress(VerificationError):
        HASHER.verify((row and row.password_hash) or _decoy(), password.encode(errors="replace"))
        if row and row.active:
            with store.write() as tx:
                tx.connection.execute(
                    tables.sign_in_attempts.delete().where(_attempts.name_seal == seal)
                )
            return user_from_row(row)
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
        with store.write() as tx:
            seen = tables.sessions.update().where(_sessions.id == row.id).values(seen_at=tx.now)
            tx.connection.execute(seen)
    return (user_from_row(row), row.id) if row else None


def list_sessions(tx: Transaction, username: str) -> list[Session]:
    query = select(*_sessions["id", "address", "created_at", "seen_at"])
    query = query.where(_of(tx, username), _alive(tx)).order_by(_sessions.created_at)
    return [Session(*row) for row in tx.connection.execute(query)]


def end_session(tx: Transaction, username: str, id: str) -> None:
    if id in [session.id for session in list_sessions(tx, username)]:
        tx.connection.execute(tables.sessions.delete().where(_sessions.id == id))


def change_own_password(store: Store, user: User, new: NewPassword) -> None:
    """Change the user's password, and end all of their sessions."""
    if new.password != new.again:
        raise BadInput("passwords_differ", Message("The two passwords differ."), field="again")
    authenticate(store, user.username, new.current, field="current")
    with store.write(user) as tx:
        set_password(tx, user, new.password)


def forget_expired_sessions(tx: Transaction) -> None:
    tx.connection.execute(tables.sessions.delete().where(~_alive(tx)))
    tx.connection.execute(tables.sign_in_attempts.delete().where(_attempts.last_at < tx.now - WAIT))


def _count_attempt(tx: Transaction, seal: str) -> None:
    this = _attempts.name_seal == seal
    recent = select(_attempts["count"]).where(this, _attempts.last_at > tx.now - WAIT)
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
    return (_sessions.created_at > tx.now - LONGEST) & (_sessions.seen_at > tx.now - LONGEST_IDLE)


@cache
def _decoy() -> str:
    return HASHER.hash(secrets.token_hex())
