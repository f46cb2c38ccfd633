"""Search the deliveries, and name the exercises that they are about."""

from collections.abc import Iterable

from sqlalchemy import select

from language import fold_tightly
from secretariat.fields import parse
from secretariat.outbox import Delivery, DeliveryFilter, list_deliveries
from secretariat.overviews.desk import in_scope
from secretariat.overviews.lists import ExerciseFilter, exercise_ids
from secretariat.paging import Page
from secretariat.storage import Transaction, tables

_exercises = tables.exercises.c


def search_deliveries(tx: Transaction, filter: DeliveryFilter, typed: str | None) -> Page[Delivery]:
    """Find deliveries by their exercise, as the register does, or by their recipient."""
    if not typed:
        return list_deliveries(tx, filter)
    exercises = set(exercise_ids(tx, parse(ExerciseFilter, {"q": typed})))
    people = {
        user.username
        for user in tx.reference_data.users.values()
        if fold_tightly(typed) in fold_tightly(f"{user.username} {user.name} {user.email or ''}")
    }

    def matches(delivery: Delivery) -> bool:
        return delivery.recipient in people or not exercises.isdisjoint(delivery.exercises)

    return list_deliveries(tx, filter, matches)


def exercise_titles(tx: Transaction, deliveries: Iterable[Delivery]) -> dict[int, tuple[str, bool]]:
    """Give the title of each delivery's first exercise, and whether the caller can open it."""
    ids = {id for delivery in deliveries for id in delivery.exercises[:1]}
    query = select(_exercises.id, _exercises.title, in_scope(tx)).where(_exercises.id.in_(ids))
    return {id: (title, bool(is_seen)) for id, title, is_seen in tx.connection.execute(query)}
