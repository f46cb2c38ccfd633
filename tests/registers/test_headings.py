"""A secretariat's own headings, and the tables and sheets that they stand in."""

import pytest
from openpyxl.styles import Font

from registers.headings import guess_column
from tests.registers.samples import (
    HEADINGS,
    NORTH,
    ROWS,
    SOUTH,
    check,
    codes,
    meaning,
    read,
    row,
    text,
    workbook,
)
from tests.workflow.file import ENERGY, refusal

OWN = [
    *("کد مانور", "شرکت مجری", "موضوع رزمایش", "نوع (دورمیزی/عملیاتی)", "سطح", "تاریخ مانور"),
    *("تاریخ جلسه کمیته", "دریافت در مدیریت منابع آب", "تاییدیه مدیریت منابع آب ایران"),
    *("تاریخ ورود به وزارت نیرو", "شماره و تاریخ مصوبه وزارت", "تاریخ انجام مانور", "تاریخ اختتام"),
]
PLAIN = meaning(text())


def without(index, rows):
    return [[cell for at, cell in enumerate(cells) if at != index] for cells in rows]


def test_a_secretariats_own_headings_mean_the_same():
    assert meaning(text(headings=OWN)) == PLAIN


@pytest.mark.parametrize(
    "heading",
    [
        *("تاریخ وصول", "تاریخ تصویب", "مادر تخصصی", "تاریخ ارسال به وزارت"),
        *("تاریخ دریافت از توانیر", "تاریخ نامه توانیر"),
    ],
)
def test_a_heading_that_could_be_two_things_is_not_guessed(heading):
    guess = guess_column(ENERGY, heading)
    assert (bool(guess.keys), guess.is_sure) == (True, False)


@pytest.mark.parametrize("heading", ["مهلت وصول وزارت", "توضیحات", "نام تاییدکننده توانیر"])
def test_a_heading_with_an_unknown_word_is_not_read(heading):
    assert guess_column(ENERGY, heading).keys == ()


def test_a_doubtful_heading_is_asked_about_until_it_is_answered():
    data = text(headings=[*OWN[:7], "تاریخ وصول", *OWN[8:]])
    [question] = read(data).faults
    assert (question.code, question.column, question.position) == (
        "ambiguous_column",
        "تاریخ وصول",
        7,
    )
    assert "parent received" in question.message.text("en")
    assert meaning(data, mapping={"تاريخ وصول": "parent received"}) == PLAIN
    assert "parent_received" not in meaning(data, mapping={"تاریخ وصول": ""})[0][2]


def test_beside_mohlats_own_headings_a_doubtful_one_only_gets_a_note():
    register = read(text(headings=[*HEADINGS[:7], "تاریخ وصول", *HEADINGS[8:]]))
    assert (register.faults, codes(register.notes)) == ([], [(1, "ambiguous_column")])


def test_a_dispatch_is_not_asked_about_where_the_receipt_has_its_column():
    register = read(text([[*r, r[6]] for r in ROWS], [*OWN, "تاریخ ارسال به توانیر"]))
    assert (register.faults, register.unknown_headings) == ([], ["تاریخ ارسال به توانیر"])


def test_two_columns_with_one_heading_are_told_apart_by_their_letters():
    data = text(headings=[*OWN[:7], "تاریخ وصول", OWN[8], "تاریخ وصول", *OWN[10:]])
    assert [fault.column for fault in read(data).faults] == ["تاریخ وصول (H)", "تاریخ وصول (J)"]
    answers = {"تاریخ وصول (H)": "parent_received", "تاریخ وصول (J)": "ministry_received"}
    assert meaning(data, mapping=answers) == PLAIN


def test_an_only_date_of_holding_is_the_exercise_date():
    [(_, plan, paper)] = meaning(text([ROWS[2][:6]], [*HEADINGS[:5], "تاریخ برگزاری"]))
    assert (plan, paper) == (PLAIN[2][1], {})


def test_a_column_with_no_heading_is_named_and_can_be_read():
    data = text(headings=[*HEADINGS[:8], "", *HEADINGS[9:]])
    [note] = read(data).notes
    assert (note.code, note.column) == ("unread_column", "I")
    assert meaning(data, mapping={"I": "parent_approved"}) == PLAIN


def test_cells_beyond_the_headings_or_the_last_column_are_named():
    register = read(workbook([HEADINGS, [*ROWS[0], None, "یادداشت", *[None] * 190, "دور"]]))
    assert [(note.row, note.column) for note in register.notes] == [(0, None), (1, "O")]


