"""Read one cell of a register, as people fill it in."""

import re
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache

from calendars import jalali_year, read_date
from language import BadInput, Message, fold
from registers.columns import bare, vocabulary
from workflow import Rulebook, Window

_SENSIBLE_YEARS = range(1370, 1451)
_PERSIAN_LETTERS = str.maketrans("يىك", "ییک")
_LATIN_DIGITS = str.maketrans("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩", "0123456789" * 2)
_UNSEEN = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]"
)
_NOTHING = re.compile(r"[-‐–—_ـ. ]*|ندارد|n/a", re.IGNORECASE)
_NUMERIC = r"\d{1,4}[/.]\d{1,2}[/.]\d{1,4}"
_UNTIL = re.compile(rf"\s(?:to|-|–)\s|تا|الی|لغایت|\.\.|(?<=\d)[-–](?={_NUMERIC})")
_OR = re.compile(rf"[,،;؛|]|\s(?:و|یا|and|or)\s|(?<=\d)\s(?={_NUMERIC}|\d{{4}}-)")
_DECORATION = re.compile("^(?:مانور|سطح|level)|exercise$")
_YEAR_TITLE = re.compile(r"(?:مانورهای|(?:مانورهای)?سال|year)\d{4}")


@lru_cache(maxsize=16384, typed=True)
def as_text(cell: object) -> str:
    """Return a cell's text, cleaned. A cell that holds only a dash counts as empty."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    if cell is None:
        return ""
    # Windows-1256 has no Persian ی, and Excel writes a carriage return as `_x000D_`.
    text = _UNSEEN.sub("", str(cell).replace("_x000D_", "")).translate(_PERSIAN_LETTERS)
    text = "\n".join([" ".join(line.split()) for line in text.splitlines()]).strip()
    return "" if _NOTHING.fullmatch(text) else text


def is_total(text: str) -> bool:
    return bare(text) in ("جمع", "جمعکل", "مجموع", "total")


def is_year_title(text: str) -> bool:
    """Say whether a text is like «سال ۱۴۰۵». Any other lone text may be a half-entered row."""
    return bool(_YEAR_TITLE.fullmatch(bare(text)))


def as_words(cell: object, longest: int) -> str:
    if isinstance(cell, date):
        message = Message(
            "Excel has made a date of this. Format the column as text, and retype it."
        )
        raise BadInput("bad_value", message)
    if len(text := as_text(cell)) > longest:
        raise BadInput(
            "bad_value",
            Message("Give at most {count} {count:character|characters}.", count=longest),
        )
    return text


def as_reference(cell: object) -> str:
    return as_words(cell, 100).translate(_LATIN_DIGITS)


def as_number_of_days(cell: object) -> int:
    """Read a number of days, as in "3", "3.0" or «۳ روز»."""
    text = as_text(cell).translate(_LATIN_DIGITS)
    if number := re.fullmatch(r"([0-9]{1,4})(?:\.0+)?\W?(?:روزه?|days?)?", text, re.IGNORECASE):
        return int(number[1])
    raise BadInput("bad_number", Message("Give a whole number."))


@lru_cache(maxsize=256, typed=True)
def as_term(cell: object, rulebook: Rulebook, column: str) -> str | int:
    known, text = vocabulary(rulebook, column), as_text(cell)
    if (term := known.get(bare(text))) is not None and not text.startswith("-"):
        return term
    # As in «سطح ۲», "2.0" or «دورمیزی (ستادی)»: every part must say the same.
    parts = [_DECORATION.sub("", bare(part)) for part in re.split(r"[()/]|\.0$", fold(text))]
    terms = {known.get(part) for part in parts if part}
    if len(terms) == 1 and (term := terms.pop()) is not None and not text.startswith("-"):
        return term
    options = {"type": rulebook.types.values(), "role": rulebook.roles.values()}
    names = list(options.get(column, rulebook.levels))
    message = Message("“{value}” is not one of {known}.", value=text[:100], known=names)
    raise BadInput("unknown_value", message)


@lru_cache(maxsize=16384, typed=True)
def as_day(cell: object) -> date:
    if isinstance(cell, int | float) and cell < 100_000:
        message = Message(
            "{number} is a number. Format the cell as a date, or type the date.", number=str(cell)
        )
        raise BadInput("bad_date", message)
    if isinstance(cell, date):
        day = cell.date() if isinstance(cell, datetime) else cell
    else:
        day = read_date(as_text(cell))
    if not 1921 < day.year < 2119 or jalali_year(day) not in _SENSIBLE_YEARS:
        message = Message(
            "The year of {typed} makes no sense here. "
            "Format the column as text, and type the date as in 1404/09/25.",
            typed=str(day) if isinstance(cell, date) else as_text(cell),
        )
        raise BadInput("bad_date", message)
    return day


def as_proposal(cell: object) -> tuple[tuple[date, ...], Window | None]:
    """Read one date, several dates, or a window."""
    try:
        return (as_day(cell),), None
    except BadInput:
        text = re.sub(r"^(?:از|from)\s?", "", fold(as_text(cell).replace("\n", ";")))
        with suppress(BadInput):
            if len(ends := _UNTIL.split(text)) == 2:
                return (), Window(*_days(ends))
        if len(several := [part for part in _OR.split(text) if part.strip()]) < 2:
            raise
    return tuple(sorted(_days(several))), None


def _days(parts: list[str]) -> list[date]:
    """Read several dates. In «۲۰ و ۲۱ دی ۱۴۰۴», the month and year serve both."""
    named = re.fullmatch(r"\s*\d\d?\s*([^\W\d].*)", parts[-1])
    return [as_day(f"{p} {named[1]}" if named and p.strip().isdecimal() else p) for p in parts]
