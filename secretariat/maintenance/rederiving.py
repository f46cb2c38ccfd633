"""Derive every file's rows again, as an upgrade does. Nothing is recorded, and nothing sent."""

from collections import defaultdict
from collections.abc import Sequence
from typing import get_args

from sqlalchemy import select

from secretariat import exercises
from secretariat.exercises import Dossier, with_status
from secretariat.letters import rederive_letters
from secretariat.storage import Transaction, tables
from workflow import Status, forwarder

_obligations, _flags = tables.obligations.c, tables.flags.c


def rederive(tx: Transaction, stored_format: str) -> list[int]:
    """Derive the rows, and list the exercises in which a status, a flag or a charge has changed."""
    ids = tx.connection.scalars(select(tables.exercises.c.id).order_by(tables.exercises.c.id)).all()
    rederive_letters(tx)
    changed = []
    for dossiers in exercises.load_in_batches_unchecked(tx, ids):
        before = _stored_verdicts(tx, dossiers)
        exercises.save_derived_rows(tx, dossiers)
        after = _stored_verdicts(tx, dossiers)
        for dossier in dossiers:
            is_recharged = stored_format == "0001" and _is_charged_otherwise(dossier)
            if is_recharged or before[dossier.id] != after[dossier.id]:
                changed.append(dossier.id)
    return changed


def _stored_verdicts(tx: Transaction, dossiers: Sequence[Dossier]) -> dict[int, list[object]]:
    """Return each file's statuses and flags of today, as the tables have them."""
    ids, today = [dossier.id for dossier in dossiers], max(dossier.today for dossier in dossiers)
    verdicts: dict[int, list[object]] = defaultdict(list)
    for status in get_args(Status):
        query = select(_obligations.exercise_id, _obligations.key).order_by(_obligations.key)
        query = query.where(_obligations.exercise_id.in_(ids), with_status(status, today))
        for id, key in tx.connection.execute(query):
            verdicts[id].append((key, status))
    showing = select(_flags.exercise_id, _flags.code).order_by(_flags.code)
    showing = showing.where(
        _flags.exercise_id.in_(ids), _flags.since <= today, _flags.until >= today
    )
    for id, code in tx.connection.execute(showing):
        verdicts[id].append(code)
    return verdicts


def _is_charged_otherwise(dossier: Dossier) -> bool:
    """Format 0001 holds no charges. It blamed the forwarder, and nobody once a file closed."""
    all_owed = dossier.assessment.obligations
    for owed in all_owed:
        if owed.kind == "notice" and (charged := dossier.charged_to(owed)):
            was_charged = forwarder(dossier.exercise, owed, all_owed, dossier.today)
            if charged.tier != was_charged or owed.status(dossier.today) == "lapsed":
                return True
    return False
