"""Write tables to a workbook, and read them from whatever spreadsheet people have made of it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time

from formats.cells import Row, Sheet
from formats.tables import read_sheets
from formats.workbooks import write_workbook
from language import LANGUAGES, BadInput, Language, Message, Text, TooLarge
from paperwork.tables import MOST_ROWS, AlsoHeaded
from registers import Remark, as_text, bare
from scenarios import FaultyWorkbook, headings
from secretariat.fields import Input, InvalidFields, parse

LARGEST_MB = 10
Models = Mapping[str, type[Input]]
_MOST_LINES = 4 * MOST_ROWS
_ROW_NUMBERS = ("", "row", "no", "n", "ردیف", "linha")


@dataclass
class ReadTables:
    tables: dict[str, list[Input]] = field(default_factory=dict)
    """A table whose headings are not in the file is not among these."""
    unread_sheets: list[str] = field(default_factory=list)


def write_tables(
    tables: Sequence[tuple[Text, type[Input], Sequence[Input]]], language: Language
) -> bytes:
    """Write each table, given with its name and its model, on a sheet of its own."""
    sheets: dict[str, Sequence[Row]] = {}
    for name, model, rows in tables:
        columns = headings(model)
        sheets[name.text(language)] = [
            [label.text(language) for label in columns.values()],
            *([getattr(row, column) for column in columns] for row in rows),
        ]
    return write_workbook(sheets, right_to_left=language == "fa")


def read_tables(data: bytes, models: Models) -> ReadTables:
    """Find each table by its headings, on any sheet. A strange column goes to the row's note."""
    spellings = {name: _spellings(model) for name, model in models.items()}
    read, faults = ReadTables(), list[Remark]()

    def is_heading(text: str) -> bool:
        return any(_bare_heading(text) in known for known in spellings.values())

    for sheet in read_sheets(data, is_heading):
        lines, table = list(_lines(sheet)), None
        headed = [_headed_by(cells, spellings, models) for _, cells in lines]
        for (number, cells), new, following in zip(
            lines, headed, [*headed[1:], None], strict=False
        ):
            is_alone = len(cells) == 1
            if is_alone and following and len(following.columns) > 1:
                continue  # it is the title of the next table
            if new and not (is_alone and table):
                table = new
                read.tables.setdefault(table.name, [])
            elif table and (values := table.values(cells)):
                try:
                    read.tables[table.name].append(parse(models[table.name], values))
                except InvalidFields as invalid:
                    faults += [
                        Remark(sheet.name, number, None, f.code, f.message) for f in invalid.faults
                    ]
        if lines and table is None and sheet.name:
            read.unread_sheets.append(sheet.name)
    _require_sound(read, faults)
    return read


@dataclass(frozen=True)
class _Table:
    name: str
    columns: dict[int, str]
    others: dict[int, str]
    """These are the headings that no column has, by position."""

    def values(self, cells: Mapping[int, str]) -> dict[str, str]:
        values = {self.columns[at]: text for at, text in cells.items() if at in self.columns}
        notes = [values.pop("note")] if "note" in values else []
        for at, text in cells.items():
            heading = self.others.get(at, "")
            only_numbers_the_row = bare(heading) in _ROW_NUMBERS and text.isdecimal()
            if at not in self.columns and not only_numbers_the_row:
                notes.append(f"{heading}: {text}" if heading else text)
        return values | ({"note": "\n".join(notes)} if notes else {})


def _headed_by(
    cells: Mapping[int, str], spellings: Mapping[str, dict[str, str]], models: Models
) -> _Table | None:
    """Return the table whose headings these are, if they are: two of them, or one that is alone."""
    tables = []
    for name, known in spellings.items():
        columns: dict[int, str] = {}
        for at, text in cells.items():
            column = known.get(_bare_heading(text))
            if column in columns.values():  # as in a safety matrix, which rates twice
                column = f"{column}_after"
            if column and column in models[name].model_fields and column not in columns.values():
                columns[at] = column
        others = {at: text for at, text in cells.items() if at not in columns}
        tables.append(_Table(name, columns, others))
    best = max(tables, key=lambda table: len(table.columns))
    named = [text for text in best.others.values() if bare(text) not in _ROW_NUMBERS]
    return best if len(best.columns) >= 2 or (best.columns and not named) else None


def _lines(sheet: Sheet) -> Iterator[tuple[int, dict[int, str]]]:
    """Yield the number and the texts, by position, of each row that has a letter or a digit."""
    for count, (number, cells) in enumerate(sheet.rows, 1):
        if count > _MOST_LINES:
            raise _too_many_rows()
        texts = {at: text for at, text in enumerate(map(_as_written, cells)) if text}
        if any(map(bare, texts.values())):
            yield number, texts


def _as_written(cell: object) -> str:
    if isinstance(cell, datetime):
        cell = cell.time() if cell.year <= 1904 else cell.date() if cell.time() == time() else cell
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d %H:%M}"
    if isinstance(cell, time):
        return f"{cell:%H:%M}"
    if isinstance(cell, str):
        return cell.strip()
    return cell.isoformat() if isinstance(cell, date) else as_text(cell)


def _spellings(model: type[Input]) -> dict[str, str]:
    known = {}
    for column, label in headings(model).items():
        marks = model.model_fields[column].metadata
        others = [word for m in marks if isinstance(m, AlsoHeaded) for word in m.spellings]
        for word in (*others, *map(label.text, LANGUAGES)):
            known[_bare_heading(word)] = column
    return known


def _bare_heading(text: str) -> str:
    return bare(re.sub(r"\(.*\)", "", text[:100]))


def _require_sound(read: ReadTables, faults: list[Remark]) -> None:
    if faults:
        raise FaultyWorkbook(faults)
    if any(len(rows) > MOST_ROWS for rows in read.tables.values()):
        raise _too_many_rows()
    if not any(read.tables.values()):
        message = Message("No row stands under known headings. Use those of Mohlat's workbook.")
        raise BadInput("bad_file", message, field="file")


def _too_many_rows() -> TooLarge:
    message = Message("A sheet may have at most {most} rows.", most=MOST_ROWS)
    return TooLarge("too_many_rows", message, field="file")
