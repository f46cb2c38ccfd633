"""An office orders one exercise from many companies, and follows how far each has come."""

from dataclasses import dataclass, replace

from sqlalchemy import select

from language import Forbidden, Message, NotFound
from secretariat.access import actor_of, permissions, require_not_retired, scope, sees
from secretariat.exercises.dossiers import Dossier, assemble_dossier, load_dossiers_unchecked
from secretariat.exercises.inputs import NewOrder, parse_event
from secretariat.exercises.recording import (
    company_in_scope,
    next_exercise_id,
    record_event,
    save_events,
)
from secretariat.exercises.track_records import first_held
from secretariat.fields import LARGEST_NUMBER
from secretariat.paging import BY_NUMBER, Page, Paging
from secretariat.storage import Order, Organisation, Recorded, Transaction, stored_facts, tables
from workflow import register_by_order, states


@dataclass(frozen=True)
class OrderProgress:
    id: int
    office: Organisation
    order: Order
    dossiers: list[Dossier]
    """These are the order's files that the caller sees."""

    @property
    def not_yet_held(self) -> list[Dossier]:
        return [d for d in self.dossiers if d.exercise.state not in (states.HELD, *states.ENDED)]


def place_order(tx: Transaction, new: NewOrder) -> OrderProgress:
    """Open a draft for each company, or else for none."""
    if not permissions(tx).order_exercises:
        message = Message("Only a clerk or an approver of an office above orders an exercise.")
        raise Forbidden("forbidden", message)
    codes = list(dict.fromkeys(new.organisations))
    for code in codes:
        require_not_retired(tx, company_in_scope(tx, code, "organisations"), "organisations")
    plan, first_id = new.plan(), next_exercise_id(tx)
    ids = tuple(range(first_id, first_id + len(codes)))
    order = Order(plan, ids, new.letter_no)
    order_id = tx.record_fact(tx.office.code, order)

    dossiers, experience = [], first_held(tx, codes)
    for id, code in zip(ids, codes, strict=True):
        blank = assemble_dossier(tx, id, code, [], experience[code])
        registration = register_by_order(
            blank.rulebook, plan, order_id, actor_of(tx), blank.circumstances, blank.today
        )
        dossiers.append(save_events(tx, blank, [replace(registration, letter_no=new.letter_no)]))
    return OrderProgress(order_id, tx.office, order, dossiers)


def open_order(tx: Transaction, id: int) -> OrderProgress:
    """Return an order, provided that the caller sees its office or one of its files."""
    for recorded in _within_reach(tx):
        if recorded.position == id:
            progress = _progress(tx, recorded)
            if progress.dossiers or sees(tx, recorded.organisation):
                return progress
    raise NotFound("not_found", Message("There is no such order."))


def list_orders(tx: Transaction, paging: Paging) -> Page[Recorded[Order]]:
    """List the orders that the caller's office or one below has placed or been given."""
    seen = set(scope(tx))
    ours = select(tables.exercises.c.id).where(tables.exercises.c.organisation.in_(seen))
    files = set(tx.connection.scalars(ours)) if tx.office.parent else set()
    newest_first = [
        recorded
        for recorded in reversed(_within_reach(tx))
        if recorded.organisation in seen or not files.isdisjoint(recorded.fact.exercises)
    ]
    before = paging.after(BY_NUMBER) or LARGEST_NUMBER
    return paging.page([o for o in newest_first if o.position < before], lambda o: o.position)


def cancel_order(tx: Transaction, id: int, reason: str) -> None:
    """Cancel each of the order's exercises that has not been held."""
    cancellation = parse_event({"action": "cancel", "reason": reason})
    for dossier in open_order(tx, id).not_yet_held:
        record_event(tx, dossier.id, cancellation)


def _within_reach(tx: Transaction) -> list[Recorded[Order]]:
    """A file may have come from a company or a parent that is now elsewhere in the tree."""
    data = tx.reference_data
    tree = [office.code for office in data.subtree(data.root(tx.office.code).code)]
    return stored_facts(tx.connection, Order, tree)


def _progress(tx: Transaction, recorded: Recorded[Order]) -> OrderProgress:
    id, office, order = recorded
    dossiers = load_dossiers_unchecked(tx, order.exercises)
    seen = [dossier for dossier in dossiers if sees(tx, dossier.company.code)]
    return OrderProgress(id, tx.reference_data.organisations[office], order, seen)
