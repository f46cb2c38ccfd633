"""Write xlsx workbooks, through openpyxl."""

import io
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from formats.cells import Row
from formats.xlsx.books import LARGEST_UNPACKED_MB, read_workbook

__all__ = ["LARGEST_UNPACKED_MB", "MEDIA_TYPE", "read_workbook", "write_workbook"]

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def write_workbook(
    sheets: Mapping[str, Sequence[Row]],
    *,
    right_to_left: bool,
    filters: bool = False,
    totals: Collection[int] = (),
) -> bytes:
    """The first row of each sheet holds its headings. `totals` are the indexes of rows of sums."""
    book, file = Workbook(write_only=True), io.BytesIO()
    shades = {0: "E3F1F1", **dict.fromkeys(totals, "EEEEEE")}
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_view.rightToLeft, sheet.freeze_panes = right_to_left, "A2"
        if filters:
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(rows[0]))}{len(rows)}"
        for index in range(len(rows[0])):
            longest = max(len(str(row[index] or "")) for row in rows[:200] if row[index:])
            column = sheet.column_dimensions[get_column_letter(index + 1)]
            # As text, a date that someone types in is left as it was typed.
            column.width, column.number_format = min(50, longest + 3), "@"
        for number, row in enumerate(rows):
            sheet.append([_cell(sheet, value, shades.get(number)) for value in row])
    book.save(file)
    return file.getvalue()


def _cell(sheet: Any, value: Any, shade: str | None) -> object:
    if not (shade or isinstance(value, str)):
        return value
    cell = WriteOnlyCell(sheet, value)
    if isinstance(value, str):
        cell.data_type = "s"  # or else "=1+1" would be a formula
    if shade:
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor=shade)
    return cell
