"""Hold a document's tables to the Portuguese guide. That gives advice, and never a refusal."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from language import Message, Text, fold, fold_tightly
from paperwork.storage import TabledDocument
from paperwork.tables import (
    GRAVITY,
    LIKELIHOOD,
    MODELS,
    Hazard,
    ListedIncident,
    Occurrence,
    moment_of,
    plain,
    rating,
)
from scenarios import headings

MOST_OBJECTIVES = 6
_INCIDENT_NUMBER = re.compile(r"([0-9]{1,6})[.,٫/][0-9]+ ?[a-z]?")
_WANTED = {
    "objectives": ("text", "measure"),
    "meetings": ("date", "aims"),
    "occurrences": ("number", "time", "title", "targets", "injected_by"),
    "incidents": ("time", "text", "receiver"),
    "hazards": ("name", "likelihood", "gravity", "measures", "likelihood_after", "gravity_after"),
    "reports": ("context", "situation", "strengths", "weaknesses", "proposals"),
}


@dataclass(frozen=True)
class Advice:
    table: str | None
    row: int | None
    """Rows count from 1, in the order in which they are stored."""
    code: str
    message: Text


def advice_on(document: TabledDocument) -> list[Advice]:
    tables = document.tables
    found = [*_empty_cells(document), *_objectives(document), *_meetings(document)]
    found += [*_times(document), *_numbers(document), *_bounds(tables.occurrences)]
    found += [*_incidents(tables.occurrences, tables.incidents), *_sector_reports(document)]
    for number, hazard in enumerate(tables.hazards, 1):
        found += (Advice("hazards", number, *said) for said in _ratings(hazard))
    for name in tables.unread_sheets:
        message = Message("The sheet “{name}” has no known headings, and was not read.", name=name)
        found.append(Advice(None, None, "unread_sheet", message))
    order = [None, *MODELS]
    return sorted(found, key=lambda advice: (order.index(advice.table), advice.row or 0))


def _empty_cells(document: TabledDocument) -> Iterator[Advice]:
    for table, rows in document.rows.items():
        labels = headings(MODELS[table])
        for number, row in enumerate(rows, 1):
            if empty := [labels[name] for name in _WANTED[table] if not getattr(row, name)]:
                message = Message("Still to fill in: {columns}.", columns=empty)
                yield Advice(table, number, "incomplete", message)


def _objectives(document: TabledDocument) -> Iterator[Advice]:
    if len(document.tables.objectives) > MOST_OBJECTIVES:
        message = Message("It is best to have at most {most} objectives.", most=MOST_OBJECTIVES)
        yield Advice("objectives", None, "too_many_objectives", message)


def _meetings(document: TabledDocument) -> Iterator[Advice]:
    exercise = document.dossier.exercise
    for number, meeting in enumerate(document.tables.meetings, 1):
        moment = moment_of(meeting)
        if meeting.date and moment is None:
            message = Message("Give a date, as in 1404/09/25.")
            yield Advice("meetings", number, "bad_date", message)
        if moment and moment.date() > exercise.day:
            message = Message("This is after the exercise, which is on {day}.", day=exercise.day)
            yield Advice("meetings", number, "after_the_exercise", message)
        if moment and moment.date() < document.dossier.today and not meeting.minutes:
            message = Message("A meeting counts once it has its minutes.")
            yield Advice("meetings", number, "no_minutes", message)


def _timed(document: TabledDocument) -> dict[str, Sequence[Occurrence | ListedIncident]]:
    return {"occurrences": document.tables.occurrences, "incidents": document.tables.incidents}


def _times(document: TabledDocument) -> Iterator[Advice]:
    for table, rows in _timed(document).items():
        for number, row in enumerate(rows, 1):
            if row.time and moment_of(row) is None:
                message = Message("Give a time as in 08:30, and any day as its number.")
                yield Advice(table, number, "bad_time", message)


def _numbers(document: TabledDocument) -> Iterator[Advice]:
    for table, rows in _timed(document).items():
        seen = set()
        for number, row in enumerate(rows, 1):
            if row.number and fold_tightly(row.number) in seen:
                message = Message("“{name}” is listed twice.", name=row.number)
                yield Advice(table, number, "repeated", message)
            seen.add(fold_tightly(row.number or ""))


def _bounds(occurrences: Sequence[Occurrence]) -> Iterator[Advice]:
    if occurrences and not (
        "startex" in _words(occurrences[0]) and "endex" in _words(occurrences[-1])
    ):
        message = Message("The first occurrence should be STARTEX, and the last ENDEX.")
        yield Advice("occurrences", None, "no_bounds", message)


def _incidents(
    occurrences: Sequence[Occurrence], incidents: Sequence[ListedIncident]
) -> Iterator[Advice]:
    by_number = {plain(each.number).lstrip("0"): each for each in occurrences}
    start, end = (_moment_called(mark, occurrences) for mark in ("startex", "endex"))
    for row, incident in enumerate(incidents, 1):
        moment, number = (
            moment_of(incident),
            _INCIDENT_NUMBER.fullmatch(fold(incident.number or "")),
        )
        if moment and not (start or moment) <= moment <= (end or moment):
            message = Message("This is not between STARTEX and ENDEX.")
            yield Advice("incidents", row, "out_of_bounds", message)
        if number is None:
            if not {"startex", "endex"} & _words(incident):
                message = Message("Number it by its occurrence and its place there, as in 5.2.")
                yield Advice("incidents", row, "bad_number", message)
        elif (occurrence := by_number.get(number[1].lstrip("0"))) is None:
            message = Message("There is no occurrence {number}.", number=int(number[1]))
            yield Advice("incidents", row, "unknown_occurrence", message)
        elif moment and moment < (moment_of(occurrence) or moment):
            message = Message("This comes before its occurrence, at {time}.", time=occurrence.time)
            yield Advice("incidents", row, "before_its_occurrence", message)


def _words(row: Occurrence | ListedIncident) -> set[str]:
    text = row.title if isinstance(row, Occurrence) else row.text
    return set(re.findall(r"\w+", fold(text or "")))


def _moment_called(mark: str, occurrences: Sequence[Occurrence]) -> datetime | None:
    return next((moment_of(each) for each in occurrences if mark in _words(each)), None)


def _ratings(hazard: Hazard) -> Iterator[tuple[str, Text]]:
    """The guide multiplies nothing and sets no threshold, so each rating is held to itself."""
    labels = headings(Hazard)
    for name, scale in (("likelihood", LIKELIHOOD), ("gravity", GRAVITY)):
        typed = [getattr(hazard, name), getattr(hazard, f"{name}_after")]
        before, after = (rating(each, scale) for each in typed)
        for unread in (each for each in typed if each and rating(each, scale) is None):
            yield (
                "unknown_value",
                Message("“{value}” is not one of {known}.", value=unread, known=list(scale)),
            )
        if before and after and after < before:
            yield "worse", Message("Worse after the measures: {column}.", column=labels[name])


def _sector_reports(document: TabledDocument) -> Iterator[Advice]:
    if document.layout != "sector_reports" or not document.dossier.exercise.holding:
        return
    authors = {fold_tightly(report.author or "") for report in document.tables.reports}
    bodies = document.dossier.exercise.plan.bodies
    if silent := [body.name for body in bodies if fold_tightly(body.name) not in authors]:
        message = Message("No report has come from: {names}.", names=silent)
        yield Advice("reports", None, "no_report", message)
