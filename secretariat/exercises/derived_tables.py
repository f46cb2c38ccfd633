"""Write the derived tables. They only make lists fast, and all in them follows from the events.

Nothing in them depends on today: a flag's row holds the days on which it shows.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from sqlalchemy import Connection, Table, bindparam, select

from language import fold_tightly
from secretariat import outbox
from secretariat.exercises.dossiers import Dossier, Entry
from secretariat.exercises.own_days import days_text
from secretariat.storage import INTERNAL, Organisation, Transaction, among, fetch, tables, write
from workflow import Obligation, days_at_offices

Row = dict[str, Any]
Rows = list[Row]
DETAIL_TABLES = (tables.obligations, tables.flags, tables.assistance, tables.review_days)


class _DerivedTable:
    """This brings one table's rows up to date. The table's first column is the exercise's id."""

    def __init__(self, table: Table) -> None:
        self._columns = table.c.keys()
        self._key_columns = [column.name for column in table.primary_key]
        this_row = [table.c[name] == bindparam(f"old_{name}") for name in self._key_columns]
        self._select = select(table).where(among(table.c[0], "ids"))
        self._insert = table.insert()
        self._update = table.update().where(*this_row)
        self._delete = table.delete().where(*this_row)

    def save(self, connection: Connection, ids: list[int], rows: Rows) -> None:
        """Write only what differs from the stored rows of these exercises.

        Each index that a commit touches is another page to sync. So reading first costs less than
        writing every row again.
        """
        stored = {}
        for values in fetch(connection, self._select, ids=ids):
            old = dict(zip(self._columns, values, strict=True))
            stored[self._key(old)] = old

        inserts = []
        updates_by_columns = defaultdict(list)
        for row in rows:
            was = stored.pop(self._key(row), None)
            if was is None:
                inserts.append(row)
            elif was != row:
                changes = {name: value for name, value in row.items() if value != was[name]}
                updates_by_columns[tuple(changes)].append(changes | self._naming(row))

        write(connection, self._delete, [self._naming(gone) for gone in stored.values()])
        write(connection, self._insert, inserts)
        for updates in updates_by_columns.values():
            write(connection, self._update, updates)

    def _key(self, row: Row) -> tuple[object, ...]:
        return tuple([row[name] for name in self._key_columns])

    def _naming(self, row: Row) -> Row:
        """Return the parameters by which an update or a delete finds this row."""
        return {f"old_{name}": row[name] for name in self._key_columns}


_TABLES = {table: _DerivedTable(table) for table in (tables.exercises, *DETAIL_TABLES)}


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
        "version": dossier.last_change,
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
        "former_offices": _if_former(dossier, dossier.offices_of_its_time),
        "holder": dossier.holder.code if dossier.holder else None,
    }


def detail_rows(dossier: Dossier) -> dict[Table, Rows]:
    """Return an exercise's rows in each of `DETAIL_TABLES`."""
    id, assessment = dossier.id, dossier.assessment
    review_days = days_at_offices(dossier.exercise, dossier.circumstances)
    return {
        tables.obligations: [_obligation_row(dossier, owed) for owed in assessment.obligations],
        tables.flags: [
            {"exercise_id": id, "number": n, "code": f.code, "since": f.since, "until": f.until}
            for n, f in enumerate(assessment.forecast)
        ],
        tables.assistance: [
            {"exercise_id": id, "organisation": code} for code in dossier.assisted_by
        ],
        tables.review_days: [_review_row(dossier, *at_stage) for at_stage in review_days.items()],
    }


def _review_row(dossier: Dossier, stage: str, days: int) -> Row:
    ends = [r.ended_by for r in dossier.exercise.reviews if r.stage == stage and r.ended_by]
    former = _if_former(dossier, dossier.offices_at(ends[-1]))
    return {
        "exercise_id": dossier.id,
        "stage": stage,
        "working_days": days,
        "former_offices": former,
    }


def _if_former(dossier: Dossier, offices: Mapping[str, Organisation]) -> str | None:
    if offices is dossier.offices or offices == dossier.offices:
        return None
    return " ".join(office.code for office in offices.values())


def _obligation_row(dossier: Dossier, obligation: Obligation) -> Row:
    return {
        "exercise_id": dossier.id,
        "key": obligation.key,
        "kind": obligation.kind,
        "stage": obligation.stage,
        "office": dossier.office(obligation.stage, obligation.met_by).code,
        "due": obligation.due,
        "safe_due": obligation.deadline.safe_due,
        "target": obligation.target,
        "received_on": obligation.received_on,
        "outstanding": obligation.outstanding,
        "day_unknown": obligation.status(dossier.today) == "unknown",
        "never_received": obligation.never_received,
        "charged_to": _charged_for_good(dossier, obligation),
        "former_offices": _if_former(dossier, dossier.offices_for(obligation)),
    }


def _charged_for_good(dossier: Dossier, obligation: Obligation) -> str | None:
    """Who answers for an overdue scenario can change from day to day, so that is not stored."""
    is_settled = obligation.never_received or not obligation.outstanding
    charged = dossier.charged_to(obligation) if is_settled else None
    return charged.code if charged else None


def commit_events(tx: Transaction, additions: Sequence[tuple[Dossier, list[Entry]]]) -> None:
    """Append each dossier's new entries, which it already ends with, and store its new state."""
    append_events(tx, additions)
    save_derived_rows(tx, [dossier for dossier, _ in additions])


def append_events(tx: Transaction, additions: Sequence[tuple[Dossier, list[Entry]]]) -> None:
    """Append each dossier's new entries, and leave its derived rows to the caller."""
    rows = []
    for dossier, entries in additions:
        for event, _, actor, standing_in_for in entries:
            action = INTERNAL if event.internal_to else event.action
            row = tx.ledger_row(dossier.company.code, action, event.on, event)
            row.update(exercise_id=dossier.id, number=event.number)
            row.update(actor=actor, standing_in_for=standing_in_for)
            if actor is None:  # Mohlat's own entry, such as a deadline that has moved
                row.update(token=None)
            rows.append(row)
    outbox.queue_webhooks(tx, tx.ledger.append(rows))


def save_derived_rows(tx: Transaction, dossiers: Sequence[Dossier]) -> None:
    """Make every derived table agree with these dossiers."""
    wanted: dict[Table, Rows] = defaultdict(list)
    for dossier in dossiers:
        wanted[tables.exercises].append(exercise_row(dossier))
        for table, rows in detail_rows(dossier).items():
            wanted[table] += rows
    ids = [dossier.id for dossier in dossiers]
    for table, rows in wanted.items():
        _TABLES[table].save(tx.connection, ids, rows)


def _horizon(dossier: Dossier) -> date:
    """Return the last day on which a calendar change could bear on the file."""
    exercise, assessment = dossier.exercise, dossier.assessment
    days = [exercise.day, *(flag.since for flag in assessment.forecast)]
    days += [max(owed.due, owed.received_on or owed.due) for owed in assessment.obligations]
    days += [review.ended_by.on for review in exercise.reviews if review.ended_by]
    return max(days) + timedelta(days=1)


def _search_text(dossier: Dossier) -> str:
    plan = dossier.exercise.plan
    numbers = [event.letter_no for event in dossier.events if not event.internal_to]
    texts = [plan.title, plan.reference, *numbers]
    return " ".join(dict.fromkeys(fold_tightly(text) for text in texts if text))
