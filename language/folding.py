"""Make the spellings of one Persian text equal, for comparing and searching."""

import unicodedata
from functools import lru_cache

_PERSIAN_DIGITS = "۰۱۲۳۴۵۶۷۸۹"
_TO_PERSIAN = str.maketrans("0123456789", _PERSIAN_DIGITS)
# NFKC folds none of these. The tatweel only stretches a word.
_ALIKE = str.maketrans(
    "يىكةۀأإآؤئ" + _PERSIAN_DIGITS + "٠١٢٣٤٥٦٧٨٩", "ییکههاااوی" + "0123456789" * 2, "ـ"
)
_INVISIBLE = {"Cf", "Mn"}  # direction marks and half-spaces; vowel marks
_LONGEST_REMEMBERED = 500  # or callers could fill the memory with long texts


def fold(text: str) -> str:
    """Give letters and digits one form, drop invisible marks, and make spaces single."""
    return _remembered(text) if len(text) <= _LONGEST_REMEMBERED else _fold(text)


def _fold(text: str) -> str:
    if not text.isascii():
        alike = unicodedata.normalize("NFKC", text).translate(_ALIKE).casefold()
        text = "".join([char for char in alike if unicodedata.category(char) not in _INVISIBLE])
    return " ".join(text.casefold().split())


_remembered = lru_cache(maxsize=4096)(_fold)


def fold_tightly(text: str) -> str:
    """Fold a text and drop its spaces, since people type a half-space as a space or not at all."""
    return fold(text).replace(" ", "")


def persian_digits(text: str) -> str:
    return text.translate(_TO_PERSIAN)


def capitalised(text: str) -> str:
    """Raise the first letter. Unlike `str.capitalize`, this leaves the others as they are."""
    return text[:1].upper() + text[1:]
