"""Read a register's cells of dates: one day, several, a span, or a letter's number with its day."""

import re
from contextlib import suppress
from datetime import date, datetime, time
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from calendars import jalali_year, read_date
from formats.cells import Formatted, Overflowing
from language import BadInput, Message, fold
from registers.cells import as_text, with_latin_digits
from registers.columns import means_unknown
from registers.words import bare, words
from workflow import UNKNOWN, PaperDay, Window

_SENSIBLE_YEARS = range(1370, 1451)
_LONGEST = 300
_NUMERIC = r"\d{1,4}[/.]\d{1,2}[/.]\d{1,4}"
_UNTIL = re.compile(r"\s(?:to|-|–|—)\s|تا|الی|لغایت|\.\.")
_LINE_OF_A_SPAN = re.compile(r"\n(?=تا|الی|لغایت)|(?<=تا|لی|یت)\n")
_DASH = re.compile("[-–—~]")
_OR = re.compile(
    rf"[,،;؛|]|(?<=[\d\s])و(?=[\d\s])|\s(?:یا|and|or)\s|(?<=\d)\s(?={_NUMERIC}|\d{{4}}-)"
)
_DAY_OF_MONTH = re.compile(r"^(\d{4}[/.-]\d\d?[/.-])\d\d?|^(\D*)\d\d?(?!\d)")

_EMPTY_MASK = re.compile(
    r"(?:1[34][\s_]{2})?[\s_/.:0-]*|1900\D00?1?\D00|00?\D0?1\D1900|1899\D12\D3[01].*|12/30/1899"
    r"|1[34]\d\d\s?/[\s_.-]*/[\s_.-]*|0001\D0?1\D0?1\b.*"
)
_NOT_YET = re.compile(
    r"(?!.*[^ن]شد)"  # «دریافت شد، تاریخ درج نشده» did happen
    r"(?:\D{0,20}(?:نشده|نگردیده|نرسیده)(?:است)?|عدم(?:ارسال|وصول|دریافت)"
    r"|(?:ارسال|واصل|وصول|دریافت)ن(?:شد|گردید)|(?:در(?:دست|حال|انتظار|جریان)|منتظر)\D{0,30})"
)
_NOT_NEEDED = re.compile(r"نیاز\D{0,30}(?:ندارد|نیست|نمیباشد)")
_TICK = re.compile(r"[*✓✔☑✅√×✗+•●\uf0fc\uf050\ufe0f]+")

_DATED = re.compile(r"(.*\d.*?)(?:مورخه?|به\s?تاریخ|تاریخ|dated)\s?:?(.+)", re.DOTALL)
_WHOLE_DATE = re.compile(
    r"(?<![\w/.])(?:\d{4}([/.-])\d\d?\1\d\d?|\d\d?([/.])\d\d?\2\d{4})(?![\w/]|\.\d)"
)
_LETTER_LABEL = re.compile(
    r"\b(?:طی|نامه|صورت\W?جلسه|مصوبه|به|شماره|[شت](?=[\s.:])|مورخه?|تاریخ|letter|no)\b|#", re.I
)
_AROUND_A_NUMBER = " \n:.,،;؛()[]-–—"


class StepCell(NamedTuple):
    day: PaperDay | None
    letter_no: str | None = None
    is_not_yet: bool = False
    """It says that the step is still to come, and not that there is no need of it."""


@lru_cache(maxsize=16384, typed=True)
def as_step(cell: object) -> StepCell:
    """Read the cell of a step."""
    if is_no_day(cell):
        return StepCell(None, is_not_yet=_says_not_yet(bare(as_text(cell)[:100])))
    text = as_text(cell)
    if means_unknown(text):
        return StepCell(UNKNOWN)
    if _TICK.fullmatch(text) or bare(text[:100]) in words("cells")["done"]:
        message = Message(
            "“{typed}” gives no day. Write the day, or “unknown” if nobody knows it.", typed=text
        )
        raise BadInput("day_required", message)
    try:
        return StepCell(as_day(cell))
    except BadInput:
        if isinstance(cell, str) and (letter := _letter_and_day(with_latin_digits(text))):
            return letter
        raise


def is_no_day(cell: object) -> bool:
    """Say whether a cell only looks filled: an empty mask, a link to nothing, or «انجام نشده»."""
    if isinstance(cell, time):
        return cell == time()
    if isinstance(cell, date):
        return False
    text = with_latin_digits(as_text(cell)[:100])
    word = bare(text)
    is_not_needed = word in words("cells")["not_needed"] or _NOT_NEEDED.fullmatch(word)
    return bool(is_not_needed or _says_not_yet(word) or _EMPTY_MASK.fullmatch(text))


def _says_not_yet(word: str) -> bool:
    return word in words("cells")["not_yet"] or bool(_NOT_YET.fullmatch(word))


