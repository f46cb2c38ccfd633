"""Sum up a year's evaluations and faults across the companies under an office."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from statistics import fmean

from sqlalchemy import select

from calendars import days_of_year
from language import Label, Text, fold, fold_tightly
from secretariat.access import organisation_in_scope, scope
from secretariat.exercises import Dossier, load_in_batches_unchecked
from secretariat.storage import Organisation, Transaction, tables
from workflow import Action, Event, Fault, evaluation_results

EARLIER_YEARS = 2
"""A fault has come back if the company had it in the year itself, or in this many before."""


@dataclass(frozen=True)
class FoundFault:
    dossier: Dossier
    number: int
    """This is the number of its report in the history."""
    fault: Fault
    remedied: Event | None

    @property
    def criterion(self) -> Label | None:
        form = self.dossier.exercise.accepted_forms.get(self.fault.form or "")
        criterion = form.by_number.get(self.fault.criterion or 0) if form else None
        return criterion.label if criterion else None

    @property
    def topic(self) -> Label:
        """Two faults are the same if they have the same criterion or, lacking one, wording."""
        return self.criterion or Label.as_typed(self.fault.text)


@dataclass
class Total:
    """A total adds up a form, a criterion or a company. Each exercise weighs the same in it."""

    label: Text
    means: dict[int, list[float]] = field(default_factory=lambda: defaultdict(list))
    done: list[bool] = field(default_factory=list)
    evaluated: set[int] = field(default_factory=set)
    poor: set[int] = field(default_factory=set)
    """The means and these two sets go by the ids of exercises."""
    parts: dict[str, "Total"] = field(default_factory=dict)

    @property
    def mean(self) -> float | None:
        return fmean(map(fmean, self.means.values())) if self.means else None

    def part(self, label: Text) -> "Total":
        """Forms and criteria are matched by their wording, since companies write their own."""
        return self.parts.setdefault(fold_tightly(label.text("fa")), Total(label))

    def add(self, id: int, mean: float | None, done: list[bool], is_poor: bool) -> None:
        self.evaluated.add(id)
        self.done += done
        if mean is not None:
            self.means[id].append(mean)
        if is_poor:
            self.poor.add(id)


@dataclass(frozen=True)
class Lessons:
    office: Organisation
    forms: list[Total]
    """Each has its criteria as its parts."""
    companies: dict[str, Total]
    open_faults: list[FoundFault]
    """These are of any year, the earliest due first."""
    recurring: list[list[FoundFault]]
    """Each list is one fault of one company, as several exercises found it, the oldest first."""


def faults_of(dossier: Dossier) -> list[FoundFault]:
    exercise = dossier.exercise
    return [
        FoundFault(dossier, number, event.fault, exercise.remedies.get(number))
        for number, event in exercise.faults.items()
        if event.fault
    ]


def lessons_of_year(tx: Transaction, year: int, office: str | None = None) -> Lessons:
    top = organisation_in_scope(tx, office or tx.office.code, "organisation")
    days = days_of_year(year)
    first, last = days[0], days[-1]
    since = first - timedelta(days=365 * EARLIER_YEARS)
    dossiers = _with_lessons(tx, top, since, last)
    of_the_year = [dossier for dossier in dossiers if first <= dossier.exercise.day <= last]
    faults = [found for dossier in dossiers for found in faults_of(dossier)]
    lately = [found for found in faults if since <= found.dossier.exercise.day <= last]
    return Lessons(
        top,
        *_totals(of_the_year),
        sorted((f for f in faults if not f.remedied), key=lambda found: found.fault.due),
        [same for same in _recurring(lately) if same[-1].dossier.exercise.day >= first],
    )


def _with_lessons(tx: Transaction, top: Organisation, first: date, last: date) -> list[Dossier]:
    """Load the held exercises of those days that have a sheet or a fault, and any still running."""
    exercises, events = tables.exercises.c, tables.events.c
    lesson = select(events.number).where(
        events.exercise_id == exercises.id,
        events.action.in_([Action.EVALUATE.value, Action.REPORT_FAULT.value]),
    )
    query = select(exercises.id).where(
        exercises.organisation.in_(scope(tx, top.code)),
        exercises.held_on.is_not(None),
        exercises.held_on.between(first, last) | ~exercises.ended,
        lesson.exists(),
    )
    ids = tx.connection.scalars(query.order_by(exercises.held_on, exercises.id)).all()
    return [dossier for batch in load_in_batches_unchecked(tx, ids) for dossier in batch]


def _totals(dossiers: Iterable[Dossier]) -> tuple[list[Total], dict[str, Total]]:
    everything = Total(Label.as_typed(""))
    companies: dict[str, Total] = {}
    for dossier in sorted(dossiers, key=lambda dossier: fold(dossier.company.name)):
        for result in evaluation_results(dossier.exercise):
            name = Label.as_typed(dossier.company.name)
            company = companies.setdefault(dossier.company.code, Total(name))
            form = everything.part(result.label)
            is_poor = any(each.is_poor for each in result.criteria)
            for total in (company, form):
                total.add(dossier.id, result.mean, result.done, is_poor)
            for each in result.criteria:
                if each.grades or each.done:
                    criterion = form.part(each.criterion.label)
                    criterion.add(dossier.id, each.mean, each.done, each.is_poor)
    return list(everything.parts.values()), companies


def _recurring(faults: Sequence[FoundFault]) -> list[list[FoundFault]]:
    alike = defaultdict(list)
    for found in faults:
        alike[found.dossier.company.code, fold_tightly(found.topic.fa)].append(found)
    repeated = [same for same in alike.values() if len({f.dossier.id for f in same}) > 1]
    return sorted(repeated, key=len, reverse=True)