UPPER = [*HEADINGS[:6], "کمیته", "شرکت مادر تخصصی", "", "وزارت نیرو", "", *HEADINGS[11:]]
LOWER = [*[""] * 6, "تصویب", "وصول", "تصویب", "وصول", "تصویب", "", ""]


def merge_headings(sheet):
    for span in ("H1:I1", "J1:K1", *(f"{c}1:{c}2" for c in "ABCDEFLM")):
        sheet.merge_cells(span)


@pytest.mark.parametrize(
    "data",
    [
        text([LOWER, *ROWS], UPPER),
        workbook([UPPER, LOWER, *ROWS], style=merge_headings),
        text([[*HEADINGS[:6], *LOWER[6:11], *HEADINGS[11:]], *ROWS], [*[""] * 6, *UPPER[6:11]]),
        text([[*[""] * 6, *HEADINGS[6:]], *ROWS], [*HEADINGS[:6], "مراحل"]),
        text([LOWER, ROWS[0], UPPER, LOWER, *ROWS[1:]], UPPER),
    ],
    ids=["csv", "merged", "groups above", "a title over the steps", "on every page"],
)
def test_headings_in_two_rows_mean_the_same(data):
    assert meaning(data) == PLAIN


def test_a_letters_number_may_have_its_own_column():
    upper, lower = [*HEADINGS[:7], "وصول در توانیر", ""], [*[""] * 7, "شماره", "تاریخ"]
    [entry] = read(text([lower, [*ROWS[1][:7], "۷۰۳", ROWS[1][7]]], upper)).entries
    assert (entry.paper, entry.letters) == (PLAIN[1][2], {"parent_received": "703"})


@pytest.mark.parametrize("heading", ["نوع و سطح مانور", "نوع مانور"])
@pytest.mark.parametrize("pattern", ["{} سطح {}", "{} (سطح {})", "سطح {1} - {0}", "{}/{}"])
def test_type_and_level_may_share_a_column(heading, pattern):
    rows = [[*r[:3], pattern.format(r[3], r[4]), *r[5:]] for r in ROWS]
    assert meaning(text(rows, [*HEADINGS[:3], heading, *HEADINGS[5:]])) == PLAIN


@pytest.mark.parametrize(
    ("type", "level", "faults"),
    [
        ("میدانی سطح سه", "3", []),
        ("رومیزی سطح ۳", "", []),
        ("عملیاتی سطح ۲", "3", [(2, "conflict")]),
        ("عملیاتی", "", [(2, "missing_field")]),
        ("عملیاتی سطح ۲ و ۳", "", [(2, "missing_field"), (2, "unknown_value")]),
    ],
)
def test_a_level_in_the_types_cell_must_agree(type, level, faults):
    assert codes(read(text([row("1", NORTH, type, level, "09/25")])).faults) == faults


def test_each_sheet_and_table_has_its_own_headings():
    assert (
        meaning(workbook([HEADINGS, ROWS[0]], [OWN[::-1], *(r[::-1] for r in ROWS[1:])])) == PLAIN
    )
    assert meaning(text([ROWS[0], OWN[::-1], *(r[::-1] for r in ROWS[1:])])) == PLAIN


def test_a_sheet_of_exercises_under_unknown_headings_is_asked_about():
    strange = [f"ستون {letter}" for letter in "ابپتثج"]
    data = workbook([HEADINGS, ROWS[0]], [strange, ROWS[1][:6]], names=["الف", "ب"])
    assert {(f.sheet, f.code) for f in read(data).faults} == {("ب", "missing_column")}
    assert len(meaning(data, mapping=dict(zip(strange, HEADINGS, strict=False)))) == 2


def test_a_cover_a_summary_and_a_hidden_sheet_are_each_named():
    def hide(sheet):
        sheet.parent["پارسال"].sheet_state = "hidden"

    summary = [["شرکت", "نوع", "سطح", "تعداد"], [NORTH, "عملیاتی", 3, 1]]
    sheets = [["راهنمای تکمیل"]], [HEADINGS, *ROWS], summary, [HEADINGS, ROWS[0]], []
    data = workbook(*sheets, names=["جلد", "دفتر", "آمار", "پارسال", "خالی"], style=hide)
    assert meaning(data) == PLAIN
    assert {note.sheet: note.code for note in read(data).notes} == {
        "جلد": "skipped_sheet",
        "آمار": "skipped_sheet",
        "پارسال": "hidden_sheet",
    }


