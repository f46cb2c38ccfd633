import io
import zipfile
from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from calendars import jalali, read_date
from language import Refusal, persian_digits
from registers import cells, days
from tests.registers.samples import HEADINGS, ROWS, check, meaning, read, row, text, workbook
from tests.workflow.file import ENERGY, refusal
from workflow import Window

ENGLISH = [
    "Reference",
    "Company",
    "Title",
    "Type",
    "Level",
    "Exercise Date",
    "committee approved",
    "parent received",
    "parent approved",
    "ministry received",
    "ministry approved",
    "held_on",
    "closed on",
]


def as_cells(row):
    return [
        datetime.fromisoformat(str(read_date(c)))
        if "/" in c
        else int(c)
        if c.isdecimal()
        else c or None
        for c in row
    ]


SAVED = {
    "mark": text().encode("utf-8-sig"),
    "utf-16": text(delimiter="\t").encode("utf-16"),
    "utf-16 with no mark": text().encode("utf-16-be"),
    "windows-1256": text(delimiter=";").replace("ی", "ي").encode("windows-1256"),
    "old Mac lines": text().replace("\r\n", "\r"),
    "a title and empty rows": "دفتر مانورها, سال ۱۴۰۴\n\n;;\n"
    + text([[], *ROWS, [""] * 13], delimiter=";"),
    "sep": "sep=|\n" + text(delimiter="|"),
    "reordered, with extras": text([["x", *r[::-1]] for r in ROWS], ["ردیف", *HEADINGS[::-1]]),
    "English headings": text(headings=ENGLISH),
    "Persian digits": persian_digits(text()),
    "dashes and spaces": text([[f"\u200f{cell}\xa0" if cell else "—" for cell in r] for r in ROWS]),
    "headings again, and a total": text([ROWS[0], HEADINGS, *ROWS[1:], ["جمع", "3"]]),
    "a title for each year": text([["سال ۱۴۰۴"], *ROWS, ["", "", "مانورهاي سال 1405:"]]),
    "xlsx": workbook([HEADINGS, *ROWS]),
    "xlsx with real cells": workbook([["یادداشت"]], [["دفتر"], [], HEADINGS, *map(as_cells, ROWS)]),
    "a sheet for each part": workbook([HEADINGS, ROWS[0]], [HEADINGS, *ROWS[1:]]),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_register_means_the_same_however_it_was_saved(how):
    assert meaning(SAVED[how]) == meaning(text())


@pytest.mark.parametrize(
    "typed", [2, 2.0, "۲", "٢", "دو", "سطح دو", "سطح‌۲", "Level 2", "دوم", "2.0"]
)
def test_a_level_in_any_spelling(typed):
    assert cells.as_term(typed, ENERGY, "level") == 2


@pytest.mark.parametrize("typed", ["دور میزی", "دورمیزی (ستادی)", "مانور ستادي", "Table-top"])
def test_a_type_in_any_spelling(typed):
    assert cells.as_term(typed, ENERGY, "type") == "tabletop"


@pytest.mark.parametrize("typed", ["4", "-2", "1/2", "2.5", "یک یا دو"])
def test_a_level_is_never_guessed(typed):
    assert refusal(cells.as_term, typed, ENERGY, "level").code == "unknown_value"


@pytest.mark.parametrize("between", ["، ", ";", " و ", " یا ", "\n", " "])
def test_several_dates_in_one_cell(between):
    dates, _ = days.as_proposal(f"1404/09/29{between}۱۴۰۴/۹/۲۵")
    assert list(map(jalali, dates)) == ["1404/09/25", "1404/09/29"]


@pytest.mark.parametrize(
    "typed",
    ["از ۲۰ آذر ۱۴۰۴ تا ۲۵ آذر ۱۴۰۴", "1404/09/20-1404/09/25", "2025-12-11 - 2025-12-16"],
)
def test_a_window_in_one_cell(typed):
    assert days.as_proposal(typed) == ((), Window(date(2025, 12, 11), date(2025, 12, 16)))


def test_every_fault_is_given_at_once_by_row_and_column():
    rows = [
        row("1", "x", "رزمایش", "9", "07/31"),
        row("2", "", "عملیاتی", "3", "09/25"),
        row("3", "x", "عملیاتی", "3", "09/25", "09/05", "09/01"),
        row("3", "x", "عملیاتی", "3", "09/25"),
    ]
    assert [(fault.row, fault.column) for fault in check(text(rows)).faults] == [
        *((2, "نوع مانور"), (2, "سطح مانور"), (2, "تاریخ اجرا")),
        *((3, "شرکت"), (4, "تاریخ وصول مادر تخصصی"), (5, "شماره پرونده")),
    ]


@pytest.mark.parametrize(
    ("cell", "advice"),
    [
        (date(1904, 9, 25), "Format the column as text"),
        ("1304/09/25", "makes no sense"),
        (46007, "as a date"),
    ],
)
def test_a_date_that_makes_no_sense_says_what_to_do(cell, advice):
    assert advice in str(refusal(days.as_day, cell))


@pytest.mark.parametrize("begun", [["1405"], ["", "", "سیل سال ۱۴۰۵"], ["", "سال ۱۴۰۵", "سیل"]])
def test_a_row_half_entered_is_not_taken_for_a_title(begun):
    assert {(f.row, f.code) for f in read(text([begun, *ROWS])).faults} == {(2, "missing_field")}


def test_an_unknown_heading_is_reported_and_can_be_mapped():
    data = text(headings=["کد", *HEADINGS[1:]])
    assert (read(data).unknown_headings, read(data).faults[0].code) == (["کد"], "missing_column")
    assert read(data, {"کد": "reference"}).entries[0].plan.reference == "04-101"


def repacked(change):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(SAVED["xlsx"])) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return file.getvalue()


