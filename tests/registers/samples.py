import csv
import io

from openpyxl import Workbook

from calendars import read_date
from registers import Check, read_register
from tests.workflow.file import ENERGY, PLAIN

HEADINGS = [
    *("شماره پرونده", "شرکت", "عنوان مانور", "نوع مانور", "سطح مانور", "تاریخ اجرا"),
    *("تاریخ مصوبه کمیته", "تاریخ وصول مادر تخصصی", "تاریخ مصوبه مادر تخصصی"),
    *("تاریخ وصول وزارت", "تاریخ مصوبه وزارت", "تاریخ برگزاری", "تاریخ مختومه شدن"),
]
NORTH, SOUTH = "آب منطقه‌ای شمال", "آب منطقه‌ای جنوب"


def row(reference, company, type, level, *days, title="سیل, یک"):
    """Days are in 1404, in the order of the headings."""
    dates = [day and f"1404/{day}" for day in days]
    return [reference, company, title, type, level, *dates, *[""] * (8 - len(dates))]


ROWS = [
    row("04-101", NORTH, "عملیاتی", "3", "09/25", "08/28", "09/04", "09/08", "09/11", "", "09/25"),
    row("04-102", SOUTH, "دورمیزی", "1", "09/25", "09/05", "09/15"),
    row("04-103", SOUTH, "عملیاتی", "2", "10/20", "09/01", "09/09"),
]


def text(rows=ROWS, headings=HEADINGS, delimiter=","):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter).writerows([headings, *rows])
    return file.getvalue()


def workbook(*sheets, names=(), style=None):
    """`style` is given the first sheet, to merge, hide or strike out its cells."""
    book, file = Workbook(), io.BytesIO()
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet() if index else book.active
        sheet.title = names[index] if names else sheet.title
        for cells in rows:
            sheet.append(cells)
    if style:
        style(book.active)
    book.save(file)
    return file.getvalue()


def read(data, mapping=None, company=None):
    data = data.encode() if isinstance(data, str) else data
    return read_register(data, ENERGY, mapping or {}, company)


def meaning(data, **options):
    register = read(data, **options)
    assert register.faults == []
    return [(entry.company, entry.plan, entry.paper) for entry in register.entries]


def codes(remarks):
    return [(remark.row, remark.code) for remark in remarks]


def check(data, today="1404/09/30"):
    return Check(read(data), ENERGY, PLAIN, read_date(today))