def test_every_row_that_is_no_exercise_is_named():
    asides = [["شرکت‌های آب منطقه‌ای"], ["جمع کل", "3"], ["امضای دبیر", "", "", "", "", "1404/09/30"]]
    data = "دفتر مانورها\n" + text([asides[0], *ROWS, *asides[1:]])
    assert meaning(data) == PLAIN
    assert codes(read(data).notes) == [(1, "title_row"), *((n, "skipped_row") for n in (3, 7, 8))]


def companies(data, **options):
    return [company for company, *_ in meaning(data, **options)]


NAMELESS = without(1, [HEADINGS, *ROWS])


@pytest.mark.parametrize(
    "data",
    [
        workbook(NAMELESS[:2], [NAMELESS[0], *NAMELESS[2:]], names=[NORTH, SOUTH]),
        workbook(
            [[f"گزارش مانورهای {NORTH} در سال ۱۴۰۴"], *NAMELESS[:2]],
            [[f"نام شرکت: {SOUTH}"], NAMELESS[0], *NAMELESS[2:]],
        ),
        text([[NORTH], NAMELESS[1], [SOUTH], ["سال ۱۴۰۴"], *NAMELESS[2:]], NAMELESS[0]),
    ],
    ids=["the sheet's name", "a title", "a band"],
)
def test_the_company_may_be_named_outside_its_rows(data):
    assert companies(data) == [NORTH, SOUTH, SOUTH]


def test_where_nothing_names_the_company_it_is_asked_for():
    data = workbook([["مانورهای سال ۱۴۰۴"], *NAMELESS], names=["Sheet1"])
    assert [(fault.code, fault.column) for fault in read(data).faults] == [
        ("missing_column", "شرکت")
    ]
    assert companies(data, company=NORTH) == [NORTH] * 3


def test_a_given_company_does_not_take_the_sheets_that_name_their_own():
    data = workbook(NAMELESS[:2], [NAMELESS[0], *NAMELESS[2:]], names=["1404", SOUTH])
    assert companies(data, company=NORTH) == [NORTH, SOUTH, SOUTH]


@pytest.mark.parametrize("mark", ['"', "//", "〃", "ایضاً", "همان"])
def test_a_ditto_mark_is_the_cell_above(mark):
    assert meaning(text([*ROWS[:2], [ROWS[2][0], mark, mark, *ROWS[2][3:]]])) == PLAIN


def test_two_slashes_under_a_date_are_asked_about_and_under_none_are_empty():
    second = [*ROWS[1][:8], "//", "", "//"]
    assert [(f.row, f.column) for f in read(text([ROWS[0], second])).faults] == [(3, HEADINGS[8])]


def numbered(*sheets):
    data = workbook(*([["ردیف", *HEADINGS[1:]], *rows] for rows in sheets))
    return read(data)


def test_row_numbers_serve_as_references_and_get_their_year_when_they_restart():
    last_year = [1, NORTH, "زلزله", "ستادی", "3", "1403/09/25"]
    first, again = [1, *ROWS[0][1:]], [1, NORTH, "آتش", *ROWS[0][3:]]

    def references(*sheets):
        return [entry.plan.reference for entry in numbered(*sheets).entries]

    assert references([first, [2], [3, *ROWS[1][1:]]]) == ["1", "3"]
    assert references([last_year], [first], [again]) == ["1403/1", "1404/1", "1404/1-2"]
    assert codes(numbered([first], [first]).faults) == [(2, "repeated_row")]


@pytest.mark.parametrize(
    ("status", "index", "is_noted"),
    [
        ("برگزار شد", 0, False),
        ("برگزار شد", 2, True),
        ("لغو گردید", 0, True),
        ("برگزار نشد", 2, True),
        ("به تعویق افتاد", 2, True),
        ("برگزار نشده", 2, False),
        ("در دست بررسی", 2, False),
        ("برگزار خواهد شد", 2, False),
    ],
)
def test_a_status_that_the_dates_do_not_bear_out_is_noted(status, index, is_noted):
    notes = check(text([[*ROWS[index], status]], [*HEADINGS, "آخرین وضعیت"])).notes
    assert codes(notes) == [(2, "status_disagrees")] * is_noted


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda good: good.encode("windows-1252", "replace"), "question marks"),
        (lambda good: good.encode("windows-1256", "replace"), "question marks"),
        (lambda good: good.encode().decode("latin-1").encode(), "garbled"),
        (lambda good: good.encode().decode("windows-1256").encode(), "garbled"),
        (
            lambda good: good.replace("ی", "ي").encode("cp1256").decode("latin-1").encode(),
            "garbled",
        ),
    ],
)
def test_a_file_spoilt_by_an_encoding_says_so(spoil, cause):
    refused = refusal(read, spoil(text()))
    assert (refused.code, cause in str(refused)) == ("bad_encoding", True)


