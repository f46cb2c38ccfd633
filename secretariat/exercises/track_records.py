"""Find what an exercise takes from its company's others: experience, and the next one's day.

Each question is one step down an index, so it costs the same after ten years as after one.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import date
from functools import cache
from typing import Any, NamedTuple

from sqlalchemy import Select, bindparam, func, select, union_all

from secretariat.exercises.mergers import Merger
from secretariat.storage import Transaction, among, fetch, tables
from workflow import OtherExercise

Held = list[tuple[int | None, OtherExercise]]
"""Each comes with its exercise's id, or with None if it is self-declared."""

_exercises, _other = tables.exercises.c, tables.exercises.alias("other").c
_later = (
    select(func.min(_other.day))
    .where(_other.organisation == _exercises.organisation, _other.goes_ahead)
    .where(_other.day > _exercises.held_on)
)
_WAS_HELD = _other.held_on.is_not(None)
_NEXT_DAYS = select(
    _exercises.id,
    _exercises.organisation,
    _later.scalar_subquery(),
    _later.where(_WAS_HELD).scalar_subquery(),
).where(among(_exercises.id, "ids"), _exercises.held_on.is_not(None))
_OF_THE_COMPANY = (_other.organisation == bindparam("company"), _other.goes_ahead)
_after_day = select(func.min(_other.day)).where(
    *_OF_THE_COMPANY, _other.day > bindparam("day"), _other.id != bindparam("id")
)
_NEXT_DAY = select(_after_day.scalar_subquery(), _after_day.where(_WAS_HELD).scalar_subquery())
_JUST_BEFORE = select(_exercises.id).where(
    _exercises.organisation == bindparam("company"),
    _exercises.goes_ahead,
    _exercises.held_on.is_not(None),
    _exercises.day
    == select(func.max(_other.day))
    .where(*_OF_THE_COMPANY, _WAS_HELD, _other.day < bindparam("day"))
    .scalar_subquery(),
)


class Following(NamedTuple):
    """These are the days of the company's next exercises, after one that was held."""

    cleared_or_held: date | None = None
    held: date | None = None


def first_held(tx: Transaction, companies: Collection[str]) -> dict[str, Held]:
    """List what each company has declared, and the first exercise that it held at each level."""
    data = tx.reference_data
    held: dict[str, Held] = defaultdict(list)
    for company in companies:
        for _, _, past in data.past_exercises[company]:
            declared = OtherExercise(past.title, past.level, past.held_on, self_declared=True)
            held[company].append((None, declared))
    for company, id, *exercise in fetch(tx.connection, _firsts(data.levels), companies=companies):
        held[company].append((id, OtherExercise(*exercise)))
    for company in filter(data.reorganisations.has_merged, companies):
        held[company] = Merger(tx, company).experience()
    return held


def followers(tx: Transaction, ids: Sequence[int]) -> dict[int, Following]:
    """Find what follows each of these exercises that is stored as held."""
    found, mergers = {}, dict[str, Merger]()
    for id, company, *days in fetch(tx.connection, _NEXT_DAYS, ids=ids) if ids else []:
        found[id] = Following(*days)
        if tx.reference_data.reorganisations.has_merged(company):
            merger = mergers[company] = mergers.get(company) or Merger(tx, company)
            found[id] = Following(*merger.next_days(id, merger.files[id].day))
    return found


def following(tx: Transaction, company: str, held_on: date, id: int) -> Following:
    """Find what follows an exercise whose holding is being recorded now."""
    if tx.reference_data.reorganisations.has_merged(company):
        return Following(*Merger(tx, company).next_days(id, held_on))
    return Following(*fetch(tx.connection, _NEXT_DAY, company=company, day=held_on, id=id)[0])


def next_days(tx: Transaction, ids: Sequence[int]) -> dict[int, date | None]:
    """Do what `followers` does, in the form that programs of release 0.1.0 call."""
    return {id: days.cleared_or_held for id, days in followers(tx, ids).items()}


def next_day(tx: Transaction, company: str, held_on: date, id: int) -> date | None:
    """Do what `following` does, in the form that programs of release 0.1.0 call."""
    return following(tx, company, held_on, id).cleared_or_held


def held_just_before(tx: Transaction, company: str, day: date) -> Sequence[int]:
    """List the last exercises held before `day`. For them, one on that day may be the next."""
    if tx.reference_data.reorganisations.has_merged(company):
        return [file.id for file in Merger(tx, company).held() if file.day < day]
    return [id for (id,) in fetch(tx.connection, _JUST_BEFORE, company=company, day=day)]


def held_before(tx: Transaction, company: str, day: date, most: int) -> Sequence[int]:
    """List the exercises that a company held before a day, the latest first."""
    query = select(_exercises.id).where(_exercises.organisation == company, _exercises.goes_ahead)
    query = query.where(_exercises.held_on < day).order_by(_exercises.held_on.desc())
    return tx.connection.scalars(query.limit(most)).all()


@cache
def _firsts(levels: frozenset[int]) -> Select[Any, Any, Any, Any, Any]:
    code = tables.organisations.c.code
    first = select(_other.id).where(_other.organisation == code, _other.goes_ahead)
    first = first.where(_other.held_on.is_not(None)).order_by(_other.held_on, _other.id).limit(1)
    ids = [
        select(first.where(_other.level == level).scalar_subquery()).where(among(code, "companies"))
        for level in sorted(levels)
    ]
    about = _exercises["organisation", "id", "title", "level", "held_on"]
    return select(*about).where(_exercises.id.in_(union_all(*ids)))
