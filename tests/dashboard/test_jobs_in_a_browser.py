"""Do each job of the secretariat's day in Chromium, at 1366 by 768, and count the clicks."""

import pytest
from playwright.sync_api import expect

from formats.pdf import Paragraph, Printout, render_pdf
from tests.client import PLAN
from tests.dashboard.hands import Keyboard, Mouse


@pytest.fixture(params=[Mouse, Keyboard])
def hands(request, page):
    page.set_viewport_size({"width": 1366, "height": 768})
    return request.param(page)


@pytest.fixture(scope="module")
def scenario():
    return render_pdf(Printout("en", "", "Scenario", "", "", [Paragraph("A flood")]))


def test_a_level_1_file_goes_from_draft_to_closed_in_35_clicks(
    page, hands, sign_in, api, clock, scenario
):
    def from_the_desk(username, step):
        sign_in(username)
        hands.link(step)

    def send(clerk, step):
        from_the_desk(clerk, step)
        hands.type(page.locator("#actions .next").get_by_label("شماره نامه"), "۱۴۰۴/ص/۷۷")
        hands.save("ثبت ارسال")

    def receive(clerk, button="ثبت وصول موارد انتخاب‌شده"):
        from_the_desk(clerk, "ثبت وصول")
        hands.save(button)

    def approve(approver, *titles):
        from_the_desk(approver, "بررسی و تصمیم")
        for title in titles:
            hands.type(page.get_by_label(f"نام {title}"), f"{title} نمونه")
        hands.save("تصویب")

    past = {"title": "زلزله", "type": "operational", "level": 2, "held_on": "1403/07/15"}
    api.post("admin", "/organisations/north/past-exercises", past)
    plan = PLAN | {"organisation": "north", "level": 1, "dates": ["1404/10/20"]}
    id = api.post("north-clerk", "/exercises", plan)["id"]

    from_the_desk("north-clerk", "تکمیل پرونده")
    hands.press(page.get_by_role("button", name="علامت زدن همه"))
    hands.type(page.get_by_label("تعداد فرم‌های حادثه"), "۱۲")
    hands.choose_file(page.get_by_label("فایل", exact=True), "سناریو.pdf", scenario)
    hands.save("ذخیره و ارائه برای تصویب")
    approve("north-approver", "دبیر کمیته", "رئیس کمیته")
    send("north-clerk", "ارسال به شرکت مادر تخصصی")
    receive("water-clerk")
    approve("water-approver", "مدیرکل")
    send("water-clerk", "ارسال به وزارت نیرو")
    receive("ministry-clerk")
    approve("ministry-approver", "مدیرکل")

    clock.set("1404/10/22")
    from_the_desk("north-clerk", "برگزاری مانور")
    hands.save("ثبت برگزاری")
    hands.press(page.locator("#duties").get_by_role("button", name="علامت زدن همه"))
    hands.type(page.locator("#duties").get_by_label("شماره نامه"), "۱۴۰۴/ص/۹۰")
    hands.save("ثبت ارسال")
    receive("water-clerk", "ثبت وصول")
    receive("ministry-clerk", "ثبت وصول")

    closed = api.get("admin", f"/exercises/{id}")
    assert (closed["state"], closed["held_on"], closed["flags"]) == ("closed", "2026-01-10", [])
    assert hands.clicks == 34  # as docs/pages.md says


def test_ten_letters_are_recorded_and_their_slips_printed_in_15_clicks(
    page, hands, sign_in, api, pdf_text
):
    ids = [api.awaiting_parent(title=f"مانور {'الف' * n}") for n in range(1, 12)]
    for id in ids:
        api.record("north-clerk", id, "send", stage="parent", letter_no=f"N-{id}-x")
    sign_in("water-clerk")
    hands.link("نامه‌های وارده")
    for id in ids[:10]:
        hands.press(page.locator(f"[name='files[]'][value='{id}']"))
    hands.save("ثبت وصول موارد انتخاب‌شده")
    slips = pdf_text(hands.download(page.get_by_role("link", name="چاپ برگه‌ها")))

    assert [f"N-{id}-x" in slips for id in ids] == [True] * 10 + [False]
    assert sorted(api.ids("admin", state="parent_review")) == ids[:10]
    assert hands.clicks == 13  # as docs/pages.md says


def test_an_approver_decides_on_one_screen_in_3_clicks(page, hands, sign_in, api, scenario):
    def in_review():
        id = api.draft()
        api.attach("north-clerk", id, scenario)
        api.record("north-clerk", id, "submit")
        api.record("north-clerk", id, "comment", note="جدول ۹ کامل شد")
        return id

    api.awaiting_parent()  # whose signatories are remembered
    for button, state in (("تصویب", "awaiting_parent"), ("عودت", "draft"), ("رد قطعی", "rejected")):
        id, hands.clicks = in_review(), 0
        sign_in("north-approver")
        hands.link("بررسی و تصمیم")
        for part in ("h1", "iframe", ".thread", "#decide .buttons"):
            expect(page.locator(part)).to_be_in_viewport(ratio=0.5 if part == "iframe" else 1)
        hands.type(page.get_by_label("علت عودت یا رد"), "با حضور آتش‌نشانی")
        hands.save(button)
        assert (api.get("admin", f"/exercises/{id}")["state"], hands.clicks) == (state, 3)


