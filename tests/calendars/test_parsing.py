from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calendars import JALALI, WEEKDAYS, jalali, read_date, read_weekend, read_year, to_jalali
from calendars.words import MONTHS
from language import BadInput

DAYS = st.dates(date(1921, 3, 21), date(2119, 12, 31))
DIGITS = st.sampled_from(["0123456789", "۰۱۲۳۴۵۶۷۸۹", "٠١٢٣٤٥٦٧٨٩"])


@pytest.mark.parametrize(
    ("typed", "means"),
    [
        ("1403/05/15", "2024-08-05"),
        ("۱۴۰۳/۵/۱۵", "2024-08-05"),
        ("١٤٠٣-٠٥-١٥", "2024-08-05"),
        ("15/05/1403", "2024-08-05"),
        ("04/05/1403", "2024-07-25"),
        ("14030515", "2024-08-05"),
        ("\u200f1403/05/15\u200e ", "2024-08-05"),
        ("۱۵ مرداد ۱۴۰۳", "2024-08-05"),
        ("دوشنبه 15 مرداد ماه 1403", "2024-08-05"),
        ("1403/05/15 10:30", "2024-08-05"),
        ("20/3/98", "2019-06-10"),
        ("1403/02/31", "2024-05-20"),
        ("1403/12/30", "2025-03-20"),
        ("2024-08-05", "2024-08-05"),
        ("2024-08-04T21:00:00Z", "2024-08-05"),
        ("2024-08-04T20:29:59Z", "2024-08-04"),
        ("2024-08-05T01:00:00+08:00", "2024-08-04"),
        ("2024-08-04T23:59:00", "2024-08-04"),
        ("98/3/20", "2019-06-10"),
        ("سه شنبه ۱۶ امرداد ۱۴۰۳", "2024-08-06"),
        ("پانزدهم مردادماه سال ۱۴۰۳", "2024-08-05"),
        ("15 دي 1403", "2025-01-04"),
        ("5 August 2024", "2024-08-05"),
        ("20240805", "2024-08-05"),
        ("15051403", "2024-08-05"),
        ("980320", "2019-06-10"),
        ("98/3/1", "2019-05-22"),
        ("98/3/31", "2019-06-21"),
        ("31 خرداد 98", "2019-06-21"),
        ("98 خرداد 20", "2019-06-10"),
        ("31/1/1404", "2025-04-20"),
        ("60/1/1", "1981-03-21"),
        ("2024-08-04 8:30 pm Z", "2024-08-05"),
        ("2024-08-04 8:30 am Z", "2024-08-04"),
        ("2024-08-04 12:30 am +08:00", "2024-08-03"),
        ("2024-08-05T01:45:00+05:30", "2024-08-04"),
        ("2024-08-05T02:00:00+05:30", "2024-08-05"),
        ("2024-08-05T01:30:00+05", "2024-08-05"),
        ("1403/05/15 11:58 قبل از ظهر", "2024-08-05"),
        ("2024-08-04 9:30 شب Z", "2024-08-05"),
        ("2024-08-04 9:30 پیش از ظهر Z", "2024-08-04"),
        ("پانزده مرداد ۱۴۰۳ ساعت ۱۲:۱۰ ب ظ", "2024-08-05"),
        ("سی و یک مرداد ۱۴۰۳", "2024-08-21"),
        ("سه شنبه دو مرداد ۱۴۰۳", "2024-07-23"),
        ("۱۴۰۳/۵/۱۵ ساعت ۹ صبح", "2024-08-05"),
        ("1403/05/15 (ساعت 9)", "2024-08-05"),
        ("ساعت ۱۰ مورخ ۱۴۰۳/۵/۱۵", "2024-08-05"),
        ("۱۵ مرداد ۱۴۰۳ از ساعت ۸ تا ۱۲", "2024-08-05"),
        ("1403/05/15 08:00 الی 12:30", "2024-08-05"),
        ("دوشنبه ۱۵ مرداد ۱۴۰۳ ه‍.ش.، ساعت ۰:۰۰:۰۰ (GMT)", "2024-08-05"),
        ("۱۴۰۳ مرداد ۱۴, یکشنبه ساعت ۲۲:۰۰:۰۰ (زمان هماهنگ جهانی)", "2024-08-05"),
        ("۱۵ مرداد ۱۴۰۳ ساعت ۰:۱۰:۰۰ (‎+۳:۳۰ گرینویچ)", "2024-08-05"),
        ("Mon Aug 05 2024 00:00:00 GMT+0330 (Iran Standard Time)", "2024-08-05"),
        ("August 5, 2024", "2024-08-05"),
    ],
)
def test_a_date_is_read_as_people_type_it(typed, means):
    assert read_date(typed) == date.fromisoformat(means)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1404/12/30", "has 29 days"),
        ("1403/07/31", "has 30 days"),
        ("03/06/02", "1402/06/03, 1403/06/02"),
        ("05/04/2025", "year first"),
        ("شنبه 15 مرداد 1403", "is a Monday, not a Saturday"),
        ("1403/13/01", "no month 13"),
        ("1700/01/01", "neither Jalali"),
        ("15 مرداد 2024", "do not go together"),
        ("1403/05/15 25:00", "does not exist"),
        ("1403/05/15 10:30:61", "does not exist"),
        ("32/1/1", "1332/01/01, 1432/01/01"),
        ("03/01/02", "1402/01/03, 1403/01/02"),
        ("03/12/02", "1402/12/03, 1403/12/02"),
        ("03/13/02", "no month 13"),
        ("15 مرداد", "has no year"),
        ("۲۰-۲۱ مرداد", "has no year"),
        ("مرداد 20/21", "has no year"),
        ("۲۰ مرداد ساعت ۱۰", "has no year"),
        ("۲۰ مرداد ۱۰ صبح", "has no year"),
        ("05/15", "has no year"),
        ("مرداد ۱۴۰۳", "has no day"),
        ("هفته اول مهر ۱۴۰۳", "has no day"),
        ("دهه دوم مهر ۱۴۰۳", "has no day"),
        ("سه ماه اول ۱۴۰۳", "not a date"),
        ("98/3/45", "not a date"),
        ("1403/05/15 فردا", "not a date"),
        ("1403/05", "not a date"),
        ("1403/05/15 تا 1403/05/16", "not a date"),
        ("", "not a date"),
        ("9" * 5000, "not a date"),
    ],
)
def test_a_doubtful_date_is_refused_with_its_cause(typed, cause):
    with pytest.raises(BadInput, match=cause):
        read_date(typed)


