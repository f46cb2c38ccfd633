"""Compare companies' names as people write them, and find a name in a title."""

import re
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher
from functools import lru_cache

from formats.cells import Row
from language import fold
from registers.cells import as_text
from registers.words import bare, words

_NEAR = 0.6
_MOST_NEAR = 3
_YEAR = re.compile(r"(?:1[34]|20)\d\d|(?:sheet|برگه|کاربرگ|table)\d+")
_PIECES = re.compile(r"\n|\s[-–—|]\s|[:()]")
_WITH_A_PLACE = re.compile(r"([^\n:()|]+?)(?:\s[-–—]\s|\s?\()([^\W\d]+(?:\s[^\W\d]+)?)\)?$")


@lru_cache(maxsize=4096)
def company_key(name: str) -> str:
    """Make a name the same with or without «شرکت», and with any digits, spaces, ی and ک."""
    return bare(name).removeprefix("شرکت").removesuffix("company") or bare(name)


def near_matches(name: str, known: Mapping[str, Iterable[str]]) -> list[str]:
    """List the keys whose names are most like this one, the likeliest first."""
    scores = {key: max(_likeness(name, other) for other in names) for key, names in known.items()}
    near = [key for key in scores if scores[key] >= _NEAR]
    return sorted(near, key=lambda key: -scores[key])[:_MOST_NEAR]


def names_in(texts: Iterable[str]) -> list[str]:
    """List what titles may call a company. Those that sound like one come first."""
    pieces = (piece for text in texts for piece in _pieces(text[:500]))
    names = [name for piece in pieces if (name := _without_title_words(piece))]
    return sorted(dict.fromkeys(names), key=lambda name: not sounds_like_a_company(name))


def band_of(row: Row) -> list[str]:
    """List what a row with one text, or with a label and a text, may call a company."""
    texts = [text for text in map(as_text, row) if text]
    if len(texts) == 2 and bare(texts[0]) in ("شرکت", "نامشرکت", "company"):
        return names_in(texts[1:])
    if len(texts) != 1 or texts[0].startswith("*"):
        return []
    return [] if bare(texts[0]).startswith(words("cells")["asides"]) else names_in(texts)


def sounds_like_a_company(name: str) -> bool:
    parts = list(map(bare, name.split()))
    return len(parts) > 1 and not set(parts).isdisjoint(words("names")["company"])


def _pieces(text: str) -> list[str]:
    """In «برق منطقه‌ای (یزد)» the place is part of the name."""
    found = _WITH_A_PLACE.search(text)
    is_a_place = found and _without_title_words(found[2]) and not sounds_like_a_company(found[2])
    joined = [f"{_PIECES.split(found[1])[-1]} {found[2]}"] if found and is_a_place else []
    return [*filter(sounds_like_a_company, joined), *_PIECES.split(text)]


def _without_title_words(text: str) -> str:
    parts = text.split()
    own = [index for index, part in enumerate(parts) if not _is_title_word(bare(part))]
    name = " ".join(parts[own[0] : own[-1] + 1]) if own else ""
    is_a_section = all(bare(part) in words("names")["section"] for part in name.split())
    return name if re.search(r"[^\W\d]", name) and not is_a_section else ""


def _is_title_word(word: str) -> bool:
    return not word or word in words("names")["title"] or bool(_YEAR.fullmatch(word))


def _likeness(typed: str, name: str) -> float:
    """A name that has every word of the typed one is near, however much longer it is."""
    own_words, other_words = (set(fold(text).split()) - {"شرکت"} for text in (typed, name))
    letters = SequenceMatcher(None, company_key(typed)[:100], company_key(name)[:100])
    if own_words and own_words <= other_words:
        return 1 + letters.ratio()
    return letters.ratio() if letters.quick_ratio() >= _NEAR else 0
