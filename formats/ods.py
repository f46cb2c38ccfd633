"""Read the spreadsheets of OpenDocument, as LibreOffice saves them.

calamine reads their values, but not what is struck through or hidden. So Mohlat reads the XML.
"""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, time
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from formats.cells import (
    MOST_COLUMNS,
    Merge,
    Sheet,
    SheetBuilder,
    Struck,
    refused_if_unsound,
    stored_value,
    text_of_runs,
)
from formats.number_formats import with_format
from formats.xlsx.books import check_unpacked_size

_OFFICE, _STYLE, _TABLE, _TEXT, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text", "datastyle")
)
_DAY_ZERO = "1899-12-30"
_WHITE_SPACE = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}


@dataclass(frozen=True)
class _Style:
    is_struck: bool | None = None
    format_name: str | None = None
    is_hidden: bool = False


def is_ods(data: bytes) -> bool:
    return b"application/vnd.oasis.opendocument.spreadsheet" in data[:200]


def read_ods(data: bytes) -> list[Sheet]:
    reader = _Reader()
    with refused_if_unsound(), ZipFile(io.BytesIO(data)) as archive:
        check_unpacked_size(archive)
        for name in ("styles.xml", "content.xml"):
            if name in archive.namelist():
                with archive.open(name) as xml:
                    for _, element in iterparse(xml, forbid_dtd=True):
                        reader.take(element)
    return reader.sheets


class _Reader:
    """Elements come as they end. So a sheet's columns and rows come before the sheet itself."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._styles: dict[str | None, _Style] = {}
        self._format_codes: dict[str | None, str] = {}
        self._begin_sheet()

    def take(self, element: Element) -> None:
        tag, name = element.tag, element.get(f"{_STYLE}name")
        if tag == f"{_STYLE}style":
            self._styles[name] = self._read_style(element)
        elif tag in (f"{_NUMBER}number-style", f"{_NUMBER}date-style"):
            self._format_codes[name] = "".join(map(_format_code, element))
        elif tag == f"{_TABLE}table-column":
            count = min(_count(element, "columns-repeated"), MOST_COLUMNS - len(self._columns))
            self._columns += [element.get(f"{_TABLE}default-cell-style-name")] * count
        elif tag == f"{_TABLE}table-row":
            self._read_row(element)
            element.clear()
        elif tag == f"{_TABLE}table":
            is_hidden = self._style(element.get(f"{_TABLE}style-name")).is_hidden
            name = element.get(f"{_TABLE}name")
            self.sheets.append(self._builder.sheet(name, is_hidden=is_hidden))
            self._begin_sheet()

    def _begin_sheet(self) -> None:
        self._builder, self._rows_done = SheetBuilder(), 0
        self._columns: list[str | None] = []
        """Each column has the style of those of its cells that name none."""

    def _style(self, name: str | None) -> _Style:
        return self._styles.get(name) or _Style()

    def _read_style(self, element: Element) -> _Style:
        parent = self._style(element.get(f"{_STYLE}parent-style-name"))
        given = {name: value for part in element for name, value in part.items()}
        line = given.get(f"{_STYLE}text-line-through-style")
        line = line or given.get(f"{_STYLE}text-line-through-type")
        return _Style(
            parent.is_struck if line is None else line != "none",
            element.get(f"{_STYLE}data-style-name", parent.format_name),
            given.get(f"{_TABLE}display") == "false",
        )

    def _read_row(self, row: Element) -> None:
        first, repeats = self._rows_done + 1, _count(row, "rows-repeated")
        self._rows_done += repeats
        cells: list[object] = []
        index = 0
        for cell in row:
            count = _count(cell, "columns-repeated")
            if cell.tag == f"{_TABLE}table-cell" and (len(cell) or cell.get(f"{_OFFICE}value")):
                for column in range(index, index + min(count, MOST_COLUMNS + 1)):
                    self._builder.put(cells, column, self._read_cell(cell, column))
                down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if (down, across) != (1, 1):
                    self._builder.merge(Merge(first, first + down - 1, index, index + across - 1))
            index += count
        for number in range(first, first + repeats) if cells else ():
            self._builder.add_row(number, list(cells))
            if row.get(f"{_TABLE}visibility", "visible") != "visible":
                self._builder.hidden_rows.add(number)

    def _read_cell(self, cell: Element, column: int) -> object:
        of_the_column = self._columns[column] if column < len(self._columns) else None
        style = self._style(cell.get(f"{_TABLE}style-name", of_the_column))
        if (value := _typed_value(cell)) is not None:
            value = with_format(value, self._format_codes.get(style.format_name, ""))
            return Struck(stored_value(value)) if style.is_struck else value
        runs: list[tuple[str, bool]] = []
        for paragraph in cell.iterfind(f"{_TEXT}p"):
            runs += [("\n", False), *self._runs(paragraph, bool(style.is_struck))]
        return text_of_runs(runs[1:])

    def _runs(self, element: Element, is_struck: bool) -> Iterator[tuple[str, bool]]:
        own = self._style(element.get(f"{_TEXT}style-name")).is_struck
        is_struck = is_struck if own is None else own
        yield _WHITE_SPACE.get(element.tag) or element.text or "", is_struck
        for inner in element:
            yield from self._runs(inner, is_struck)
            yield inner.tail or "", is_struck


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _typed_value(cell: Element) -> object:
    """Return a number or a date. For any other cell return None, since its text says it all."""
    if saved := cell.get(f"{_OFFICE}date-value"):
        if saved.startswith(_DAY_ZERO):
            return time()
        is_past_9999 = saved.index("-", 1) > 4  # its text then shows an error
        return None if is_past_9999 else datetime.fromisoformat(saved)
    if saved := cell.get(f"{_OFFICE}value"):
        return int(saved) if saved.lstrip("-").isdecimal() else float(saved)
    return None


def _format_code(part: Element) -> str:
    """Write one part of a format as Excel's code for it."""
    match part.tag.removeprefix(_NUMBER):
        case "number":
            whole = "0" * min(20, int(part.get(f"{_NUMBER}min-integer-digits", 1)))
            decimals = "0" * min(20, int(part.get(f"{_NUMBER}decimal-places", 0)))
            return f"{whole}.{decimals}".rstrip(".")
        case "text":
            return f'"{part.text or ""}"'
        case "day" | "month" | "year" as name:
            return name[0] * 2
    return ""
