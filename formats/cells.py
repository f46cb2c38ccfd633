"""Every kind of table file is read into these sheets and rows, within these limits."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from language import BadInput, Message, Refusal, TooLarge

MOST_ROWS = 100_000
MOST_COLUMNS = 200
SPARE_ROWS = 100
"""This many rows are allowed for titles and headings, on top of `MOST_ROWS`."""

Row = Sequence[object]
"""A cell is text, a number, a date or None. Where its looks change its sense, it is `Styled`."""


@dataclass(frozen=True)
class Styled:
    """The stored value of this cell is not all that a person sees in it."""

    value: object


@dataclass(frozen=True)
class Struck(Styled):
    """All or part of the cell is struck through."""

    standing: str = ""
    """This is the part of its text that is not."""


@dataclass(frozen=True)
class Covered(Styled):
    """A merged cell on its left reaches over this one. The value is that cell's."""


@dataclass(frozen=True)
class Formatted(Styled):
    """The format shows a number with other digits, or a date without its day or its year."""

    code: str


@dataclass(frozen=True)
class Overflowing(Styled):
    """The number is too large for its format of a date, as 14050520 is. The value is an error."""

    number: float


@dataclass(frozen=True)
class Sheet:
    name: str | None
    rows: Iterable[tuple[int, Row]]
    """Empty rows are left out. The others have the numbers that Excel shows."""
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    is_cut_off: bool = False
    """It has cells beyond `MOST_COLUMNS`, which are not read."""


class Merge(NamedTuple):
    """Rows count from 1, and columns from 0. Both ends belong to the merged cell."""

    top: int
    bottom: int
    left: int
    right: int


class SheetBuilder:
    """A reader puts a sheet's rows in here, and gets the sheet with its merged cells filled in."""

    def __init__(self) -> None:
        self.hidden_rows: set[int] = set()
        self.is_cut_off = False
        self._rows: list[tuple[int, list[object]]] = []
        self._merges: dict[int, dict[int, Merge]] = defaultdict(dict)

    def put(self, cells: list[object], index: int, value: object) -> None:
        if index >= MOST_COLUMNS:
            self.is_cut_off = True
            return
        cells += [None] * (index + 1 - len(cells))
        cells[index] = value

    def add_row(self, number: int, cells: list[object]) -> None:
        if cells:
            self._rows.append((number, cells))
        if len(self._rows) > MOST_ROWS + SPARE_ROWS:
            raise too_many_rows()

    def merge(self, merge: Merge) -> None:
        self._merges[merge.top][merge.left] = merge

    def sheet(self, name: str | None, *, is_hidden: bool = False) -> Sheet:
        reaching: list[tuple[Merge, object]] = []
        for number, cells in self._rows if self._merges else []:
            reaching = [(merge, value) for merge, value in reaching if number <= merge.bottom]
            for left, merge in self._merges.get(number, {}).items():
                if left < len(cells) and cells[left] is not None:
                    reaching.append((merge, cells[left]))
            for merge, value in reaching[:MOST_COLUMNS]:
                self._fill(cells, merge, value)
        return Sheet(name, self._rows, is_hidden, frozenset(self.hidden_rows), self.is_cut_off)

    def _fill(self, cells: list[object], merge: Merge, value: object) -> None:
        if cells[merge.left : merge.left + 1] in ([], [None]):
            self.put(cells, merge.left, value)
        covered = Covered(value)
        for index in range(merge.left + 1, min(merge.right + 1, MOST_COLUMNS)):
            self.put(cells, index, covered)


def text_of_runs(runs: Sequence[tuple[str, bool]]) -> str | Struck:
    """Join the runs of a text. Each comes with whether it is struck through."""
    text = "".join(run for run, _ in runs)
    if not any(is_struck and run.strip() for run, is_struck in runs):
        return text
    return Struck(text, "".join(run for run, is_struck in runs if not is_struck).strip())


def stored_value(cell: object) -> object:
    if isinstance(cell, Covered):
        return None
    return cell.value if isinstance(cell, Styled) else cell


def without_styles(sheet: Sheet) -> Sheet:
    """Return the sheet with each cell as its stored value alone."""
    rows = []
    for number, row in sheet.rows:
        values = [stored_value(cell) for cell in row]
        while values and values[-1] is None:
            values.pop()
        rows.append((number, values))
    return Sheet(sheet.name, rows)


def column_letters(index: int) -> str:
    """Name a column as Excel does: 0 is A, and 26 is AA."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def too_many_rows() -> TooLarge:
    message = Message("A file may have at most {most} rows. Split it.", most=MOST_ROWS)
    return TooLarge("too_many_rows", message, field="file")


def not_a_table() -> BadInput:
    message = Message(
        "This is not a sound spreadsheet or CSV file. Open it in Excel and save it as .xlsx."
    )
    return BadInput("bad_file", message, field="file")


@contextmanager
def refused_if_unsound() -> Iterator[None]:
    try:
        yield
    except (Refusal, MemoryError):
        raise
    except Exception:  # a damaged file can make zipfile or a parser raise almost anything
        raise not_a_table() from None
