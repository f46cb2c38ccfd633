import pytest
from playwright.sync_api import expect

from tests.sector import PASSWORD


@pytest.fixture
def sign_in(page, api):
    known = set()

    def as_user(username):
        if username not in known:
            known.add(username)
            api.call("admin", "PATCH", f"/users/{username}", {"password": PASSWORD}, expect=200)
        page.context.clear_cookies()
        page.goto("/")
        page.get_by_label("نام کاربری").fill(username)
        page.get_by_label("گذرواژه").fill(PASSWORD)
        page.keyboard.press("Enter")
        expect(page.get_by_role("heading", level=1)).to_have_text("میز کار")

    return as_user


def record(page, state, fields=None, ticks=()):
    form = page.locator("#actions .next form")
    for label, value in (fields or {}).items():
        form.get_by_label(label).fill(value)
    for label in ticks:
        form.get_by_label(label).check()
    with page.expect_navigation():
        form.get_by_role("button", name="ثبت").click()
    expect(page.get_by_role("status")).to_be_visible()
    expect(page.locator("#state")).to_have_text(state)


def test_a_level_1_exercise_goes_from_draft_to_closed_through_the_pages(page, sign_in, clock):
    def from_the_desk(username, action):
        sign_in(username)
        page.get_by_role("link", name=action).click()

    sign_in("north-clerk")
    page.get_by_role("link", name="مانور جدید").click()
    page.get_by_label("عنوان مانور").fill("سیلاب بزرگ")
    page.get_by_label("نوع", exact=True).select_option(label="عملیاتی")
    page.get_by_label("سطح", exact=True).select_option(label="سطح یک")
    page.get_by_label("تاریخ", exact=True).fill("۲۰ دی ۱۴۰۴")
    page.get_by_role("button", name="ثبت مانور").click()
    expect(page.locator(".blocked")).to_contain_text("سطح دو")

    page.get_by_role("link", name="مانورهای پیشین").click()
    page.get_by_label("عنوان مانور").fill("زلزله")
    page.get_by_label("سطح").select_option(label="سطح دو")
    page.get_by_label("تاریخ برگزاری").fill("1403/7/15")
    page.get_by_role("button", name="افزودن").click()
    from_the_desk("north-clerk", "تکمیل پرونده")
    page.get_by_role("button", name="علامت زدن همه").click()
    page.get_by_label("تعداد فرم‌های حادثه").fill("۱۲")
    page.get_by_role("button", name="ثبت چک‌لیست").click()
    expect(page.get_by_role("status")).to_be_visible()
    scenario = {"name": "سناریو.pdf", "mimeType": "application/pdf", "buffer": b"the scenario"}
    page.get_by_label("فایل").set_input_files(scenario)
    page.get_by_role("button", name="پیوست", exact=True).click()
    record(page, "در دست بررسی کمیته شرکت")

    from_the_desk("north-approver", "تصویب در کمیته شرکت")
    signed = {"نام دبیر کمیته": "دبیر نمونه", "نام رئیس کمیته": "رئیس نمونه"}
    record(page, "در راه شرکت مادر تخصصی", signed)
    from_the_desk("north-clerk", "ارسال به شرکت مادر تخصصی")
    record(page, "در راه شرکت مادر تخصصی", {"شماره نامه": "۱۴۰۴/ص/۷۷"})

    clock.set("1404/09/17")
    from_the_desk("water-clerk", "وصول در شرکت مادر تخصصی")
    with page.expect_download() as download:
        page.locator("#documents").get_by_role("link", name="سناریو.pdf").click()
    assert download.value.path().read_bytes() == b"the scenario"
    record(page, "در دست بررسی شرکت مادر تخصصی")
    expect(page.locator("#flags")).to_contain_text("با تأخیر")
    from_the_desk("water-approver", "تصویب در شرکت مادر تخصصی")
    record(page, "در راه وزارت نیرو", {"نام مدیرکل": "مدیرکل نمونه", "اغماض کتبی": "پذیرفته شد"})
    from_the_desk("water-clerk", "ارسال به وزارت نیرو")
    record(page, "در راه وزارت نیرو")
    from_the_desk("ministry-clerk", "وصول در وزارت نیرو")
    record(page, "در دست بررسی وزارت نیرو")
    from_the_desk("ministry-approver", "تصویب در وزارت نیرو")
    record(page, "تأیید نهایی", {"نام مدیرکل": "مدیرکل نمونه"})

    clock.set("1404/10/20")
    from_the_desk("north-clerk", "برگزاری مانور")
    record(page, "برگزارشده")
    duties = ["نتایج ارزیابی", "مستندات مانور", "گزارش نهایی", "فرم‌های وظایف فردی"]
    for clerk, state in (("water-clerk", "برگزارشده"), ("ministry-clerk", "مختومه")):
        sign_in(clerk)
        page.get_by_role("link", name="دفتر مانورها").click()
        page.get_by_role("link", name="سیلاب بزرگ").click()
        record(page, state, ticks=duties)


def test_a_date_field_echoes_and_picks_and_the_planner_follows(page, sign_in):
    sign_in("north-clerk")
    page.goto("/exercises/new")
    page.get_by_label("نوع", exact=True).select_option(label="عملیاتی")
    field = page.get_by_label("تاریخ", exact=True)
    field.fill("2025-12-16")
    expect(page.locator(".echo").first).to_have_text("سه‌شنبه ۲۵ آذر ۱۴۰۴")
    expect(page.locator(".route")).to_contain_text("سه‌شنبه ۴ آذر ۱۴۰۴")

    page.get_by_role("button", name="انتخاب از تقویم").first.click()
    expect(page.locator(".picker .holiday")).to_have_text(["۳"])
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Enter")
    expect(field).to_have_value("۱۴۰۴/۰۹/۲۶")
    expect(page.locator(".route")).to_contain_text("چهارشنبه ۵ آذر ۱۴۰۴")

    field.fill("1404/07/31")
    field.blur()
    expect(page.locator(".echo.misread")).to_contain_text("۳۰ روز")


def test_pages_fit_a_phone_and_a_letter_number_keeps_its_order(page, sign_in, api):
    id = api.awaiting_parent()
    api.record("north-clerk", id, "send", stage="parent", letter_no="۱۴۰۴/ص/۷۷")
    page.set_viewport_size({"width": 360, "height": 700})
    sign_in("ministry-admin")
    for address in ("/", "/exercises", "/calendar", "/reports", "/users", f"/exercises/{id}"):
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, address
    parts = page.locator("#history .serial bdi").all()
    from_the_left = sorted(parts, key=lambda part: part.bounding_box()["x"])
    assert "".join(part.inner_text() for part in from_the_left) == "۱۴۰۴/ص/۷۷"


def test_the_description_of_the_api_shows_with_no_internet(page):
    page.goto("/docs")
    expect(page.get_by_text("/api/v1/obligations")).to_be_visible(timeout=30_000)
