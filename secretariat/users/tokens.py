"""Programs call the API with tokens. Only a hash is kept, so a token is shown once."""

import hashlib
import secrets
from dataclasses import asdict, dataclass
from datetime import date, datetime, timedelta
from typing import Any

from pydantic import Field
from sqlalchemy import bindparam, select

from language import BadInput, Conflict, Forbidden, Message, NotFound, UnknownCaller
from secretariat.access import require_whole_account, would_decide
from secretariat.fields import Date, Input, Line
from secretariat.storage import Bearer, Credential, TokenInUse, Transaction, User, fetch, tables
from secretariat.users.accounts import Role, managed_user
from secretariat.users.notices import tell_user
from secretariat.users.revocation import revoke_tokens
from workflow import ROLES

LONGEST_IF_STRICT = timedelta(days=366)
_A_DAY = timedelta(days=1)  # an office's day may be ahead of UTC's

_tokens = tables.tokens.c
_SHOWN = _tokens["id", "label", "created_at", "revoked_at", "issued_by", "expires_on", "roles"]
_BEARER = select(_tokens.username, _tokens.earlier_issuers, *_SHOWN).where(
    _tokens.digest == bindparam("digest"), _tokens.revoked_at.is_(None)
)


class NewToken(Input):
    label: Line | None = Field(None, examples=["اتوماسیون اداری"])
    """Say what the token is for."""
    expires_on: Date | None = None
    """This is the last day on which it works. Under strict access, that is within a year."""
    roles: list[Role] | None = Field(None, min_length=1, max_length=10, examples=[None])
    """It carries only these of the user's roles. Otherwise it has all that they have on the day."""


@dataclass(frozen=True)
class Token:
    id: str
    label: str | None
    created_at: datetime
    revoked_at: datetime | None = None
    issued_by: str | None = None
    expires_on: date | None = None
    roles: tuple[str, ...] | None = None


def hash_secret(secret: str) -> str:
    """A fast hash is enough: these secrets are 256 random bits, so none can be guessed."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue_token(tx: Transaction, username: str, new: NewToken) -> tuple[Token, str]:
    return _issue(tx, managed_user(tx, username), new)


def issue_own_token(tx: Transaction, new: NewToken) -> tuple[Token, str]:
    """Under strict access, a token that decides can come only from its own user."""
    if not tx.store.strict_access:
        return issue_token(tx, tx.caller.username, new)
    return _issue(tx, tx.caller, new)


def list_tokens(tx: Transaction, username: str) -> list[Token]:
    """List the tokens of a user whom the calling admin manages."""
    return _tokens_of(tx, managed_user(tx, username))


def list_own_tokens(tx: Transaction) -> list[Token]:
    return _tokens_of(tx, tx.caller)


def revoke_token(tx: Transaction, username: str, id: str) -> None:
    _revoke(tx, managed_user(tx, username), id)


def revoke_own_token(tx: Transaction, id: str) -> None:
    if not (tx.token and tx.token.id == id):
        require_whole_account(tx, tx.caller)
    _revoke(tx, tx.caller, id)


def bearer_of_token(tx: Transaction, secret: str) -> Bearer:
    for username, earlier, *columns in fetch(tx.connection, _BEARER, digest=hash_secret(secret)):
        user, token = tx.reference_data.users[username], _token(tx, *columns)
        if token.expires_on and token.expires_on < tx.today_at(user.organisation):
            message = Message("This token expired on {day}.", day=token.expires_on)
            raise UnknownCaller("unknown_caller", message)
        if user.active:
            in_use = TokenInUse(
                token.id,
                token.label,
                token.issued_by,
                token.roles,
                token.expires_on,
                tuple((earlier or "").split()),
            )
            return Bearer(**vars(user), token=in_use)
    raise UnknownCaller("unknown_caller", Message("The token is missing, wrong or revoked."))


def user_of_token(tx: Transaction, secret: str) -> User:
    return tx.reference_data.users[bearer_of_token(tx, secret).username]


def _issue(tx: Transaction, user: User, new: NewToken) -> tuple[Token, str]:
    if not user.active:
        raise Conflict("user_inactive", Message("This user is deactivated."))
    # A token that issues another for its own user passes on its origin and its limits.
    parent = tx.token if user.username == tx.username else None
    issued_by = (parent and parent.issued_by) or tx.username
    roles = _roles(user, new, parent)
    if tx.store.strict_access and issued_by != user.username and would_decide(roles or user.roles):
        message = Message(
            "A token that decides is issued only by its own user, on their account page. "
            "Leave out the role of approver."
        )
        raise Forbidden("forbidden", message, field="roles")

    expires_on = _last_day(tx, user, new, parent)
    token = Token(secrets.token_hex(6), new.label, tx.now, None, issued_by, expires_on, roles)
    secret = f"mohlat_{secrets.token_urlsafe(32)}"
    row = asdict(token) | {"username": user.username, "digest": hash_secret(secret)}
    tx.connection.execute(
        tables.tokens.insert(),
        row | {"roles": roles and " ".join(roles), "earlier_issuers": _issuers_behind(tx.token)},
    )
    tx.record_fact(user.organisation, Credential(user.username, "token_issued", token.id))
    tell_user(tx, user, "token")
    return token, secret


def _roles(user: User, new: NewToken, parent: TokenInUse | None) -> tuple[str, ...] | None:
    limit = parent.roles if parent else None
    if lacking := set(new.roles or ()) - {*(limit or user.roles), "viewer"}:  # any role may read
        names = [ROLES[role] for role in sorted(lacking)]
        message = Message("A token cannot have a role that its user lacks: {roles}.", roles=names)
        raise BadInput("bad_value", message, field="roles")
    return tuple(role for role in ROLES if role in new.roles) if new.roles else limit


def _last_day(tx: Transaction, user: User, new: NewToken, parent: TokenInUse | None) -> date | None:
    today = tx.today_at(user.organisation)
    latest = today + LONGEST_IF_STRICT if tx.store.strict_access else None
    if parent and parent.expires_on:
        latest = min(parent.expires_on, latest or date.max)
    if new.expires_on and new.expires_on < today:
        raise BadInput("bad_value", Message("That day has passed."), field="expires_on")
    if new.expires_on and latest and new.expires_on > latest:
        message = Message("A token must expire by {day}.", day=latest)
        raise BadInput("bad_value", message, field="expires_on")
    return new.expires_on or latest


def _issuers_behind(token: TokenInUse | None) -> str | None:
    return " ".join(token.issuers) if token and token.issuers else None


def _revoke(tx: Transaction, user: User, id: str) -> None:
    token = next((token for token in _tokens_of(tx, user) if token.id == id), None)
    if token is None:
        raise NotFound("not_found", Message("There is no such token."))
    if token.revoked_at is None:
        tx.record_facts(revoke_tokens(tx, user, [id]))


def _tokens_of(tx: Transaction, user: User) -> list[Token]:
    query = select(*_SHOWN).where(_tokens.username == user.username)
    rows = tx.connection.execute(query.order_by(_tokens.created_at, _tokens.id))
    return [_token(tx, *row) for row in rows]


def _token(tx: Transaction, *columns: Any) -> Token:
    """Under strict access, even a token from before it expires."""
    id, label, created_at, revoked_at, issued_by, expires_on, roles = columns
    if tx.store.strict_access:
        expires_on = min(expires_on or date.max, (created_at + LONGEST_IF_STRICT + _A_DAY).date())
    carried = tuple(roles.split()) if roles else None
    return Token(id, label, created_at, revoked_at, issued_by, expires_on, carried)
