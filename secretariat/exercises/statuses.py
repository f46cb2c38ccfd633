"""This is `Obligation.status` in SQL. Lists and reports both use it, to agree with the file."""

from datetime import date

from sqlalchemy import ColumnElement

from secretariat.storage import tables
from workflow import Status

_obligations = tables.obligations.c


def with_status(status: Status, today: date) -> ColumnElement[bool]:
    outstanding, target = _obligations.outstanding, _obligations.target
    passed = outstanding & (_obligations.due < today)
    came_late = _obligations.received_on > _obligations.due
    return {
        "open": outstanding & (_obligations.due >= today),
        "overdue": passed & ~target,
        "on_time": _obligations.received_on <= _obligations.due,
        "late": came_late & ~target,
        "past_target": (passed | came_late) & target,
        "lapsed": ~outstanding & ~_obligations.day_unknown & _obligations.received_on.is_(None),
        "unknown": _obligations.day_unknown.is_(True),
    }[status]
