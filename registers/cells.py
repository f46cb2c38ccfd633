"""Read one cell of a register, as people fill it in."""

import re
from datetime import date, datetime, time
from functools import lru_cache

from formats.cells import Covered, Formatted, Overflowing, Struck, Styled
from formats.encodings import garbling
from formats.number_formats import shown
from language import BadInput, Message, fold
from registers.columns import vocabulary
from registers.words import bare, keys_by_word, words
from workflow import Rulebook

NOT_HELD = "not_held"
"""This is the status of an exercise that may have been dropped, or may be still to come."""

_PERSIAN_LETTERS = str.maketrans("يىك", "ییک")
_LATIN_DIGITS = str.maketrans("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩", "0123456789" * 2)
_UNSEEN = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]"
)
_NOTHING = re.compile(r"[-‐–—_ـ. ]*|ندارد|n/a", re.IGNORECASE)
_DECORATION = re.compile("^(?:مانور|رزمایش|تمرین|سطح|level)|exercise$")
_LEVEL = re.compile(r"(?:در\s?)?(?:سطح|level)\W?(\d+|[^\W\d]+)|(?<![\d.])(\d+)(?![\d.])")
_PARTS = re.compile(r"[()/]|(?:\.0+)?e\+0+$|\.0+$| - |(?<=[آ-ی])-(?=[آ-ی])")
_NUMBER_WITH_A_GLOSS = re.compile(r"(?:سطح\s?)?\d\s?\(\D+\)")
_DITTO_MARKS = re.compile(r"""(?:["“”„″〃«»] ?){1,3}|''|//|،،|,,|=""")
_YEAR_TITLE = re.compile(r"(?:مانورهای|(?:مانورهای)?سال|year)\d{4}")


@lru_cache(maxsize=16384, typed=True)
def as_text(cell: object) -> str:
    """Return a cell's text, cleaned. A cell that holds only a dash counts as empty."""
    text = as_typed(cell)
    return "" if _NOTHING.fullmatch(text) else text


def as_typed(cell: object) -> str:
    """Return a cell's text with its letters in one form, and without what cannot be seen."""
    if isinstance(cell, Styled):
        cell = _as_shown(cell)
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    if cell is None:
        return ""
    if isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    # Windows-1256 has no Persian ی, and Excel writes a carriage return as `_x000D_`.
    text = _UNSEEN.sub("", str(cell).replace("_x000D_", "")).translate(_PERSIAN_LETTERS)
    return "\n".join([" ".join(line.split()) for line in text.splitlines()]).strip()


def _as_shown(cell: Styled) -> object:
    match cell:
        case Struck(standing=standing):
            return standing
        case Covered():
            return None
        case Overflowing(number=number):
            return number
        case Formatted(int() | float() as number, code):
            return shown(number, code)
    return cell.value


def with_latin_digits(text: str) -> str:
    return text.translate(_LATIN_DIGITS)


@lru_cache(maxsize=16384)
def is_ditto(text: str) -> bool:
    """Say whether a text stands for the cell above it."""
    return bool(_DITTO_MARKS.fullmatch(text)) or bare(text[:20]) in words("cells")["ditto"]


def is_total(text: str) -> bool:
    return bare(text) in ("جمع", "جمعکل", "مجموع", "total")


def is_year_title(text: str) -> bool:
    """Say whether a text is like «سال ۱۴۰۵». Any other lone text may be a half-entered row."""
    return bool(_YEAR_TITLE.fullmatch(bare(text)))


def as_words(cell: object, longest: int) -> str:
    if isinstance(cell.value if isinstance(cell, Formatted) else cell, date):
        message = Message(
            "Excel has made a date of this. Format the column as text, and retype it."
        )
        raise BadInput("bad_value", message)
    if len(text := as_text(cell) or as_typed(cell)) > longest:
        raise BadInput(
            "bad_value",
            Message("Give at most {count} {count:character|characters}.", count=longest),
        )
    return text


