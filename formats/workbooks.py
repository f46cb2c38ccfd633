"""xlsx. openpyxl parses through defusedxml, which refuses entities."""

import html
import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import column_index_from_string, get_column_letter

from formats.cells import MOST_ROWS, SPARE_ROWS, Row, Sheet, not_a_table, too_many_rows
from language import Message, Refusal, TooLarge

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
LARGEST_UNPACKED_MB = 250

_LAST_ROW = 2**20
_MOST_COLUMNS = 200
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"')
_UNCOMPUTED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?: s="\d+")?><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>'
)

# It warns of the styles and validations that it drops. Only values matter here.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")


def read_workbook(data: bytes) -> Iterator[Sheet]:
    """Its visible sheets."""
    with _as_refusal():
        _check_size(data)
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    with closing(book):
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                yield Sheet(sheet.title, _rows(sheet))


def write_workbook(sheets: Mapping[str, Sequence[Row]], *, right_to_left: bool) -> bytes:
    """The first row of each sheet holds its headings."""
    book, file = Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_view.rightToLeft, sheet.freeze_panes = right_to_left, "A2"
        for index in range(len(rows[0])):
            longest = max(len(str(row[index] or "")) for row in rows[:200] if row[index:])
            column = sheet.column_dimensions[get_column_letter(index + 1)]
            # As text, a date that someone types in is left as it was typed.
            column.width, column.number_format = min(50, longest + 3), "@"
        for number, row in enumerate(rows):
            sheet.append([_cell(sheet, value, is_heading=not number) for value in row])
    book.save(file)
    return file.getvalue()


def _cell(sheet: Any, value: Any, *, is_heading: bool) -> object:
    if not isinstance(value, str):
        return value
    cell = WriteOnlyCell(sheet, value)
    cell.data_type = "s"  # or else "=1+1" would be a formula
    if is_heading:
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="E3F1F1")
    return cell


def _rows(sheet: Any) -> Iterator[tuple[int, Row]]:
    sheet.reset_dimensions()  # some programs declare too few rows, and the rest would be lost
    with _as_refusal():
        merged, formulas = _unseen(sheet)
        reaching: dict[int, tuple[object, int]] = {}
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            if number > _LAST_ROW:
                raise too_many_rows()
            cells = {index: cell for index, cell in enumerate(row) if cell is not None}
            cells |= formulas.get(number, {})
            reaching |= {i: (cells.get(i), last) for i, last in merged.get(number, {}).items()}
            if any(index < _MOST_COLUMNS for index in cells):
                cells = {i: cell for i, (cell, last) in reaching.items() if number <= last} | cells
                yield number, [cells.get(i) for i in range(min(max(cells) + 1, _MOST_COLUMNS))]


def _unseen(sheet: Any) -> tuple[dict[int, dict[int, int]], dict[int, dict[int, str]]]:
    """What openpyxl would stream as empty, by row and column.

    The row down to which each merged cell reaches, and each formula that was saved with no value.
    """
    with sheet._get_source() as source:
        xml = source.read()
    merged: dict[int, dict[int, int]] = defaultdict(dict)
    formulas: dict[int, dict[int, str]] = defaultdict(dict)
    for column, first, last in _MERGED.findall(xml):
        merged[int(first)][column_index_from_string(column.decode()) - 1] = int(last)
    for column, row, formula in _UNCOMPUTED.findall(xml) if b"<f>" in xml else ():
        index = column_index_from_string(column.decode()) - 1
        formulas[int(row)][index] = f"={html.unescape(formula.decode())}"
    return merged, formulas


def _check_size(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED_MB * 1024 * 1024:
            message = Message(
                "Unpacked, a workbook may be at most {limit} MB.", limit=LARGEST_UNPACKED_MB
            )
            raise TooLarge("file_too_large", message, field="file")
        for name in (name for name in archive.namelist() if "worksheets/" in name):
            with archive.open(name) as part:
                if _filled_rows(iter(partial(part.read, 2**20), b"")) > MOST_ROWS + SPARE_ROWS:
                    raise too_many_rows()


def _filled_rows(chunks: Iterable[bytes]) -> int:
    """At most the true number, and found without parsing."""
    rows = (row for chunk in chunks for row in chunk.split(b"</row>")[:-1])
    return sum(b"<v>" in row or b"<is>" in row for row in rows)


@contextmanager
def _as_refusal() -> Iterator[None]:
    try:
        yield
    except Refusal:
        raise
    except Exception:  # a damaged workbook can make openpyxl raise almost anything
        raise not_a_table() from None
