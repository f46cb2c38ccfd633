"""List the offices below that hold overdue files, and remind them."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from sqlalchemy import select

from language import Conflict, Forbidden, Message
from secretariat.access import permissions, scope
from secretariat.exercises import (
    OVERDUE_FLAGS,
    Dossier,
    load_dossiers_unchecked,
    parse_event,
    record_event,
)
from secretariat.overviews.desk import flagged
from secretariat.storage import Organisation, Transaction, User, decode_fact, tables
from workflow import Action, Event

_exercises, _events = tables.exercises.c, tables.events.c


@dataclass(frozen=True)
class LateOffice:
    office: Organisation
    exercises: list[int]
    """It holds these overdue files, the longest overdue first."""
    contacts: list[User]
    last_chased: date | None
    """On that day, it was last reminded of one of them."""


def late_offices(tx: Transaction) -> list[LateOffice]:
    """List the offices below the caller's that hold overdue files, those with the most first."""
    if not permissions(tx).chase:
        message = Message("Only a clerk or an approver of an office above chases a file.")
        raise Forbidden("forbidden", message)
    below = [code for code in scope(tx) if code != tx.office.code]
    is_overdue = (
        ~_exercises.ended,
        _exercises.holder.in_(below),
        flagged(tx.today, *OVERDUE_FLAGS),
    )
    query = select(_exercises.holder, _exercises.id).where(*is_overdue)
    held: dict[str, list[int]] = defaultdict(list)
    for holder, id in tx.connection.execute(query.order_by(_exercises.next_due, _exercises.id)):
        held[holder].append(id)

    reminders = select(_events.data).join(tables.exercises, _exercises.id == _events.exercise_id)
    reminders = reminders.where(*is_overdue, _events.action == Action.REMIND)
    sent = [decode_fact(Event, data) for data in tx.connection.scalars(reminders)]
    chased = {reminder.to_office: reminder.on for reminder in sorted(sent, key=lambda e: e.on)}

    data = tx.reference_data
    return [
        LateOffice(data.organisations[code], ids, _contacts(tx, code), chased.get(code))
        for code, ids in sorted(held.items(), key=lambda pair: -len(pair[1]))
    ]


def late_office(tx: Transaction, code: str) -> LateOffice:
    for late in late_offices(tx):
        if late.office.code == code:
            return late
    raise Conflict("nothing_overdue", Message("That office holds no overdue file now."))


def overdue_files(tx: Transaction, late: LateOffice, most: int | None = None) -> list[Dossier]:
    return load_dossiers_unchecked(tx, late.exercises[:most])


def remind_office(tx: Transaction, code: str, note: str | None = None) -> None:
    """Record a reminder on each overdue file that the office holds."""
    reminder = parse_event({"action": "remind", "note": note})
    for id in late_office(tx, code).exercises:
        record_event(tx, id, reminder)


def _contacts(tx: Transaction, office: str) -> list[User]:
    """The clerks come first."""
    may = {user: permissions(tx, user) for user in tx.reference_data.staff[office]}
    return sorted((u for u in may if may[u].handle_files), key=lambda u: not may[u].handle_post)
