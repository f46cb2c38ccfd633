"""Manage users and their roles. One who leaves is deactivated, since the record names them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal

from pydantic import Field, StrictBool
from sqlalchemy import func, select

from language import Chosen, Conflict, Forbidden, Message, NotFound
from secretariat.access import managed_organisation, require_admin, require_not_retired, scope
from secretariat.fields import Code, Email, Input, Line, Password, Word
from secretariat.paging import BY_NAME, Page, Paging
from secretariat.storage import (
    Credential,
    StandInEnded,
    Transaction,
    User,
    decode_fact,
    tables,
    user_from_row,
    user_row,
)
from secretariat.users.passwords import HASHER
from workflow import ROLES

Role = Literal["viewer", "clerk", "approver", "evaluator", "admin"]
_users = tables.users.c


class NewUser(Input):
    username: Code = Field(examples=["north-clerk"])
    name: Line = Field(examples=["کارشناس دبیرخانه"])
    email: Email | None = Field(None, examples=["clerk@example.org"])
    organisation: Word = Field(examples=["water-north"])
    roles: list[Role] = Field(min_length=1, max_length=10, examples=[["clerk"]])
    password: Password | None = None
    """Leave it out, and invite the user to set their own. A program needs none."""
    language: Chosen = "fa"
    phone: Word | None = Field(None, examples=["021-00000000"])


class UserChanges(Input):
    name: Line | None = None
    email: Email | None = None
    """Null removes it. A blank leaves it as it is."""
    roles: list[Role] | None = Field(None, min_length=1, max_length=10, examples=[["approver"]])
    password: Password | None = None
    language: Chosen | None = None
    active: StrictBool | None = None
    phone: Word | None = None
    """Null removes it."""
    organisation: Word | None = None
    """Move the user there. What they have recorded stays with the office of its time.

    Their invitations end, and so do tokens from an admin who is not over the new office.
    """


class UserFilter(Paging):
    organisation: Word | None = None


def add_user(tx: Transaction, new: NewUser) -> User:
    office = managed_organisation(tx, new.organisation, "organisation")
    require_not_retired(tx, office, "organisation")
    taken = select(_users.username).where(func.lower(_users.username) == new.username.lower())
    if tx.connection.scalar(taken):
        message = Message("The username “{username}” is taken.", username=new.username)
        raise Conflict("already_exists", message, field="username")
    roles = _in_order(new.roles)
    user = User(
        new.username, new.name, new.email, new.organisation, roles, new.language, phone=new.phone
    )
    create_user(tx, user, new.password)
    return user


def create_user(tx: Transaction, user: User, password: str | None) -> None:
    tx.connection.execute(tables.users.insert(), user_row(user))
    tx.record_fact(user.organisation, user)
    if password:
        set_password(tx, user, password)


def change_user(tx: Transaction, username: str, changes: UserChanges) -> User:
    before = managed_user(tx, username)
    user = replace(
        before,
        name=changes.name or before.name,
        email=changes.email if "email" in changes.model_fields_set else before.email,
        roles=_in_order(changes.roles) if changes.roles else before.roles,
        language=changes.language or before.language,
        active=before.active if changes.active is None else changes.active,
        phone=changes.phone if "phone" in changes.model_fields_set else before.phone,
        organisation=changes.organisation or before.organisation,
    )
    if user.organisation != before.organisation:
        office = managed_organisation(tx, user.organisation, "organisation")
        require_not_retired(tx, office, "organisation")
    require_not_own_rights(tx, before, user)
    save_users(tx, [user])
    if not user.active:
        _sign_out(tx, user)
    if changes.password:
        set_password(tx, user, changes.password)
    return user


def require_not_own_rights(tx: Transaction, before: User, after: User) -> None:
    """So no admin takes the right to decide, and no tree loses its last admin."""
    if before.username != tx.caller.username:
        return
    if after.organisation != before.organisation:
        raise Forbidden("forbidden", Message("Another admin must move you."), field="organisation")
    if (after.roles, after.active) != (before.roles, True):
        message = Message("Another admin must change your roles or deactivate you.")
        raise Forbidden("forbidden", message, field="roles")


def save_users(tx: Transaction, users: Sequence[User]) -> None:
    """Store new and changed users that have been checked, and end what a change makes wrong."""
    data = tx.reference_data
    facts: list[tuple[str, object]] = []
    moved = set()
    for user in users:
        before = data.users.get(user.username)
        row = tables.users.update().where(_users.username == user.username)
        tx.connection.execute(row if before else tables.users.insert(), user_row(user))
        facts.append((user.organisation, user))
        if before and before.email != user.email:  # an invitation may have gone to a stranger
            end_invitations(tx, user)
        if before and before.organisation != user.organisation:
            moved.add(user.username)
            end_invitations(tx, user)
            facts += [(before.organisation, r) for r in _revoke_tokens_of_former_admins(tx, user)]
    for id, office, term in data.stand_ins:
        if moved & {term.absent, term.stand_in}:
            facts.append((office, StandInEnded(id)))
    tx.record_facts(facts)


def _revoke_tokens_of_former_admins(tx: Transaction, user: User) -> list[Credential]:
    """An admin may have kept a token that they issued. It must not open the user's new office."""
    data, events, tokens = tx.reference_data, tables.events.c, tables.tokens.c
    above = [office.code for office in data.lineage(user.organisation)]
    trusted = {user.username, *(u.username for u in data.users.values() if u.organisation in above)}
    issued = select(events.actor, events.data).where(
        events.exercise_id.is_(None),
        events.action == "credential",
        events.data.contains(user.username, autoescape=True),
    )
    revoked = []
    for issuer, text in tx.connection.execute(issued.order_by(events.position)).all():
        fact = decode_fact(Credential, text)
        if fact.change == "token_issued" and issuer and issuer not in trusted:
            live = tables.tokens.update().where(
                tokens.id == fact.token,
                tokens.username == user.username,
                tokens.revoked_at.is_(None),
            )
            if tx.connection.execute(live.values(revoked_at=tx.now)).rowcount:
                revoked.append(replace(fact, change="token_revoked"))
    return revoked


