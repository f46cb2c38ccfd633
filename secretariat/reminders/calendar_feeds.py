"""A user's calendar program reads their deadlines and exercises at a secret address."""

import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from sqlalchemy import select

from calendars import provisional
from language import Message, Sentences, Text, nothing_here
from secretariat.access import require_whole_account, scope
from secretariat.storage import Credential, Transaction, User, tables, user_from_row
from secretariat.users import find_user_unchecked, hash_secret, managed_user
from workflow import obligation_title, states

_users, _exercises, _obligations = tables.users.c, tables.exercises.c, tables.obligations.c


@dataclass(frozen=True)
class Engagement:
    exercise: int
    key: str
    version: int
    day: date
    summary: Text
    details: Text


def issue_feed(tx: Transaction) -> str:
    """Return the secret of the caller's new address. The one before it stops working."""
    require_whole_account(tx, tx.caller)
    secret = secrets.token_urlsafe(32)
    _set(tx, tx.caller, hash_secret(secret), "feed_issued")
    return secret


def revoke_feed(tx: Transaction, username: str) -> None:
    own = username == tx.caller.username
    _set(tx, (find_user_unchecked if own else managed_user)(tx, username), None, "feed_revoked")


def has_feed(tx: Transaction, username: str) -> bool:
    return bool(tx.connection.scalar(select(_users.feed_digest).where(_users.username == username)))


def subscriber(tx: Transaction, secret: str) -> User:
    query = select(tables.users).where(_users.feed_digest == hash_secret(secret), _users.active)
    if (row := tx.connection.execute(query).first()) is None:
        raise nothing_here()
    return user_from_row(row)


def engagements(tx: Transaction) -> Iterator[Engagement]:
    """Yield each open exercise that the caller sees, with every deadline still to be met."""
    about = _exercises["id", "version", "title", "organisation"]
    seen = _exercises.organisation.in_(scope(tx)) & ~_exercises.ended
    names = {code: office.name for code, office in tx.reference_data.organisations.items()}
    labels = states.state_labels(tx.rulebook)
    for row in tx.connection.execute(select(*about, _exercises.day, _exercises.state).where(seen)):
        summary = Message("Exercise: {title}", title=row.title)
        state = labels.get(row.state, row.state)
        details = Message("{company}: {state}", company=names[row.organisation], state=state)
        yield Engagement(row.id, "exercise", row.version, row.day, summary, details)
    owed = select(*about, *_obligations["key", "due", "safe_due"]).join(tables.obligations)
    for due in tx.connection.execute(owed.where(seen, _obligations.outstanding)):
        title = obligation_title(tx.rulebook, due.key)
        summary = Message("Deadline: {what} ({title})", what=title, title=due.title)
        parts: list[Text] = [
            Message("{company}: due on {day}.", company=names[due.organisation], day=due.due)
        ]
        if due.safe_due != due.due:
            parts.append(provisional(due.safe_due))
        yield Engagement(due.id, due.key, due.version, due.due, summary, Sentences(*parts))


def _set(tx: Transaction, user: User, feed_digest: str | None, change: str) -> None:
    row = tables.users.update().where(_users.username == user.username)
    tx.connection.execute(row.values(feed_digest=feed_digest))
    tx.record_fact(user.organisation, Credential(user.username, change))
