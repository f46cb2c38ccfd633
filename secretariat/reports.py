"""A year's figures, for each organisation that the caller sees.

An exercise belongs to the year of the day that its deadlines count from, and is judged on its
current round. Rejected and cancelled exercises are left out.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from sqlalchemy import ColumnElement, case, func, select

from calendars import days_of_year
from secretariat import tables
from secretariat.access import own_or_below, scope
from secretariat.facts import Organisation
from secretariat.store import Transaction
from workflow import states

_exercises, _obligations = tables.exercises.c, tables.obligations.c


@dataclass
class Figures:
    """Of one company, or summed over all below an office."""

    organisation: Organisation
    exercises: Counter[tuple[str, int]] = field(default_factory=Counter)
    """By type and level."""
    held: int = 0
    """As organiser, self-declared ones included."""
    on_time: int = 0
    late: int = 0
    overdue: int = 0
    duties_outstanding: int = 0
    duties_overdue: int = 0
    decisions: Counter[str] = field(default_factory=Counter)
    days_taken: Counter[str] = field(default_factory=Counter)

    @property
    def share_on_time(self) -> int | None:
        """In per cent, of the scenarios that were received or should have been."""
        owed = self.on_time + self.late + self.overdue
        return round(100 * self.on_time / owed) if owed else None

    def mean_days(self, stage: str) -> float | None:
        return self.days_taken[stage] / self.decisions[stage] if self.decisions[stage] else None

    def of_type(self, type: str) -> int:
        return sum(count for (kind, _), count in self.exercises.items() if kind == type)

    def at_level(self, level: int) -> int:
        return sum(count for (_, at), count in self.exercises.items() if at == level)


def yearly_report(tx: Transaction, year: int, office: str | None = None) -> list[Figures]:
    """The office first, then each one below it, with every parent before its companies."""
    top = own_or_below(tx, office or tx.office.code, "organisation")
    figures = {code: Figures(tx.reference.organisations[code]) for code in scope(tx, top.code)}
    days = days_of_year(year)
    counted = (
        _exercises.organisation.in_(figures)
        & _exercises.day.between(days[0], days[-1])
        & _exercises.state.not_in([states.REJECTED, states.CANCELLED])
    )

    def upwards(company: str) -> Iterator[Figures]:
        return (figures[o.code] for o in tx.reference.lineage(company) if o.code in figures)

    kind = _exercises["organisation", "type", "level"]
    held = _count(_exercises.goes_ahead & _exercises.held_on.is_not(None))
    query = select(*kind, func.count().label("all"), held.label("held")).where(counted)
    for row in tx.connection.execute(query.group_by(*kind)):
        for total in upwards(row.organisation):
            total.exercises[row.type, row.level] += row.all
            total.held += row.held
    for past in (past for code in figures for past in tx.reference.past_exercises[code]):
        for total in upwards(past.organisation):
            total.held += days[0] <= past.fact.held_on <= days[-1]

    _add_obligations(tx, counted, upwards)
    return list(figures.values())


def _add_obligations(
    tx: Transaction, counted: ColumnElement[bool], upwards: Callable[[str], Iterator[Figures]]
) -> None:
    group = (_exercises.organisation, _obligations.kind, _obligations.stage)
    passed = _obligations.outstanding & ~_obligations.target & (_obligations.due < tx.today)
    query = select(
        *group,
        _count(_obligations.received_on <= _obligations.due).label("on_time"),
        _count(_obligations.received_on > _obligations.due).label("late"),
        _count(passed).label("overdue"),
        _count(_obligations.outstanding).label("outstanding"),
        func.sum(_obligations.working_days_taken).label("days"),
    ).select_from(tables.obligations.join(tables.exercises))
    for row in tx.connection.execute(query.where(counted).group_by(*group)):
        for total in upwards(row.organisation):
            match row.kind:
                case "notice":
                    total.on_time += row.on_time
                    total.late += row.late
                    total.overdue += row.overdue
                case "decision":
                    total.decisions[row.stage] += row.on_time + row.late
                    total.days_taken[row.stage] += row.days or 0
                case "duty" | "correction":
                    total.duties_outstanding += row.outstanding
                    total.duties_overdue += row.overdue


def _count(condition: ColumnElement[bool]) -> ColumnElement[int]:
    return func.count(case((condition, 1)))
