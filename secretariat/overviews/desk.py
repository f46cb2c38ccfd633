"""What needs an office's attention today."""

from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from sqlalchemy import ColumnElement, Row, and_, func, or_, select, true

from secretariat.access import scope
from secretariat.exercises import Dossier, load_dossiers_unchecked
from secretariat.storage import Transaction, tables
from workflow import FlagCode, states

Attention = Literal["waiting", "overdue", "soon", "incomplete"]
SOON_WORKING_DAYS = 10
_SHOWN = 15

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


def read_desk(tx: Transaction, only: Attention | None = None) -> Desk:
    pile = piles(tx)
    at_risk = flagged(tx.today, "at_risk").label("at_risk")
    query = select(_exercises.id, at_risk, *(which.label(name) for name, which in pile.items()))
    query = query.add_columns(_exercises.waits_for, _exercises.postponement_with)
    query = query.where(in_scope(tx), ~_exercises.ended)
    by_date = query.order_by(func.coalesce(_exercises.next_due, _exercises.day), _exercises.id)
    rows = sorted(
        tx.connection.execute(by_date), key=lambda row: (not row.overdue, not row.at_risk)
    )
    in_pile = {name: {row[0] for row in rows if row[at]} for at, name in enumerate(pile, 2)}
    wanted = in_pile[only] if only else set().union(*in_pile.values())

    def is_ours(row: Row[Any]) -> bool:
        return tx.office.code in (row.waits_for, row.postponement_with)

    def tray(ours: bool) -> Tray:
        ids = [row.id for row in rows if row.id in wanted and is_ours(row) is ours]
        return Tray(load_dossiers_unchecked(tx, ids[:_SHOWN]), len(ids[_SHOWN:]))

    return Desk({name: len(ids) for name, ids in in_pile.items()}, tray(True), tray(False))


def in_scope(tx: Transaction, within: str | None = None) -> ColumnElement[bool]:
    codes = scope(tx, within)
    if len(codes) == len(tx.reference_data.organisations):
        return true()
    # Given many, SQLite would fetch all their exercises by index and sort them, to show one page.
    return (_exercises.organisation if len(codes) < 2 else _exercises.organisation + "").in_(codes)


def piles(tx: Transaction) -> dict[Attention, ColumnElement[bool]]:
    today = tx.today
    soon = tx.reference_data.calendar(tx.office.code).shift(today, SOON_WORKING_DAYS)
    due_soon = select(_obligations.exercise_id).where(
        _obligations.outstanding, _obligations.due.between(today, soon)
    )
    its_time = or_(_exercises.state != states.CLEARED, _exercises.day <= today)
    return {
        "waiting": or_(
            and_(_exercises.waits_for == tx.office.code, its_time),
            _exercises.postponement_with == tx.office.code,
        ),
        "overdue": flagged(today, "overdue", "date_passed"),
        "soon": _exercises.id.in_(due_soon),
        "incomplete": flagged(today, "missing_document", "missing_section", "level_experience"),
    }


def flagged(today: date, *codes: FlagCode) -> ColumnElement[bool]:
    showing = and_(_flags.code.in_(codes), _flags.since <= today, _flags.until >= today)
    return select(_flags.code).where(_flags.exercise_id == _exercises.id, showing).exists()
