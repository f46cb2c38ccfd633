"""People set their own password through an invitation, which works once and then expires.

Its secret is derived from its id and the store's key. So no table holds it, and a mail that is
sent again has the same link.
"""

import base64
import re
import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta

from pydantic import StrictBool
from sqlalchemy import ColumnElement, select

from language import Conflict, Message, NotFound, fold
from secretariat.access import (
    require_admin,
    require_whole_account,
    roles_now_or_soon,
    scope,
)
from secretariat.fields import Input, Password
from secretariat.outbox import Outgoing, enqueue
from secretariat.storage import Credential, Store, Transaction, User, tables
from secretariat.users import (
    end_invitations,
    hash_if_repeated,
    hash_secret,
    managed_user,
    require_second_admin,
    require_strong,
    revoke_all,
    save_password_hash,
    tell_user,
)

INVITATION_MAIL = "invitation"
LASTS = timedelta(days=7)
LASTS_IF_ASKED_FOR = timedelta(hours=2)
"""Anyone can ask for one in a user's name, so that one lasts less."""
BETWEEN_REQUESTS = timedelta(minutes=15)

_invitations, _users, _tokens = tables.invitations.c, tables.users.c, tables.tokens.c


class NewInvitation(Input):
    mail: StrictBool = True
    """Also send it to the user's address, if they have one."""


class ChosenPassword(Input):
    password: Password
    again: str
    revoke_all: StrictBool = False


@dataclass(frozen=True)
class Invitation:
    user: User
    secret: str
    expires_at: datetime
    is_mailed: bool
    is_shown: bool = True
    """Under strict access, the admin does not see a link that goes by mail."""

    @property
    def path(self) -> str:
        return f"/invitations/{self.secret}"


def invite(tx: Transaction, username: str, new: NewInvitation) -> Invitation:
    """Invite a user to set a password. Their earlier invitations end, and their password stays."""
    user = managed_user(tx, username)
    if not user.active:
        raise Conflict("user_inactive", Message("This user is deactivated."))
    end_invitations(tx, user)
    return _issue(tx, [user], LASTS, by_mail=new.mail)[0]


def awaiting_invitation(tx: Transaction, organisation: str | None = None) -> list[User]:
    """List the admin's users who cannot sign in and have no invitation. Programs are left out."""
    require_admin(tx)
    with_tokens = select(_tokens.username).where(_tokens.revoked_at.is_(None))
    invited = select(_invitations.username).where(_is_open(tx))
    query = select(_users.username).order_by(_users.organisation, _users.username)
    query = query.where(_users.active, _users.password_hash.is_(None))
    query = query.where(_users.username.not_in(with_tokens), _users.username.not_in(invited))
    offices = tx.reference_data.organisations
    wanted = [code for code in scope(tx, organisation) if not offices[code].retired_on]
    usernames = tx.connection.scalars(query.where(_users.organisation.in_(wanted)))
    return [tx.reference_data.users[username] for username in usernames]


def invite_everyone(
    tx: Transaction, organisation: str | None, new: NewInvitation
) -> list[Invitation]:
    return _issue(tx, awaiting_invitation(tx, organisation), LASTS, by_mail=new.mail)


def ask_for_invitation(tx: Transaction, username: str) -> None:
    """Mail an invitation to someone who has forgotten their password. Nothing tells if it went."""
    if user := may_be_invited_again(tx, username):
        _issue(tx, [user], LASTS_IF_ASKED_FOR, by_mail=True)


def may_be_invited_again(tx: Transaction, username: str) -> User | None:
    """Return that user, if they have an address and a password, and no recent invitation."""
    for user in tx.reference_data.users.values():
        if user.username.lower() == fold(username[:200]) and user.active and user.email:
            has_one = select(_users.password_hash).where(_users.username == user.username)
            recent = select(_invitations.id).where(
                _invitations.username == user.username,
                _invitations.created_at.between(tx.now - BETWEEN_REQUESTS, tx.now),
            )
            if tx.connection.scalar(has_one) and not tx.connection.scalar(recent):
                return user
    return None


