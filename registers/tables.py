"""Find the tables in a spreadsheet's sheets, and settle what each of their columns means."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from formats.cells import (
    MOST_COLUMNS,
    MOST_ROWS,
    SPARE_ROWS,
    Covered,
    Row,
    Sheet,
    column_letters,
    too_many_rows,
)
from formats.encodings import garbling
from formats.tables import read_styled_sheets
from language import BadInput, Message
from registers.cells import as_text, as_typed
from registers.remarks import NO_ROW, Place, Remark
from registers.words import bare

Line = tuple[int, Row]
LEFT_OUT = ""
"""This is the answer for a column that is not to be read."""

_MOST_HEADING_ROWS = 3
_LONGEST_HEADING = 200
_VALUES_SHOWN, _VALUES_LOOKED_AT = 3, 20


class Guess(NamedTuple):
    """A heading may stand for one of these columns."""

    keys: tuple[str, ...] = ()
    is_sure: bool = False
    is_exact: bool = False
    """It is Mohlat's own heading for that column."""


Guesser = Callable[[str], Guess]


@dataclass
class SheetColumn:
    position: int
    heading: str
    guess: Guess
    name: str = ""
    """An answer is given under this. It is the heading, with its letter if that is not enough."""
    first_values: list[str] = field(default_factory=list)
    key: str | None = None
    """The column is read as this."""
    is_answered: bool = False
    options: tuple[str, ...] = ()
    """It could be any of these, so it is not read until somebody says which."""


@dataclass
class HeadedTable:
    sheet: Sheet
    number: int
    """This is the row in which the headings begin."""
    columns: list[SheetColumn]
    lines: list[Line] = field(default_factory=list)
    heading_cells: int = field(init=False)
    """The rows of headings have this many cells, filled or not."""

    def __post_init__(self) -> None:
        self.heading_cells = len(self.columns)

    @property
    def positions(self) -> dict[str, int]:
        return {column.key: column.position for column in self.columns if column.key}

    def place(self, usual_headings: Mapping[str, str]) -> Place:
        """Return the place of the headings. A column that the table lacks has its usual one."""
        typed = {column.key: column.name for column in self.columns if column.key}
        return Place(self.sheet.name, self.number, {**usual_headings, **typed}, self.positions)

    def remark(self, column: SheetColumn, code: str, message: Message) -> Remark:
        return Remark(self.sheet.name, self.number, column.name, code, message, column.position)


class SheetContents(NamedTuple):
    sheet: Sheet
    titles: list[Line]
    """These rows come before the first headings. With no headings, they are the whole sheet."""
    tables: list[HeadedTable]


def visible_contents(
    data: bytes, guess: Guesser, fewest: int, notes: list[Remark]
) -> list[SheetContents]:
    """Find the tables of each visible sheet that is not empty. A hidden one gets a note."""
    found, rows = [], 0
    for sheet in read_styled_sheets(data, lambda text: guess(text[:_LONGEST_HEADING]).is_sure):
        if not any(joined(row) for _, row in sheet.rows):
            continue
        if sheet.is_hidden:
            message = Message("This sheet is hidden, so it is left out. Unhide it to have it read.")
            notes.append(Remark(sheet.name, NO_ROW, None, "hidden_sheet", message))
            continue
        found.append(_find_tables(sheet, guess, fewest))
        rows += len(found[-1].titles[SPARE_ROWS:]) + sum(len(t.lines) for t in found[-1].tables)
        if rows > MOST_ROWS:
            raise too_many_rows()
    if not found:
        raise BadInput("empty_file", Message("The file is empty."), field="file")
    return found


def _find_tables(sheet: Sheet, guess: Guesser, fewest: int) -> SheetContents:
    """Begin a table at each row that has `fewest` headings."""
    lines, index = list(sheet.rows), 0
    titles: list[Line] = []
    tables: list[HeadedTable] = []
    while index < len(lines):
        above = tables[-1].lines if tables else titles
        row = lines[index][1]
        may_be = _has_no_numbers(row) if tables else index < SPARE_ROWS
        if may_be and sum(bool(guess(text).keys) for text in set(_texts(row))) >= fewest:
            first, stop, columns = _best_headings(lines, index, len(above), guess)
            del above[len(above) - (index - first) :]
            if not (tables and _headings(tables[-1].columns) == _headings(columns)):
                tables.append(HeadedTable(sheet, lines[first][0], columns))
            index = stop
        else:
            above.append(lines[index])
            index += 1
    for table in tables:
        _describe_columns(table)
    return SheetContents(sheet, titles, tables)


