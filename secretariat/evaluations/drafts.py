"""Keep a half-filled sheet as it was typed. Only its writer sees it, and it counts for nothing."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from secretariat.exercises import Dossier, actor_in, open_dossier
from secretariat.storage import Transaction, tables
from workflow import Action, Event, require_authority, require_one_of

_drafts = tables.sheet_drafts


@dataclass(frozen=True)
class Draft:
    typed: dict[str, str]
    saved_at: datetime


def open_to_score(tx: Transaction, id: int) -> Dossier:
    """Return the dossier, if the caller may hand in a sheet for it now or once it has begun."""
    dossier = open_dossier(tx, id)
    evaluating = Event(Action.EVALUATE, dossier.today)
    require_authority(actor_in(tx, dossier), dossier.exercise, evaluating)
    return dossier


def keep_draft(tx: Transaction, id: int, form: str, site: str, typed: Mapping[str, str]) -> None:
    """Replace the caller's draft of a form at a site. The site may be empty."""
    require_one_of(open_to_score(tx, id).exercise.accepted_forms, form, "form")
    drop_draft(tx, id, form, site)
    row = {"username": tx.caller.username, "exercise_id": id, "form": form, "site": site}
    tx.connection.execute(_drafts.insert(), row | {"typed": json.dumps(typed), "saved_at": tx.now})


def drop_draft(tx: Transaction, id: int, form: str, site: str) -> None:
    whose = {"username": tx.caller.username, "exercise_id": id, "form": form, "site": site}
    tx.connection.execute(_drafts.delete().filter_by(**whose))


def own_drafts(tx: Transaction, id: int) -> dict[tuple[str, str], Draft]:
    """Return the caller's drafts for an exercise, by form and site."""
    query = select(_drafts).filter_by(username=tx.caller.username, exercise_id=id)
    return {
        (row.form, row.site): Draft(json.loads(row.typed), row.saved_at)
        for row in tx.connection.execute(query.order_by(_drafts.c.form, _drafts.c.site))
    }
