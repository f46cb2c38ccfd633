"""What only a cell's looks tell is read alike from xlsx, xls, ods and a web page."""

import io
import zipfile
from email.message import EmailMessage
from html import escape
from pathlib import Path

import pytest
from openpyxl import load_workbook

from calendars import jalali
from formats import tables
from formats.child_process import Cap
from formats.number_formats import shown
from registers import with_faults_marked
from tests.formats.test_xlsx import packed, rows
from tests.registers.samples import HEADINGS, NORTH, ROWS, codes, meaning, read, row, text, workbook
from tests.registers.styled import styled_workbook
from tests.workflow.file import refusal

SAVED = Path(__file__).parent / "saved"
STYLED = {"xlsx": styled_workbook()} | {p.suffix[1:]: p.read_bytes() for p in SAVED.iterdir()}


def days(entry):
    return [jalali(day)[5:] for day in (*entry.plan.dates, *entry.paper.values())]


def assert_read_as_it_looks(register):
    assert {entry.plan.reference: days(entry) for entry in register.entries} == {
        "0011": ["09/25", "08/28", "09/04"],
        "1404.10": ["09/25", "08/28", "09/04"],
        "moved": ["11/20", "08/28"],
        "merged": ["09/25", "08/28", "08/28"],
        "below": ["09/26", "08/28", "09/04"],
    }
    assert codes(register.faults) == [(8, "bad_date")]
    assert codes(register.notes) == [
        *((0, "hidden_sheet"), (4, "struck_row")),
        *((5, "struck_cell"), (5, "struck_cell"), (6, "hidden_row")),
    ]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_is_read_as_it_looks(kind):
    assert_read_as_it_looks(read(STYLED[kind]))


def marked(data):
    register = read(data)
    return with_faults_marked(data, register.faults, HEADINGS, "en")


def marks(data):
    cells = (cell for line in load_workbook(io.BytesIO(data)).worksheets[0] for cell in line)
    return {c.coordinate: c.comment.text for c in cells if c.fill.fgColor.rgb.endswith("FFC7CE")}


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_comes_back_with_its_faults_marked_and_reads_as_before(kind):
    returned = marked(STYLED[kind])
    assert list(marks(returned)) == ["F8"]
    assert "only part of a date" in marks(returned)["F8"]
    assert_read_as_it_looks(read(returned))


def test_a_csv_file_comes_back_as_a_workbook_of_text():
    faulty = [row("=1+1", "", "رزمایش", "3", "09/25"), [*ROWS[0], "stray"]]
    returned = marked(text(faulty, delimiter=";").encode())
    assert list(marks(returned)) == ["B2", "D2", "A3"]
    assert load_workbook(io.BytesIO(returned)).active["A2"].data_type == "s"


def test_a_mended_cell_loses_its_mark_and_a_number_in_a_date_format_stays():
    def style(sheet):
        sheet["F2"].number_format = "yyyy/mm/dd"

    returned = marked(workbook([HEADINGS, ["1", NORTH, "سیل", "?", "?", 14040925]], style=style))
    book, mended = (
        load_workbook(
            io.BytesIO(marked(workbook([HEADINGS, ["1", NORTH, "سیل", "?", "?", "1404/09/25"]])))
        ),
        io.BytesIO(),
    )
    book.active["D2"] = "ستادی"
    book.save(mended)
    assert [fault.position for fault in read(returned).faults] == [3, 4]
    assert list(marks(marked(mended.getvalue()))) == ["E2"]


def table(lines, cell="<td>{}</td>", line="<tr>{}</tr>"):
    return "".join(
        line.format("".join(cell.format(escape(c) or "&nbsp;") for c in cs)) for cs in lines
    )


def single_file_page(page):
    mail = EmailMessage()
    mail["MIME-Version"] = "1.0"
    mail.set_content(page, subtype="html", cte="quoted-printable")
    return mail.as_bytes()


GRID = f"<table>{table([HEADINGS, *ROWS])}</table>"
PAGES = {
    "in a div": f"\ufeff\n<div>{GRID}</div>".encode(),
    "utf-16": GRID.encode("utf-16"),
    "windows-1256": GRID.replace("ی", "ي").encode("windows-1256"),
    "entities": GRID.encode("ascii", "xmlcharrefreplace"),
    "a style first": f"<style>td{{mso-number-format:'@'}}</style>{GRID}".encode(),
    "in a layout": f"<html><title>x</title><table><tr><td>{GRID}</td></tr></table>".encode(),
    "tags left open": f"<TABLE>{table([HEADINGS, *ROWS], '<TD><font>{}', '<TR>{}')}".encode(),
    "wrapped": f"<table>{table([HEADINGS, *ROWS], '<th> <p><b>{}</b></p> </th>')}".encode(),
    "a single file": single_file_page(GRID),
}


