"""The tables of current state. They only make lists fast, and all of it follows from the events.

Nothing in them depends on today: a flag's row holds the days on which it shows.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from sqlalchemy import ColumnElement, Table, bindparam, select

from language import fold_tightly
from secretariat import outbox
from secretariat.exercises import announcements, track_records
from secretariat.exercises.dossiers import Dossier, Entry, load_dossiers_unchecked
from secretariat.exercises.own_days import days_text
from secretariat.storage import Transaction, among, fetch, tables, write
from workflow import Action, Event, Exercise, Move, Obligation, days_at_offices

Rows = list[dict[str, Any]]
DETAIL_TABLES = (tables.obligations, tables.flags, tables.assistance, tables.review_days)
_BATCH = 500
_exercises = tables.exercises.c
_TABLES = (tables.exercises, *DETAIL_TABLES)


class _Statements:
    def __init__(self, table: Table) -> None:
        self.keys = [column.name for column in table.primary_key]
        this_row = [table.c[key] == bindparam(f"old_{key}") for key in self.keys]
        self.select = select(table).where(among(table.c[0], "ids"))
        self.insert = table.insert()
        self.update = table.update().where(*this_row)
        self.delete = table.delete().where(*this_row)
        self.names = table.c.keys()


_STATEMENTS = [_Statements(table) for table in _TABLES]


@dataclass(frozen=True)
class Moved:
    dossier: Dossier
    moves: tuple[Move, ...]


def exercise_row(dossier: Dossier) -> dict[str, Any]:
    exercise, plan = dossier.exercise, dossier.exercise.plan
    return {
        "id": dossier.id,
        "organisation": dossier.company.code,
        "reference": dossier.listed_reference,
        "title": plan.title,
        "type": plan.type,
        "level": plan.level,
        "goes_ahead": exercise.goes_ahead,
        "state": exercise.state,
        "ended": exercise.is_over,
        "waits_for": dossier.waits_for.code if dossier.waits_for else None,
        "next_due": dossier.next_due,
        "version": dossier.version,
        "day": exercise.day,
        "held_on": exercise.held_on,
        "horizon": _horizon(dossier),
        "search": _search_text(dossier),
        "days": days_text(exercise),
        "postponement_with": dossier.postponement_with.code if dossier.postponement_with else None,
        "postponed": exercise.was_postponed,
        "returned": bool(exercise.returns),
        "written_off": bool(exercise.round.write_offs),
        "struck_out": exercise.is_struck_out,
    }


def detail_rows(dossier: Dossier) -> dict[Table, Rows]:
    exercise = dossier.exercise
    of: dict[str, Any] = {"exercise_id": dossier.id}
    obligations = [
        of
        | {
            "key": obligation.key,
            "kind": obligation.kind,
            "stage": obligation.stage,
            "office": dossier.office(obligation.stage).code,
            "due": obligation.due,
            "safe_due": obligation.deadline.safe_due,
            "target": obligation.target,
            "received_on": obligation.received_on,
            "outstanding": obligation.outstanding,
            "day_unknown": obligation.status(dossier.today) == "unknown",
            "never_received": obligation.never_received,
            "charged_to": _charged_for_good(dossier, obligation),
        }
        for obligation in dossier.assessment.obligations
    ]
    flags = [
        of | {"number": number, "code": flag.code, "since": flag.since, "until": flag.until}
        for number, flag in enumerate(dossier.assessment.forecast)
    ]
    assistance = [of | {"organisation": code} for code in dossier.assisted_by]
    review_days = [
        of | {"stage": stage, "working_days": days}
        for stage, days in days_at_offices(exercise, dossier.circumstances).items()
    ]
    return dict(zip(DETAIL_TABLES, (obligations, flags, assistance, review_days), strict=True))


def _charged_for_good(dossier: Dossier, obligation: Obligation) -> str | None:
    """Who answers for an overdue scenario can change from day to day, so that is not stored."""
    is_settled = obligation.never_received or not obligation.outstanding
    charged = dossier.charged_to(obligation) if is_settled else None
    return charged.code if charged else None


def commit_events(tx: Transaction, additions: Sequence[tuple[Dossier, list[Entry]]]) -> None:
    """Append each dossier's new entries, which it already ends with, and store its new state."""
    appended = tx.ledger.append(
        [
            tx.ledger_row(dossier.company.code, entry.event.action, entry.event.on, entry.event)
            | {
                "exercise_id": dossier.id,
                "number": entry.event.number,
                "actor": entry.actor,
                "standing_in_for": entry.standing_in_for,
            }
            for dossier, entries in additions
            for entry in entries
        ]
    )
    outbox.queue_webhooks(tx, appended)
    save_derived_rows(tx, [dossier for dossier, _ in additions])


