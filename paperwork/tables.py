"""These are the tables of the Portuguese guide. A `Label` is a heading, with any other spellings.

The guide only advises. So every cell is kept as it was written, and is read only for the advice.
"""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BeforeValidator, Field

from calendars import read_date
from language import LANGUAGES, BadInput, Label, Message, Text, fold
from registers import bare
from secretariat.fields import Essay, Input, Line, Prose, read_clock_time
from workflow import Layout

MOST_ROWS = 500
MOST_UNREAD = 20
LIKELIHOOD = {
    "A": Label("بسیار محتمل", "very likely", "muito provável"),
    "B": Label("محتمل", "likely", "provável"),
    "C": Label("کم‌احتمال", "not very likely", "pouco provável"),
    "D": Label("نامحتمل", "unlikely", "improvável"),
}
GRAVITY = {
    "1": Label("بسیار شدید", "very grave", "muito grave"),
    "2": Label("شدید", "grave", "grave"),
    "3": Label("خفیف", "not very grave", "pouco grave"),
    "4": Label("بی‌خطر", "harmless", "sem gravidade"),
}


@dataclass(frozen=True)
class AlsoHeaded:
    """People also write this above the column."""

    spellings: tuple[str, ...]


def _as_text(value: object) -> object:
    """A program may send a number, as for a gravity."""
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


Short = Annotated[Line | None, BeforeValidator(_as_text)]
Long = Annotated[Prose | None, BeforeValidator(_as_text)]
_Section = Annotated[Essay | None, BeforeValidator(_as_text)]
_Time = Annotated[Short, Label("ساعت", "time", "hora"), AlsoHeaded(("gdh", "horas"))]
_Day = Annotated[Short, Label("روز (۱، ۲، …)", "day (1, 2, …)", "dia (1, 2, …)")]
Note = Annotated[
    Long, Label("توضیحات", "note", "observações"), AlsoHeaded(("notes", "notas", "obs"))
]


class Objective(Input):
    text: Annotated[
        Long, Label("هدف", "objective", "objetivo"), AlsoHeaded(("objectivo", "objetivos"))
    ] = None
    measure: Annotated[Long, Label("شاخص سنجش", "how it is measured", "como se mede")] = None
    outcome: Annotated[Long, Label("میزان تحقق", "how far it was met", "cumprimento")] = None
    note: Note = None


class Meeting(Input):
    date: Annotated[Short, Label("تاریخ", "date", "data"), AlsoHeaded(("dia", "day"))] = None
    title: Annotated[Short, Label("جلسه", "meeting", "reunião")] = None
    aims: Annotated[Long, Label("اهداف جلسه", "aims", "objetivos")] = None
    minutes: Annotated[_Section, Label("صورت‌جلسه", "minutes", "ata"), AlsoHeaded(("acta",))] = None
    note: Note = None


class Occurrence(Input):
    number: Annotated[Short, Label("شماره رویداد", "occurrence no.", "#OC")] = None
    day: _Day = None
    time: _Time = None
    title: Annotated[Long, Label("رویداد", "occurrence", "ocorrência")] = None
    description: Annotated[
        Long, Label("شرح رویداد", "description", "descrição"), AlsoHeaded(("descrição ocorrência",))
    ] = None
    targets: Annotated[Long, Label("نهادهای هدف", "target bodies", "entidades alvo")] = None
    injected_by: Annotated[
        Short,
        Label("اعلام‌کننده", "injected by", "injetado por"),
        AlsoHeaded(("injetado através de",)),
    ] = None
    note: Note = None


class ListedIncident(Input):
    day: _Day = None
    time: _Time = None
    number: Annotated[Short, Label("شماره حادثه", "incident no.", "#INC")] = None
    """This is its occurrence's number and its own, as in `5.2`."""
    text: Annotated[
        Long,
        Label("حادثه", "incident", "incidente"),
        AlsoHeaded(("descrição incidente", "descrição", "description")),
    ] = None
    receiver: Annotated[
        Short,
        Label("نهاد گیرنده", "receiving body", "entidade recetora"),
        AlsoHeaded(("entidade receptora",)),
    ] = None
    expected_action: Annotated[
        Long,
        Label("اقدام مورد انتظار", "expected action", "ação expectável"),
        AlsoHeaded(("ação expetável", "LAE")),
    ] = None
    note: Note = None


