from datetime import date

import pytest

import calendars  # noqa: F401  (teaches messages to write dates)
from language import Message, fold_tightly


def test_persian_gets_jalali_dates_and_persian_digits():
    message = Message("{title}: missing since {due}.", title="04-101", due=date(2025, 11, 25))
    assert message.text("fa") == "\u206804-101\u2069: مهلت آن ۱۴۰۴/۰۹/۰۴ بود و هنوز نرسیده است."
    assert message.text("en") == "04-101: missing since 1404/09/04."


def test_braces_in_a_value_stay_text():
    assert Message("The code “{code}” is taken.", code="{x.y}").text("en") == (
        "The code “{x.y}” is taken."
    )


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("تصفیه‌خانه", "تصفيه خانه"),
        ("کلر", "كلر"),
        ("۱۴۰۳/ص/۷۷۳۱", "١٤٠٣/ص/7731"),
        ("سیــلاب", "\u200fسِیلاب"),
        ("Flood", "FLOOD"),
    ],
)
def test_spellings_of_one_text_fold_alike(one, other):
    assert fold_tightly(one) == fold_tightly(other)


@pytest.mark.parametrize(
    ("count", "english"), [(0, "0 working days"), (1, "1 working day"), (21, "21 working days")]
)
def test_only_one_is_singular(count, english):
    assert Message("{count} working {count:day|days}", count=count).text("en") == english


def test_a_persian_noun_after_a_number_has_one_form():
    said = [Message("{count} working {count:day|days}", count=n).text("fa") for n in (1, 2)]
    assert said == ["۱ روز کاری", "۲ روز کاری"]


def test_a_sentence_that_nobody_has_translated_stays_english():
    assert Message("Untranslated: {n} {n:file|files}.", n=1).text("fa") == "Untranslated: ۱ file."