@lru_cache(maxsize=16384, typed=True)
def as_name(cell: object) -> str:
    """Read a title or a name. A wrong encoding spoils these, though English headings survive it."""
    name = as_words(cell, 500)
    if is_ditto(name):
        raise BadInput("bad_value", Message("This stands for the cell above, and there is none."))
    if refusal := garbling(name):
        raise refusal
    return name


def as_reference(cell: object) -> str:
    return with_latin_digits(as_words(cell, 100))


def as_number_of_days(cell: object) -> int:
    """Read a number of days, as in "3", "3.0" or «۳ روز»."""
    text = with_latin_digits(as_text(cell))
    if number := re.fullmatch(r"([0-9]{1,4})(?:\.0+)?\W?(?:روزه?|days?)?", text, re.IGNORECASE):
        return int(number[1])
    raise BadInput("bad_number", Message("Give a whole number."))


@lru_cache(maxsize=256, typed=True)
def as_term(cell: object, rulebook: Rulebook, column: str) -> str | int:
    known, text = vocabulary(rulebook, column), as_text(cell)
    if (term := known.get(bare(text))) is not None and not text.startswith("-"):
        return term
    # As in «سطح ۲», "2.0" or «دورمیزی (ستادی)»: every part must say the same.
    parts = [_DECORATION.sub("", bare(part)) for part in _PARTS.split(fold(text))]
    terms = {known.get(part) for part in parts if part}
    if _NUMBER_WITH_A_GLOSS.fullmatch(fold(text)):
        terms.discard(None)
    if len(terms) == 1 and (term := terms.pop()) is not None and not text.startswith("-"):
        return term
    options = {"type": rulebook.types.values(), "role": rulebook.roles.values()}
    names = list(options.get(column, rulebook.levels))
    message = Message("“{value}” is not one of {known}.", value=text[:100], known=names)
    raise BadInput("unknown_value", message)


@lru_cache(maxsize=256, typed=True)
def as_kind(cell: object, rulebook: Rulebook) -> tuple[str | int, str | int | None]:
    """Read a type, and its level if the cell has that too, as in «عملیاتی سطح ۲»."""
    text = fold(as_text(cell))
    level = _LEVEL.search(text[:100])
    rest = f"{text[: level.start()]} {text[level.end() :]}".strip(" -–/،,") if level else ""
    if level is None or not bare(rest):
        return as_term(cell, rulebook, "type"), None
    return as_term(rest, rulebook, "type"), as_term(level[1] or level[2], rulebook, "level")


def as_level(cell: object, rulebook: Rulebook) -> str | int:
    """Read a level. A cell that is merged over the type's column holds that too."""
    try:
        return as_term(cell, rulebook, "level")
    except BadInput:
        if is_a_type(cell, rulebook) and (level := as_kind(cell, rulebook)[1]):
            return level
        raise


def is_a_type(cell: object, rulebook: Rulebook) -> bool:
    try:
        as_kind(cell, rulebook)
    except BadInput:
        return False
    return True


def as_yes(cell: object) -> bool:
    if bare(as_text(cell)[:20]) not in words("cells")["yes"]:
        raise BadInput("bad_value", Message("Write “yes”, or leave it empty."))
    return True


@lru_cache(maxsize=256, typed=True)
def as_status(cell: object) -> str | None:
    """Return the key of the step that a status such as «لغو شد» says was taken, if any."""
    text = re.sub(r"^(?:مانور|پرونده)\s", "", fold(as_text(cell)[:100]))
    steps = keys_by_word("statuses")
    if said := steps.get(bare(text)):
        return said
    for found in re.finditer(rf"\b({'|'.join(steps)})(?:\s?(ن?)(?:شد|گردید|افتاد)|\b)", text):
        step, is_denied, has_a_verb = steps[found[1]], found[2], found[2] is not None
        if is_denied:
            said = said or (NOT_HELD if step == "held_on" else None)
        elif has_a_verb or (found.start() == 0 and step != "held_on"):
            said = step
    return said
