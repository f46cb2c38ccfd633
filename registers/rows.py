"""Read the rows of one table of a register as plans and paper."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from typing import Any

from calendars import read_date
from formats.cells import Covered, Row
from language import BadInput, Message
from registers import cells, days, row_days
from registers.columns import REQUIRED, usual_headings
from registers.companies import band_of, sounds_like_a_company
from registers.headings import letter_key
from registers.lines import LineReader, overflow
from registers.remarks import Place, Remark
from registers.tables import HeadedTable, joined
from registers.words import bare, words
from workflow import Paper, Plan, Rulebook, all_paper_steps


@dataclass(frozen=True)
class RegisterRow:
    place: Place
    company: str
    plan: Plan
    paper: Paper
    letters: Mapping[str, str] = field(default_factory=dict)
    """These are the numbers of the steps' letters."""
    other_names: tuple[str, ...] = ()
    """Where no cell names the company, the titles and the sheet's name may call it these."""
    row_number: str | None = None
    """The reference is made from this, where the register has no other."""
    status: str | None = None
    """The row's status says that this step was taken."""
    is_history: bool = False
    history_before: date | None = None
    """It is history for being before this day."""


@dataclass(frozen=True)
class Naming:
    """This says whose a table's rows are, where no cell does."""

    company: str | None = None
    other_names: tuple[str, ...] = ()


class RowReader:
    """This reads a table's rows. It adds what is wrong to `faults`, and the rest to `notes`."""

    def __init__(
        self,
        table: HeadedTable,
        rulebook: Rulebook,
        naming: Naming,
        faults: list[Remark],
        notes: list[Remark],
    ) -> None:
        self.naming = naming
        self.identities: list[tuple[Place, str, str]] = []
        """Each row with a reference of its own has its company and that reference here."""
        self._table, self._rulebook, self._faults, self._notes = table, rulebook, faults, notes
        self._steps, self._positions = all_paper_steps(rulebook), table.positions
        self._dated = {*self._steps, "exercise_date"}
        self._is_export = "flags" in self._positions
        self._is_in_a_band = False
        self._readers = _cell_readers(rulebook, self._is_export)
        self._lines = LineReader(
            table,
            notes,
            merging={*self._dated, "type", "level"},
            with_dittos=() if self._is_export else self._positions.keys() - {"reference"},
        )

    def read(self) -> Iterator[RegisterRow]:
        headings = self._table.place(usual_headings(self._rulebook))
        for number, row in self._table.lines:
            place = Place(headings.sheet, number, headings.headings, headings.positions)
            filled = self._lines.cells(place, row)
            if filled is not None and (entry := self._read_row(place, row, filled)):
                yield entry

    def _read_row(self, place: Place, row: Row, filled: dict[str, object]) -> RegisterRow | None:
        self._keep_any_name(row, filled)
        values, faults = self._values(place, filled)
        faults[:0] = self._missing(place, filled, values)
        if faults and self._is_aside(row, filled, values):
            self._pass_over(place, row)
            return None
        faults += overflow(self._table, place, row)
        faults += self._doubtful_dittos(place, row)
        self._lines.above = filled
        if "company" in values and "reference" in values:
            self.identities.append((place, values["company"], values["reference"]))
        entry = None if faults else self._entry(place, values)
        for remark, is_fault in row_days.strays(place, _days_of(entry)) if entry else ():
            (faults if is_fault else self._notes).append(remark)
        self._faults += faults
        return None if faults else entry

    def _keep_any_name(self, row: Row, filled: dict[str, object]) -> None:
        """In an export, a title such as «ندارد» or a dash is a title like any other."""
        for key in ("reference", "company", "title") if self._is_export else ():
            if key in self._positions and key not in filled:
                cell = row[self._positions[key]] if self._positions[key] < len(row) else None
                if cells.as_typed(cell):
                    filled[key] = cell

    def _values(
        self, place: Place, filled: dict[str, object]
    ) -> tuple[dict[str, Any], list[Remark]]:
        values: dict[str, Any] = {}
        refusals: dict[str, BadInput] = {}
        for key, cell in filled.items():
            try:
                values[key] = self._read_cell(key, cell)
            except BadInput as refusal:
                refusals[key] = refusal
        if refusals:
            self._settle_short_years(place, values, refusals)
        faults = [place.remark(key, why.code, why.message) for key, why in refusals.items()]
        if kind := values.pop("type", None) or values.pop("type_and_level", None):
            values["type"], level = kind
            if level and values.setdefault("level", level) != level:
                message = Message("The type's cell gives another level: {level}.", level=level)
                faults.append(place.remark("level", "conflict", message))
        if "company" not in filled and self.naming.company:
            values["company"] = self.naming.company
            values["other_names"] = self.naming.other_names
        return values, faults

    def _read_cell(self, key: str, cell: object) -> object:
        if isinstance(cell, date) and self._rulebook.calendar.months == "jalali":
            row_days.require_no_short_jalali(cell)
        return self._readers[key](cell)

    def _settle_short_years(
        self, place: Place, values: dict[str, Any], refusals: dict[str, BadInput]
    ) -> None:
        readings = {
            key: [read_date(reading) for reading in listed]
            for key, refusal in refusals.items()
            if isinstance(listed := refusal.details.get("readings"), list)
        }
        sure = [values[key].day for key in self._steps if key in values]
        sure += values.get("exercise_date", [()])[0]
        sure = [day for day in sure if isinstance(day, date)]
        for key, day in row_days.settled(readings, sure).items() if readings else ():
            values[key] = ((day,), None) if key == "exercise_date" else days.StepCell(day)
            message = Message(
                "Its year has two digits. By the rest of the row, it is {day}.", day=day
            )
            self._notes.append(place.remark(key, "short_year", message))
            del refusals[key]

    def _missing(
        self, place: Place, filled: Mapping[str, object], values: Mapping[str, object]
    ) -> list[Remark]:
        absent = [key for key in REQUIRED if key not in filled and key not in values]
        if not absent:
            return []
        stand_ins = {"reference": "row_number", "type": "type_and_level", "level": "type_and_level"}
        at_fault = []
        for key in absent:
            column = key if key in self._positions else stand_ins.get(key, key)
            is_unreadable = column in filled and "type" not in values
            if not (column == "row_number" and column in filled) and not is_unreadable:
                at_fault.append(column)
        required = Message("This is required.")
        return [place.remark(key, "missing_field", required) for key in dict.fromkeys(at_fault)]

    def _doubtful_dittos(self, place: Place, row: Row) -> Iterator[Remark]:
        """Under a date, two slashes are as often an empty mask as they are a ditto mark."""
        if "//" in row:
            for key in self._steps.keys() & self._lines.above.keys():
                at = self._positions[key]
                if row[at : at + 1] == ["//"] and not days.is_no_day(self._lines.above[key]):
                    message = Message(
                        "“//” may mean the day above, or no day. Write the day, or leave it empty."
                    )
                    yield place.remark(key, "ambiguous_date", message)

    def _is_aside(self, row: Row, filled: Mapping[str, object], values: Mapping[str, Any]) -> bool:
        """Tell a band, a total or a signature from an exercise that is half entered."""
        numbering = self._positions.get("row_number")
        texts = {at: text for at, text in enumerate(map(cells.as_text, row)) if text}
        texts = {at: t for at, t in texts.items() if not (at == numbering and bare(t).isdecimal())}
        if not texts or filled.keys() <= {"row_number", "state", "flags"}:
            return True
        if "type" in values and "exercise_date" in filled:
            return False
        if any(bare(text[:100]).startswith(words("cells")["asides"]) for text in texts.values()):
            return "type" not in values
        if len(texts) == 2 and band_of(row):
            return True
        if len(texts) > 1 or bare(values.get("row_number", "")).isdecimal():
            return False
        [(at, text)] = texts.items()
        is_across = any(isinstance(cell, Covered) for cell in row)
        is_at_the_side = at <= min(self._positions.values()) or at == self._positions.get("company")
        if not bare(text):  # a line of marks
            return True
        has_a_word = re.search(r"[^\W\d]{3}", text)
        return cells.is_year_title(text) or bool(has_a_word and (is_across or is_at_the_side))

    def _pass_over(self, place: Place, row: Row) -> None:
        """Note a row that is no exercise. A band may name the company of the rows below it."""
        if not any(map(cells.as_text, row)):
            return
        message = Message("“{text}” is no exercise, so it is left out.", text=joined(row))
        if names := band_of(row):
            has_no_other = not (self.naming.company or "company" in self._positions)
            if sounds_like_a_company(names[0]) or self._is_in_a_band or has_no_other:
                self.naming, self._is_in_a_band = Naming(names[0], tuple(names)), True
                self._lines.above.pop("company", None)
                if "company" not in self._positions:
                    message = Message("“{name}” is taken for the company below.", name=names[0])
            else:  # it counts only if some company has that name
                self.naming = replace(self.naming, other_names=(*names, *self.naming.other_names))
        self._notes.append(place.remark(None, "skipped_row", message))

    def _entry(self, place: Place, values: dict[str, Any]) -> RegisterRow:
        dates, window = values["exercise_date"]
        row_number = None if "reference" in values else values["row_number"]
        plan = Plan(
            title=values["title"],
            type=values["type"],
            level=values["level"],
            role=values.get("role", "organiser"),
            dates=dates,
            window=window,
            reference=row_number or values["reference"],
            days=values.get("days", 1),
        )
        paper, letters = {}, {}
        for key, cell in values.items():
            if step := self._steps.get(key):
                if cell.day or (cell.is_not_yet and step.document):
                    paper[key] = cell.day
                if number := cell.letter_no or values.get(letter_key(key)):
                    letters[key] = number
        return RegisterRow(
            place,
            values["company"],
            plan,
            paper,
            letters,
            other_names=values.get("other_names", ()),
            row_number=row_number,
            status=None if self._is_export else _status(values),
            is_history=values.get("history", False),
        )


