"""The cells of dates, as secretariats fill them in."""

from datetime import date, datetime, time

import pytest

from calendars import jalali
from registers.days import as_proposal, as_step
from tests.registers.samples import HEADINGS, NORTH, check, codes, read, row, text, workbook
from tests.workflow.file import refusal


def proposed(typed):
    dates, window = as_proposal(typed)
    return (
        f"{jalali(window.first)}..{jalali(window.last)}"
        if window
        else ", ".join(map(jalali, dates))
    )


@pytest.mark.parametrize(
    ("typed", "means"),
    [
        ("۸-۹ دی ۱۴۰۴", "1404/10/08..1404/10/09"),
        ("۸ – ۹ دی ماه ۱۴۰۴", "1404/10/08..1404/10/09"),
        ("۸ لغایت ۹ دی ۱۴۰۴", "1404/10/08..1404/10/09"),
        ("1404/10/08-12", "1404/10/08..1404/10/12"),
        ("1404/10/08 الی 12", "1404/10/08..1404/10/12"),
        ("8-12/10/1404", "1404/10/08..1404/10/12"),
        ("1404/09/28 تا 10/02", "1404/09/28..1404/10/02"),
        ("28/9 تا 2/10/1404", "1404/09/28..1404/10/02"),
        ("از ۲۹ آذر تا ۳ دی ۱۴۰۴", "1404/09/29..1404/10/03"),
        ("۲۷ اسفند تا ۵ فروردین ۱۴۰۵", "1404/12/27..1405/01/05"),
        ("8 و 9/10/1404", "1404/10/08, 1404/10/09"),
        ("۸و۹ دی ۱۴۰۴", "1404/10/08, 1404/10/09"),
        ("1404/10/08 و 9", "1404/10/08, 1404/10/09"),
        ("۳۰ آذر و ۱ دی ۱۴۰۴", "1404/09/30, 1404/10/01"),
        ("بیست و یکم دی ۱۴۰۴", "1404/10/21"),
        ("۸ دی ۱۴۰۴ ساعت ۹ تا ۱۱", "1404/10/08"),
    ],
)
def test_days_and_spans_share_what_is_written_once(typed, means):
    assert proposed(typed) == means


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("۸-۹ دی", "has no year"),
        ("۸ و ۹ دی", "has no year"),
        ("۲۹ آذر تا ۳ دی", "has no year"),
        ("۸ دی ساعت ۹", "has no year"),
        ("دی ۱۴۰۴", "has no day"),
        ("نیمه اول دی ۱۴۰۴", "has no day"),
        ("آذر تا دی ۱۴۰۴", "has no day"),
        ("آذر تا ۳ دی ۱۴۰۴", "has no day"),
        (1404.1, "has no day"),
        ("1404/10/08 تا 31", "has no day 31"),
    ],
)
def test_what_a_date_lacks_is_never_made_up(typed, cause):
    assert cause in str(refusal(as_proposal, typed))


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("1404/77/100 مورخ 1404/09/04", "1404/77/100"),
        ("1404/8/12 مورخه ۱۴۰۴/۹/۴", "1404/8/12"),
        ("طی نامه شماره ۷۰۳/ص مورخ ۴ آذر ۱۴۰۴", "703/ص"),
        ("نامه ۷۰۳ - ۱۴۰۴/۰۹/۰۴", "703"),
        ("1404/09/04 (703/ص)", "703/ص"),
        ("703\n1404/09/04", "703"),
        ("1404/09/04 شماره 7", "7"),
        ("نامه مورخ 1404/09/04", None),
    ],
)
def test_a_letters_number_is_kept_apart_from_its_day(typed, number):
    cell = as_step(typed)
    assert (jalali(cell.day), cell.letter_no) == ("1404/09/04", number)


@pytest.mark.parametrize(
    "typed",
    ["1404/09/04 و 5", "1404/09/04-06", "1404/09/04 1404/09/06", "عودت 1404/09/04", "نامه 703"],
)
def test_a_second_day_or_a_word_is_not_taken_for_a_letters_number(typed):
    assert refusal(as_step, typed).code == "bad_date"


@pytest.mark.parametrize(
    "cell",
    [
        *("ارسال نشده", "هنوز تأیید نشده است", "در حال پیگیری", "لازم نیست", "Pending"),
        *("____/__/__", "13__/__/__", " /  / ", "0000/00/00", "00/01/1900", 0, time()),
    ],
)
def test_a_cell_that_only_looks_filled_has_no_day(cell):
    assert as_step(cell).day is None


@pytest.mark.parametrize("cell", ["✔", "**", "×", "بله", "انجام شد", True])
def test_a_tick_asks_for_the_day(cell):
    assert refusal(as_step, cell).code == "day_required"


def test_only_not_yet_says_that_a_resolution_did_not_come_with_the_scenario():
    headings = [*HEADINGS[:8], "committee_resolution_to_parent"]
    rows = [
        [*row(n, NORTH, "ستادی", "3", "09/25", "09/01", "09/02")[:8], word]
        for n, word in (("1", "دریافت نشده"), ("2", "نیاز ندارد"))
    ]
    papers = [entry.paper for entry in read(text(rows, headings)).entries]
    assert [paper.get(headings[-1], "left out") for paper in papers] == [None, "left out"]


