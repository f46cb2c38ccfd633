"""A repeated request gets its first answer, which is stored in the transaction that gave it."""

from datetime import timedelta

from sqlalchemy import select

from language import BadInput, Message
from secretariat.storage import tables
from secretariat.storage.store import Transaction

KEPT_FOR = timedelta(days=30)
_answers = tables.answers.c


def earlier_answer(tx: Transaction, key: str, request: str) -> str | None:
    query = select(_answers.request_seal, _answers.body)
    query = query.where(_answers.username == tx.caller.username, _answers.key == key)
    row = tx.connection.execute(query).first()
    if row and row.request_seal != _seal(tx, request):
        message = Message("This Idempotency-Key was used for another request.")
        raise BadInput("idempotency_key_reused", message, field="Idempotency-Key")
    return row.body if row else None


def remember_answer(tx: Transaction, key: str, request: str, body: str) -> None:
    row = {"username": tx.caller.username, "key": key, "body": body, "created_at": tx.now}
    tx.connection.execute(tables.answers.insert(), row | {"request_seal": _seal(tx, request)})


def forget_old_answers(tx: Transaction) -> None:
    tx.connection.execute(tables.answers.delete().where(_answers.created_at < tx.now - KEPT_FOR))


def _seal(tx: Transaction, request: str) -> str:
    """Hash a request under the key, since it may hold a password."""
    return tx.store.key.seal("request", request)
