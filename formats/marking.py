"""Give a spreadsheet back as xlsx, with a colour and a comment on each cell that is at fault."""

import io
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

from formats.cells import (
    Covered,
    Formatted,
    Overflowing,
    Sheet,
    Struck,
    refused_if_unsound,
    stored_value,
)
from formats.tables import is_xlsx

Marks = Mapping[tuple[str | None, int, int], str]
"""Each comment stands under its sheet's name, its row's number and its column's index."""

_AUTHOR = "Mohlat"
_RED = PatternFill("solid", fgColor="FFC7CE")


def marked_workbook(
    data: bytes, sheets: Sequence[Sheet], marks: Marks, *, right_to_left: bool
) -> bytes:
    """`sheets` are what was read from `data`. Any file but an xlsx is made anew from them."""
    with refused_if_unsound():
        book, tabs = _own(data, sheets) if is_xlsx(data) else _anew(sheets, right_to_left)
    for (name, row, index), comment in marks.items():
        cell = _first_of_its_merge(tabs[name], row, index + 1)
        earlier = [cell.comment.text] if cell.comment else []
        text = ILLEGAL_CHARACTERS_RE.sub("", "\n".join([*earlier, comment]))
        author = cell.comment.author if cell.comment else _AUTHOR
        cell.fill, cell.comment = _RED, Comment(text, author, height=140, width=360)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _own(data: bytes, sheets: Sequence[Sheet]) -> tuple[Workbook, dict[str | None, Any]]:
    with warnings.catch_warnings(action="ignore"):  # about what openpyxl does not keep
        book = load_workbook(io.BytesIO(data), rich_text=True)
    for sheet in sheets:
        tab = book[str(sheet.name)]
        for number, row in sheet.rows:
            for column, read in enumerate(row, 1):
                _restore(tab.cell(number, column), read)
    return book, {sheet.name: book[str(sheet.name)] for sheet in sheets}


def _restore(cell: Any, read: object) -> None:
    """Remove a mark from an earlier time, and put back a number that was too large for a date."""
    if cell.comment and cell.comment.author == _AUTHOR:
        cell.comment, cell.fill = None, PatternFill()
    if isinstance(read, Overflowing):
        cell.value = read.number


def _anew(sheets: Sequence[Sheet], right_to_left: bool) -> tuple[Workbook, dict[str | None, Any]]:
    book, tabs = Workbook(), {}
    book.remove(book.worksheets[0])
    for sheet in sheets:
        tabs[sheet.name] = tab = book.create_sheet(sheet.name)
        tab.sheet_view.rightToLeft, tab.sheet_format.defaultColWidth = right_to_left, 20
        tab.sheet_state = "hidden" if sheet.is_hidden else "visible"
        for number, row in sheet.rows:
            tab.row_dimensions[number].hidden = number in sheet.hidden_rows
            _write_row(tab, number, row)
    return book, tabs


def _write_row(tab: Any, number: int, row: Sequence[object]) -> None:
    merged: dict[int, int] = {}
    first = 1
    for column, read in enumerate(row, 1):
        if isinstance(read, Covered):
            merged[first] = column
        else:
            first = column
            _write(tab.cell(number, column), read)
    for left, right in merged.items():
        tab.merge_cells(start_row=number, end_row=number, start_column=left, end_column=right)


def _write(cell: Any, read: object) -> None:
    value = read.number if isinstance(read, Overflowing) else stored_value(read)
    if isinstance(value, str):
        cell.value = value = ILLEGAL_CHARACTERS_RE.sub("", value) or None
        cell.data_type, cell.number_format = "s", "@"  # or else "=1+1" would be a formula
    else:
        cell.value = value
    if isinstance(read, Formatted):
        cell.number_format = read.code
    elif isinstance(read, Struck) and read.standing:
        struck = TextBlock(InlineFont(strike=True), str(value).replace(read.standing, "", 1))
        cell.value = CellRichText(struck, ILLEGAL_CHARACTERS_RE.sub("", read.standing))
    elif isinstance(read, Struck):
        cell.font = Font(strike=True)


def _first_of_its_merge(tab: Any, row: int, column: int) -> Any:
    cell = tab.cell(row, column)
    for merge in tab.merged_cells.ranges:
        if cell.coordinate in merge:
            return tab.cell(merge.min_row, merge.min_col)
    return cell
