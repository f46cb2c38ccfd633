import pytest

from calendars import InWords, read_date
from language import Message

DAY = read_date("1404/09/25")


@pytest.mark.parametrize(
    ("language", "in_figures", "in_words"),
    [
        ("fa", "۱۴۰۴/۰۹/۲۵", "سه‌شنبه ۲۵ آذر ۱۴۰۴"),
        ("en", "1404/09/25", "Tuesday 25 Azar 1404"),
        ("en-GB", "2025-12-16", "Tuesday 16 December 2025"),
    ],
)
def test_a_day_is_written_in_its_readers_calendar(language, in_figures, in_words):
    assert in_figures in Message("It was held on {day}.", day=DAY).text(language)
    assert InWords(DAY).text(language) == in_words
