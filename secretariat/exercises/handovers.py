"""Hand the running files of an office that has moved or retired to those who now have them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from sqlalchemy import select

from language import fold_tightly
from secretariat.access import require_not_retired
from secretariat.exercises import announcements
from secretariat.exercises.derived_tables import append_events
from secretariat.exercises.dossiers import Dossier, Entry, load_in_batches_unchecked
from secretariat.exercises.follow_ups import follow_up
from secretariat.exercises.refreshing import refresh_below
from secretariat.storage import Organisation, Transaction, tables
from workflow import Action, Event

_exercises = tables.exercises.c
_LONGEST_REFERENCE = 100


def running_files(tx: Transaction, office: str) -> list[Dossier]:
    """Load the files that have not ended, at and below an office."""
    below = [organisation.code for organisation in tx.reference_data.subtree(office)]
    query = select(_exercises.id).where(_exercises.organisation.in_(below), ~_exercises.ended)
    batches = load_in_batches_unchecked(tx, sorted(tx.connection.scalars(query)))
    return [dossier for batch in batches for dossier in batch]


def hand_over(
    tx: Transaction,
    running: Sequence[Dossier],
    old: Organisation,
    new: Organisation,
    *,
    affected: str,
    reason: str | None = None,
) -> None:
    """Enter in each file that `new` has taken the place of `old`, and tell whose turn it now is.

    `running` was loaded before the tree changed. All at and below `affected` is judged again.
    """
    for dossier in running:
        event = Event(
            Action.TRANSFER,
            dossier.today,
            number=dossier.version + 1,
            reason=reason,
            from_office=old.code,
            to_office=new.code,
        )
        if dossier.company.code == old.code:
            event = replace(event, reference=_change_company(tx, dossier, new))
        offices = {**dossier.offices, new.tier: new}
        append_events(
            tx, [(replace(dossier, offices=offices), [Entry(event, tx.now, tx.username)])]
        )
    refresh_below(tx, affected)
    before = {dossier.id: dossier for dossier in running}
    for batch in load_in_batches_unchecked(tx, list(before)):
        for after in batch:
            announcements.announce_turn(tx, before[after.id], after)
            follow_up(tx, after)


def heir_of(tx: Transaction, company: Organisation, field: str | None = None) -> Organisation:
    """Return the company that takes a retired one's running files. Refuse if there is none."""
    data = tx.reference_data
    heir = data.organisations[data.reorganisations.heir(company.code)]
    if heir.retired_on:
        require_not_retired(tx, company, field)
    return heir


def pass_on_running_files(tx: Transaction, retired: Organisation) -> None:
    """Give the successor the files that were entered, or reopened, since the company retired."""
    if running := running_files(tx, retired.code):
        heir = heir_of(tx, retired)
        hand_over(tx, running, retired, heir, affected=heir.code)


def as_handed_over(reference: str, company: str, number: int = 1) -> str:
    """Return the reference that a company's file takes where its successor has used the same."""
    end = f" ({company[:40]}{'' if number == 1 else f' {number}'})"
    return reference[: _LONGEST_REFERENCE - len(end)] + end


def _change_company(tx: Transaction, dossier: Dossier, new: Organisation) -> str | None:
    """List the file under its new company. Return a new reference, if that one has used its own."""
    theirs = select(_exercises.reference).where(_exercises.organisation == new.code)
    taken, listed = set(tx.connection.scalars(theirs)), dossier.listed_reference
    reference = None
    if listed and listed in taken:
        own = str(dossier.exercise.plan.reference)
        options = (as_handed_over(own, dossier.company.code, number) for number in count(1))
        reference = next(option for option in options if fold_tightly(option) not in taken)
        listed = fold_tightly(reference)
    row = tables.exercises.update().where(_exercises.id == dossier.id)
    tx.connection.execute(row.values(organisation=new.code, reference=listed))
    return reference
