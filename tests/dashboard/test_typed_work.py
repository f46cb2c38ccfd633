"""Nothing that a person has entered is lost, and nothing stored is overwritten unseen."""

import pytest
from playwright.sync_api import expect

from mohlat.demo.content import CONTENT
from tests.sector import give_password

PASSWORD = "a long password"
ALL_ROWS = list(range(1, 29))
CREDENTIALS = {"username": "north-clerk", "password": PASSWORD}


@pytest.fixture
def draft(api, store):
    give_password(store, "north-clerk", PASSWORD)
    return api.draft()


def ticked(api, id):
    return api.get("admin", f"/exercises/{id}")["checklist"]["present"]


def test_a_form_sent_after_the_sign_in_ended_goes_through_the_sign_in(api, visit, clock, draft):
    clerk = visit("north-clerk").open(f"/exercises/{draft}")
    clock.set("1404/09/02")
    clerk.submit("checklist", {"present[]": ["1", "7"]}, 401)
    clerk.submit("sign-in", CREDENTIALS | {"password": "wrong"}, 422)
    clerk.submit("sign-in", CREDENTIALS)
    assert ticked(api, draft) == ALL_ROWS
    clerk.http.cookies = dict(clerk.response.cookies)
    clerk.submit("unsent")
    assert ticked(api, draft) == [1, 7]


@pytest.mark.parametrize("change", [{"csrf": "from another site"}, {"password": PASSWORD}])
def test_a_foreign_form_or_a_password_is_not_carried_and_the_page_says_so(
    visit, clock, draft, change
):
    clerk = visit("north-clerk").open(f"/exercises/{draft}")
    clock.set("1404/09/02")
    page = clerk.http.post(f"/exercises/{draft}/checklist", data=clerk.values("checklist") | change)
    assert (page.url.path, 'name="unsent"' in page.text) == ("/sign-in", False)
    assert "چیزی ذخیره نشد" in page.text


def test_a_stale_tab_does_not_overwrite_the_checklist(api, visit, draft):
    one, other = (visit("north-clerk").open(f"/exercises/{draft}") for _ in range(2))
    one.submit("checklist", {"present[]": ["1"]})
    other.submit("checklist", {"present[]": ["2"]}, 409)
    assert (ticked(api, draft), other.values("checklist")["present[]"]) == ([1], ["", "2"])


def test_ticks_stay_while_a_document_is_attached(api, page, draft):
    page.goto(f"/exercises/{draft}")
    page.locator("[name=username]").fill("north-clerk")
    page.locator("[name=password]").fill(PASSWORD)
    page.locator("#sign-in .primary").click()
    page.locator("details:has(#checklist) > summary").click()
    page.locator("#checklist [type=checkbox][value='28']").uncheck()
    attaching = page.locator("form[action$='/documents']").first
    attaching.evaluate("form => form.closest('details')?.setAttribute('open', '')")
    file = {"name": "a.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.4"}
    attaching.locator("[type=file]").set_input_files(file)
    with page.expect_navigation():
        attaching.locator(".primary").click()
    expect(page.locator("#checklist .notice")).to_be_visible()
    with page.expect_navigation():
        page.locator("#checklist .primary").click()
    assert ticked(api, draft) == ALL_ROWS[:-1]
    expect(page.locator("#checklist .notice")).to_have_count(0)


@pytest.mark.parametrize("is_a_file", [False, True])
def test_a_blank_workbook_replaces_a_scenario_only_once_that_is_confirmed(
    api, visit, draft, is_a_file
):
    clerk, address = visit("north-clerk"), f"/exercises/{draft}/scenario"
    blank = ("blank.xlsx", clerk.http.get(f"{address}/template.xlsx").content)
    if is_a_file:
        api.attach("north-clerk", draft, b"%PDF-1.4")
    else:
        api.call("north-clerk", "PUT", address, CONTENT, expect=200)

    def version():
        return api.get("admin", f"/exercises/{draft}")["version"]

    before = version()
    assert "Nothing is replaced yet" in clerk.open(address).submit("content", file=blank).text()
    assert version() == before
    clerk.submit("replace")
    assert version() == before + 1