def find_invitation(tx: Transaction, id: str) -> Invitation | None:
    """Return an invitation for its mail, unless it has been used, replaced or has expired."""
    query = select(tables.invitations).where(_invitations.id == id, _is_open(tx))
    if (row := tx.connection.execute(query).first()) is None:
        return None
    user = tx.reference_data.users[row.username]
    return Invitation(user, _secret(tx, id), row.expires_at, is_mailed=True)


def invited_user(tx: Transaction, secret: str) -> User:
    query = select(_invitations.username).where(
        _invitations.digest == _digest(secret), _is_open(tx)
    )
    if (username := tx.connection.scalar(query)) is None:
        message = Message(
            "This invitation has expired, has been used, or is mistyped. "
            "Ask your admin for another."
        )
        raise NotFound("not_found", message)
    return tx.reference_data.users[username]


@contextmanager
def accepting_invitation(
    store: Store, secret: str, chosen: ChosenPassword
) -> Iterator[Transaction]:
    """Set the password and end the user's sessions, in a write by them that may begin one."""
    with store.read() as tx:
        username = invited_user(tx, secret).username  # before the costly work
    require_strong(chosen.password, username)
    password_hash = hash_if_repeated(chosen.password, chosen.again)
    with store.write() as tx, tx.acting_as(invited_user(tx, secret)):
        save_password_hash(tx, tx.caller, password_hash)
        if chosen.revoke_all:
            revoke_all(tx, tx.caller)
        yield tx


def forget_expired_invitations(tx: Transaction) -> None:
    """A row stays a while, so that one wrong clock cannot end every invitation."""
    old = _invitations.expires_at < tx.now - timedelta(days=60)
    tx.connection.execute(tables.invitations.delete().where(old))


def _issue(
    tx: Transaction, users: Sequence[User], lasts: timedelta, *, by_mail: bool
) -> list[Invitation]:
    issued, mails, facts = [], [], []
    for user in users:
        require_whole_account(tx, user)
        id = secrets.token_hex(8)
        is_mailed = by_mail and bool(user.email)
        is_shown = not (is_mailed and tx.store.strict_access) or _is_callers_address(tx, user)
        invitation = Invitation(user, _secret(tx, id), tx.now + lasts, is_mailed, is_shown)
        row = {"id": id, "username": user.username, "digest": _digest(invitation.secret)}
        times = {"created_at": tx.now, "expires_at": invitation.expires_at}
        tx.connection.execute(tables.invitations.insert(), row | times)
        issued.append(invitation)
        if invitation.is_mailed:
            mails.append(
                Outgoing("mail", user.username, user.organisation, INVITATION_MAIL, id, {"id": id})
            )
        else:
            tell_user(tx, user, "invitation")
        change = "invited" if is_shown else "invited_by_mail"
        if lasts == LASTS_IF_ASKED_FOR:
            change = "invitation_asked_for"
        facts.append((user.organisation, Credential(user.username, change)))
    tx.record_facts(facts)
    shown = [invitation.user for invitation in issued if invitation.is_shown]
    require_second_admin(tx, ((user, roles_now_or_soon(tx, user)) for user in shown))
    enqueue(tx, mails)
    return issued


def _is_callers_address(tx: Transaction, user: User) -> bool:
    own = tx.actor.email if tx.actor else None
    return bool(own and user.email and own.lower() == user.email.lower())


def _secret(tx: Transaction, id: str) -> str:
    """Make 100 bits in four groups of five signs, which can be typed from a slip."""
    letters = base64.b32encode(bytes.fromhex(tx.store.key.seal("invitation", id))).decode().lower()
    return "-".join(letters[start : start + 5] for start in range(0, 20, 5))


def _digest(secret: str) -> str:
    """Case and dashes make no difference. Base 32 has no 0 or 1, so those are an o and an l."""
    return hash_secret(re.sub(r"\W", "", fold(secret[:100])).replace("0", "o").replace("1", "l"))


def _is_open(tx: Transaction) -> ColumnElement[bool]:
    """One from a clock that was far ahead must not last until that day comes."""
    return (_invitations.expires_at > tx.now) & (_invitations.created_at < tx.now + LASTS)
