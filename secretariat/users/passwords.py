"""Hash and check passwords. Each takes 64 MB for a moment, so they take turns."""

import secrets
from contextlib import AbstractContextManager
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from language import BadInput, Message, fold
from secretariat.storage import Turns

HASHER = PasswordHasher()

SHORTEST_PASSWORD = 12
_LEAST_SCORE = 3  # of zxcvbn's 4: it would take over 100 million guesses
_OUR_WORDS = ["mohlat", "مهلت", "manovr", "مانور"]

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


def require_strong(password: str, username: str) -> None:
    """Refuse a password that is short, holds the username, or is common or follows a pattern."""
    from zxcvbn import zxcvbn  # its lists take 20 MB, which most processes never need

    plain = fold(password)
    if len(password) < SHORTEST_PASSWORD:
        message = Message(
            "Give at least {count} {count:character|characters}.", count=SHORTEST_PASSWORD
        )
    elif len(username) > 2 and username.lower() in plain:
        message = Message("A password must not hold the username.")
    elif zxcvbn(plain[:64] or " ", _OUR_WORDS)["score"] < _LEAST_SCORE:
        message = Message("This password is common or easy to guess. Try a few unrelated words.")
    else:
        return
    raise BadInput("weak_password", message, field="password")


def is_password(password: str, stored_hash: str | None) -> bool:
    """With no hash this takes just as long, so that nobody can tell which usernames exist."""
    try:
        return HASHER.verify(stored_hash or _decoy(), password.encode(errors="replace"))
    except VerificationError:
        return False


@cache
def _decoy() -> str:
    return HASHER.hash(secrets.token_hex())
