"""These are the names of months and weekdays, as Mohlat writes them and as people type them."""

from datetime import date

from language import Label, Message, fold_tightly

# In the order of `date.weekday()`: Monday is 0.
WEEKDAY_CODES = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
WEEKDAYS = (
    Label("دوشنبه", "Monday"),
    Label("سه‌شنبه", "Tuesday"),
    Label("چهارشنبه", "Wednesday"),
    Label("پنجشنبه", "Thursday"),
    Label("جمعه", "Friday"),
    Label("شنبه", "Saturday"),
    Label("یکشنبه", "Sunday"),
)
MONTHS = (
    Label("فروردین", "Farvardin"),
    Label("اردیبهشت", "Ordibehesht"),
    Label("خرداد", "Khordad"),
    Label("تیر", "Tir"),
    Label("مرداد", "Mordad"),
    Label("شهریور", "Shahrivar"),
    Label("مهر", "Mehr"),
    Label("آبان", "Aban"),
    Label("آذر", "Azar"),
    Label("دی", "Dey"),
    Label("بهمن", "Bahman"),
    Label("اسفند", "Esfand"),
)
GREGORIAN_MONTHS = (
    Label("ژانویه", "January"),
    Label("فوریه", "February"),
    Label("مارس", "March"),
    Label("آوریل", "April"),
    Label("مه", "May"),
    Label("ژوئن", "June"),
    Label("ژوئیه", "July"),
    Label("اوت", "August"),
    Label("سپتامبر", "September"),
    Label("اکتبر", "October"),
    Label("نوامبر", "November"),
    Label("دسامبر", "December"),
)


def working_days(count: int) -> Message:
    return Message("{count} working {count:day|days}", count=count)


def provisional(safe_due: date) -> Message:
    return Message("Provisional: an estimated holiday may move it. {day} is safe.", day=safe_due)


def _typed(*spellings: dict[str, int]) -> dict[str, int]:
    return {fold_tightly(word): number for words in spellings for word, number in words.items()}


def _both(labels: tuple[Label, ...], first: int) -> dict[str, int]:
    return {word: n for n, label in enumerate(labels, first) for word in (label.fa, label.en)}


def _counted(units: list[str], teens: list[str], twenty: str, thirty: str) -> dict[str, int]:
    """Number the words for 1 to 31."""
    twenties = [twenty, *(f"بیست و {unit}" for unit in units)]
    words = [*units, *teens, *twenties, thirty, f"سی و {units[0]}"]
    return {word: number for number, word in enumerate(words, 1)}


_UNITS = ["یک", "دو", "سه", "چهار", "پنج", "شش", "هفت", "هشت", "نه"]
_TEENS = ["ده", "یازده", "دوازده", "سیزده", "چهارده", "پانزده", "شانزده", "هفده", "هجده", "نوزده"]
_ORDINAL_UNITS = ["سوم" if unit == "سه" else f"{unit}م" for unit in _UNITS]

_PORTUGUESE_WEEKDAYS = [
    *(f"{day}-feira" for day in ("segunda", "terça", "quarta", "quinta", "sexta")),
    *("sábado", "domingo"),
]
_PORTUGUESE_MONTHS = [
    *("janeiro", "fevereiro", "março", "abril", "maio", "junho"),
    *("julho", "agosto", "setembro", "outubro", "novembro", "dezembro"),
]
TYPED_WEEKDAYS = _typed(
    {name.replace("-", ""): number for number, name in enumerate(_PORTUGUESE_WEEKDAYS)},
    _both(WEEKDAYS, 0),
    {code: n for n, code in enumerate(WEEKDAY_CODES)},
    {"آدینه": 4},
)
TYPED_JALALI_MONTHS = _typed(_both(MONTHS, 1), {"امرداد": 5, "Amordad": 5, "Dei": 10})
TYPED_GREGORIAN_MONTHS = _typed(
    _both(GREGORIAN_MONTHS, 1),
    {month.en[:3]: number for number, month in enumerate(GREGORIAN_MONTHS, 1)},
    {name: number for number, name in enumerate(_PORTUGUESE_MONTHS, 1)},
    {"Sept": 9, "می": 5, "جولای": 7, "آگوست": 8},
)
TYPED_DAYS = _typed(
    _counted(_UNITS, _TEENS, "بیست", "سی"),
    _counted(_ORDINAL_UNITS, [f"{teen}م" for teen in _TEENS], "بیستم", "سی‌ام"),
    {"اول": 1, "هیفده": 17, "هیفدهم": 17, "هیجده": 18, "هیجدهم": 18},
)
