"""Recall who last signed for an office, so that nobody types the same names for every file."""

from sqlalchemy import select

from secretariat.access import scope
from secretariat.storage import Transaction, decode_fact, tables
from workflow import Action, Event

_LATEST_APPROVALS = 20
_events, _exercises = tables.events.c, tables.exercises.c


def last_signatories(tx: Transaction, stage: str) -> dict[str, str]:
    """Return the names, by title, on the last approval that the caller's office gave at a stage."""
    staff = [user.username for user in tx.reference_data.staff[tx.office.code]]
    query = select(_events.data).where(_events.action == Action.APPROVE, _events.actor.in_(staff))
    if tx.office.parent:  # so that the whole ledger is not read for an office that never approved
        own_files = select(_exercises.id).where(_exercises.organisation.in_(scope(tx)))
        query = query.where(_events.exercise_id.in_(own_files))
    query = query.order_by(_events.position.desc()).limit(_LATEST_APPROVALS)
    for data in tx.connection.scalars(query).all():
        approval = decode_fact(Event, data)
        if approval.stage == stage and approval.office == tx.office.tier and approval.signatories:
            return {signatory.title: signatory.name for signatory in approval.signatories}
    return {}
