"""Read a register. Every sheet and row with content is read, or named in a fault or a note."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from formats.cells import MOST_COLUMNS, SPARE_ROWS, Row
from language import BadInput, Message, fold_tightly
from registers import cells
from registers.columns import REQUIRED, usual_headings, vocabulary
from registers.companies import band_of, company_key, names_in, sounds_like_a_company
from registers.headings import guess_column, meanings
from registers.references import numbered, repeated_row
from registers.remarks import NO_ROW, Place, Remark
from registers.rows import Naming, RegisterRow, RowReader
from registers.tables import (
    LEFT_OUT,
    Guess,
    HeadedTable,
    Line,
    SheetColumn,
    SheetContents,
    notes_on_layout,
    notes_on_sheet,
    repeated_columns,
    require_legible,
    settle_columns,
    under_the_widest_row,
    unread_headings,
    visible_contents,
)
from registers.words import bare
from workflow import Rulebook, require_one_of

_LIKE_A_DATE = re.compile(r"\d[/.-]\d\d?[/.-]\d|\d{8}|\D \d{4}$")
_FEWEST_HEADINGS = 3


@dataclass
class Register:
    entries: list[RegisterRow] = field(default_factory=list)
    faults: list[Remark] = field(default_factory=list)
    unknown_headings: list[str] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)
    columns: list[SheetColumn] = field(default_factory=list)
    """A column that several tables have is here once."""


def read_mapping(pairs: Iterable[str]) -> dict[str, str]:
    mapping = {}
    for pair in pairs:
        heading, equals, column = pair.rpartition("=")
        if not equals:
            message = Message("Write a column as HEADING=COLUMN.")
            raise BadInput("bad_value", message, field="columns")
        mapping[heading] = column
    return mapping


def read_register(
    data: bytes, rulebook: Rulebook, mapping: Mapping[str, str], company: str | None = None
) -> Register:
    """Read every sheet.

    `mapping` says which column a heading stands for, or with an empty text that it is left out.
    `company` is that of the rows for which nothing in the file names one.
    """
    answers = {bare(heading): _key_of(column, rulebook) for heading, column in mapping.items()}
    return _Reader(rulebook, answers, company).read(data)


def _key_of(column: str, rulebook: Rulebook) -> str:
    known = {bare(key): key for key in meanings(rulebook)} | vocabulary(rulebook, "headings")
    key = str(known.get(bare(column), column))
    if key != LEFT_OUT:
        require_one_of(meanings(rulebook), key, "columns")
    return key


class _Reader:
    def __init__(self, rulebook: Rulebook, answers: dict[str, str], company: str | None) -> None:
        self._rulebook, self._answers, self._company = rulebook, answers, company
        self._usual = usual_headings(rulebook)
        self._register = Register()
        self._seen: dict[tuple[str, str], int] = {}
        self._letterhead: set[str] = set()
        """Every sheet has these names, so they are less likely its company than one of its own."""

    def read(self, data: bytes) -> Register:
        register, sheets = self._register, self._sheets(data)
        wanted = [sheet for sheet in sheets if self._holds_a_register(sheet)]
        if not wanted:  # the faults of the likeliest sheet then say what it lacks
            wanted = [max(sheets, key=lambda sheet: (len(sheet.tables), _width(sheet)))]
        if len(wanted) > 1:
            self._letterhead = set.intersection(*(set(_names_of(sheet)) for sheet in wanted))
        for sheet in sheets:
            if any(sheet is other for other in wanted):
                self._read_sheet(sheet, is_alone=len(wanted) == 1)
            else:
                message = Message("This sheet holds no register, so it is left out.")
                register.notes.append(
                    Remark(sheet.sheet.name, NO_ROW, None, "skipped_sheet", message)
                )
        register.entries = numbered(register.entries, register.faults)
        return register

    def _guess(self, heading: str) -> Guess:
        guess = guess_column(self._rulebook, heading)
        answer = self._answers.get(bare(heading))
        return Guess((answer,), is_sure=True) if answer and not guess.is_exact else guess

    def _sheets(self, data: bytes) -> list[SheetContents]:
        found = visible_contents(data, self._guess, _FEWEST_HEADINGS, self._register.notes)
        for table in (table for contents in found for table in contents.tables):
            self._settle(table)
        return found

    def _settle(self, table: HeadedTable) -> None:
        answers = self._answers
        if any(column.guess.keys == ("flags",) for column in table.columns):
            answers = {}  # an export means what it says, whatever a heading meant in other files
        has_numbers = any(column.guess.keys == ("row_number",) for column in table.columns)
        settle_columns(table, answers, set(REQUIRED) - ({"reference"} if has_numbers else set()))
        by_key = {column.key: column for column in table.columns}
        if "reference" in by_key and "row_number" in by_key:
            by_key["row_number"].key = None
        held = by_key.get("held_on")
        could_be_planned = any("exercise_date" in column.options for column in table.columns)
        if held and not (held.is_answered or "exercise_date" in by_key or could_be_planned):
            held.key = "exercise_date"  # the one date of an exercise says nothing of its holding

    def _holds_a_register(self, contents: SheetContents) -> bool:
        """A cover or a summary is left alone, but not a sheet on which the register goes on."""
        return self._has_exercises(contents.titles) or any(
            not self._absent(table) - {"company"} or self._has_exercises(table.lines)
            for table in contents.tables
        )

    def _has_exercises(self, lines: list[Line]) -> bool:
        return any(self._is_an_exercise(row) for _, row in lines[:SPARE_ROWS])

    def _is_an_exercise(self, row: Row) -> bool:
        filled = [cell for cell in row[:MOST_COLUMNS] if cells.as_text(cell)]
        has_a_type = any(cells.is_a_type(cell, self._rulebook) for cell in filled)
        has_a_date = any(_LIKE_A_DATE.search(cells.as_text(cell)[:100]) for cell in filled)
        return has_a_type and len(filled) >= (4 if has_a_date else len(REQUIRED))

    def _absent(self, table: HeadedTable) -> set[str]:
        given = set(table.positions)
        if "row_number" in given:
            given.add("reference")
        if "type_and_level" in given or self._types_have_levels(table):
            given |= {"type", "level"}
        return set(REQUIRED) - given

    def _types_have_levels(self, table: HeadedTable) -> bool:
        values = [
            v for column in table.columns if column.key == "type" for v in column.first_values
        ]
        types = [value for value in values if cells.is_a_type(value, self._rulebook)]
        return any(cells.as_kind(value, self._rulebook)[1] for value in types)

    def _read_sheet(self, contents: SheetContents, *, is_alone: bool) -> None:
        register = self._register
        if not contents.tables:
            contents = under_the_widest_row(contents, self._guess)
            self._settle(contents.tables[0])
            if self._has_exercises(list(contents.sheet.rows)[: len(contents.titles) + 1]):
                return self._refuse_headless(contents)
        register.notes += notes_on_sheet(contents)
        naming = self._naming(contents, is_alone=is_alone)
        for table in contents.tables:
            naming = self._read_table(table, naming, is_alone=len(contents.tables) == 1)
        return None

    def _refuse_headless(self, contents: SheetContents) -> None:
        message = Message("This sheet has exercises and no headings. Copy the headings to it.")
        number = contents.tables[0].number
        fault = Remark(contents.sheet.name, number, None, "missing_column", message)
        self._register.faults.append(fault)

    def _naming(self, contents: SheetContents, *, is_alone: bool) -> Naming:
        """With several sheets, one that seems to name its company is never given another."""
        if all("company" in table.positions for table in contents.tables):
            return Naming(self._company)
        names = _names_of(contents)
        own = [name for name in names if name not in self._letterhead]
        names = sorted(names, key=lambda name: (not sounds_like_a_company(name), name not in own))
        is_named = bool(names) and sounds_like_a_company(names[0])
        if self._company and (is_alone or not (is_named and names[0] in own)):
            return Naming(self._company, tuple(names))
        by_sheet = [] if is_alone else names_in([contents.sheet.name or ""])
        is_named = is_named and (names[0] in own or not by_sheet)
        return Naming(names[0] if is_named else next(iter(by_sheet), None), tuple(names))

    def _read_table(self, table: HeadedTable, naming: Naming, *, is_alone: bool) -> Naming:
        """Return the naming as the table's bands have left it."""
        register, place = self._register, table.place(self._usual)
        is_other = self._absent(table) - {"company"} and not self._has_exercises(table.lines)
        if (is_other and not is_alone) or all(c.is_answered and not c.key for c in table.columns):
            message = Message("The table that begins here is no register, so it is left out.")
            register.notes.append(place.remark(None, "skipped_row", message))
            return naming
        shown = {column.name for column in register.columns}
        register.columns += [column for column in table.columns if column.name not in shown]
        register.unknown_headings = list(
            dict.fromkeys([*register.unknown_headings, *unread_headings(table)])
        )
        register.notes += notes_on_layout(table)
        if faults := list(self._faults_of_headings(table, naming)):
            require_legible(table)
            register.faults += faults
            return naming
        reader = RowReader(table, self._rulebook, naming, register.faults, register.notes)
        register.entries += self._without_repeats(list(reader.read()), reader.identities)
        return reader.naming

    def _faults_of_headings(self, table: HeadedTable, naming: Naming) -> Iterator[Remark]:
        place, absent = table.place(self._usual), self._absent(table)
        begins_with_a_band = any(band_of(row) for _, row in table.lines[:3])
        if naming.company or begins_with_a_band:
            absent.discard("company")
        yield from repeated_columns(table)
        for key in (key for key in REQUIRED if key in absent):
            message = Message("This column is missing. Add it, or say which heading stands for it.")
            if key == "company":
                message = Message(
                    "No column, title or sheet's name gives the company. Add a column for it, "
                    "or say which company this is."
                )
            yield place.remark(key, "missing_column", message)
        # A program that sends Mohlat's own headings has never been stopped by a further column.
        is_usual = set(REQUIRED) <= {c.key for c in table.columns if c.guess.is_exact}
        for column in table.columns:
            if column.options:
                message = Message(
                    "Say what this column is. It may be: {options}. Or have it left out.",
                    options=[meanings(self._rulebook)[key] for key in column.options],
                )
                question = table.remark(column, "ambiguous_column", message)
                if is_usual:
                    self._register.notes.append(question)
                else:
                    yield question

    def _without_repeats(
        self, entries: list[RegisterRow], identities: list[tuple[Place, str, str]]
    ) -> list[RegisterRow]:
        repeats = set()
        for place, company, reference in identities:
            identity = company_key(company), fold_tightly(reference)
            if identity in self._seen:
                self._register.faults.append(repeated_row(place, self._seen[identity]))
                repeats.add(place.row)
            self._seen.setdefault(identity, place.row)
        return [entry for entry in entries if entry.place.row not in repeats]


def _names_of(contents: SheetContents) -> list[str]:
    """A letterhead goes from the ministry down, so its last line comes first."""
    titles = [cells.as_text(cell) for _, row in reversed(contents.titles) for cell in row]
    return names_in([*titles, contents.sheet.name or ""])


def _width(contents: SheetContents) -> int:
    return max((len(row) for _, row in contents.titles[:SPARE_ROWS]), default=0)
