"""A dialect is a language with one authority's own words in place of Mohlat's usual ones."""

import re
from collections.abc import Mapping
from typing import Self

from language.folding import capitalised

# A half-space joins a Persian word: «شرکت‌کننده» does not hold the word «شرکت».
_LETTER = r"[\w\u200c]"
_VALUE_OR_COMMAND = r"\{\w+[:}]|`[^`]*`"


class Dialect(str):
    """It is equal to its language's tag, so it goes wherever a language does.

    Only Mohlat's own wording is changed. What users typed is put in afterwards, and stays.
    """

    words: dict[str, str]
    _pattern: re.Pattern[str]
    _reworded: dict[str, str]

    def __new__(cls, tag: str, words: Mapping[str, str]) -> Self:
        self = super().__new__(cls, tag)
        self.words = {capitalised(old): capitalised(new) for old, new in words.items()}
        self.words |= words
        longest_first = "|".join(map(re.escape, sorted(self.words, key=len, reverse=True)))
        whole_words = f"(?<!{_LETTER})(?:{longest_first})(?!{_LETTER})"
        self._pattern = re.compile(f"{_VALUE_OR_COMMAND}|{whole_words}")
        self._reworded = {}
        return self

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (str(self), self.words)

    def reword(self, wording: str) -> str:
        if wording not in self._reworded:
            changed = self._pattern.sub(lambda found: self.words.get(found[0], found[0]), wording)
            self._reworded[wording] = changed
        return self._reworded[wording]


def reworded(wording: str, language: str) -> str:
    return language.reword(wording) if isinstance(language, Dialect) else wording


def own_words(language: str) -> frozenset[tuple[str, str]]:
    """Two dialects of one language are equal, so a cache needs this in its key too."""
    return frozenset(language.words.items() if isinstance(language, Dialect) else ())
