"""Read what someone types into a search."""

import re

from language.folding import fold

_MOST_WORDS = 20
_PARTS = re.compile("([/-])")
_RUNS = re.compile(r"(\d+(?:/\d+)*|[/-])")


def search_words(typed: str) -> list[list[str]]:
    """Return each folded word with its other orders. A text must hold one spelling of each."""
    words = fold(typed).replace("\0", " ").split()  # PostgreSQL refuses a NUL
    return [orders_on_screen(word) for word in words[:_MOST_WORDS]]


def orders_on_screen(number: str) -> list[str]:
    """List a letter number as it was typed, and then as someone may have copied it from a screen.

    They may read its parts from the other end. And in Persian text, a screen turns the parts
    round, but for digits that a slash joins: `100/45/ص` shows as `ص/100/45`.
    """
    reread = _turned(number, _PARTS)
    return list(dict.fromkeys([number, reread, _turned(number, _RUNS), _turned(reread, _RUNS)]))


def _turned(number: str, pieces: re.Pattern[str]) -> str:
    return "".join(reversed(pieces.split(number)))
