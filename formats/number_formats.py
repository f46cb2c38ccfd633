"""Say what a spreadsheet shows for a number, given the code of the cell's format."""

import re
from datetime import datetime
from functools import lru_cache

from formats.cells import Formatted

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')  # quoted, escaped, colour, padding
_PLAIN_NUMBER = re.compile(r"([-/ ()#0]*0[-/ ()#0]*)(?:\.(0+))?")


def with_format(value: object, code: str) -> object:
    """Return the value, with its format if that changes what a person reads in it."""
    if isinstance(value, datetime):
        return Formatted(value, code) if _shows_part_of_a_date(code) else value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value if shown(value, code) is None else Formatted(value, code)
    return value


def shown(number: float, code: str) -> str | None:
    """Write a number as in `0011` or `1405.10`. Return None if the format adds nothing to it."""
    layout = _layout(code)
    if layout is None or not 0 <= number < 1e15:
        return None
    prefix, pattern, decimals = layout
    if round(number, decimals) != number:
        return None
    whole, _, fraction = f"{number:.{decimals}f}".partition(".")
    text = prefix + _in_pattern(whole, pattern) + (f".{fraction}" if fraction else "")
    return None if text == str(number).removesuffix(".0") else text


@lru_cache(maxsize=256)
def _layout(code: str) -> tuple[str, str, int] | None:
    """Split a code into its leading text, its places for whole digits, and its decimals."""
    code = code.partition(";")[0]
    leading = re.match(r'(?:"[^"]*"|\\.)*', code)
    assert leading
    rest = _PLAIN_NUMBER.fullmatch(_unquoted(code[leading.end() :]))
    return (_unquoted(leading[0]), rest[1].strip(), len(rest[2] or "")) if rest else None


def _unquoted(code: str) -> str:
    return _LITERAL.sub(lambda literal: literal[1] or literal[2] or "", code)


def _in_pattern(digits: str, pattern: str) -> str:
    """Fill the pattern's places from the right. Digits that are left over go in front."""
    left, written = list(digits), []
    for place in reversed(pattern):
        if place not in "0#":
            written.append(place)
        elif left or place == "0":
            written.append(left.pop() if left else "0")
    return "".join([*left, *reversed(written)])


@lru_cache(maxsize=256)
def _shows_part_of_a_date(code: str) -> bool:
    letters = set(_LITERAL.sub("", code.partition(";")[0]).lower())
    return ("d" in letters) != ("y" in letters)
