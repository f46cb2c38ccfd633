"""Excel stores a date or a time as a count of days, and only the cell's format tells that it is."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, time, timedelta
from typing import Literal

from formats.cells import Overflowing
from formats.number_formats import with_format

Meaning = Literal["moment", "duration"]

_BUILT_IN: dict[int, Meaning] = {
    **dict.fromkeys([*range(14, 23), 45, 47], "moment"),
    **dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "moment"),  # by locale
    46: "duration",
}
_BUILT_IN_CODES = {2: "0.00", 16: "d-mmm", 17: "mmm-yy"}
_ELAPSED = re.compile(r"\[(?:h+|m+|s+)\]", re.IGNORECASE)
_NOT_A_CODE = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')  # quoted, colour or locale, escaped
_DATE_CODE = re.compile("[ymdhs]", re.IGNORECASE)


def meaning(format_id: int, own_formats: Mapping[int, str]) -> Meaning | None:
    """Say what a number in this format means. For a plain number, return None."""
    if format_id not in own_formats:
        return _BUILT_IN.get(format_id)
    code = own_formats[format_id].partition(";")[0]
    if _ELAPSED.search(code):
        return "duration"
    return "moment" if _DATE_CODE.search(_NOT_A_CODE.sub("", code)) else None


def format_code(format_id: int, own_formats: Mapping[int, str]) -> str:
    """Return a format's code, or an empty one for a built-in format that hides nothing."""
    return own_formats.get(format_id) or _BUILT_IN_CODES.get(format_id, "")


def from_number(number: float, meant: Meaning | None, code: str, *, from_1904: bool) -> object:
    """Return a numeric cell's value, given what its format means and that format's code."""
    try:
        value = from_serial(number, meant, from_1904=from_1904) if meant else number
    except (OverflowError, ValueError):
        return Overflowing("#VALUE!", number)
    return with_format(value, code) if code else value


def from_serial(days: float, meant: Meaning, *, from_1904: bool) -> datetime | time | timedelta:
    elapsed = timedelta(milliseconds=round(days * 86_400_000))
    if meant == "duration":
        return elapsed
    # Excel counts a 29 February 1900, which never was.
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if 0 < days < 60 else 30)  # noqa: DTZ001
    return (epoch + elapsed).time() if elapsed.days == 0 else epoch + elapsed


def from_iso(saved: str) -> datetime | time | str:
    """Read a date that is spelled out, as the "strict" format may have it."""
    with suppress(ValueError):
        return (datetime if "-" in saved[:5] else time).fromisoformat(saved.removesuffix("Z"))
    return saved
