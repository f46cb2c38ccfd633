"""Read the visible sheets of a workbook, within the limits on its size."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from zipfile import ZipFile

from formats.cells import MOST_ROWS, SPARE_ROWS, Row, Sheet, not_a_table, too_many_rows
from formats.xlsx.parts import Part, related, stored_names
from formats.xlsx.sheets import Shared, Worksheet, date_styles, shared_texts
from language import Message, Refusal, TooLarge

LARGEST_UNPACKED_MB = 250


def read_workbook(data: bytes) -> Iterator[Sheet]:
    with _as_refusal():
        archive = ZipFile(io.BytesIO(data))
        _check_size(archive)
        sheets, shared = _visible_sheets(archive)
    return (Sheet(title, _rows(archive, name, shared)) for title, name in sheets.items())


def _visible_sheets(archive: ZipFile) -> tuple[dict[str, str], Shared]:
    """Map each visible sheet's name to its part of the archive."""
    [book] = related(archive, "", "officeDocument").values()
    parts, sheets, from_1904 = related(archive, book, "worksheet"), {}, False
    for element in Part(archive, book).elements("workbookPr", "sheet"):
        link = next((value for name, value in element.items() if name.endswith("}id")), None)
        if link in parts and element.get("state", "visible") == "visible":
            sheets[element.attrib["name"]] = parts[link]
        elif element.get("date1904") in ("1", "true"):
            from_1904 = True
    if len(set(sheets.values())) < len(sheets):  # one part could be read a million times over
        raise not_a_table()
    texts, styles = _optional(archive, book, "sharedStrings"), _optional(archive, book, "styles")
    return sheets, Shared(
        shared_texts(texts) if texts else [], date_styles(styles) if styles else {}, from_1904
    )


def _optional(archive: ZipFile, book: str, kind: str) -> Part | None:
    """Allow for a part that is absent: some programs refer to one that they did not write."""
    names = stored_names(archive).keys() & related(archive, book, kind).values()
    return Part(archive, min(names)) if names else None


def _rows(archive: ZipFile, name: str, shared: Shared) -> Iterator[tuple[int, Row]]:
    with _as_refusal():
        yield from Worksheet(Part(archive, name), shared).rows()


def _check_size(archive: ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED_MB * 1024 * 1024:
        message = Message(
            "Unpacked, a workbook may be at most {limit} MB.", limit=LARGEST_UNPACKED_MB
        )
        raise TooLarge("file_too_large", message, field="file")
    for name in archive.namelist():
        if "worksheets/" in name:
            with archive.open(name) as part:
                if _filled_rows(iter(partial(part.read, 2**20), b"")) > MOST_ROWS + SPARE_ROWS:
                    raise too_many_rows()


def _filled_rows(chunks: Iterable[bytes]) -> int:
    """Count filled rows without parsing. The count may be too low, and is never too high."""
    rows = (row for chunk in chunks for row in chunk.split(b"</row>")[:-1])
    return sum(b"<v>" in row or b"<is>" in row for row in rows)


@contextmanager
def _as_refusal() -> Iterator[None]:
    try:
        yield
    except (Refusal, MemoryError):
        raise
    except Exception:  # a damaged workbook can make zipfile or a parser raise almost anything
        raise not_a_table() from None
