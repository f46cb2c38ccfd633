"""Find exercises and obligations. The derived tables choose them, and the events describe them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from pydantic import Field, TypeAdapter
from sqlalchemy import ColumnElement, and_, func, or_, select, tuple_

from calendars import days_of_year
from language import fold_tightly, search_words
from secretariat.access import scope
from secretariat.exercises import Dossier, load_dossiers_unchecked, with_status
from secretariat.fields import LARGEST_NUMBER, Date, Line, Number, Word, Year
from secretariat.overviews.desk import Attention, flagged, in_scope, piles
from secretariat.paging import BY_NUMBER, Page, Paging
from secretariat.storage import Transaction, tables
from workflow import FLAGS_OF_ENDED_FILES, FlagCode, Obligation, Status, require_one_of, states

MOST_COUNTED = 1000

_exercises, _obligations = tables.exercises.c, tables.obligations.c
_BY_DUE: TypeAdapter[tuple[date, int, str]] = TypeAdapter(tuple[date, Number, Word])


class ExerciseFilter(Paging):
    organisation: Word | None = None
    """That organisation and those below it."""
    state: Word | None = Field(None, examples=["awaiting_parent"])
    type: Word | None = None
    level: Number | None = None
    flag: FlagCode | None = None
    attention: Attention | None = None
    """One of the desk's four piles."""
    year: Year | None = Field(None, examples=[1405])
    """Give the Jalali or Gregorian year of the day held, or else of the first possible day."""
    q: Line | None = None
    """Words of the title, the company's name, the reference or a letter number."""


class ObligationFilter(Paging):
    status: Status | None = None
    office: Word | None = Field(None, examples=["parent"])
    """The office that is owed: a stage, or an organisation's code."""
    due_before: Date | None = None
    """That day itself is left out."""
    outstanding: bool | None = None
    """Whether it is still waited for."""


@dataclass(frozen=True)
class Appointment:
    day: date
    exercise: int
    title: str
    company: str
    stage: str | None = None
    """The office whose deadline it is, or None for the exercise itself."""


def list_exercises(tx: Transaction, filter: ExerciseFilter) -> Page[Dossier]:
    query = select(_exercises.id).where(_readable(tx, filter), *_exercise_conditions(tx, filter))
    query = query.where(_exercises.id < (filter.after(BY_NUMBER) or LARGEST_NUMBER))
    ids = tx.connection.scalars(query.order_by(_exercises.id.desc()).limit(filter.limit + 1)).all()
    page = filter.page(ids, lambda id: id)
    return Page(load_dossiers_unchecked(tx, page.items), page.next)


def exercise_ids(tx: Transaction, filter: ExerciseFilter) -> list[int]:
    """List the ids of all that match among the exercises that the office has now, oldest first."""
    query = select(_exercises.id).where(in_scope(tx, filter.organisation))
    query = query.where(*_exercise_conditions(tx, filter))
    return sorted(tx.connection.scalars(query))


def list_readable(tx: Transaction, ids: set[int], paging: Paging) -> tuple[Page[Dossier], int]:
    """List those of these exercises that the caller can open, oldest first, and count them."""
    query = select(_exercises.id).where(_readable(tx, ExerciseFilter()))
    readable = sorted(id for id in tx.connection.scalars(query) if id in ids)
    page = paging.slice(readable)
    return Page(load_dossiers_unchecked(tx, page.items), page.next), len(readable)


def count_exercises(tx: Transaction, filter: ExerciseFilter) -> int:
    """Count the exercises that match, up to `MOST_COUNTED`, which stands for that many or more."""
    found = select(_exercises.id).where(_readable(tx, filter), *_exercise_conditions(tx, filter))
    found = found.limit(MOST_COUNTED)
    return tx.connection.scalar(select(func.count()).select_from(found.subquery())) or 0


