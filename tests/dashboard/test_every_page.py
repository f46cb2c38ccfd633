import re

import pytest

from mohlat.demo.content import CONTENT

NORTH = {"code": "north", "username": "north-approver", "name": "cover", "print": "whole"}
NORTH |= {"kind": "objectives"}
MARKUP = "<script>alert(1)</script>\"'><b>{{ 7*7 }}"


@pytest.fixture
def eventful(api):
    """A late file with a correction, a void entry and a moved deadline. Gives its id."""
    id = api.awaiting_parent(dates=["1404/09/20"], bodies=[{"name": "آتش‌نشانی", "share": 5}])
    api.record("water-clerk", id, "receive", stage="parent", documents=["scenario"])
    api.record("north-clerk", id, "send", stage="parent", letter_no="۱۲/ص")
    api.record("north-clerk", id, "void", event=7, reason="اشتباه")
    api.record("north-clerk", id, "correct", event=4, on="1404/08/28", reason="اشتباه")
    closure = {"date": "1404/09/16", "working": False, "reason": "آلودگی هوا"}
    api.post("admin", "/calendar/changes", closure)
    return id


@pytest.fixture
def learned(api, clock):
    """A held file with content, scores and a fault, and a letter about it. Gives its id."""
    id = api.draft(type="tabletop")
    api.call("north-clerk", "PUT", f"/exercises/{id}/scenario", CONTENT, expect=200)
    api.record("water-approver", id, "report_uncleared", reason="خبر")
    api.record("north-clerk", id, "evaluate", form="fire", evaluator="نمونه", grades={1: 4})
    fault = {"fault": "آژیر", "remedy": "تعویض", "owner": "تأسیسات", "due": "1404/10/10"}
    api.record("north-clerk", id, "report_fault", **fault)
    return id


def latin_in(visitor):
    for exempt in visitor.page.select("code, [lang=en]"):
        exempt.decompose()
    hints = [tag.get(a, "") for tag in visitor.page.select("*") for a in ("title", "aria-label")]
    text = " ".join([visitor.page.text, *hints]).replace("سناریو.pdf", "")
    kept_as_they_are = ("E0", "E1", "E2", "E3", "AF", "CSV")
    return [word for word in re.findall("[A-Za-z0-9]+", text) if word not in kept_as_they_are]


def pages(visitor, addresses):
    for address in addresses:
        response = visitor.http.get(address)
        assert response.status_code < 500
        if response.headers["content-type"].startswith("text/html"):
            yield address, visitor.open(address, response.status_code)


@pytest.mark.parametrize("user", ["north-clerk", "water-clerk", "water-approver", "ministry-admin"])
def test_no_persian_page_holds_an_english_word_or_digit(visit, addresses, eventful, user):
    seen = 0
    for address, visitor in pages(visit(user, "fa"), addresses("get", **NORTH)):
        assert latin_in(visitor) == [], address
        seen += 1
    assert seen > 12


def test_nor_do_the_pages_of_content_lessons_and_letters(api, visit, learned):
    said = {"number": "۷", "date": "1404/09/01", "registered_on": "1404/09/01", "sender": "شمال"}
    letter = api.post("north-clerk", "/letters", said | {"exercise": learned})["id"]
    pages = ("", "/scenario", "/evaluation", "/evaluation/sheet?sheet=general")
    addresses = [f"/exercises/{learned}{page}" for page in pages]
    visitor = visit("north-clerk", "fa")
    for address in (*addresses, "/inbox", f"/inbox/{letter}"):
        assert latin_in(visitor.open(address)) == [], address


@pytest.mark.parametrize("sibling", ["south-clerk", "south-admin", "grid-admin"])
def test_nothing_of_one_company_opens_for_another(visit, addresses, eventful, sibling):
    visitor = visit(sibling)
    particular = [a for a in addresses("get", number=3, **NORTH) if re.search(r"/1\b|north", a)]
    assert len(particular) >= 7
    for address in [*particular, "/exercises/1/receipts/6.pdf", "/calendar?organisation=north"]:
        visitor.open(address, 403 if address.startswith("/chase") else 404)
    for address in addresses("get", **NORTH):
        for query in ("?format=csv", "?organisation=north&format=csv", "?q=سیلاب&format=csv"):
            shown = visitor.http.get(address + query).text
            assert "سیلاب در حوضه" not in shown, address
            # The planner lists every company by name, to choose those that assist.
            assert "آب منطقه‌ای شمال" not in shown or address == "/exercises/new", address


def test_no_page_opens_without_signing_in(api, addresses, eventful):
    public = ("/sign-in", "/static/font.ttf", "/feeds/1.ics", "/imports/progress")
    public += ("/forgotten-password", "/invitations/1", "/sign-in/oidc", "/sign-in/oidc/callback")
    for address in set(addresses("get", **NORTH)) - set(public):
        assert api.http.get(address).url.path == "/sign-in", address


def test_what_users_type_stays_text(api, visit, addresses):
    api.call("admin", "PATCH", "/organisations/north", {"name": MARKUP}, expect=200)
    api.call("admin", "PATCH", "/users/north-approver", {"name": MARKUP}, expect=200)
    id = api.awaiting_parent(title=MARKUP, reference=MARKUP)
    api.record("north-clerk", id, "send", stage="parent", letter_no=MARKUP, note=MARKUP)
    showing = 0
    for address, visitor in pages(visit("ministry-admin"), addresses("get", **NORTH)):
        assert "<script>alert" not in visitor.response.text, address
        showing += MARKUP in visitor.page.text
    assert showing >= 8


@pytest.mark.parametrize("value", ["", "x", "\x00", "9" * 30, "1300/01/01", "1498/12/29"])
def test_nonsense_in_an_address_or_a_form_is_never_a_failure(visit, addresses, eventful, value):
    query = ("q", "day", "year", "cursor", "typed", "organisation", "level", "dates.0", "only")
    names = ("action", "present[]", "dates.0", "dates", "window.from", "signatories.0", "reach")
    for visitor in (visit("ministry-admin"), visit("water-clerk")):
        for address in (a for a in addresses("get", **NORTH) if "pdf" not in a):
            for name in query:
                asked = {name: value, "type": "tabletop"}
                assert visitor.http.get(address, params=asked).status_code < 500
        form = {"csrf": visitor.open("/").values("sign-out")["csrf"], "form": "plan"}
        for address in set(addresses("post", **NORTH)) - {"/sign-out"}:
            data = form | dict.fromkeys((*names, "from_paper", "bodies", "parent"), value)
            assert visitor.http.post(address, data=data).status_code < 500
