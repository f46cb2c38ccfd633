"""Tell a user when someone else changes their account, or opens a way into it."""

import secrets
from typing import Literal

from secretariat.outbox import Outgoing, enqueue
from secretariat.storage import Transaction, User

ACCOUNT_MAIL = "account"
AccountChange = Literal[
    "token", "password", "invitation", "roles", "office", "address", "codes", "stand_in"
]


def tell_user(tx: Transaction, user: User, change: AccountChange) -> None:
    """Mail the address that `user` has, which may be the one that has just been replaced."""
    by = tx.token.issued_by if tx.token and tx.username == user.username else tx.username
    is_own = tx.username == user.username and by in (None, user.username)
    if user.email and not is_own:
        data = {"change": change, "by": by, "to": user.email}
        occasion = secrets.token_hex(8)
        enqueue(
            tx, [Outgoing("mail", user.username, user.organisation, ACCOUNT_MAIL, occasion, data)]
        )
