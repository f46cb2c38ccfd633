"""An invented sector's two spreadsheets, as its own secretariat would keep them."""

import io
import random
from datetime import timedelta

from openpyxl import Workbook
from openpyxl.styles import Font

from calendars import PROVINCES, from_jalali, jalali, to_jalali
from calendars.words import MONTHS
from language import persian_digits

TRADES = {
    "آب منطقه‌ای نمونه": "مادر تخصصی آب نمونه",
    "آب و فاضلاب نمونه": "مادر تخصصی آبفا نمونه",
    "برق منطقه‌ای نمونه": "مادر تخصصی برق نمونه",
    "توزیع برق نمونه": "مادر تخصصی برق نمونه",
    "نیروگاه نمونه": "مادر تخصصی نیروگاه نمونه",
}
PLACES = [province.fa for province in PROVINCES.values()][:30]
COMPANIES = [
    (f"{trade} {place}", parent, place) for trade, parent in TRADES.items() for place in PLACES
]
ROWS_OF_YEAR = {1402: 650, 1403: 700, 1404: 650}
NICKNAME, NICKNAMED = "آبفا نمونه یزد", "آب و فاضلاب نمونه یزد"
_HAZARDS = ("سیلاب", "زلزله", "آتش‌سوزی", "قطع خط", "حمله سایبری", "آلودگی آب", "یخبندان")


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def directory():
    """150 companies under 4 parents, and 450 people, in no order. Each clerk has an address."""
    rows = [[parent, "", "تهران"] for parent in dict.fromkeys(TRADES.values())]
    rows.append(["وزارت نیرو", "", "", "کارشناس نمونه وزارت", "", "کارشناس"])
    for number, company in enumerate(COMPANIES):
        rows.append(
            [*company, f"کارشناس نمونه {number}", f"c{number}@example.org", "کارشناس دبیرخانه"]
        )
        rows.append([*company, f"مدیر نمونه {number}", "", "تصویب کننده"])
        rows.append([*company, f"ارزیاب نمونه {number}", "", "ارزیاب، بیننده"])
    rows.pop()
    random.Random(1).shuffle(rows)
    book = Workbook()
    book.active.append(["نام شرکت", "شرکت مادر", "استان", "نام و نام خانوادگی", "ایمیل", "نقش"])
    for row in rows:
        book.active.append(row)
    return saved(book)


def register(today):
    """A cover, and a sheet for each year: 2,000 live rows, with row numbers that restart."""
    book, chance = Workbook(), random.Random(2)
    book.active.title = "راهنما"
    book.active.append(["همه داده‌های این دفتر ساختگی است."])
    for year, count in ROWS_OF_YEAR.items():
        sheet = book.create_sheet(persian_digits(str(year)))
        _write_headings(sheet, year)
        for number in range(1, count + 1):
            sheet.append([number, *_exercise(chance, year, number, today)])
        sheet.append([count + 1, *_exercise(chance, year, count + 1, today)])
        for cell in sheet[sheet.max_row]:
            cell.font = Font(strike=True)
        sheet.append(["جمع", count])
        sheet.append(["تهیه‌کننده: دبیرخانه نمونه"])
    return saved(book)


def _write_headings(sheet, year):
    sheet.append([f"گزارش مانورهای سال {year}"])
    plan = ["ردیف", "نام شرکت", "موضوع مانور", "نوع و سطح", "تاریخ مانور", "تصویب کمیته"]
    sheet.append(
        [*plan, "مادر تخصصی", None, "تاریخ دریافت", "تایید وزارت", "تاریخ انجام", "توضیحات"]
    )
    sheet.append([*[None] * 6, "وصول", "تایید"])
    for span in ("A1:L1", "G2:H2", *(f"{letter}2:{letter}3" for letter in "ABCDEFIJKL")):
        sheet.merge_cells(span)


def _exercise(chance, year, number, today):
    """One in ten reaches the parent late. Before this year, most rows stop at the receipt."""
    name = COMPANIES[number % len(COMPANIES)][0]
    spellings = [name, f"شرکت {name}", name.replace("ی", "ي").replace("\u200c", " ")]
    company = NICKNAME if name == NICKNAMED else chance.choice(spellings)
    day = from_jalali(year, 3, 1) + timedelta(days=number * 7 % 277)
    is_tabletop, is_late = number % 3 > 0, number % 10 == 0
    kind = chance.choice(
        ["دور میزی سطح ۳", "رومیزی - 3"] if is_tabletop else ["عملیاتی (سطح سه)", "میدانی سطح 3"]
    )
    before = [
        70,
        3 if is_late else 60,
        *([None, None] if is_tabletop else [2, 1] if is_late else [55, 50]),
        None,
        0,
    ]
    if year < 1404 and number % 4:
        before[2:] = [None] * 4
    steps = [None if days is None else day - timedelta(days=days) for days in before]
    cells = [
        _step(chance, step) if step and step <= today else chance.choice([None, "-", "انجام نشده"])
        for step in steps
    ]
    if steps[-1] is None:  # «انجام نشده» would say that it was never held
        cells[-1] = None
    title = f"{chance.choice(_HAZARDS)} {persian_digits(str(number))}"
    return [company, title, kind, _day(chance, day), *cells, chance.choice([None, "پیگیری شود"])]


def _step(chance, day):
    if chance.random() < 0.2:
        return f"{chance.randrange(100, 9999)}/ص مورخ {jalali(day)}"
    return _day(chance, day)


def _day(chance, day):
    year, month, number = to_jalali(day)
    return chance.choice(
        [
            day,
            jalali(day),
            persian_digits(f"{year}/{month}/{number}"),
            f"{number} {MONTHS[month - 1].fa} {year}",
            int(jalali(day).replace("/", "")),
        ]
    )
