"""The desk shows what needs an office's attention today."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from itertools import compress
from typing import Any, Literal, get_args

from sqlalchemy import ColumnElement, and_, func, or_, select, true

from secretariat.access import scope
from secretariat.exercises import OVERDUE_FLAGS, Dossier, Job, Whereabouts, load_dossiers_unchecked
from secretariat.storage import Transaction, tables
from workflow import FlagCode, states

Attention = Literal["waiting", "overdue", "soon", "incomplete"]
SOON_WORKING_DAYS = 10
SHOWN_AT_FIRST = 15
SHOWN_OF_A_JOB = 8

_exercises, _obligations, _flags = tables.exercises.c, tables.obligations.c, tables.flags.c


@dataclass(frozen=True)
class Tray:
    dossiers: list[Dossier]
    """These are the most urgent files, in order."""
    more: int

    @property
    def count(self) -> int:
        return len(self.dossiers) + self.more


@dataclass(frozen=True)
class Desk:
    counts: dict[Attention, int]
    ours: Tray
    """These files wait for the caller's office."""
    theirs: Tray
    """These files wait for another office."""


@dataclass(frozen=True)
class Workload:
    counts: dict[Attention, int]
    jobs: dict[Job | None, Tray]
    """The files under None need attention, and not this office's."""


def read_workload(
    tx: Transaction, opened: Collection[Job | None], shown: int = SHOWN_OF_A_JOB
) -> Workload:
    """Sort the files by the job that each is for the caller's office. Load only the opened jobs."""
    office, today, at_or_below = tx.office.code, tx.today, set(scope(tx))
    about = _exercises["id", "state", "day", "holder", "waits_for", "postponement_with"]
    counts, files = _needing_attention(tx, *about)
    ids: dict[Job | None, list[int]] = {job: [] for job in (*get_args(Job), None)}
    for (id, state, day, holder, waits_for, decider), its_piles in files:
        file = Whereabouts(state, day, holder, waits_for, decider, "overdue" in its_piles)
        ids[file.job(office, at_or_below, today)].append(id)
    trays = {job: _tray(tx, ids[job], shown if job in opened else 0) for job in ids if ids[job]}
    return Workload(counts, trays)


def read_desk(tx: Transaction, only: Attention | None = None, shown: int = SHOWN_AT_FIRST) -> Desk:
    """Count every pile from the derived tables, and load only the files that are shown."""
    office = tx.office.code
    is_ours = (_exercises.waits_for == office) | (_exercises.postponement_with == office)
    counts, files = _needing_attention(tx, _exercises.id, is_ours)
    ours: list[int] = []
    theirs: list[int] = []
    for (id, waits_for_us), its_piles in files:
        if only is None or only in its_piles:
            (ours if waits_for_us else theirs).append(id)
    return Desk(counts, _tray(tx, ours, shown), _tray(tx, theirs, shown))


def _needing_attention(
    tx: Transaction, *about: ColumnElement[Any]
) -> tuple[dict[Attention, int], list[tuple[tuple[Any, ...], list[Attention]]]]:
    """Count each pile. List the files in any, most urgent first, with those columns and piles."""
    conditions = piles(tx)
    query = select(*about, *conditions.values()).where(in_scope(tx), ~_exercises.ended)
    query = query.order_by(
        conditions["overdue"].desc(),
        flagged(tx.today, "at_risk").desc(),
        func.coalesce(_exercises.next_due, _exercises.day),
        _exercises.id,
    )
    counts, files = dict.fromkeys(conditions, 0), []
    for row in tx.connection.execute(query):
        if its_piles := list(compress(conditions, row[len(about) :])):
            files.append((row[: len(about)], its_piles))
        for pile in its_piles:
            counts[pile] += 1
    return counts, files


def _tray(tx: Transaction, ids: list[int], shown: int) -> Tray:
    return Tray(load_dossiers_unchecked(tx, ids[:shown]), more=len(ids[shown:]))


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
        "overdue": flagged(today, *OVERDUE_FLAGS),
        "soon": _exercises.id.in_(due_soon),
        "incomplete": flagged(today, "missing_document", "missing_section", "level_experience"),
    }


def flagged(today: date, *codes: FlagCode) -> ColumnElement[bool]:
    showing = and_(_flags.code.in_(codes), _flags.since <= today, _flags.until >= today)
    return select(_flags.code).where(_flags.exercise_id == _exercises.id, showing).exists()
