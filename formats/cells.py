"""What every kind of table file has in common."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from language import BadInput, Message, TooLarge

MOST_ROWS = 100_000
SPARE_ROWS = 100
"""For titles and headings, on top of `MOST_ROWS`."""

Row = Sequence[object]
"""Text, numbers, dates and None."""


@dataclass(frozen=True)
class Sheet:
    name: str | None
    rows: Iterable[tuple[int, Row]]
    """Those that are not empty, numbered as Excel shows them."""


def too_many_rows() -> TooLarge:
    message = Message("A file may have at most {most} rows. Split it.", most=MOST_ROWS)
    return TooLarge("too_many_rows", message, field="file")


def not_a_table() -> BadInput:
    message = Message(
        "This is not a sound CSV or .xlsx file. Open it in Excel and save it as .xlsx."
    )
    return BadInput("bad_file", message, field="file")