def under_the_widest_row(contents: SheetContents, guess: Guesser) -> SheetContents:
    """Make a table of a sheet whose headings are not known, so that somebody can name them."""
    sheet, lines, _ = contents
    widths = [sum(map(bool, _texts(row))) for _, row in lines[:SPARE_ROWS]]
    index = widths.index(max(widths))
    number, row = lines[index]
    table = HeadedTable(sheet, number, _columns([row], guess), lines[index + 1 :])
    _describe_columns(table)
    return SheetContents(sheet, lines[:index], [table])


def settle_columns(
    table: HeadedTable, answers: Mapping[str, str], required: Collection[str]
) -> None:
    """Give each column its key or its options.

    An answer outranks Mohlat's own heading, and that outranks a guess. `answers` go by bare names.
    """
    for column in table.columns:
        column.is_answered = bare(column.name) in answers
        column.key = answers.get(bare(column.name)) or None
    waiting = [c for c in table.columns if c.guess.keys and not c.is_answered]
    answered = set(table.positions)
    for column in waiting:
        if column.guess.is_exact and column.guess.keys[0] not in answered:
            column.key = column.guess.keys[0]
    guessed = [column for column in waiting if not column.guess.is_exact]
    _settle_sure([c for c in guessed if c.guess.is_sure], set(table.positions), answered)
    _settle_doubtful([c for c in guessed if not c.guess.is_sure], set(table.positions), required)


def _settle_sure(columns: list[SheetColumn], taken: set[str], answered: set[str]) -> None:
    claims = Counter(column.guess.keys[0] for column in columns)
    for column in columns:
        [key] = column.guess.keys
        if claims[key] == 1 and key not in taken:
            column.key = key
        elif key not in answered and column.first_values:
            column.options = (key,)


def _settle_doubtful(
    columns: list[SheetColumn], taken: set[str], required: Collection[str]
) -> None:
    """A doubtful heading is taken for a required column only if nothing else could be that."""
    claims = Counter(key for column in columns for key in column.guess.keys)
    for column in columns:
        free = tuple(key for key in column.guess.keys if key not in taken)
        if len(free) == 1 and free[0] in required and claims[free[0]] == 1:
            column.key = free[0]
        elif column.first_values:
            column.options = free


def unread_headings(table: HeadedTable) -> list[str]:
    return [c.heading for c in table.columns if c.heading and not c.key]


def notes_on_layout(table: HeadedTable) -> Iterator[Remark]:
    message = Message("This column has values and no heading, so it is not read.")
    for column in table.columns:
        if not (column.heading or column.key or column.is_answered):
            yield table.remark(column, "unread_column", message)


def notes_on_sheet(contents: SheetContents) -> Iterator[Remark]:
    sheet, titles, _ = contents
    for number, row in titles:
        if (text := joined(row)) and not text.startswith("sep="):  # Excel's hint of a delimiter
            message = Message(
                "“{text}” is above the headings, and is taken for a title.", text=text
            )
            yield Remark(sheet.name, number, None, "title_row", message)
    if sheet.is_cut_off:
        message = Message("Only the first {most} columns are read.", most=MOST_COLUMNS)
        yield Remark(sheet.name, NO_ROW, None, "unread_column", message)


def repeated_columns(table: HeadedTable) -> Iterator[Remark]:
    seen = set()
    for column in table.columns:
        if column.key and column.key in seen:
            message = Message("Two columns mean this. Rename one of them.")
            yield table.remark(column, "repeated_column", message)
        seen.add(column.key)


def require_legible(table: HeadedTable) -> None:
    """Refuse the file if a wrong encoding is why its headings are not known."""
    if refusal := garbling(" ".join(unread_headings(table))):
        raise refusal


def joined(row: Row) -> str:
    """Quote the beginning of a row."""
    return " ".join(filter(None, map(as_typed, row)))[:100]


def _texts(row: Row) -> list[str]:
    return [as_text(cell)[:_LONGEST_HEADING] for cell in row[:MOST_COLUMNS]]