@pytest.mark.parametrize(
    ("committee", "faults", "notes"),
    [
        ("1403/11/30", [], []),
        ("1403/11/29", [], [(2, "far_date")]),
        ("1399/09/26", [], [(2, "far_date")]),
        ("1399/09/25", [(2, "far_date")], []),
        ("871104", [(2, "far_date")], []),
    ],
)
def test_a_date_far_from_its_row_is_questioned_and_one_very_far_is_refused(
    committee, faults, notes
):
    register = read(text([["1", NORTH, "سیل", "ستادی", "3", "1404/09/24", committee]]))
    assert (codes(register.faults), codes(register.notes)) == (faults, notes)
    assert {remark.column for remark in register.faults + register.notes} <= {HEADINGS[6]}


def test_it_is_the_exercise_date_that_is_questioned_when_the_steps_agree():
    [note] = read(
        text([["1", NORTH, "سیل", "ستادی", "3", "1406/09/25", "1404/09/01", "1404/09/02"]])
    ).notes
    assert note.column == HEADINGS[5]


@pytest.mark.parametrize(("day", "notes"), [("1406/09/30", []), ("1406/10/01", [(2, "far_date")])])
def test_a_lone_date_is_questioned_if_it_is_over_two_years_ahead(day, notes):
    assert codes(check(text([["1", NORTH, "سیل", "ستادی", "3", day]])).notes) == notes


@pytest.mark.parametrize(
    ("typed", "means"),
    [
        (["04/09/25", "1404/09/01"], "1404/09/25"),
        (["25/09/04", "01/09/04"], "1404/09/25"),
        (["04/09/12", "04/09/01"], "1404/09/12"),
        (["04/09/12"], None),
        (["04/09/12", "04/08/12"], None),
        (["12/09/25", "01/09/25"], None),
    ],
)
def test_a_short_year_is_read_only_if_the_row_leaves_one_way(typed, means):
    register = read(text([["1", NORTH, "سیل", "ستادی", "3", *typed]]))
    assert [jalali(entry.plan.dates[0]) for entry in register.entries] == ([means] if means else [])
    said = register.notes if means else register.faults
    assert {remark.code for remark in said} == {"short_year" if means else "ambiguous_date"}


def one_date(value, code):
    def style(sheet):
        sheet["F2"].number_format = code

    return read(workbook([HEADINGS, ["1", NORTH, "سیل", "ستادی", "3", value]], style=style))


@pytest.mark.parametrize(
    ("value", "code", "cause"),
    [
        (date(2025, 9, 25), "d-mmm", "only part of a date"),
        (date(2025, 9, 1), "mmm-yy", "only part of a date"),
        (date(2025, 9, 25), "[$-fa-IR,16]mm/dd", "only part of a date"),
        (date(2004, 9, 25), "dd/mm/yy", "Gregorian date of 2004"),
        (date(2015, 12, 31), "yyyy-mm-dd", "Gregorian date of 2015"),
        (1404.1, "0.00", "“1404.10” is not a date: it has no day"),
    ],
)
def test_a_date_that_the_spreadsheet_made_up_is_refused_with_its_cause(value, code, cause):
    [fault] = one_date(value, code).faults
    assert cause in fault.message.text("en")


@pytest.mark.parametrize(
    ("value", "code", "day"),
    [
        (14040925, "yyyy/mm/dd", "1404/09/25"),
        (14040925, "0000\\/00\\/00", "1404/09/25"),
        (datetime.fromisoformat("2016-01-01"), "[$-fa-IR,16]yyyy/mm/dd", "1394/10/11"),
    ],
)
def test_a_date_is_read_whatever_its_format(value, code, day):
    assert jalali(one_date(value, code).entries[0].plan.dates[0]) == day


@pytest.mark.parametrize(
    ("typed", "means"),
    [
        *(
            (f"1404/10/08 {hours}", "1404/10/08")
            for hours in ("10:00-12:00", "9:00 - 13:00", "10:00-12")
        ),
        ("1404/10/08 ساعت 9 و 11", "1404/10/08"),
        ("1404/10/08 ساعت ده صبح", "1404/10/08"),
        ("2025-12-29T23:30-05:00", "1404/10/09"),
        ("از 1404/10/08\nتا 1404/10/12", "1404/10/08..1404/10/12"),
        ("روزهای ۸ و ۹ دی ۱۴۰۴", "1404/10/08, 1404/10/09"),
    ],
)
def test_hours_and_line_breaks_do_not_change_the_days(typed, means):
    assert proposed(typed) == means


@pytest.mark.parametrize("typed", ["1404/06/31 و 1", "30 و 1 مهر 1404"])
def test_days_that_may_cross_a_month_are_refused(typed):
    assert refusal(as_proposal, typed).code == "ambiguous_date"


@pytest.mark.parametrize(
    "typed",
    ["هنوز نرسیده", "ارسال نشد", "عدم وصول", "نیاز به تایید ندارد", "1404/__/__", "0001/01/01"],
)
def test_a_step_that_says_it_was_not_taken_is_empty(typed):
    assert as_step(typed).day is None


@pytest.mark.parametrize("typed", ["دریافت شد، تاریخ درج نشده", "وصول شده ولی ثبت نشده", "1404"])
def test_a_step_that_was_taken_is_never_read_as_empty(typed):
    assert refusal(as_step, typed).code == "bad_date"


@pytest.mark.parametrize("typed", ["صورتجلسه شماره 12 مورخ 1404/09/04", "ش 12 ت 1404/09/04"])
def test_a_letter_has_other_labels_too(typed):
    assert (jalali(as_step(typed).day), as_step(typed).letter_no) == ("1404/09/04", "12")
