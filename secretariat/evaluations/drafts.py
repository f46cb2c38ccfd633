"""Keep a half-filled sheet as it was typed. Only its writer sees it, and it counts for nothing."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import select

from secretariat.exercises import Dossier, actor_in, open_dossier
from secretariat.storage import Transaction, tables
from workflow import Action, Event, require_authority, require_one_of, states, wrong_state

_drafts = tables.sheet_drafts


class SheetKey(NamedTuple):
    form: str
    site: str
    """It may be empty."""
    evaluator: str
    """A clerk enters the paper sheets of several."""


@dataclass(frozen=True)
class Draft:
    typed: dict[str, str]
    saved_at: datetime


def open_to_score(tx: Transaction, id: int) -> Dossier:
    """Return the dossier, if the caller may hand in a sheet for it now or once it has begun."""
    dossier = open_dossier(tx, id)
    evaluating = Event(Action.EVALUATE, dossier.today)
    require_authority(actor_in(tx, dossier), dossier.exercise, evaluating)
    if dossier.exercise.state in states.CALLED_OFF:
        raise wrong_state(dossier.exercise, evaluating)
    return dossier


def keep_draft(tx: Transaction, id: int, sheet: SheetKey, typed: Mapping[str, str]) -> None:
    """Replace the caller's draft of a sheet."""
    require_one_of(open_to_score(tx, id).exercise.accepted_forms, sheet.form, "form")
    drop_draft(tx, id, sheet)
    row = _whose(tx, id, sheet) | {"typed": json.dumps(typed), "saved_at": tx.now}
    tx.connection.execute(_drafts.insert(), row)


def drop_draft(tx: Transaction, id: int, sheet: SheetKey) -> None:
    tx.connection.execute(_drafts.delete().filter_by(**_whose(tx, id, sheet)))


def own_drafts(tx: Transaction, id: int) -> dict[SheetKey, Draft]:
    query = select(_drafts).filter_by(username=tx.caller.username, exercise_id=id)
    return {
        SheetKey(row.form, row.site, row.evaluator): Draft(json.loads(row.typed), row.saved_at)
        for row in tx.connection.execute(query.order_by(*SheetKey._fields))
    }


def _whose(tx: Transaction, id: int, sheet: SheetKey) -> dict[str, object]:
    return {"username": tx.caller.username, "exercise_id": id, **sheet._asdict()}
