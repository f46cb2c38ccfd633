"""Read the workbooks of Excel 97-2003, through xlrd."""

import io
from typing import Any

import xlrd

from formats.cells import (
    Merge,
    Sheet,
    SheetBuilder,
    Struck,
    refused_if_unsound,
    stored_value,
    text_of_runs,
)
from formats.xlsx.dates import format_code, from_number, meaning
from language import BadInput, Message

_FIRST_OWN_FORMAT = 164
_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")


def read_xls(data: bytes) -> list[Sheet]:
    with refused_if_unsound():
        book = _opened(data)
        reader = _CellReader(book)
        return [_sheet(sheet, reader) for sheet in book.sheets()]


def _opened(data: bytes) -> Any:
    try:
        return xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except MemoryError:
        raise
    except Exception as error:  # xlrd has no error of its own for most damage
        message = Message("This .xls file is damaged. Open it in Excel and save it as .xlsx.")
        if _ENCRYPTED_XLSX in data or "encrypted" in str(error):
            message = Message("This workbook has a password. Save it again with none.")
        raise BadInput("old_workbook", message, field="file") from None


def _sheet(sheet: Any, reader: "_CellReader") -> Sheet:
    builder = SheetBuilder()
    for row in range(sheet.nrows):
        cells: list[object] = []
        for column, cell in enumerate(sheet.row(row)):
            if cell.value != "":
                runs = sheet.rich_text_runlist_map.get((row, column))
                builder.put(cells, column, reader.read(cell, runs))
        builder.add_row(row + 1, cells)
    builder.hidden_rows = {row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden}
    for top, below, left, beyond in sheet.merged_cells:
        builder.merge(Merge(top + 1, below, left, beyond - 1))
    return builder.sheet(sheet.name, is_hidden=bool(sheet.visibility))


class _CellReader:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._own_formats = {
            id: one.format_str for id, one in book.format_map.items() if id >= _FIRST_OWN_FORMAT
        }

    def read(self, cell: Any, runs: list[tuple[int, int]] | None) -> object:
        """`runs` gives each place in the text at which another font begins, with that font."""
        style = self._book.xf_list[cell.xf_index]
        if runs:
            starts, fonts = zip((0, style.font_index), *runs, strict=True)
            spans = zip(starts, [*starts[1:], None], fonts, strict=True)
            return text_of_runs([(cell.value[a:b], self._is_struck(font)) for a, b, font in spans])
        value = self._value(cell, style.format_key)
        return Struck(stored_value(value)) if self._is_struck(style.font_index) else value

    def _is_struck(self, font: int) -> bool:
        return bool(self._book.font_list[font].struck_out)

    def _value(self, cell: Any, format_id: int) -> object:
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
                return from_number(
                    int(cell.value) if float(cell.value).is_integer() else cell.value,
                    meaning(format_id, self._own_formats),
                    format_code(format_id, self._own_formats),
                    from_1904=bool(self._book.datemode),
                )
            case xlrd.XL_CELL_BOOLEAN:
                return bool(cell.value)
            case xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code[cell.value]
        return cell.value
