"""Compare companies' names as people write them, and find a name in a title."""

import re
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher
from functools import lru_cache

from language import fold
from registers.words import bare, words

_NEAR = 0.6
_MOST_NEAR = 3
_YEAR = re.compile(r"(?:1[34]|20)\d\d|(?:sheet|برگه|کاربرگ|table)\d+")
_PIECES = re.compile(r"\n|\s[-–—|]\s|[:()]")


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
    pieces = (piece for text in texts for piece in _PIECES.split(text[:500]))
    names = [name for piece in pieces if (name := _without_title_words(piece))]
    return sorted(dict.fromkeys(names), key=lambda name: not sounds_like_a_company(name))


def sounds_like_a_company(name: str) -> bool:
    parts = list(map(bare, name.split()))
    return len(parts) > 1 and not set(parts).isdisjoint(words("names")["company"])


def _without_title_words(text: str) -> str:
    parts = text.split()
    own = [index for index, part in enumerate(parts) if not _is_title_word(bare(part))]
    name = " ".join(parts[own[0] : own[-1] + 1]) if own else ""
    return name if re.search(r"[^\W\d]", name) and bare(name) != "شرکت" else ""


def _is_title_word(word: str) -> bool:
    return not word or word in words("names")["title"] or bool(_YEAR.fullmatch(word))


def _likeness(typed: str, name: str) -> float:
    """A name that has every word of the typed one is near, however much longer it is."""
    own_words, other_words = (set(fold(text).split()) - {"شرکت"} for text in (typed, name))
    letters = SequenceMatcher(None, company_key(typed)[:100], company_key(name)[:100])
    if own_words and own_words <= other_words:
        return 1 + letters.ratio()
    return letters.ratio() if letters.quick_ratio() >= _NEAR else 0
