"""Read CSV with whichever delimiter it was saved, and write it for Excel."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice

from formats.cells import MOST_ROWS, SPARE_ROWS, Row, Sheet, too_many_rows
from formats.encodings import decode
from language import BadInput, Message

_DELIMITERS = ",;\t|،؛"
_END = "\ufffe"  # an open quotation mark swallows it, as it would every row after it
_LIKE_A_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def read_delimited(data: bytes, is_heading: Callable[[str], bool]) -> Sheet:
    text = decode(data).rstrip("\x00\x1a")
    if "\x00" in text:
        message = Message(
            "Line {line} holds a NUL character, so this is no sound CSV file. "
            "Open it in Excel and save it as .xlsx.",
            line=text.count("\n", 0, text.index("\x00")) + 1,
        )
        raise BadInput("bad_file", message, field="file")
    delimiter = max(_DELIMITERS, key=lambda one: _fit(text[:100_000], one, is_heading))
    rows, number, cells = [], 0, [""]
    try:
        for number, cells in enumerate(_records(f"{text}\n{_END}", delimiter), 1):
            if any(cells):
                rows.append((number, cells))
            if len(rows) > MOST_ROWS + SPARE_ROWS:
                raise too_many_rows()
    except csv.Error:
        number, cells = number + 1, []
    if cells != [_END]:
        message = Message("Row {row} opens a quotation mark and never closes it.", row=number)
        raise BadInput("bad_file", message, field="file")
    if "'" in text or '="' in text:
        rows = [(number, list(map(_unguarded, row))) for number, row in rows]
    return Sheet(None, rows[:-1])


def write_delimited(rows: Iterable[Row]) -> bytes:
    """Write CSV with Excel's mark of UTF-8, and an apostrophe before what Excel would compute."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_guarded, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _fit(text: str, delimiter: str, is_heading: Callable[[str], bool]) -> tuple[int, int]:
    with suppress(csv.Error):
        rows = islice(_records(text, delimiter), SPARE_ROWS)
        return max(((sum(map(is_heading, row)), len(row)) for row in rows), default=(0, 0))
    return 0, 0


def _guarded(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _LIKE_A_FORMULA.match(cell) else cell


def _unguarded(cell: str) -> str:
    if cell.startswith('="') and cell.endswith('"'):  # how people stop Excel from making a date
        return cell[2:-1]
    return cell[1:] if cell.startswith("'") and _LIKE_A_FORMULA.match(cell) else cell
