"""People prove who they are, and then have a session."""

import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from typing import Any, Literal

from pydantic import StrictBool
from sqlalchemy import ColumnElement, Row, func, select

from language import BadInput, Forbidden, Message, Unavailable, UnknownCaller
from secretariat.access import is_privileged, permissions
from secretariat.fields import Input, Password
from secretariat.storage import (
    SignedIn,
    SignInsFailed,
    Store,
    Transaction,
    User,
    tables,
    user_from_row,
)
from secretariat.users import passwords
from secretariat.users.accounts import managed_user, name_seal, save_password_hash
from secretariat.users.attempts import Origin, attempt_at_password, record_failed_sign_ins
from secretariat.users.revocation import revoke_all
from secretariat.users.tokens import hash_secret

LONGEST = timedelta(hours=12)
_KEPT_FOR = timedelta(days=30)

Method = Literal["password", "ldap", "oidc", "invitation"]
StepDue = Literal["code", "new_password", "enrolment"]
PasswordServer = Callable[[str, str], bool]
"""It says whether a username and a password go together. An empty password never does."""

_sessions, _users, _codes = tables.sessions.c, tables.users.c, tables.one_time_codes.c


class NewPassword(Input):
    current: str
    password: Password
    again: str
    revoke_all: StrictBool = False


@dataclass(frozen=True)
class Session:
    id: str
    address: str
    created_at: datetime
    seen_at: datetime


def authenticate(store: Store, username: str, password: str, field: str = "password") -> User:
    with authenticated(store, username, password, field) as (tx, _):
        return tx.caller


@contextmanager
def authenticated(
    store: Store,
    username: str,
    password: str,
    field: str = "password",
    origin: Origin | None = None,
    server: PasswordServer | None = None,
) -> Iterator[tuple[Transaction, Method]]:
    """Check a password, and give a write by its user in which it still holds.

    An admin who has a password here is a local admin: no server can vouch for them.
    """
    with store.read() as tx:
        account = _active_account(tx, username)
        own_hash, known = (account.password_hash, account.username) if account else (None, None)
        if account and own_hash and permissions(tx, user_from_row(account)).administer:
            server = None
        counted_as = (name_seal(tx, username), own_hash)  # so a new password starts afresh

    with attempt_at_password(store, counted_as, known, origin or Origin()) as attempt:
        with passwords.taking_a_turn():
            is_own = passwords.is_password(password, own_hash)
        attempt.is_a_wrong_guess = bool(own_hash) and not is_own
        # A stranger's name is looked up too, so that no answer shows which names are ours.
        if is_own or (server and server(known or username, password if known else "")):
            with store.write() as tx:
                since = _active_account(tx, username)
                if since and since.password_hash == own_hash:
                    attempt.has_succeeded = True
                    with tx.acting_as(user_from_row(since)):
                        yield tx, "password" if is_own else "ldap"
                    return
    raise BadInput("wrong_password", Message("The username or password is wrong."), field=field)


@contextmanager
def vouched_for(store: Store, name: str, subject: str, origin: Origin) -> Iterator[Transaction]:
    """Give a write by the user whom an OpenID provider has named.

    A name can pass to another person there, so an account stays with the subject that came first.
    """
    with store.read() as tx:
        account = _vouchable(tx, name, subject)
    if account:
        with store.write() as tx:
            if _vouchable(tx, name, subject):
                row = tables.users.update().where(_users.username == account.username)
                tx.connection.execute(row.values(subject=subject))
                with tx.acting_as(user_from_row(account)):
                    yield tx
                return
    with store.read() as tx:
        named = _active_account(tx, name)
    store.failed_sign_ins.note(
        SignInsFailed(named and named.username, 1, tx.now, (origin.address,))
    )
    record_failed_sign_ins(store)
    message = Message("Mohlat has no account for “{name}” that can sign in this way.", name=name)
    raise Forbidden("forbidden", message)


def _vouchable(tx: Transaction, name: str, subject: str) -> Row[Any] | None:
    """A name that only looks like a username, as with another alphabet's letters, is not it."""
    account = _active_account(tx, name) if name.isascii() else None
    if account is None or account.subject not in (None, subject):
        return None
    is_local = account.password_hash and permissions(tx, user_from_row(account)).administer
    return None if is_local else account