def _has_no_numbers(row: Row) -> bool:
    return not any(as_text(cell)[:1].isdigit() for cell in row)


def _headings(columns: list[SheetColumn]) -> dict[int, str]:
    return {column.position: bare(column.heading) for column in columns if column.heading}


def _best_headings(
    lines: list[Line], index: int, rows_above: int, guess: Guesser
) -> tuple[int, int, list[SheetColumn]]:
    """Headings may take the rows around this one too. Take the fewest that explain the most."""
    spans = [
        (first, first + count)
        for count in range(1, _MOST_HEADING_ROWS + 1)
        for first in range(max(index - rows_above, index - count + 1), index + 1)
        if first + count <= len(lines)
    ]
    best: tuple[int, int, list[SheetColumn]] = index, index + 1, []
    most = -1
    for first, stop in spans:
        others = [lines[n][1] for n in range(first, stop) if n != index]
        if all(map(_has_no_numbers, others)):
            columns = _columns([row for _, row in lines[first:stop]], guess)
            explained = len({column.guess.keys for column in columns if column.guess.is_sure})
            explained += stop > index + 1 and _is_merged_down(lines[index][1], lines[stop - 1][1])
            if explained > most:
                best, most = (first, stop, columns), explained
    return best


def _is_merged_down(upper: Row, lower: Row) -> bool:
    """A merged heading shows in each of its rows."""
    pairs = list(zip(_texts(upper), _texts(lower), strict=False))
    return sum(bool(top) and top == below for top, below in pairs) > 1


def _columns(rows: list[Row], guess: Guesser) -> list[SheetColumn]:
    """Join each column's headings from the top down. One may span those to its right."""
    width = min(MOST_COLUMNS, max(map(len, rows)))
    stacks: list[list[str]] = [[] for _ in range(width)]
    surmised = set()  # the columns whose upper heading is neither their own nor merged over them
    for depth in reversed(range(len(rows))):
        row, spanning = [*rows[depth], *[None] * width], ""
        for position, (cell, stack) in enumerate(zip(row, stacks, strict=False)):
            text = as_text(cell)[:_LONGEST_HEADING]
            is_spanned = not text and stack
            heading = spanning if is_spanned else text
            if is_spanned and not isinstance(cell, Covered):
                surmised.add(position)
            spanning = heading if stack and stack[0] != heading else ""
            if heading and heading not in stack:
                stack.insert(0, heading)
    return [_column(at, stack, guess, at in surmised) for at, stack in enumerate(stacks)]


def _column(position: int, stack: list[str], guess: Guesser, is_surmised: bool) -> SheetColumn:
    """The lowest heading counts alone only if those above it add nothing that is known."""
    readings = [guess(" ".join(stack[start:])) for start in range(len(stack))]
    start = next((index for index, reading in enumerate(readings) if reading.keys), 0)
    found = readings[start] if stack else Guess()
    if start and found.is_sure and not is_surmised:
        qualified = guess(f"{' '.join(stack[start:])} ({' '.join(stack[:start])})")
        if qualified.keys and (qualified.keys, qualified.is_sure) != (found.keys, True):
            found = qualified
    return SheetColumn(position, " ".join(" ".join(stack).split()), found)


def _describe_columns(table: HeadedTable) -> None:
    """Add the columns that have values and no heading, and give each its name and first values."""
    width = min(MOST_COLUMNS, max((len(row) for _, row in table.lines), default=0))
    table.columns += [SheetColumn(at, "", Guess()) for at in range(len(table.columns), width)]
    times = Counter(bare(column.heading) for column in table.columns)
    for column in table.columns:
        cells = (row[column.position] for _, row in table.lines if column.position < len(row))
        values = filter(None, map(as_text, filter(None, cells)))
        different = dict.fromkeys(value[:100] for value in islice(values, _VALUES_LOOKED_AT))
        column.first_values = list(different)[:_VALUES_SHOWN]
        column.name, letters = column.heading, column_letters(column.position)
        if not bare(column.heading) or times[bare(column.heading)] > 1:
            column.name = f"{column.heading} ({letters})" if column.heading else letters
    table.columns = [c for c in table.columns if c.heading or c.first_values]