def _cell_readers(rulebook: Rulebook, is_export: bool) -> dict[str, Callable[[object], object]]:
    steps = all_paper_steps(rulebook)
    name = partial(cells.as_words, longest=500) if is_export else cells.as_name
    return {
        "reference": cells.as_reference,
        "row_number": cells.as_reference,
        "company": name,
        "title": name,
        "type": partial(cells.as_kind, rulebook=rulebook),
        "type_and_level": partial(cells.as_kind, rulebook=rulebook),
        "level": partial(cells.as_level, rulebook=rulebook),
        "role": partial(cells.as_term, rulebook=rulebook, column="role"),
        "exercise_date": days.as_proposal,
        "days": cells.as_number_of_days,
        "history": cells.as_yes,
        "state": cells.as_status,
        "flags": cells.as_text,
        **dict.fromkeys(steps, days.as_step),
        **dict.fromkeys(map(letter_key, steps), cells.as_reference),
    }


def _status(values: Mapping[str, Any]) -> str | None:
    says_not_held = "held_on" in values and values["held_on"].is_not_yet
    return values.get("state") or (cells.NOT_HELD if says_not_held else None)


def _days_of(entry: RegisterRow) -> dict[str, date]:
    steps = {key: day for key, day in entry.paper.items() if isinstance(day, date)}
    return steps | {"exercise_date": entry.plan.first_day}