@pytest.mark.parametrize("how", PAGES)
def test_a_web_page_saved_as_xls_means_the_same(how):
    assert meaning(PAGES[how]) == meaning(text())


def test_a_web_page_has_its_struck_hidden_and_merged_cells():
    first, second, third = (table([cells]) for cells in ROWS)
    first = first.replace("1404/09/25", "<s>1404/09/20</s><br>1404/09/25", 1)
    second = second.replace(f"<td>{ROWS[1][1]}", f"<td rowspan=2>{ROWS[1][1]}")
    third = third.replace(f"<td>{ROWS[2][1]}</td>", "").replace(
        "<tr>", "<tr style='display: none'>"
    )
    gone = table([row("9", NORTH, "ستادی", "3", "09/25")], "<td class=xl65>{}</td>")
    page = f"<style>.xl65 {{text-decoration: line-through}}</style><table>{table([HEADINGS])}"
    page += f"{first}{second}{third}{gone}</table>"
    assert meaning(page) == meaning(text())
    assert codes(read(page).notes) == [(2, "struck_cell"), (4, "hidden_row"), (5, "struck_row")]


def ods(rows_xml, before=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("table", "text")
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"{before}<table:table {spaces}>{rows_xml}</table:table>")
    return file.getvalue()


def repeated(down, across, content="<text:p>x</text:p>"):
    cell = (
        f'<table:table-cell table:number-columns-repeated="{across}">{content}</table:table-cell>'
    )
    return f'<table:table-row table:number-rows-repeated="{down}">{cell}</table:table-row>'


def test_a_stray_cell_in_the_far_corner_of_an_ods_costs_nothing():
    [sheet] = tables.read_styled_sheets(
        ods(repeated(10**6, 16_000, "") + repeated(1, 16_000)), bool
    )
    assert ([(n, len(cells)) for n, cells in sheet.rows], sheet.is_cut_off) == (
        [(10**6 + 1, 200)],
        True,
    )


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (ods(repeated(10**9, 1)), "too_many_rows"),
        (ods(repeated(1, 1), before="<!DOCTYPE x>"), "bad_file"),
        (ods("<table:table-row>"), "bad_file"),
        (STYLED["xls"][:3000], "old_workbook"),
        (b"<html><frameset></frameset></html>", "old_workbook"),
        (b"<table>" + b"<tr><td>x" * 100_200, "too_many_rows"),
        (text().encode() + b"a\0b", "bad_file"),
    ],
    ids=["rows", "dtd", "cut ods", "cut xls", "no table", "long page", "nul"],
)
def test_what_is_unsound_or_past_a_limit_is_refused(data, code):
    assert refusal(read, data).code == code


def test_these_formats_are_read_under_a_cap(monkeypatch):
    monkeypatch.setattr(tables, "_CAP", Cap(seconds=30, megabytes=100))
    assert refusal(read, ods(repeated(100_000, 200))).code == "too_costly"


@pytest.mark.parametrize(
    ("id", "is_a_date"),
    [(26, False), (27, True), (36, True), (37, False), (50, True), (58, True), (59, False)],
)
def test_a_locales_built_in_date_format_is_a_date(id, is_a_date):
    source, file = (
        zipfile.ZipFile(io.BytesIO(packed('<row><c s="1"><v>46007</v></c></row>'))),
        io.BytesIO(),
    )
    with zipfile.ZipFile(file, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b'"14"', b'"%d"' % id))
    assert (rows(file.getvalue())["a"][1] != [46007]) == is_a_date


@pytest.mark.parametrize(
    ("number", "code", "seen"),
    [
        (7, "000", "007"),
        (1234, "000", None),
        (7, '"04-"000', "04-007"),
        (140407, "0000\\/00", "1404/07"),
        (1404.1, "0.00", "1404.10"),
        (1404.125, "0.00", None),
        (1234, "#,##0", None),
        (7, "General", None),
    ],
)
def test_a_number_is_shown_with_its_zeros_and_never_rounded(number, code, seen):
    assert shown(number, code) == seen


def test_a_web_page_gives_what_its_fields_show_and_not_its_keys_for_sorting():
    hidden = '<span style="display: none">9</span>'
    cells = [hidden + ROWS[0][0], *(f'<input value="{cell}">' for cell in ROWS[0][1:])]
    lines = ("".join(f"<td>{cell}" for cell in line) for line in (HEADINGS, cells))
    assert meaning("<table>" + "".join(f"<tr>{line}" for line in lines)) == meaning(text(ROWS[:1]))