def test_a_workbook_that_declares_too_few_rows_loses_none():
    assert len(meaning(repacked(lambda xml: xml.replace(b"A1:M4", b"A1:M2")))) == 3


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (lambda: b"", "empty_file"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "old_workbook"),
        (lambda: SAVED["xlsx"][:-200], "bad_file"),
        (lambda: text() + '"never closed\n1,2', "bad_file"),
        (lambda: text().encode() + "شرکت".encode("windows-1256"), "bad_encoding"),
        (lambda: text() + "x\n" * 100_200, "too_many_rows"),
        (lambda: repacked(lambda _: b"<row><v>1</v></row>" * 100_200), "too_many_rows"),
        (lambda: repacked(lambda _: bytes(251 * 2**20)), "file_too_large"),
        (lambda: repacked(lambda xml: b'<!DOCTYPE x [<!ENTITY a "b">]>' + xml), "bad_file"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(make, code):
    assert refusal(read, make()).code == code


@given(
    st.text(st.sampled_from("سیل ab,;\"'|=\t"), min_size=1).map(
        lambda t: f"ت{' '.join(t.split())}ت"
    ),
    st.dates(date(2000, 1, 1), date(2060, 1, 1)),
    st.sampled_from([jalali, str, lambda day: persian_digits(jalali(day))]),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le"]),
)
def test_any_title_and_day_are_read_rightly(title, day, spell, delimiter, encoding):
    data = text([["1", "x", title, "ستادی", "3", spell(day)]], delimiter=delimiter)
    [(_, plan, _)] = meaning(data.encode(encoding))
    assert (plan.title, plan.dates) == (title, (day,))


@given(
    st.sampled_from(sorted(SAVED)), st.integers(0, 10**6), st.integers(0, 9), st.binary(max_size=9)
)
def test_a_damaged_file_is_read_or_refused_with_a_cause(how, at, cut, noise):
    data = SAVED[how].encode() if isinstance(SAVED[how], str) else SAVED[how]
    at %= len(data)
    try:
        checked = check(data[:at] + noise + data[at + cut :])
        said = [*checked.verdicts(), *(fault.text.text("fa") for fault in checked.faults)]
    except Refusal as cause:
        said = [cause.message.text("fa")]
    assert said


def test_a_cell_merged_down_counts_in_each_row():
    book, file = load_workbook(io.BytesIO(workbook([HEADINGS, *ROWS]))), io.BytesIO()
    book.active.merge_cells("B3:B4")
    book.active.merge_cells("F2:F3")
    book.save(file)
    assert meaning(file.getvalue()) == meaning(text())


def test_a_formula_with_no_saved_value_is_not_taken_for_an_empty_cell():
    faults = read(workbook([HEADINGS, [*ROWS[1][:7], "=G2"]])).faults
    assert [(fault.row, fault.column, fault.code) for fault in faults] == [
        (2, HEADINGS[7], "bad_date")
    ]


def test_a_sheet_that_goes_on_without_headings_is_not_passed_over():
    faults = read(workbook([HEADINGS, ROWS[0]], ROWS[1:])).faults
    assert [(fault.sheet, fault.code) for fault in faults] == [("Sheet1", "missing_column")]


def test_days_may_share_their_month_and_year():
    both = read_date("1404/10/20"), read_date("1404/10/25")
    assert days.as_proposal("۲۰ تا ۲۵ دی ۱۴۰۴") == ((), Window(*both))
    assert days.as_proposal("20 و 25 دی 1404") == (both, None)
