"""What needs an office's attention today."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy import ColumnElement, and_, case, func, or_, select

from secretariat import tables
from secretariat.access import scope
from secretariat.dossiers import Dossier, load
from secretariat.store import Transaction
from workflow import FlagCode, states

Attention = Literal["waiting", "overdue", "soon", "incomplete"]
SOON_WORKING_DAYS = 10
_SHOWN = 20

_exercises, _obligations, _flags = tables.exercises.c, tables.obligations.c, tables.flags.c


@dataclass(frozen=True)
class Tray:
    dossiers: list[Dossier]
    """The most urgent, most urgent first."""
    more: int


@dataclass(frozen=True)
class Desk:
    counts: dict[Attention, int]
    ours: Tray
    """Waiting for the caller's office."""
    theirs: Tray
    """Waiting for another."""


def desk(tx: Transaction, only: Attention | None = None) -> Desk:
    pile = piles(tx)
    urgency = case((pile["overdue"], 0), (flagged(tx.today, "at_risk"), 1), else_=2)
    query = select(_exercises.id, *(condition.label(name) for name, condition in pile.items()))
    query = query.where(_exercises.organisation.in_(scope(tx)), ~_exercises.ended)
    in_order = query.order_by(
        urgency, func.coalesce(_exercises.next_due, _exercises.day), _exercises.id
    )
    rows = tx.connection.execute(in_order.where(or_(*pile.values()))).mappings().all()
    shown = [row for row in rows if only is None or row[only]]

    def tray(ours: bool) -> Tray:
        ids = [row["id"] for row in shown if bool(row["waiting"]) is ours]
        return Tray(load(tx, ids[:_SHOWN]), len(ids[_SHOWN:]))

    return Desk(
        {name: sum(bool(row[name]) for row in rows) for name in pile}, tray(True), tray(False)
    )


def piles(tx: Transaction) -> dict[Attention, ColumnElement[bool]]:
    today = tx.today
    soon = tx.reference.calendar(tx.office.code).shift(today, SOON_WORKING_DAYS)
    due_soon = select(_obligations.key).where(
        _obligations.exercise_id == _exercises.id,
        _obligations.outstanding,
        _obligations.due.between(today, soon),
    )
    its_time = or_(_exercises.state != states.CLEARED, _exercises.day <= today)
    return {
        "waiting": and_(_exercises.waits_for == tx.office.code, its_time),
        "overdue": flagged(today, "overdue", "date_passed"),
        "soon": due_soon.exists(),
        "incomplete": flagged(today, "missing_document", "missing_section", "level_experience"),
    }


def flagged(today: date, *codes: FlagCode) -> ColumnElement[bool]:
    showing = and_(_flags.code.in_(codes), _flags.since <= today, _flags.until >= today)
    return select(_flags.code).where(_flags.exercise_id == _exercises.id, showing).exists()