@given(DAYS, DIGITS, st.sampled_from("/-. "), st.booleans(), st.booleans())
def test_every_numeric_spelling_reads_back(day, digits, separator, padded, year_last):
    year, month, number = to_jalali(day)
    parts = [str(year), *(f"{n:02}" if padded else str(n) for n in (month, number))]
    typed = separator.join(reversed(parts) if year_last else parts)
    assert read_date(typed.translate(str.maketrans("0123456789", digits))) == day


@given(DAYS, st.sampled_from(["fa", "en"]))
def test_every_spelling_in_words_reads_back(day, language):
    year, month, number = to_jalali(day)
    weekday, name = WEEKDAYS[day.weekday()].text(language), MONTHS[month - 1].text(language)
    assert read_date(f"{weekday} {number} {name} {year}") == day


@given(st.text("0123456789۴/-: TZ+.مرداد\u200f²", max_size=24) | st.text())
def test_any_text_is_read_or_refused(typed):
    try:
        day = read_date(typed)
    except BadInput as refusal:
        assert refusal.message.text("fa")  # noqa: PT017
    else:
        assert read_date(day.isoformat()) == day


@pytest.mark.parametrize(
    ("start", "end"),
    [("1404/03/31", "1404/09/30"), ("1404/06/31", "1404/12/29"), ("1403/06/31", "1403/12/30")],
)
def test_six_months_are_clamped_to_the_months_end(start, end):
    assert jalali(JALALI.add(read_date(start), 6)) == end


def test_a_weekend_is_read_in_either_language():
    assert read_weekend(["Thu", " جمعه"]) == {3, 4}


def test_a_week_needs_a_working_day():
    with pytest.raises(BadInput, match="needs a working day"):
        read_weekend(["sat", "sun", "mon", "tue", "wed", "thu", "fri"])


def test_a_weekend_names_only_weekdays():
    with pytest.raises(BadInput, match="not a weekday"):
        read_weekend(["holiday"])


def test_a_year_is_jalali_or_gregorian():
    assert [read_year(typed) for typed in ("۱۴۰۴", "2025")] == [1404, 2025]
    with pytest.raises(BadInput, match="neither Jalali"):
        read_year("1700")
