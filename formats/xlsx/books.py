"""Read the sheets of a workbook, within the limits on its size."""

import io
from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple
from zipfile import ZipFile

from formats.cells import (
    MOST_ROWS,
    SPARE_ROWS,
    Sheet,
    not_a_table,
    refused_if_unsound,
    too_many_rows,
    without_styles,
)
from formats.xlsx.parts import Part, related, stored_names
from formats.xlsx.sheets import Shared, Worksheet, read_shared
from language import Message, TooLarge

LARGEST_UNPACKED_MB = 250


class _Tab(NamedTuple):
    name: str
    part: str
    is_hidden: bool


def read_workbook(data: bytes) -> Iterator[Sheet]:
    """Read the stored values of the visible sheets."""
    return (without_styles(sheet) for sheet in read_xlsx(data) if not sheet.is_hidden)


def read_xlsx(data: bytes) -> Iterator[Sheet]:
    """Read every sheet, with its styled cells."""
    with refused_if_unsound():
        archive = ZipFile(io.BytesIO(data))
        check_unpacked_size(archive)
        _check_rows(archive)
        tabs, shared = _tabs(archive)
    return (_sheet(archive, tab, shared) for tab in tabs)


def _tabs(archive: ZipFile) -> tuple[list[_Tab], Shared]:
    [book] = related(archive, "", "officeDocument").values()
    parts, tabs, from_1904 = related(archive, book, "worksheet"), [], False
    for element in Part(archive, book).elements("workbookPr", "sheet"):
        link = next((value for name, value in element.items() if name.endswith("}id")), None)
        if link in parts:
            is_hidden = element.get("state", "visible") != "visible"
            tabs.append(_Tab(element.attrib["name"], parts[link], is_hidden))
        elif element.get("date1904") in ("1", "true"):
            from_1904 = True
    if len({tab.part for tab in tabs}) < len(tabs):  # one part could be read a million times over
        raise not_a_table()
    texts, styles = _optional(archive, book, "sharedStrings"), _optional(archive, book, "styles")
    return tabs, read_shared(texts, styles, from_1904=from_1904)


def _optional(archive: ZipFile, book: str, kind: str) -> Part | None:
    """Allow for a part that is absent: some programs refer to one that they did not write."""
    names = stored_names(archive).keys() & related(archive, book, kind).values()
    return Part(archive, min(names)) if names else None


def _sheet(archive: ZipFile, tab: _Tab, shared: Shared) -> Sheet:
    with refused_if_unsound():
        return Worksheet(Part(archive, tab.part), shared).sheet(tab.name, is_hidden=tab.is_hidden)


def check_unpacked_size(archive: ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED_MB * 1024 * 1024:
        message = Message(
            "Unpacked, a workbook may be at most {limit} MB.", limit=LARGEST_UNPACKED_MB
        )
        raise TooLarge("file_too_large", message, field="file")


def _check_rows(archive: ZipFile) -> None:
    for name in archive.namelist():
        if "worksheets/" in name:
            with archive.open(name) as part:
                if _filled_rows(iter(partial(part.read, 2**20), b"")) > MOST_ROWS + SPARE_ROWS:
                    raise too_many_rows()


def _filled_rows(chunks: Iterable[bytes]) -> int:
    """Count filled rows without parsing. The count may be too low, and is never too high."""
    rows = (row for chunk in chunks for row in chunk.split(b"</row>")[:-1])
    return sum(b"<v>" in row or b"<is>" in row for row in rows)
