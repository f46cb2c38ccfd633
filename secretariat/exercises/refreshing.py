"""Judge stored exercises again when something that bears on them changes, such as a calendar."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import ColumnElement, select

from secretariat.exercises import announcements, track_records
from secretariat.exercises.derived_tables import commit_events
from secretariat.exercises.dossiers import Dossier, Entry, load_in_batches_unchecked
from secretariat.exercises.follow_ups import follow_up
from secretariat.storage import Transaction, tables
from workflow import Action, Event, Exercise, Move

_exercises = tables.exercises.c


@dataclass(frozen=True)
class Moved:
    dossier: Dossier
    moves: tuple[Move, ...]


def refresh_below(
    tx: Transaction,
    office: str,
    since: date = date.min,
    reason: str | None = None,
    *,
    restores: bool = False,
) -> list[Moved]:
    """Refresh the files at and below an office whose calendar has changed from a day on.

    With `restores`, a change was voided.
    """
    below = [organisation.code for organisation in tx.reference_data.subtree(office)]
    touched = _exercises.organisation.in_(below) & (_exercises.horizon >= since)
    return refresh(tx, _ids(tx, touched), reason, restores=restores)


def refresh_open(tx: Transaction, company: str) -> None:
    """Refresh a company's running files, after a change to its experience."""
    heir = tx.reference_data.reorganisations.heir(company)
    refresh(tx, _ids(tx, (_exercises.organisation == heir) & ~_exercises.ended))


def refresh_others(tx: Transaction, was: Exercise | None, dossier: Dossier) -> None:
    """Refresh the company's other files, if a step bears on their duties or their experience."""
    company = dossier.company.code
    for day, level in _as_others_see(was) ^ _as_others_see(dossier.exercise):
        refresh(tx, track_records.held_just_before(tx, company, day))
        if level and level not in [other.level for other in dossier.circumstances.held_by(day)]:
            refresh_open(tx, company)


def _as_others_see(exercise: Exercise | None) -> set[tuple[date, int | None]]:
    """Return what other files take from this one: its day and, once it is held, its level."""
    if exercise is None or not exercise.goes_ahead:
        return set()
    return {(exercise.day, None), (exercise.day, exercise.plan.level if exercise.holding else None)}


def refresh(
    tx: Transaction, ids: Sequence[int], reason: str | None = None, *, restores: bool = False
) -> list[Moved]:
    """Judge exercises again, and enter each deadline that has moved in its history."""
    moved, freed = [], []
    for dossiers in load_in_batches_unchecked(tx, ids):
        stored = _stored_dues(tx, dossiers)
        additions: list[tuple[Dossier, list[Entry]]] = []
        for before in dossiers:
            moves = _moves(before, stored[before.id])
            if not moves:
                additions.append((before, []))
                continue
            event = Event(
                Action.DEADLINE_MOVED,
                before.today,
                number=before.version + 1,
                moves=moves,
                reason=reason,
                restores=restores,
            )
            entries = [Entry(event, tx.now, tx.username)]
            # A voiding can change the state: a receipt that it brings in time needs no review.
            after = before.plus(entries, replayed=None if restores else before.exercise)
            additions.append((after, entries))
            moved.append(Moved(after, moves))
            if after.exercise.state != before.exercise.state:
                freed.append((before, after))
        commit_events(tx, additions)
    for before, after in freed:
        announcements.announce_step(tx, before, after)
        refresh_others(tx, before.exercise, after)
        follow_up(tx, after)
    announcements.announce_moves(tx, [move.dossier for move in moved])
    return moved


def _ids(tx: Transaction, which: ColumnElement[bool]) -> list[int]:
    return sorted(tx.connection.scalars(select(_exercises.id).where(which)))


def _stored_dues(tx: Transaction, dossiers: list[Dossier]) -> dict[int, dict[str, date]]:
    columns = tables.obligations.c
    query = select(*columns["exercise_id", "key", "due"])
    dues: dict[int, dict[str, date]] = defaultdict(dict)
    ids = [dossier.id for dossier in dossiers]
    for id, key, due in tx.connection.execute(query.where(columns.exercise_id.in_(ids))):
        dues[id][key] = due
    return dues


def _moves(dossier: Dossier, stored: dict[str, date]) -> tuple[Move, ...]:
    return tuple(
        Move(obligation.key, stored[obligation.key], obligation.due)
        for obligation in dossier.assessment.obligations
        if stored.get(obligation.key, obligation.due) != obligation.due
        and (obligation.outstanding or (obligation.met_by and obligation.kind != "decision"))
    )
