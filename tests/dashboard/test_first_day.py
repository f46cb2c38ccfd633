"""From an empty store to a true desk and report, through the pages alone."""

from contextlib import closing

import pytest
from playwright.sync_api import expect

from calendars import read_date
from secretariat import Store, create_store
from secretariat.maintenance import ADMIN, verify
from secretariat.overviews import ExerciseFilter, exercise_ids, yearly_report
from tests import first_day
from tests.sector import PASSWORD

CLICKS = 21
"""The manual gives this figure. Choosing a file or an option counts as one."""


@pytest.fixture
def empty(app, api, server, clock, tmp_path):
    """The application serves a store that `mohlat init` has just made. Gives its password too."""
    with closing(Store(tmp_path / "new", server and server.new_database(), clock=clock)) as store:
        password = create_store(store).password
        app.api.state.store = app.dashboard.state.store = store
        yield store, password


class Person:
    def __init__(self, page):
        self.page, self.clicks = page, 0
        page.set_default_timeout(120_000)

    def click(self, role, name):
        self.clicks += 1
        with self.page.expect_navigation():
            self.page.get_by_role(role, name=name, exact=True).click()

    def choose(self, label, option):
        self.clicks += 1
        self.page.get_by_label(label, exact=True).select_option(label=option)

    def preview(self, content):
        self.clicks += 1
        file = {"name": "فهرست.xlsx", "mimeType": "application/octet-stream", "buffer": content}
        self.page.get_by_label("فایل", exact=True).set_input_files(file)
        self.click("button", "پیش‌نمایش")

    def sees_tiles(self, *figures):
        expect(self.page.locator(".tile b")).to_have_text(list(figures))


def test_a_whole_sector_comes_from_two_spreadsheets(empty, page, clock):
    (store, password), person = empty, Person(page)
    page.goto("/")
    page.get_by_label("نام کاربری").fill("admin")
    page.get_by_label("گذرواژه").fill(password)
    person.click("button", "ورود")

    person.click("link", "بارگذاری سازمان‌ها و افراد")
    person.preview(first_day.directory())
    person.sees_tiles("۱۵۴", "۴۵۰", "۰", "۰")
    person.click("button", "ذخیره سازمان‌ها و افراد")

    person.click("link", "میز کار")
    person.click("link", "تعیین هفته کاری")
    page.locator("#decree").get_by_label("از", exact=True).fill("1404/09/01")
    person.clicks += 1
    with page.expect_navigation():
        page.locator("#decree").get_by_role("button", name="پیش‌نمایش تغییر مهلت‌ها").click()
    person.click("button", "تأیید")

    person.click("link", "میز کار")
    person.click("link", "دعوت از افراد برای تعیین گذرواژه")
    person.click("button", "تهیه برگه چاپی برای همه")
    expect(page.locator(".slip")).to_have_count(450)
    link = page.locator(".slip", has_text="کارشناس نمونه وزارت").locator(".secret").inner_text()

    page.context.clear_cookies()
    page.goto(link)
    for field in page.locator("[type=password]").all():
        field.fill(PASSWORD)
    person.click("button", "ذخیره و ورود")
    person.click("link", "ورود اطلاعات از اکسل")
    person.preview(first_day.register(read_date("1404/09/01")))
    person.choose("تاریخ دریافت", "تاریخ وصول وزارت")
    person.click("button", "پیش‌نمایش دوباره")
    person.choose(first_day.NICKNAME, first_day.NICKNAMED)
    person.click("button", "ثبت آن‌ها به‌عنوان سابقه")
    person.sees_tiles("۲۰۰۰", "۰", "۰", "۰")
    person.click("button", "ثبت نهایی")
    expect(page.get_by_role("status")).to_be_visible()
    assert person.clicks == CLICKS

    with store.read(ADMIN) as tx:
        assert verify(tx).faults == []
        reports = {year: yearly_report(tx, year) for year in first_day.ROWS_OF_YEAR}
        late = exercise_ids(tx, ExerciseFilter(flag="late"))
        assert exercise_ids(tx, ExerciseFilter(attention="overdue", year=1403)) == []
    assert len(reports[1404]) == 155
    assert {year: of[0].exercises.total() for year, of in reports.items()} == first_day.ROWS_OF_YEAR
    assert [(reports[year][0].held, reports[year][0].late) for year in (1402, 1403)] == [
        (650, 0),
        (700, 0),
    ]
    # The rows whose numbers end in 0 are late, once their receipt three days before has come.
    have_come = [n for n in range(10, 651, 10) if n * 7 % 277 - 3 <= 184]
    assert len(late) == len(have_come) > 30


def test_the_first_page_lists_what_is_still_to_do(api, visit):
    admin = visit("ministry-admin").open("/")
    links = [link["href"] for link in admin.page.select("#setup a")]
    assert links == ["/calendar?open=decree#decree", "/doctor", "/imports"]
    assert "ministry-clerk" in admin.open("/imports").text()
    assert visit("ministry-clerk").open("/").texts("#setup a") == ["Import a register"]
    for other in ("water-admin", "ministry-approver"):
        assert visit(other).open("/").page.select("#setup") == []
    api.draft()
    assert visit("ministry-clerk").open("/").page.select("#setup") == []
    assert admin.open("/").submit("hide-setup").page.select("#setup") == []
