"""Work out a year's figures for each organisation that the caller sees.

An exercise belongs to the year of the day held, or else of its first possible day. A miss counts
against the office that it is charged to, and those above. Rejected and cancelled files are counted
apart, and stay out of the shares. A duplicate or a mistake is in no figure at all.

After a reorganisation, each thing counts for the offices of its time.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import compress
from typing import Any

from sqlalchemy import ColumnElement, Row, Select, case, func, select, true

from calendars import days_of_year
from language import Message, Text, nothing_here
from secretariat.access import organisation_in_scope, scope, sees
from secretariat.exercises import load_in_batches_unchecked, with_status
from secretariat.overviews.desk import flagged
from secretariat.storage import Moment, Organisation, PastExercise, Transaction, tables
from workflow import states

_exercises, _obligations = tables.exercises.c, tables.obligations.c
_WITH_OBLIGATIONS = tables.obligations.join(tables.exercises)
_OF_FILES = (_exercises.organisation, _exercises.former_offices)
_IS_NOTICE, _IS_DUTY = _obligations.kind == "notice", _obligations.kind.in_(["duty", "correction"])


@dataclass
class Figures:
    """These are one company's figures, or the sum over all below an office."""

    organisation: Organisation
    exercises: Counter[tuple[str, int]] = field(default_factory=Counter)
    """They are counted by type and level."""
    held: int = 0
    """This counts the exercises held as organiser, with the self-declared ones."""
    on_time: int = 0
    late: int = 0
    overdue: int = 0
    duties_outstanding: int = 0
    duties_overdue: int = 0
    decisions: Counter[str] = field(default_factory=Counter)
    """This counts, by stage, the files that have been with it for a decision."""
    days_taken: Counter[str] = field(default_factory=Counter)
    never_received: int = 0
    held_uncleared: int = 0
    held_on_other_day: int = 0
    postponed: int = 0
    returned: int = 0
    rejected: int = 0
    cancelled: int = 0
    written_off: int = 0
    self_declared: int = 0
    duties_from_earlier_years: int = 0
    files: defaultdict[str, set[int]] = field(default_factory=lambda: defaultdict(set))
    """If they were asked for, these are the ids of the files behind each figure."""
    declared: list[tuple[Organisation, PastExercise]] = field(default_factory=list)
    """These are the self-declared exercises, which have no file."""

    @property
    def share_on_time(self) -> int | None:
        """Return the per cent that came in time, of the scenarios that came or should have come."""
        owed = self.on_time + self.late + self.overdue + self.never_received
        return round(100 * self.on_time / owed) if owed else None

    def mean_days(self, stage: str) -> float | None:
        """Return the working days that a file spent with that office, over all of its rounds."""
        return self.days_taken[stage] / self.decisions[stage] if self.decisions[stage] else None

    def of_type(self, type: str) -> int:
        return sum(count for (kind, _), count in self.exercises.items() if kind == type)

    def at_level(self, level: int) -> int:
        return sum(count for (_, at), count in self.exercises.items() if at == level)


def counted_apart() -> dict[str, Text]:
    """Return the figures that stand beside the shares, by their names in `Figures`."""
    return {
        "held_uncleared": Message("Held without clearance"),
        "held_on_other_day": Message("Held on another day"),
        "postponed": Message("Postponed"),
        "returned": Message("Returned"),
        "rejected": Message("Rejected"),
        "cancelled": Message("Cancelled"),
        "written_off": Message("Written off"),
        "self_declared": Message("Self-declared"),
        "duties_from_earlier_years": Message("Duties from earlier years"),
    }


def yearly_report(tx: Transaction, year: int, office: str | None = None) -> list[Figures]:
    """Return the office's figures, then those below it, with each parent before its companies."""
    top = organisation_in_scope(tx, office or tx.office.code, "organisation")
    return _Report(tx, year, top).in_full()


def year_before(tx: Transaction, year: int, office: str | None = None) -> dict[str, Figures]:
    """Return the figures of the year before by code. Only `held` and the share are worked out."""
    top = organisation_in_scope(tx, office or tx.office.code, "organisation")
    report = _Report(tx, year - 1, top)
    report.add_outcomes()
    return {figures.organisation.code: figures for figures in report.in_order()}