def begin_session(
    tx: Transaction, address: str, method: Method | None = None, *, has_code: bool = False
) -> str:
    """Begin a session, and return the secret for the browser's cookie.

    With a method, this is a sign-in, and the audit has it.
    """
    secret = secrets.token_urlsafe(32)
    session = Session(secrets.token_hex(6), address, tx.now, tx.now)
    row = asdict(session) | {"username": tx.caller.username, "digest": hash_secret(secret)}
    tx.connection.execute(tables.sessions.insert(), row | {"method": method, "has_code": has_code})
    if method:
        tx.record_fact(tx.office.code, SignedIn(method, address))
    return secret


def end_session_of(tx: Transaction, secret: str) -> None:
    """End the session that a browser had, as it signs in anew."""
    tx.connection.execute(tables.sessions.delete().where(_sessions.digest == hash_secret(secret)))


def renew_session(tx: Transaction, id: str) -> str:
    """Mark a session as having given a code, and return its new secret."""
    secret = secrets.token_urlsafe(32)
    row = tables.sessions.update().where(_sessions.id == id)
    if not tx.connection.execute(row.values(digest=hash_secret(secret), has_code=True)).rowcount:
        raise UnknownCaller("unknown_caller", Message("Sign in first."))
    return secret


def step_due(tx: Transaction, id: str) -> StepDue | None:
    """Say what the caller must still do before this session opens any other page."""
    query = select(_sessions.method, _sessions.has_code, _users.password_is_temporary, _codes.seed)
    query = query.select_from(tables.sessions.join(tables.users).outerjoin(tables.one_time_codes))
    if (row := tx.connection.execute(query.where(_sessions.id == id)).first()) is None:
        raise UnknownCaller("unknown_caller", Message("Sign in first."))
    if row.seed and not row.has_code:
        return "code"
    if row.password_is_temporary and row.method == "password":
        return "new_password"
    return "enrolment" if row.seed is None and must_use_codes(tx, tx.caller) else None


def must_use_codes(tx: Transaction, user: User) -> bool:
    return user.organisation in tx.reference_data.requiring_codes and is_privileged(tx, user)


def resume_session(store: Store, secret: str) -> tuple[User, str] | None:
    """Return the user and the session's id, or None if the session has ended."""
    query = select(tables.users, _sessions.id, _sessions.seen_at).join(tables.sessions)
    with store.read() as tx:
        query = query.where(_sessions.digest == hash_secret(secret), _users.active, _alive(tx))
        row = tx.connection.execute(query).first()
    if row and row.seen_at < tx.now - store.idle_limit / 24:  # so that a page seldom writes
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
def changing_own_password(
    store: Store, user: User, new: NewPassword, origin: Origin | None = None
) -> Iterator[Transaction]:
    """Change the user's password and end all of their sessions, in a write that may begin one."""
    password_hash = passwords.hash_if_repeated(new.password, new.again)
    with authenticated(store, user.username, new.current, "current", origin) as (tx, _):
        save_password_hash(tx, tx.caller, password_hash)
        if new.revoke_all:
            revoke_all(tx, tx.caller)
        yield tx


def forget_expired_sessions(tx: Transaction) -> None:
    """An ended session's row stays a while, so that one wrong clock cannot sign everybody out."""
    is_kept = _sessions.created_at.between(tx.now - _KEPT_FOR, tx.now + LONGEST)
    tx.connection.execute(tables.sessions.delete().where(~is_kept))


def _active_account(tx: Transaction, username: str) -> Row[Any] | None:
    query = select(tables.users).where(func.lower(_users.username) == username.lower())
    return (
        tx.connection.execute(query.where(_users.active)).first()
        if username.isprintable()
        else None
    )


def _of(tx: Transaction, username: str) -> ColumnElement[bool]:
    if username != tx.caller.username:
        managed_user(tx, username)
    return _sessions.username == username


def _alive(tx: Transaction) -> ColumnElement[bool]:
    """A session from a clock that was far ahead must not last until that day comes."""
    is_young = (_sessions.created_at > tx.now - LONGEST) & (_sessions.created_at < tx.now + LONGEST)
    return is_young & (_sessions.seen_at > tx.now - tx.store.idle_limit)
