"""Name an exercise's evaluators by site, and find the exercises that someone is named for."""

from pydantic import Field
from sqlalchemy import select

from language import BadInput, Message
from secretariat.access import permissions, scope
from secretariat.exercises import (
    Dossier,
    add_event,
    as_own_or_paper,
    load_dossiers_unchecked,
    open_dossier,
)
from secretariat.fields import Input, Line, Number, Word
from secretariat.storage import Transaction, User, tables
from workflow import Action, Assignment, Event, ExpectedSheet, expected_sheets

MOST_EVALUATORS = 200


class NamedEvaluator(Input):
    site: Line = Field(examples=["ایستگاه پمپاژ"])
    name: Line | None = Field(None, examples=["ارزیاب نمونه"])
    """With neither this nor `username`, the site has no evaluator yet."""
    username: Word | None = None
    """A user with the evaluator's role, in the company or an office above it."""
    form: Word | None = None
    """The key of the one form that they fill in. If it is left out, they fill in all."""


class NamedEvaluators(Input):
    evaluators: list[NamedEvaluator] = Field(max_length=MOST_EVALUATORS)
    version: Number | None = None


def name_evaluators(tx: Transaction, id: int, named: NamedEvaluators) -> Dossier:
    """Replace the list of an exercise's evaluators."""
    dossier = open_dossier(tx, id)
    users = {user.username: user for user in possible_evaluators(tx, dossier)}
    assignments = []
    for index, new in enumerate(named.evaluators):
        if new.username and new.username not in users:
            message = Message("No evaluator of this exercise's offices has that username.")
            raise BadInput("not_an_evaluator", message, field=f"evaluators.{index}.username")
        name = new.name or (users[new.username].name if new.username else None)
        assignments.append(Assignment(new.site, name, new.username, new.form))
    event = Event(
        Action.NAME_EVALUATORS, dossier.today, evaluators=tuple(dict.fromkeys(assignments))
    )
    return add_event(tx, dossier, as_own_or_paper(tx, dossier, event), named.version)


def possible_evaluators(tx: Transaction, dossier: Dossier) -> list[User]:
    staff = (u for office in dossier.offices.values() for u in tx.reference_data.staff[office.code])
    return [user for user in staff if permissions(tx, user).evaluate]


def assigned_to_caller(tx: Transaction) -> list[tuple[Dossier, ExpectedSheet]]:
    """List the sheets that running exercises still expect of the caller, the earliest first."""
    if not permissions(tx).evaluate:
        return []
    exercises, events, username = tables.exercises.c, tables.events.c, tx.caller.username
    naming = select(events.number).where(
        events.exercise_id == exercises.id,
        events.action == Action.NAME_EVALUATORS.value,
        events.data.contains(f'"{username}"', autoescape=True),
    )
    query = select(exercises.id).where(~exercises.ended, exercises.organisation.in_(scope(tx)))
    ids = tx.connection.scalars(query.where(naming.exists()).order_by(exercises.day)).all()
    return [
        (dossier, sheet)
        for dossier in load_dossiers_unchecked(tx, ids)
        for sheet in expected_sheets(dossier.exercise)
        if sheet.named.username == username and not sheet.is_in
    ]
