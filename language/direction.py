"""Keep text in its typed order inside text that runs the other way."""

import re

_LEFT_TO_RIGHT, _OWN_DIRECTION, _END = "\u2066", "\u2068", "\u2069"
_LATIN_OR_DIGIT = re.compile(r"[A-Za-z\d]")
_PERSIAN = re.compile("[\u0620-\u064a\u066e-\u06d3]")


def isolated(text: str, *, in_persian: bool) -> str:
    """Mark text to keep its own direction.

    Unmarked, `04-101` would show as `101-04` after a Persian word.
    """
    foreign = _LATIN_OR_DIGIT if in_persian else _PERSIAN
    return f"{_OWN_DIRECTION}{text}{_END}" if foreign.search(text) else text


def without_marks(text: str) -> str:
    """Remove the marks of direction, for programs that would show them as boxes."""
    return re.sub("[\u2066-\u2069]", "", text)


def serial_parts(serial: str) -> list[str]:
    """Split a letter number into its parts and the separators between them."""
    return [part for part in re.split(r"(\d+|[/\\._-]+)", serial) if part]


def in_typed_order(serial: str) -> str:
    """Mark a letter number to read from the left, part by part, whatever letters it holds."""
    parts = "".join(f"{_OWN_DIRECTION}{part}{_END}" for part in serial_parts(serial))
    return f"{_LEFT_TO_RIGHT}{parts}{_END}"