def test_so_does_a_name_under_english_headings():
    data = text(
        [["1", "???? ???", "x", "tabletop", "3", "1404/09/25"]],
        ["reference", "company", "title", "type", "level", "exercise date"],
    )
    assert codes(read(data).faults) == [(2, "bad_encoding")]


NO_COMPANY = without(1, [HEADINGS, *ROWS])


@pytest.mark.parametrize(
    ("titles", "names", "option", "means"),
    [
        ([["شرکت مدیریت منابع آب"]] * 2, [NORTH, SOUTH], None, [NORTH, SOUTH]),
        ([["شرکت مادر برق", name] for name in (NORTH, SOUTH)], ["1", "2"], None, [NORTH, SOUTH]),
        (
            [["توزیع برق - یزد"], ["توزیع برق (فارس)"]],
            ["1", "2"],
            None,
            ["توزیع برق یزد", "توزیع برق فارس"],
        ),
        ([["مانورهای صنعت آب و برق"]] * 2, ["1403", "1404"], NORTH, [NORTH, NORTH]),
    ],
)
def test_a_letterhead_is_not_taken_for_the_company(titles, names, option, means):
    sheets = [
        [*([line] for line in lines), NO_COMPANY[0], cells]
        for lines, cells in zip(titles, NO_COMPANY[1:], strict=False)
    ]
    assert companies(workbook(*sheets, names=names), company=option) == means


@pytest.mark.parametrize(
    ("line", "below"),
    [
        (["سه ماهه دوم"], NORTH),
        (["~~~~"], NORTH),
        (["* به دلیل قطع برق دیر رسید"], NORTH),
        ([SOUTH], SOUTH),
        (["نام شرکت:", SOUTH], SOUTH),
    ],
)
def test_only_a_band_with_a_name_changes_the_company(line, below):
    headings, first, second, _ = NO_COMPANY
    assert companies(text([[NORTH], first, line, second], headings)) == [NORTH, below]


@pytest.mark.parametrize(
    ("heading", "keys", "is_sure"),
    [
        ("تاریخ برگزاری (شمسی)", ("held_on",), True),
        ("تاریخ برگزاری (پیشنهادی)", ("exercise_date",), True),
        ("تاریخ اجرا (واقعی)", ("held_on",), True),
        ("تاریخ برگزاری (کمیته)", ("held_on", "committee_approved"), False),
        ("تاریخ وصول مادر تخصصی (مهلت)", ("parent_received",), False),
    ],
)
def test_a_word_in_brackets_may_change_what_a_heading_means(heading, keys, is_sure):
    assert guess_column(ENERGY, heading)[:2] == (keys, is_sure)


def test_a_committees_meeting_is_not_taken_for_the_holding():
    upper = [*OWN[:6], "جلسه کمیته", "مادر تخصصی"]
    lower = [*[""] * 6, "تاریخ برگزاری", "تاریخ وصول"]
    register = read(text([lower, ROWS[0][:8]], upper))
    assert (register.entries, codes(register.faults)) == ([], [(1, "ambiguous_column")])


def test_a_ditto_mark_is_the_cell_above_though_that_is_struck_out():
    def strike(sheet):
        for cell in sheet[3][:4]:
            cell.font = Font(strike=True)

    rows = [ROWS[0], [*ROWS[1][:2], *ROWS[0][2:]], ["3", '"', *ROWS[2][2:]]]
    assert companies(workbook([HEADINGS, *rows], style=strike)) == [NORTH, SOUTH]
    assert codes(read(text(rows[2:])).faults) == [(2, "bad_value")]


def test_a_reference_is_repeated_with_or_without_the_word_company():
    again = [ROWS[0][0], f"شرکت {NORTH}", *ROWS[1][2:]]
    assert codes(read(text([ROWS[0], again])).faults) == [(3, "repeated_row")]


@pytest.mark.parametrize("typed", [("تمرین عملیاتی", "3.0E+00"), ("عملیاتی-میدانی", "3 (داخلی)")])
def test_a_type_or_level_may_have_a_gloss(typed):
    assert meaning(text([[*ROWS[0][:3], *typed, *ROWS[0][5:]]])) == PLAIN[:1]
