from playwright.sync_api import expect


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


def test_a_file_that_is_too_large_is_stopped_before_it_costs_the_typed_form(page, sign_in, api):
    sign_in("north-clerk")
    page.goto(f"/exercises/{api.draft()}/prepare")
    page.locator(".step summary").last.click()
    for size, is_sent in ((2 * 2**20 + 1, False), (2 * 2**20, True)):
        file = {"name": "a.pdf", "mimeType": "application/pdf", "buffer": b"x" * size}
        page.locator("[type=file]").set_input_files(file)
        page.get_by_role("button", name="ذخیره", exact=True).click()
        expect(
            page.get_by_role("status") if is_sent else page.locator("input:invalid")
        ).to_be_visible()