def end_invitations(tx: Transaction, user: User) -> None:
    invitations = tables.invitations
    tx.connection.execute(invitations.delete().where(invitations.c.username == user.username))


def choose_language(tx: Transaction, language: Chosen) -> None:
    if language != tx.caller.language:
        save_user(tx, replace(tx.caller, language=language))


def save_user(tx: Transaction, user: User) -> None:
    tx.connection.execute(
        tables.users.update().where(_users.username == user.username), user_row(user)
    )
    tx.record_fact(user.organisation, user)


def set_password(tx: Transaction, user: User, password: str) -> None:
    save_password_hash(tx, user, HASHER.hash(password))


def save_password_hash(tx: Transaction, user: User, password_hash: str) -> None:
    row = tables.users.update().where(_users.username == user.username)
    tx.connection.execute(row.values(password_hash=password_hash))
    tx.record_fact(user.organisation, Credential(user.username, "password_set"))
    _sign_out(tx, user)


def _sign_out(tx: Transaction, user: User) -> None:
    """End every session and invitation, and forget failed sign-ins."""
    end_invitations(tx, user)
    sessions, attempts = tables.sessions, tables.sign_in_attempts
    tx.connection.execute(sessions.delete().where(sessions.c.username == user.username))
    tx.connection.execute(
        attempts.delete().where(attempts.c.name_seal == name_seal(tx, user.username))
    )


def name_seal(tx: Transaction, username: str) -> str:
    """Hash a username to count its failed sign-ins, since people type passwords in that field."""
    return tx.store.key.seal("sign-in", username.lower())


def display_names(tx: Transaction, usernames: Iterable[str | None]) -> dict[str, str]:
    return {username: tx.reference_data.users[username].name for username in usernames if username}


def list_users(tx: Transaction, filter: UserFilter) -> Page[User]:
    require_admin(tx)
    query = select(tables.users).where(_users.organisation.in_(scope(tx)))
    if filter.organisation:
        query = query.where(_users.organisation == filter.organisation)
    query = query.where(_users.username > (filter.after(BY_NAME) or ""))
    rows = tx.connection.execute(query.order_by(_users.username).limit(filter.limit + 1))
    return filter.page([user_from_row(row) for row in rows], lambda user: user.username)


def managed_user(tx: Transaction, username: str) -> User:
    user = find_user_unchecked(tx, username)
    if tx.actor:
        if user.organisation not in scope(tx):
            raise _no_user(username)
        require_admin(tx)
    return user


def find_user_unchecked(tx: Transaction, username: str) -> User:
    """Return a user, with no check that the caller may see them. `managed_user` checks."""
    if username not in tx.reference_data.users:
        raise _no_user(username)
    return tx.reference_data.users[username]


def _in_order(roles: list[Role]) -> tuple[str, ...]:
    return tuple(role for role in ROLES if role in roles)


def _no_user(username: str) -> NotFound:
    return NotFound("not_found", Message("There is no user “{username}”.", username=username[:100]))
