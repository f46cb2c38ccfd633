"""Every kind of table file is read into these sheets and rows, within these limits."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from language import BadInput, Message, TooLarge

MOST_ROWS = 100_000
SPARE_ROWS = 100
"""This many rows are allowed for titles and headings, on top of `MOST_ROWS`."""

Row = Sequence[object]
"""A cell is text, a number, a date or None."""


@dataclass(frozen=True)
class Sheet:
    name: str | None
    rows: Iterable[tuple[int, Row]]
    """Empty rows are left out. The others have the numbers that Excel shows."""


def too_many_rows() -> TooLarge:
    message = Message("A file may have at most {most} rows. Split it.", most=MOST_ROWS)
    return TooLarge("too_many_rows", message, field="file")


def not_a_table() -> BadInput:
    message = Message(
        "This is not a sound CSV or .xlsx file. Open it in Excel and save it as .xlsx."
    )
    return BadInput("bad_file", message, field="file")
