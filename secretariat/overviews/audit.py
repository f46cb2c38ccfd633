"""The audit shows admins who signed in, changed, exported or opened what. It reads the record."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any, Literal

from pydantic import Field
from sqlalchemy import ColumnElement, Row, or_, select

from secretariat.access import require_admin, scope
from secretariat.fields import LARGEST_NUMBER, Date, Word
from secretariat.paging import BY_NUMBER, Page, Paging
from secretariat.storage import (
    OrganisationMoved,
    TokenInUse,
    Transaction,
    decode_fact,
    stored_facts,
    tables,
)

AuditKind = Literal[
    "sign_in", "sign_in_failed", "user", "organisation", "calendar", "webhook", "export", "reading"
]
_ACTIONS: dict[AuditKind, tuple[str, ...]] = {
    "sign_in": ("sign_in",),
    "sign_in_failed": ("sign_in_failed",),
    "user": ("user", "credential", "stand_in", "stand_in_ended"),
    "organisation": (
        "organisation",
        "organisation_moved",
        "organisation_retired",
        "codes_required",
    ),
    "calendar": ("calendar_change", "working_week", "decreed_week", "calendar_voided"),
    "webhook": ("webhook", "webhook_ended"),
    "export": ("export",),
    "reading": ("reading", "letter_opened"),
}
_KINDS = {action: kind for kind, actions in _ACTIONS.items() for action in actions}
_DEFAULTS = {"active": True, "muted": [], "aliases": []}
"""A stored fact leaves these out."""
_events = tables.events.c


class AuditFilter(Paging):
    kind: AuditKind | None = None
    username: Word | None = None
    """Find what this user did, and what was done to their account."""
    organisation: Word | None = None
    """Find the entries of this organisation, and of those below it."""
    first: Date | None = Field(None, alias="from")
    last: Date | None = Field(None, alias="to")


@dataclass(frozen=True)
class AuditEntry:
    id: int
    at: datetime
    kind: AuditKind
    action: str
    organisation: str
    actor: str | None
    token: TokenInUse | None
    details: dict[str, Any]
    changes: dict[str, tuple[Any, Any]] | None
    """For a user or an organisation that existed before, each field with its old and new value."""
    seal: str


def read_audit(tx: Transaction, filter: AuditFilter) -> Page[AuditEntry]:
    """List the entries of the calling admin's offices, newest first."""
    before = _events.position < (filter.after(BY_NUMBER) or LARGEST_NUMBER)
    entries = _entries(tx, [*_conditions(tx, filter), before], filter.limit + 1)
    return filter.page(entries, lambda entry: entry.id)


def whole_audit(tx: Transaction, filter: AuditFilter, most: int) -> list[AuditEntry]:
    return _entries(tx, _conditions(tx, filter), most)


def changes_by_others(tx: Transaction, most: int = 10) -> list[AuditEntry]:
    """List the latest that others have done to the caller's own account."""
    name = tx.caller.username
    is_borrowed = _events.token.contains('"issued_by"', autoescape=True) & ~_has(
        _events.token, "issued_by", name
    )
    conditions = [
        _events.action.in_(_ACTIONS["user"]),
        _names(name),
        or_(_events.actor.is_(None), _events.actor != name, is_borrowed),
        ~_has(_events.data, "change", "invitation_asked_for"),  # anyone may ask, so often
    ]
    return _entries(tx, conditions, most)


def _conditions(tx: Transaction, filter: AuditFilter) -> list[ColumnElement[bool]]:
    require_admin(tx)

    def start_of(day: date) -> datetime:
        return datetime.combine(day, time(), tx.rulebook.calendar.time_zone)

    offices = scope(tx, filter.organisation)
    moves = stored_facts(tx.connection, OrganisationMoved)
    departures = [move.position for move in moves if move.fact.from_parent in offices]
    conditions: list[ColumnElement[bool]] = [
        _events.action.in_(_ACTIONS[filter.kind] if filter.kind else _KINDS),
        _events.organisation.in_(offices) | _events.position.in_(departures),
    ]
    if filter.username:
        conditions.append(or_(_events.actor == filter.username, _names(filter.username)))
    if filter.first:
        conditions.append(_events.recorded_at >= start_of(filter.first))
    if filter.last:
        conditions.append(_events.recorded_at < start_of(filter.last + timedelta(days=1)))
    return conditions


def _names(username: str) -> ColumnElement[bool]:
    return or_(*(_has(_events.data, f, username) for f in ("username", "absent", "stand_in")))


def _has(stored_json: ColumnElement[str], field: str, value: str) -> ColumnElement[bool]:
    return stored_json.contains(f'"{field}":{json.dumps(value)}', autoescape=True)


def _entries(
    tx: Transaction, conditions: Sequence[ColumnElement[bool]], most: int
) -> list[AuditEntry]:
    query = select(tables.events).where(_events.exercise_id.is_(None), *conditions)
    rows = tx.connection.execute(query.order_by(_events.position.desc()).limit(most)).all()
    changes = _changes(tx) if any(row.action in ("user", "organisation") for row in rows) else {}
    return [_entry(row, changes.get(row.position)) for row in rows]


def _entry(row: Row[Any], changes: dict[str, tuple[Any, Any]] | None) -> AuditEntry:
    return AuditEntry(
        id=row.position,
        at=row.recorded_at,
        kind=_KINDS[row.action],
        action=row.action,
        organisation=row.organisation,
        actor=row.actor,
        token=decode_fact(TokenInUse, row.token) if row.token else None,
        details=json.loads(row.data),
        changes=changes,
        seal=row.seal,
    )


def _changes(tx: Transaction) -> dict[int, dict[str, tuple[Any, Any]]]:
    """Compare each version of a user or an organisation with the one before it."""
    query = select(*_events["position", "action", "data"]).order_by(_events.position)
    query = query.where(_events.exercise_id.is_(None), _events.action.in_(["user", "organisation"]))
    latest: dict[tuple[str, str], dict[str, Any]] = {}
    changes = {}
    for position, action, data in tx.connection.execute(query):
        new = _DEFAULTS | json.loads(data)
        whose = action, new["username" if action == "user" else "code"]
        if old := latest.get(whose):
            pairs = {name: (old.get(name), new.get(name)) for name in old | new}
            changes[position] = {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}
        latest[whose] = new
    return changes
