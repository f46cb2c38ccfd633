"""Manage users and their roles. One who leaves is deactivated, since the record names them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal

from pydantic import Field, StrictBool
from sqlalchemy import Update, func, select

from language import Chosen, Conflict, Forbidden, Message, NotFound
from secretariat.access import (
    managed_organisation,
    require_admin,
    require_not_retired,
    require_whole_account,
    roles_now_or_soon,
    scope,
)
from secretariat.fields import Code, Email, Input, Line, Password, Word
from secretariat.paging import BY_NAME, Page, Paging
from secretariat.storage import (
    Credential,
    Transaction,
    User,
    tables,
    user_from_row,
    user_row,
)
from secretariat.users.notices import tell_user
from secretariat.users.passwords import HASHER, require_strong
from secretariat.users.revocation import (
    end_invitations,
    end_what_a_move_makes_wrong,
    revoke_all,
    sign_out,
)
from secretariat.users.second_admin import new_roles, require_not_own_maker, require_second_admin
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
    """They must change it at first use. Better, invite them. A program needs none."""
    language: Chosen = "fa"
    """If it is left out, the first of the rulebook's languages is taken."""
    phone: Word | None = Field(None, examples=["021-00000000"])


class UserChanges(Input):
    name: Line | None = None
    email: Email | None = None
    """Null removes it. A blank leaves it as it is."""
    roles: list[Role] | None = Field(None, min_length=1, max_length=10, examples=[["approver"]])
    password: Password | None = None
    language: Chosen | None = None
    active: StrictBool | None = None
    """Deactivation ends their tokens, calendar feed and stand-ins for good."""
    phone: Word | None = None
    """Null removes it."""
    organisation: Word | None = None
    """Move the user there. What they have recorded stays with the office of its time.

    Their invitations end, and so do tokens from an admin who is not over the new office.
    """
    revoke_all: StrictBool = False
    """End their tokens, calendar feed and stand-ins, as with a new password after a theft."""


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
    usual = tx.reference_data.rulebook(office.code).offered_languages[0]
    language = new.language if "language" in new.model_fields_set else usual
    user = User(
        new.username, new.name, new.email, new.organisation, roles, language, phone=new.phone
    )
    if new.password and tx.store.strict_access:
        require_strong(new.password, user.username)
    create_user(tx, user, new.password)
    return user


def create_user(tx: Transaction, user: User, password: str | None) -> None:
    tx.connection.execute(tables.users.insert(), user_row(user))
    tx.record_fact(user.organisation, user)
    if password:
        set_password(tx, replace(user, email=None), password)  # a new user is told nothing yet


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
    if changes.password:
        require_whole_account(tx, user, "password")
    if changes.password and tx.store.strict_access:
        require_strong(changes.password, user.username)
    save_users(tx, [user])
    if user.active != before.active:  # an older release left them alive at deactivation
        sign_out(tx, user)
        tx.connection.execute(_row_of(user).values(subject=None))
    if user.active != before.active or changes.revoke_all:
        revoke_all(tx, user)
    if changes.password:
        set_password(tx, replace(user, email=before.email), changes.password)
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
    changes = [(tx.reference_data.users.get(user.username), user) for user in users]
    facts: list[tuple[str, object]] = []
    for before, user in changes:
        tx.connection.execute(_row_of(user) if before else tables.users.insert(), user_row(user))
        facts.append((user.organisation, user))
        if before is None:
            continue
        if before.roles != user.roles:
            tell_user(tx, replace(user, email=before.email), "roles")
        if before.email != user.email:
            require_whole_account(tx, user, "email")  # a forgotten password goes to that address
            end_invitations(tx, user)  # one may have gone to a stranger
            tell_user(tx, replace(user, email=before.email), "address")
        if before.organisation != user.organisation:
            facts.append((before.organisation, Credential(user.username, "moved_away")))
            facts += end_what_a_move_makes_wrong(tx, user)
            tell_user(tx, replace(user, email=before.email), "office")
    tx.record_facts(list(dict.fromkeys(facts)))
    gains = [(user, roles) for was, user in changes if was and (roles := new_roles(was, user))]
    require_not_own_maker(tx, [user for user, _ in gains])
    require_second_admin(tx, gains)


def choose_language(tx: Transaction, language: Chosen) -> None:
    if language != tx.caller.language:
        save_user(tx, replace(tx.caller, language=language))


def save_user(tx: Transaction, user: User) -> None:
    tx.connection.execute(_row_of(user), user_row(user))
    tx.record_fact(user.organisation, user)


def set_password(tx: Transaction, user: User, password: str) -> None:
    save_password_hash(tx, user, HASHER.hash(password))


def save_password_hash(tx: Transaction, user: User, password_hash: str) -> None:
    """A password that an admin has set, and so knows, must be changed at its first use."""
    is_temporary = tx.username not in (None, user.username)
    tx.connection.execute(
        _row_of(user).values(password_hash=password_hash, password_is_temporary=is_temporary)
    )
    tx.record_fact(user.organisation, Credential(user.username, "password_set"))
    sign_out(tx, user)
    if is_temporary:
        require_second_admin(tx, [(user, roles_now_or_soon(tx, user))])
    tell_user(tx, user, "password")


def _row_of(user: User) -> Update:
    return tables.users.update().where(_users.username == user.username)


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
