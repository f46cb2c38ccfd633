"""Hash and check passwords. Each takes 64 MB for a moment, so they take turns."""

import secrets
from contextlib import AbstractContextManager
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from language import BadInput, Message
from secretariat.storage import Turns

HASHER = PasswordHasher()

_TURNS = Turns(at_once=2, waiting=100)
_PATIENCE_SECONDS = 20


def taking_a_turn() -> AbstractContextManager[None]:
    """Anyone may try to sign in, so hold this around the work that they cause."""
    return _TURNS.take(_PATIENCE_SECONDS)


def hash_if_repeated(password: str, again: str) -> str:
    """Hash a new password, provided that it was typed the same both times."""
    if password != again:
        raise BadInput("passwords_differ", Message("The two passwords differ."), field="again")
    with taking_a_turn():
        return HASHER.hash(password)


def is_password(password: str, stored_hash: str | None) -> bool:
    """With no hash this takes just as long, so that nobody can tell which usernames exist."""
    try:
        return HASHER.verify(stored_hash or _decoy(), password.encode(errors="replace"))
    except VerificationError:
        return False


@cache
def _decoy() -> str:
    return HASHER.hash(secrets.token_hex())