def figures_with_files(tx: Transaction, year: int, office: str) -> Figures:
    """Return one line of the caller's report, with the files behind each figure."""
    top = tx.reference_data.organisations[office] if sees(tx, office) else tx.office
    for figures in _Report(tx, year, top, by_file=True).in_full():
        if figures.organisation.code == office:
            return figures
    raise nothing_here()


class _Report:
    def __init__(
        self, tx: Transaction, year: int, top: Organisation, by_file: bool = False
    ) -> None:
        self._file = (_exercises.id,) if by_file else ()
        self._tx, self._top, self._days = tx, top, days_of_year(year)
        self._data = tx.reference_data
        self._companies = {*scope(tx, top.code), *self._data.reorganisations.affected}
        self._figures: dict[str, Figures] = {}
        self._in_scope = _exercises.organisation.in_(self._companies) & ~_exercises.struck_out
        self._of_the_year = self._in_scope & _exercises.day.between(self._days[0], self._days[-1])
        self._stands = _exercises.state.not_in(states.CALLED_OFF)

    def in_full(self) -> list[Figures]:
        self.add_kinds()
        self.add_outcomes()
        self.add_counted_apart()
        self.add_duties()
        self.add_review_days()
        return self.in_order()

    def add_outcomes(self) -> None:
        """Count what was held, and how the scenarios came."""
        was_held = _exercises.goes_ahead & _exercises.held_on.is_not(None)
        self._add_counts(select(*_OF_FILES).where(self._of_the_year), held=was_held)
        self.add_self_declared()
        self.add_receipts()
        self.add_overdue()

    def in_order(self) -> list[Figures]:
        """List all that have figures or were there at the year's end, as the tree then stood."""
        at_the_end = Moment(self._days[-1])
        below: dict[str, list[Figures]] = defaultdict(list)
        for code, office in self._data.organisations.items():
            above = [o.code for o in self._data.reorganisations.lineage_at(code, at_the_end)[1:]]
            was_there = self._top.code in above and (office.retired_on or date.max) >= self._days[0]
            if office != self._top and (was_there or code in self._figures):
                parent = above[0] if self._top.code in above else self._top.code
                figures = self._of(code)
                below[parent].append(replace(figures, organisation=replace(office, parent=parent)))

        def with_those_below(figures: Figures) -> Iterator[Figures]:
            yield figures
            for lower in below[figures.organisation.code]:
                yield from with_those_below(lower)

        return list(with_those_below(self._of(self._top.code)))

    def add_kinds(self) -> None:
        kind = (*_OF_FILES, _exercises.type, _exercises.level, *self._file)
        query = select(func.count(), *kind).where(self._of_the_year, self._stands).group_by(*kind)
        for count, company, former, type, level, *file in self._rows(query):
            for total in self._upwards(self._lineage(company, former)):
                total.exercises[type, level] += count
                total.files[f"{type} {level}"].update(file)

    def add_counted_apart(self) -> None:
        today = self._tx.today
        self._add_counts(
            select(*_OF_FILES).where(self._of_the_year),
            held_uncleared=flagged(today, "held_without_clearance"),
            held_on_other_day=flagged(today, "held_on_other_day"),
            postponed=_exercises.postponed,
            returned=_exercises.returned,
            rejected=_exercises.state == states.REJECTED,
            cancelled=_exercises.state == states.CANCELLED,
            written_off=_exercises.written_off,
        )

    def add_self_declared(self) -> None:
        for company in self._companies:
            for _, _, past in self._data.past_exercises[company]:
                if self._days[0] <= past.held_on <= self._days[-1]:
                    lineage = self._data.reorganisations.lineage_at(company, Moment(past.held_on))
                    for total in self._upwards([office.code for office in lineage]):
                        total.held += 1
                        total.self_declared += 1
                        total.declared.append((self._data.organisations[company], past))

    def add_receipts(self) -> None:
        today, counted = self._tx.today, (self._of_the_year, self._stands, _IS_NOTICE)
        receipts = select(_exercises.organisation, _obligations.former_offices)
        self._add_counts(
            receipts.select_from(_WITH_OBLIGATIONS).where(*counted),
            on_time=with_status("on_time", today),
        )
        misses = select(_obligations.charged_to, _obligations.former_offices)
        self._add_counts(
            misses.select_from(_WITH_OBLIGATIONS).where(
                *counted, _obligations.charged_to.is_not(None)
            ),
            late=with_status("late", today),
            never_received=_obligations.never_received,
        )

    def add_overdue(self) -> None:
        """Who answers for these depends on today, so each of the files is judged afresh."""
        is_overdue = with_status("overdue", self._tx.today) & ~_obligations.never_received
        query = select(_exercises.id).select_from(_WITH_OBLIGATIONS).distinct()
        ids = self._tx.connection.scalars(query.where(self._of_the_year, _IS_NOTICE, is_overdue))
        for dossiers in load_in_batches_unchecked(self._tx, ids.all()):
            for dossier in dossiers:
                for owed in dossier.assessment.obligations:
                    if owed.outstanding and (charged := dossier.charged_to(owed)):
                        codes = [office.code for office in dossier.offices_for(owed).values()]
                        for total in self._upwards(codes[codes.index(charged.code) :]):
                            total.overdue += 1
                            total.files["overdue"].add(dossier.id)

    def add_duties(self) -> None:
        """What is still owed from earlier years is the concern of today's offices."""
        owed = (self._in_scope, _IS_DUTY, _obligations.outstanding)
        self._add_counts(
            select(*_OF_FILES).select_from(_WITH_OBLIGATIONS).where(*owed, self._of_the_year),
            duties_outstanding=true(),
            duties_overdue=with_status("overdue", self._tx.today),
        )
        group = (_exercises.organisation, *self._file)
        query = select(func.count(), *group).select_from(_WITH_OBLIGATIONS).group_by(*group)
        for count, company, *file in self._rows(query.where(*owed, _exercises.day < self._days[0])):
            for total in self._upwards(self._lineage(company, None)):
                total.duties_from_earlier_years += count
                total.files["duties_from_earlier_years"].update(file)

    def add_review_days(self) -> None:
        columns = tables.review_days.c
        group = (_exercises.organisation, columns.former_offices, columns.stage, *self._file)
        query = select(func.count(), func.sum(columns.working_days), *group).group_by(*group)
        query = query.select_from(tables.review_days.join(tables.exercises))
        query = query.where(self._of_the_year)
        for files, days, company, former, stage, *file in self._rows(query):
            for total in self._upwards(self._lineage(company, former)):
                total.decisions[stage] += files
                total.days_taken[stage] += days
                total.files[f"days {stage}"].update(file)

    def _add_counts(self, offices: Select[Any, Any], **conditions: ColumnElement[bool]) -> None:
        """Count the rows that meet each condition into the figure of that name.

        `offices` selects the organisation that each row counts for, and the row's former offices.
        """
        counts = [func.count(case((condition, 1))) for condition in conditions.values()]
        query = offices.group_by(*offices.selected_columns, *self._file)
        for office, former, *rest in self._rows(query.add_columns(*counts, *self._file)):
            found, file = rest[: len(counts)], rest[len(counts) :]
            for name, count in compress(zip(conditions, found, strict=True), found):
                for total in self._upwards(self._lineage(office, former)):
                    setattr(total, name, getattr(total, name) + count)
                    total.files[name].update(file)

    def _rows(self, query: Select[*tuple[Any, ...]]) -> Iterator[Row[*tuple[Any, ...]]]:
        return iter(self._tx.connection.execute(query))

    def _lineage(self, office: str, former: str | None) -> list[str]:
        """List the codes from an office's tier upwards: the former ones, or else today's."""
        today = [above.code for above in self._data.lineage(office)]
        return former.split()[-len(today) :] if former else today

    def _upwards(self, lineage: list[str]) -> list[Figures]:
        """Return the figures of these offices as far as the top one, if that is among them."""
        if self._top.code not in lineage:
            return []
        return [self._of(code) for code in lineage[: lineage.index(self._top.code) + 1]]

    def _of(self, code: str) -> Figures:
        if code not in self._figures:
            self._figures[code] = Figures(self._data.organisations[code])
        return self._figures[code]