@lru_cache(maxsize=16384, typed=True)
def as_day(cell: object) -> date:
    if isinstance(cell, Formatted) and isinstance(cell.value, date):
        message = Message(
            "This cell shows only part of a date, and the spreadsheet has made up its year or its "
            "day. Format the column as text, and type the date as in 1404/09/25."
        )
        raise BadInput("bad_date", message)
    if isinstance(cell, Overflowing):
        cell = cell.number
    if isinstance(cell, int | float) and cell < 100_000 and not _is_year_and_month(cell):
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


def _is_year_and_month(number: float) -> bool:
    return int(number) in _SENSIBLE_YEARS and number != int(number)


def as_proposal(cell: object) -> tuple[tuple[date, ...], Window | None]:
    """Read one date, several dates, or a window."""
    try:
        return (as_day(cell),), None
    except BadInput:
        typed = as_text(cell)
        if not isinstance(cell, str) or len(typed) > _LONGEST:
            raise
        text = fold(_LINE_OF_A_SPAN.sub(" ", typed).replace("\n", ";"))
        text = re.sub(r"^(?:از|from)\s?(?:تاریخ\s?)?|^روز\s?های", "", text)
        for between in (_UNTIL, _DASH):
            if len(ends := between.split(text)) == 2:
                with suppress(BadInput):
                    return (), Window(*_days(ends))
        if len(several := [part for part in _OR.split(text) if part.strip()]) > 1:
            return tuple(sorted(_days(several))), None
        if len(ends := _UNTIL.split(text)) == 2:
            _days(ends)  # which names the end that is at fault
        raise


def _days(parts: list[str]) -> list[date]:
    """Read several dates. In «۲۰ و ۲۱ دی ۱۴۰۴», the month and year serve both."""
    parts = [part.strip() for part in parts]
    whole = [index for index, part in enumerate(parts) if _is_whole(part)]
    if not whole:
        as_day(max(reversed(parts), key=len))  # which says what it lacks
    days = []
    for index, part in enumerate(parts):
        nearest = next((other for other in whole if other >= index), whole[-1])
        days.append(as_day(part) if index == nearest else _completed(part, parts[nearest]))
    if len(whole) < len(parts) and any((one - other).days > 15 for one, other in pairwise(days)):
        message = Message("These days may be in two months. Write each with its month and year.")
        raise BadInput("ambiguous_date", message)
    return days


def _is_whole(text: str) -> bool:
    try:
        as_day(text)
    except BadInput:
        return False
    return True


def _completed(part: str, whole: str) -> date:
    """Read a day that lacks its year, or its month too, beside a date that has them."""
    if part.isdecimal() and len(part) <= 2:
        return as_day(_DAY_OF_MONTH.sub(lambda day: (day[1] or "") + part, whole, count=1))
    typed_year = re.search(r"\d{4}", whole)
    if typed_year is None or re.search(r"\d{3}", part):
        return as_day(part)
    readings = []
    for year in (int(typed_year[0]) + change for change in (0, -1, 1)):  # a span may cross Nowruz
        is_year_first = whole.startswith(typed_year[0]) and part[:1].isdecimal()
        with suppress(BadInput):
            readings.append(as_day(f"{year}/{part}" if is_year_first else f"{part} {year}"))
    anchor = as_day(whole)
    near = [day for day in readings if abs((day - anchor).days) <= 183]
    return near[0] if near else as_day(part)


def _letter_and_day(text: str) -> StepCell | None:
    """Read «۴۵۱۲ مورخ ۱۴۰۵/۰۵/۱۰», or a number and a date in either order."""
    if len(text) > _LONGEST:
        return None
    if (dated := _DATED.fullmatch(text)) and (number := _letter_number(dated[1], is_sure=True)):
        with suppress(BadInput):
            return StepCell(as_day(dated[2].strip(_AROUND_A_NUMBER)), number)
    dates = [found for found in _WHOLE_DATE.finditer(text) if _is_whole(found[0])]
    if len(dates) != 1:
        return None
    rest = f"{text[: dates[0].start()]} {text[dates[0].end() :]}"
    if not _LETTER_LABEL.sub("", rest).strip(_AROUND_A_NUMBER):
        return StepCell(as_day(dates[0][0]))
    number = _letter_number(rest, is_sure=bool(_LETTER_LABEL.search(rest)))
    return StepCell(as_day(dates[0][0]), number) if number else None


def _letter_number(text: str, *, is_sure: bool) -> str | None:
    """With no word that says so, one or two digits are more likely a second day."""
    number = re.sub(r" ?/ ?", "/", _LETTER_LABEL.sub("", text).strip(_AROUND_A_NUMBER))
    is_one_word = re.fullmatch(r"\S{1,100}", number) and re.search(r"\d", number)
    is_like_a_day = re.fullmatch(r"\D*\d\d?(?:/\d\d?){0,2}", number)
    return number if is_one_word and (is_sure or not is_like_a_day) else None