def list_obligations(tx: Transaction, filter: ObligationFilter) -> Page[tuple[Dossier, Obligation]]:
    """List the obligations that match, soonest due first."""
    order = (_obligations.due, _obligations.exercise_id, _obligations.key)
    query = select(*order).join(tables.exercises).where(*_obligation_conditions(tx, filter))
    if after := filter.after(_BY_DUE):
        query = query.where(tuple_(*order) > after)
    rows = tx.connection.execute(query.order_by(*order).limit(filter.limit + 1)).all()
    page = filter.page(rows, tuple)
    owed = {
        (dossier.id, obligation.key): (dossier, obligation)
        for dossier in load_dossiers_unchecked(tx, list({row.exercise_id for row in page.items}))
        for obligation in dossier.assessment.obligations
    }
    return Page([owed[row.exercise_id, row.key] for row in page.items], page.next)


def agenda(tx: Transaction, office: str, first: date, last: date) -> list[Appointment]:
    """List the exercises and unmet deadlines between two days, at and below an office."""
    seen = in_scope(tx, office)
    about = _exercises["id", "title", "organisation"]
    going_ahead = _exercises.state.not_in(states.CALLED_OFF)
    exercises = select(_exercises.day, *about).where(seen, going_ahead)
    deadlines = select(_obligations.due, *about, _obligations.stage).join(tables.exercises)
    deadlines = deadlines.where(seen, _obligations.outstanding, ~_obligations.target).distinct()
    queries = (
        exercises.where(_exercises.day.between(first, last)),
        deadlines.where(_obligations.due.between(first, last)),
    )
    found = (tx.connection.execute(query.order_by(_exercises.id)) for query in queries)
    return [Appointment(*row) for rows in found for row in rows]


def _readable(tx: Transaction, filter: ExerciseFilter) -> ColumnElement[bool]:
    """An office still reads the files of its time that have left it. They need no attention."""
    own = in_scope(tx, filter.organisation)
    if filter.attention or not tx.reference_data.reorganisations.affected:
        return own
    former = " " + _exercises.former_offices + " "
    codes = {tx.office.code, filter.organisation or tx.office.code}
    return own | and_(*(former.contains(f" {code} ", autoescape=True) for code in codes))


def _exercise_conditions(tx: Transaction, filter: ExerciseFilter) -> Iterator[ColumnElement[bool]]:
    companies = scope(tx, filter.organisation)
    open_state = filter.state and filter.state not in states.ENDED
    if open_state or filter.attention or (filter.flag and filter.flag not in FLAGS_OF_ENDED_FILES):
        yield ~_exercises.ended  # so that the closed history is not read
    rulebook = tx.rulebook
    for name, known in (
        ("state", states.state_labels(rulebook)),
        ("type", rulebook.types),
        ("level", rulebook.levels),
    ):
        if (value := getattr(filter, name)) is not None:
            require_one_of(known, value, name)
            yield _exercises[name] == value
    if filter.flag:
        yield flagged(tx.today, filter.flag)
    if filter.attention:
        yield piles(tx)[filter.attention]
    if filter.year:
        days = days_of_year(filter.year)
        yield _exercises.day.between(days[0], days[-1])
    yield from matching(tx, filter.q, companies)


def matching(
    tx: Transaction, typed: str | None, companies: list[str]
) -> Iterator[ColumnElement[bool]]:
    """Yield a condition for each typed word: it is in the file's own text or its company's name."""
    words = search_words(typed or "")
    names = {c: fold_tightly(tx.reference_data.organisations[c].name) for c in companies if words}
    for spellings in words:
        found = [_exercises.search.contains(word, autoescape=True) for word in spellings]
        if named := [code for code, name in names.items() if spellings[0] in name]:
            found.append(_exercises.organisation.in_(named))
        yield or_(*found)


def _obligation_conditions(
    tx: Transaction, filter: ObligationFilter
) -> Iterator[ColumnElement[bool]]:
    yield in_scope(tx)
    if filter.status:
        yield with_status(filter.status, tx.today)
    if filter.office:
        is_stage = filter.office in (*tx.rulebook.stages, tx.rulebook.owner)
        yield (_obligations.stage if is_stage else _obligations.office) == filter.office
    if filter.due_before:
        yield _obligations.due < filter.due_before
    if filter.outstanding is not None:
        yield _obligations.outstanding == filter.outstanding