def save_derived_rows(tx: Transaction, dossiers: Sequence[Dossier]) -> None:
    details = [detail_rows(dossier) for dossier in dossiers]
    wanted = [list(map(exercise_row, dossiers))]
    wanted += [[row for detail in details for row in detail[table]] for table in DETAIL_TABLES]
    ids = [dossier.id for dossier in dossiers]
    for statements, rows in zip(_STATEMENTS, wanted, strict=True) if ids else ():
        _write_differences(tx, statements, ids, rows)


def _write_differences(tx: Transaction, table: _Statements, ids: list[int], rows: Rows) -> None:
    """Each index that a commit touches is another page to sync, so the rest is left alone."""
    width = len(table.keys)
    stored = {tuple(old[:width]): old for old in fetch(tx.connection, table.select, ids=ids)}
    if not (stored or rows):
        return
    inserts, updates = [], defaultdict(list)
    for row in rows:
        old = stored.pop(tuple([row[key] for key in table.keys]), None)
        if old is None:
            inserts.append(row)
        elif changes := {
            n: row[n] for n, was in zip(table.names, old, strict=True) if row[n] != was
        }:
            updates[tuple(changes)].append(changes | {f"old_{key}": row[key] for key in table.keys})
    gone = [
        {f"old_{name}": value for name, value in zip(table.keys, key, strict=True)}
        for key in stored
    ]
    write(tx.connection, table.delete, gone)
    write(tx.connection, table.insert, inserts)
    for alike in updates.values():
        write(tx.connection, table.update, alike)


def refresh_below(
    tx: Transaction,
    office: str,
    since: date = date.min,
    reason: str | None = None,
    *,
    restores: bool = False,
) -> list[Moved]:
    """After a change to an office's calendar from a day on or, with `restores`, its voiding."""
    below = [organisation.code for organisation in tx.reference_data.subtree(office)]
    touched = _exercises.organisation.in_(below) & (_exercises.horizon >= since)
    return refresh(tx, _ids(tx, touched), reason, restores=restores)


def refresh_open(tx: Transaction, company: str) -> None:
    """After a change to the company's experience."""
    refresh(tx, _ids(tx, (_exercises.organisation == company) & ~_exercises.ended))


def refresh_others(tx: Transaction, was: Exercise | None, dossier: Dossier) -> None:
    """After a step that may bear on the company's other files: on their duties, or experience."""
    company = dossier.company.code
    for day, level in _as_others_see(was) ^ _as_others_see(dossier.exercise):
        refresh(tx, track_records.held_just_before(tx, company, day))
        if level and level not in [other.level for other in dossier.circumstances.held_by(day)]:
            refresh_open(tx, company)


def _as_others_see(exercise: Exercise | None) -> set[tuple[date, int | None]]:
    """Its day, and once it is held the level of which it gives experience."""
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
        additions = []
        for dossier in dossiers:
            entries = []
            if moves := _moves(dossier, stored[dossier.id]):
                number = dossier.version + 1
                event = Event(
                    Action.DEADLINE_MOVED,
                    dossier.today,
                    number,
                    moves=moves,
                    reason=reason,
                    restores=restores,
                )
                entries.append(Entry(event, tx.now, tx.username))
                # A receipt that only the voided change made late no longer holds the file up.
                before, dossier = (
                    dossier,
                    dossier.plus(entries, None if restores else dossier.exercise),
                )
                if dossier.exercise.state != before.exercise.state:
                    freed.append((before, dossier))
                moved.append(Moved(dossier, moves))
            additions.append((dossier, entries))
        commit_events(tx, additions)
    for before, after in freed:
        announcements.announce_step(tx, before, after)
        refresh_others(tx, before.exercise, after)
    announcements.announce_moves(tx, [move.dossier for move in moved])
    return moved


def load_in_batches_unchecked(tx: Transaction, ids: Sequence[int]) -> Iterator[list[Dossier]]:
    for start in range(0, len(ids), _BATCH):
        yield load_dossiers_unchecked(tx, ids[start : start + _BATCH])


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


def _horizon(dossier: Dossier) -> date:
    """No calendar change after this day bears on the file."""
    exercise, assessment = dossier.exercise, dossier.assessment
    days = [exercise.day, *(flag.since for flag in assessment.forecast)]
    days += [max(owed.due, owed.received_on or owed.due) for owed in assessment.obligations]
    days += [review.ended_by.on for review in exercise.reviews if review.ended_by]
    return max(days) + timedelta(days=1)


def _search_text(dossier: Dossier) -> str:
    plan = dossier.exercise.plan
    texts = [plan.title, plan.reference, *(event.letter_no for event in dossier.events)]
    return " ".join(dict.fromkeys(fold_tightly(text) for text in texts if text))
