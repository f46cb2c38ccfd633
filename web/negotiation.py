"""Choose a language by `Accept-Language`."""

import re

from language import LANGUAGES, Chosen

_RANGE = re.compile(r"\s*([a-z]+)[\w-]*\s*(?:;\s*q\s*=\s*([01](?:\.\d*)?))?\s*")


def preferred_language(header: str | None) -> Chosen:
    """Choose Persian, unless the header puts English or Portuguese before it."""
    ranges = map(_RANGE.fullmatch, (header or "").lower().split(","))
    wanted = [(match[1], float(match[2] or 1)) for match in ranges if match]
    for tag, weight in sorted(wanted, key=lambda pair: -pair[1]):
        for language in LANGUAGES:
            if tag == language and weight:
                return language
    return "fa"
