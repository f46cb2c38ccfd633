"""axe-core finds nothing on any page, and nothing is cut off or left empty."""

import sys
from pathlib import Path

import pyotp
import pytest

from mohlat.demo.content import CONTENT
from tests.registers.samples import text
from tests.sector import PASSWORD

AXE = Path(sys.prefix) / "node" / "node_modules" / "axe-core" / "axe.min.js"
NAMES = {"code": "north", "username": "north-approver", "name": "cover", "print": "whole"}
FLAWS = {
    "too wide": "document.documentElement.scrollWidth > innerWidth",
    "a list is cut off": """[...document.querySelectorAll('.card > .list:not(.figures)')]
        .some((list) => list.offsetWidth > list.parentElement.offsetWidth)""",
    "a card is empty": "!!document.querySelector('.card > h2:only-child')",
}


@pytest.fixture
def faults_of(page, lacking):
    if not AXE.exists():
        lacking("axe-core is not installed: run `make node-tools`")

    def on_this_page():
        page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
        page.evaluate(AXE.read_text(encoding="utf-8"))
        violations = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
        faults = [(page.url, fault["id"], fault["nodes"][0]["html"]) for fault in violations]
        return faults + [(page.url, flaw) for flaw, test in FLAWS.items() if page.evaluate(test)]

    return on_this_page


@pytest.fixture
def busy(api):
    """File 1 waits for the parent's decision, 2 is held, 3 is an overdue draft, 4 is sent."""
    first = api.draft(dates=["1404/09/20"])
    api.call("north-clerk", "PUT", f"/exercises/{first}/scenario", CONTENT, expect=200)
    api.record("north-clerk", first, "submit")
    api.record("north-approver", first, "approve", stage="committee")
    api.record("water-clerk", first, "receive", stage="parent")
    asked = api.record("water-clerk", first, "comment", note="ناقص", row=4)["version"]
    api.record("north-clerk", first, "comment", note="کامل شد", event=asked)
    held = api.draft(type="tabletop")
    api.record("water-approver", held, "report_uncleared", reason="خبر")
    api.record("north-clerk", held, "evaluate", form="fire", evaluator="نمونه", grades={1: 4})
    api.draft(dates=["1404/09/10"])
    api.record("north-clerk", api.awaiting_parent(), "send", stage="parent", letter_no="۷/ص")
    letter = {"number": "۷", "date": "1404/09/01", "registered_on": "1404/09/01", "sender": "شمال"}
    order = {"title": "سراسری", "type": "tabletop", "level": 3, "dates": ["1404/12/10"]}
    letter_id = api.post("water-clerk", "/letters", letter | {"subject": "سیلاب"})["id"]
    order_id = api.post("water-clerk", "/orders", order | {"organisations": ["south"]})["id"]
    return [f"/inbox/{letter_id}", f"/orders/{order_id}"]


@pytest.mark.parametrize(("language", "width"), [("fa", 1366), ("en", 390)])
def test_axe_finds_nothing_on_any_page(
    page, sign_in, api, addresses, busy, faults_of, language, width
):
    page.set_viewport_size({"width": width, "height": 768})
    faults, seen = [], 0
    for address in ("/sign-in", "/forgotten-password", "/invitations/none"):
        page.goto(address)
        faults += faults_of()

    api.patch("admin", "/users/water-admin", {"roles": ["admin", "clerk", "approver"]})
    more = [*busy, "/?only=overdue", "/search?q=سیلاب", "/exercises/2", "/exercises/2/evaluation"]
    own = ["/", "/exercises/2", "/exercises/3", "/exercises/3/prepare"]
    own += [f"/exercises/2/evaluation/{end}" for end in ("forms", "form", "sheet?sheet=general")]
    for user, its_pages in (
        ("north-clerk", [*own, "/exercises/2/tables/objectives"]),
        ("water-admin", [*addresses("get", **NAMES), *more]),
    ):
        sign_in(user)
        api.patch("admin", f"/users/{user}", {"language": language})
        for address in its_pages:
            answer = page.request.get(address, max_redirects=0)
            is_a_page = answer.headers.get("content-type", "").startswith("text/html")
            if is_a_page and "<main" in answer.text():
                page.goto(address)
                faults += faults_of()
                seen += 1

    for address, content in (("/imports", text()), ("/directory", "organisation,parent\nنو,نیست")):
        page.goto(address)
        upload = {"name": "a.csv", "mimeType": "text/csv", "buffer": content.encode()}
        page.locator("[type=file]").set_input_files(upload)
        with page.expect_navigation():
            page.locator("form:has([type=file]) button.primary").click()
        faults += faults_of()
    assert faults == []
    assert seen > 30


def test_nor_on_the_steps_of_a_first_sign_in(page, api, clock, faults_of):
    def send(**fields):
        faults.extend(faults_of())
        for name, value in fields.items():
            page.locator(f"main [name={name}]").fill(value)
        with page.expect_navigation():
            page.keyboard.press("Enter")

    api.patch("admin", "/users/north-approver", {"password": PASSWORD})
    api.call("admin", "PUT", "/organisations/north/one-time-codes", {"required": True})
    faults, chosen = [], "rivers under seven bridges"
    page.set_viewport_size({"width": 390, "height": 768})
    page.goto("/")
    send(username="north-approver", password=PASSWORD)
    send(current=PASSWORD, password=chosen, again=chosen)
    send(code=pyotp.TOTP(page.locator(".secret").inner_text()).at(clock.now))
    recovery_code = page.locator("#recovery-codes li").first.inner_text()
    faults += faults_of()
    page.context.clear_cookies()
    page.goto("/")
    send(username="north-approver", password=chosen)
    send(code=recovery_code)
    assert (page.locator("h1").inner_text(), faults) == ("میز کار", [])
