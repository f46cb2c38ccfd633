"""Programs call the API with tokens. Only a hash is kept, so a token is shown once."""

import hashlib
import secrets
from dataclasses import asdict, dataclass
from datetime import datetime

from pydantic import Field
from sqlalchemy import bindparam, select

from language import Conflict, Message, NotFound, UnknownCaller
from secretariat.fields import Input, Line
from secretariat.storage import Credential, Transaction, User, fetch, tables
from secretariat.users.accounts import managed_user

_tokens = tables.tokens.c
_BEARER = select(_tokens.username).where(
    _tokens.digest == bindparam("digest"), _tokens.revoked_at.is_(None)
)


class NewToken(Input):
    label: Line | None = Field(None, examples=["اتوماسیون اداری"])
    """Say what the token is for."""


@dataclass(frozen=True)
class Token:
    id: str
    label: str | None
    created_at: datetime
    revoked_at: datetime | None = None


def hash_secret(secret: str) -> str:
    """A fast hash is enough: these secrets are 256 random bits, so none can be guessed."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def issue_token(tx: Transaction, username: str, new: NewToken) -> tuple[Token, str]:
    user = managed_user(tx, username)
    if not user.active:
        raise Conflict("user_inactive", Message("This user is deactivated."))
    token = Token(secrets.token_hex(6), new.label, tx.now)
    secret = f"mohlat_{secrets.token_urlsafe(32)}"
    row = asdict(token) | {"username": username, "digest": hash_secret(secret)}
    tx.connection.execute(tables.tokens.insert(), row)
    tx.record_fact(user.organisation, Credential(username, "token_issued", token.id))
    return token, secret


def list_tokens(tx: Transaction, username: str) -> list[Token]:
    managed_user(tx, username)
    query = select(*_tokens["id", "label", "created_at", "revoked_at"])
    query = query.where(_tokens.username == username).order_by(_tokens.created_at, _tokens.id)
    return [Token(*row) for row in tx.connection.execute(query)]


def revoke_token(tx: Transaction, username: str, id: str) -> None:
    token = next((token for token in list_tokens(tx, username) if token.id == id), None)
    if token is None:
        raise NotFound("not_found", Message("There is no such token."))
    if token.revoked_at is None:
        row = tables.tokens.update().where(_tokens.id == id)
        tx.connection.execute(row.values(revoked_at=tx.now))
        organisation = managed_user(tx, username).organisation
        tx.record_fact(organisation, Credential(username, "token_revoked", id))


def user_of_token(tx: Transaction, secret: str) -> User:
    for (username,) in fetch(tx.connection, _BEARER, digest=hash_secret(secret)):
        if (user := tx.reference_data.users[username]).active:
            return user
    raise UnknownCaller("unknown_caller", Message("The token is missing, wrong or revoked."))
