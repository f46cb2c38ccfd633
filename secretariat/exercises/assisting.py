"""An assisting company sees only a cleared exercise's title and dates, and its own copy."""

from sqlalchemy import Select, select

from secretariat.exercises.dossiers import Dossier, load_dossiers_unchecked, no_exercise
from secretariat.fields import LARGEST_NUMBER
from secretariat.paging import BY_NUMBER, Page, Paging
from secretariat.storage import Transaction, tables
from workflow import Event

_id = tables.assistance.c.exercise_id


def list_assisted(tx: Transaction, paging: Paging) -> Page[Dossier]:
    query = _assisted(tx).where(_id < (paging.after(BY_NUMBER) or LARGEST_NUMBER))
    ids = tx.connection.scalars(query.order_by(_id.desc()).limit(paging.limit + 1)).all()
    return paging.page(load_dossiers_unchecked(tx, ids), lambda dossier: dossier.id)


def assisted_dossier(tx: Transaction, id: int) -> Dossier:
    if not (0 < id <= LARGEST_NUMBER and tx.connection.scalar(_assisted(tx).where(_id == id))):
        raise no_exercise()
    return load_dossiers_unchecked(tx, [id])[0]


def copies_for(tx: Transaction, dossier: Dossier) -> list[Event]:
    """Return the copies meant for the caller's company, or for every assisting company."""
    return [
        attachment.event
        for attachment in dossier.exercise.current_attachments
        if (document := attachment.event.document)
        and dossier.rulebook.documents[document.kind].for_assisting
        and document.organisation in (None, *_own_codes(tx))
    ]


def _assisted(tx: Transaction) -> Select[int]:
    return select(_id).distinct().where(tables.assistance.c.organisation.in_(_own_codes(tx)))


def _own_codes(tx: Transaction) -> list[str]:
    """A plan may name a company that has since been retired into the caller's."""
    return tx.reference_data.reorganisations.with_predecessors(tx.caller.organisation)