def test_the_enter_key_in_a_field_makes_no_decision(page, sign_in, api):
    api.awaiting_parent()
    id = api.draft()
    api.record("north-clerk", id, "submit")
    sign_in("north-approver")
    page.goto(f"/exercises/{id}/decide")
    page.evaluate("addEventListener('submit', (e) => { e.preventDefault(); window.sent = true; })")
    page.get_by_label("نام رئیس کمیته").press("Enter")
    assert not page.evaluate("window.sent")
    page.get_by_role("button", name="تصویب").press("Enter")
    assert page.evaluate("window.sent")


def test_a_company_is_chased_in_2_clicks(page, hands, sign_in, api):
    ids = [api.draft(dates=["1404/09/10"]), api.draft(dates=["1404/09/11"])]
    sign_in("water-clerk")
    hands.link("پیگیری")
    hands.save("ارسال پیگیری")
    expect(page.locator("#late-north")).to_contain_text("آخرین پیگیری")
    last = [api.get("admin", f"/exercises/{id}/events")["items"][-1]["action"] for id in ids]
    assert (last, hands.clicks) == (["remind", "remind"], 2)


def test_a_comment_is_written_and_answered(page, hands, sign_in, api):
    id = api.awaiting_parent()
    for user, opener, field, words, button in (
        ("water-clerk", "درج نظر", "نظر شما", "جدول ۹ ناقص است", "ثبت نظر"),
        ("north-clerk", "پاسخ", "پاسخ شما", "کامل شد", "ثبت پاسخ"),
    ):
        sign_in(user)
        page.goto(f"/exercises/{id}")
        hands.press(page.locator("#comments summary").get_by_text(opener, exact=True))
        hands.type(page.get_by_label(field), words)
        hands.save(button)
    expect(page.locator(".thread .answer")).to_contain_text("کامل شد")


def test_150_companies_are_ordered_in_one_form(page, hands, sign_in, api):
    rows = "".join(f"\nشرکت نمونه {n},{'grid' if n % 2 else 'water'},c{n}" for n in range(147))
    api.post("admin", "/directory/imports", content=f"organisation,parent,code{rows}".encode())
    sign_in("ministry-clerk")
    hands.link("ابلاغیه‌ها")
    hands.type(page.get_by_label("عنوان مانور"), "مانور سراسری")
    hands.type(page.get_by_label("تاریخ", exact=True), "۱۰ اسفند ۱۴۰۴")
    hands.press(page.get_by_role("button", name="علامت زدن همه"))
    with page.expect_navigation():
        page.get_by_label("عنوان مانور").press("Enter")
    expect(page.locator("#ordered tbody tr")).to_have_count(150)
    expect(page.locator("#progress tr")).to_have_text(["پیش‌نویس ۱۵۰"])


def test_a_figure_of_the_report_opens_its_files(page, hands, sign_in, api):
    api.draft(title="دورمیزی یکم", type="tabletop")
    api.draft(title="عملیاتی یکم")
    sign_in("ministry-viewer")
    hands.link("گزارش‌ها")
    hands.link("دورمیزی")
    expect(page.locator("#lines [aria-sort]")).to_have_text("دورمیزی")
    hands.go(page.locator("#lines tbody td a").first)
    expect(page.locator("#files tbody a")).to_have_text(["دورمیزی یکم"])


def test_a_file_is_found_from_the_header(page, hands, sign_in, api):
    api.draft(title="دیگری")
    id = api.awaiting_parent(title="جسته")
    api.record("north-clerk", id, "send", stage="parent", letter_no="۱۴۰۴/ص/۷۷")
    sign_in("water-clerk")
    hands.type(page.get_by_role("searchbox"), "77/ص/1404")
    hands.go(page.get_by_role("button", name="جست‌وجو"))
    expect(page.locator("#files tbody a")).to_have_text(["جسته"])


@pytest.mark.parametrize("size", [(1366, 768), (390, 664)])
def test_the_first_action_is_on_the_first_screen(page, sign_in, api, size):
    api.draft(dates=["1404/09/10"])
    id = api.awaiting_parent(dates=["1404/09/20"])
    api.record("north-clerk", id, "send", stage="parent")
    letter = {"number": "۷", "date": "1404/09/01", "registered_on": "1404/09/01", "sender": "شمال"}
    api.post("water-clerk", "/letters", letter)
    page.set_viewport_size({"width": size[0], "height": size[1]})
    sign_in("water-clerk")
    expect(page.locator("#receive .button")).to_be_in_viewport(ratio=1)