class Hazard(Input):
    name: Annotated[Long, Label("خطر", "hazard", "perigo"), AlsoHeaded(("perigos",))] = None
    likelihood: Annotated[Short, Label("احتمال", "likelihood", "probabilidade")] = None
    """From `A` (very likely) to `D`."""
    gravity: Annotated[Short, Label("وخامت", "gravity", "gravidade")] = None
    """From `1` (very grave) to `4`."""
    measures: Annotated[
        Long, Label("اقدامات کاهنده", "measures", "medidas mitigadoras"), AlsoHeaded(("medidas",))
    ] = None
    likelihood_after: Annotated[
        Short, Label("احتمال پس از اقدام", "likelihood afterwards", "probabilidade final")
    ] = None
    gravity_after: Annotated[
        Short, Label("وخامت پس از اقدام", "gravity afterwards", "gravidade final")
    ] = None
    note: Note = None


class WrittenReport(Input):
    author: Annotated[Short, Label("تهیه‌کننده", "written by", "entidade")] = None
    context: Annotated[_Section, Label("زمینه", "context", "enquadramento")] = None
    situation: Annotated[_Section, Label("شرح وضعیت", "situation", "situação")] = None
    strengths: Annotated[_Section, Label("نقاط قوت", "strengths", "pontos fortes")] = None
    weaknesses: Annotated[_Section, Label("نقاط ضعف", "weaknesses", "pontos fracos")] = None
    proposals: Annotated[_Section, Label("پیشنهادها", "proposals", "propostas")] = None
    note: Note = None


def _table() -> Any:
    return Field([], max_length=MOST_ROWS)


class Tables(Input):
    """A document has only the tables of its layout."""

    objectives: Annotated[list[Objective], Label("اهداف", "Objectives", "Objetivos")] = _table()
    meetings: Annotated[list[Meeting], Label("جلسات", "Meetings", "Reuniões")] = _table()
    occurrences: Annotated[list[Occurrence], Label("رویدادها", "Occurrences", "Ocorrências")] = (
        _table()
    )
    incidents: Annotated[list[ListedIncident], Label("حوادث", "Incidents", "Incidentes")] = _table()
    hazards: Annotated[list[Hazard], Label("خطرها", "Hazards", "Perigos")] = _table()
    reports: Annotated[list[WrittenReport], Label("گزارش", "Report", "Relatório")] = _table()
    unread_sheets: list[Line] = Field([], max_length=MOST_UNREAD)
    """The workbook that it came from had these other sheets."""


MODELS: dict[str, type[Input]] = {
    name: get_args(field.annotation)[0]
    for name, field in Tables.model_fields.items()
    if name != "unread_sheets"
}
TABLES_OF: dict[Layout, tuple[str, ...]] = {
    "objectives": ("objectives",),
    "meetings": ("meetings",),
    "incidents": ("occurrences", "incidents"),
    "hazards": ("hazards",),
    "report": ("reports",),
    "sector_reports": ("reports",),
}

_Row = TypeVar("_Row", bound=Input)


def in_order(rows: Sequence[_Row]) -> list[_Row]:
    """Sort meetings by day and incidents by time. A row with neither follows the one before it."""
    last, keyed = datetime.min, []  # noqa: DTZ901
    for row in rows:
        last = moment_of(row) or last
        keyed.append((last, row))
    return [row for _, row in sorted(keyed, key=lambda pair: pair[0])]


def moment_of(row: Input) -> datetime | None:
    """An exercise's first day counts as the first of the calendar: only the order matters."""
    with suppress(BadInput):
        if isinstance(row, Meeting) and row.date:
            return datetime.combine(read_date(_year_first(row.date)), time())
        if isinstance(row, Occurrence | ListedIncident):
            day = plain(row.day or "1")
            if day.isascii() and day.isdecimal() and 0 < int(day) < 1000:
                return datetime.combine(date.fromordinal(int(day)), read_clock_time(row.time))
    return None


def _year_first(typed: str) -> str:
    """In Portugal the day comes first, so the guide's tables need not refuse `05/10/2026`."""
    return re.sub(r"^(\d\d?)[/.-](\d\d?)[/.-](\d{4})$", r"\3-\2-\1", typed)


def plain(typed: str | None) -> str:
    """Fold a cell, and drop what a writer or a spreadsheet adds to it, as in `Yes.` or `2.0`."""
    return re.sub(r"(?<=[0-9])[.,]0+$|\.$", "", fold(typed or ""))


def rating(typed: str | None, scale: Mapping[str, Label]) -> str | None:
    """Read a rating from its letter or digit, its word, or both. The lowest key is the worst."""
    for key, label in scale.items():
        words = [label.text(language) for language in LANGUAGES]
        if bare(plain(typed)) in map(bare, [key, *words, *(key + word for word in words)]):
            return key
    return None


def ratings(scale: Mapping[str, Label]) -> dict[str, Text]:
    return {key: Message("{field}: {fault}", field=key, fault=word) for key, word in scale.items()}


def columns_in_use(rows: Sequence[Input]) -> list[str]:
    return [name for name in type(rows[0]).model_fields if any(getattr(row, name) for row in rows)]
