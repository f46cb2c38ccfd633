"""Walk each tree of the demo: its pages, refusals, downloads, prints and mails."""

import email
import email.policy
import io
import re
from contextlib import closing
from dataclasses import replace

import pytest
from bs4 import BeautifulSoup
from fastapi.testclient import TestClient
from openpyxl import load_workbook

from mohlat.demo import build_demo
from notifications import MailChannel, MailFolder, Worker
from secretariat import Store, users
from secretariat.overviews import ExerciseFilter, list_exercises
from tests.dashboard.test_crawl import kind_of
from tests.sector import Clock
from tests.visitor import Visitor

ENERGY = r"مانور|شرکت(?!.?کنند)|مادر تخصصی|وزارت نیرو|کمیته|\bcompan(y|ies)\b|committee|empresa"
HEALTH = r"رزمایش|رده.?(های)? ?تابعه|ستاد پدافند|\bthe unit\b"
PORTUGUESE = r"LIVEX|STARTEX|exercício|organising service"
IRAN = r"\bECE\b|/ece/|/inbox|/grading|provinc|províncias?|ministry|ministério|[آ-ی]|\b14\d\d/\d\d"
WALKS = {
    ("company-clerk", "ministry-clerk", "admin"): {"fa": f"{HEALTH}|{PORTUGUESE}"},
    ("health-unit-clerk", "health-clerk", "health-admin"): dict.fromkeys(
        ("fa", "en"), f"{ENERGY}|{PORTUGUESE}"
    ),
    ("portuguese-service-clerk", "portuguese-clerk", "portuguese-admin"): dict.fromkeys(
        ("pt", "en"), f"{ENERGY}|{HEALTH}|{IRAN}"
    ),
}


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    clock = Clock()
    clock.set("1405/09/30", "13:00")
    with closing(Store(tmp_path_factory.mktemp("demo"), clock=clock)) as store:
        build_demo(store)
        yield store


def text_of(response, last_print):
    kind = response.headers["content-type"]
    if "pdf" in kind:
        return last_print()
    if "spreadsheet" in kind:
        return str([list(sheet.values) for sheet in load_workbook(io.BytesIO(response.content))])
    if "html" not in kind:
        return "" if "octet-stream" in kind else response.text
    page = BeautifulSoup(response.text, "html.parser")
    hints = [
        tag.get(name, "")
        for tag in page.select("*")
        for name in ("title", "placeholder", "aria-label", "href")
    ]
    return " ".join([page.get_text(" "), *hints])


def walk(visitor, addresses, last_print):
    """Yield what one address of each kind says, and how each kind of form refuses being empty."""
    waiting, seen = list(addresses), set()
    while waiting:
        response = visitor.http.get(address := waiting.pop())
        yield address, text_of(response, last_print)
        if "html" not in response.headers["content-type"]:
            continue
        visitor.page = BeautifulSoup(response.text, "html.parser")
        for link in visitor.page.select("a[href^='/']"):
            if (kind := kind_of(link["href"].split("#")[0])) not in seen:
                seen.add(kind)
                waiting.append(link["href"])
        for form in visitor.page.select("main form[method=post][id]:has(input[type=text])"):
            if (kind := kind_of(form["action"] + form["id"])) not in seen:
                seen.add(kind)
                hidden = {field["name"]: field["value"] for field in form.select("[type=hidden]")}
                refused = visitor.http.post(form["action"], data=hidden | {"on": "2999-01-01"})
                yield f"POST {form['action']}", text_of(refused, last_print)


def sign_in(app, store, username, language):
    with store.write() as tx:
        user = replace(users.find_user_unchecked(tx, username), language=language)
        users.save_user(tx, user)
    with store.write(user) as tx:
        cookies = {"mohlat_session": users.begin_session(tx, "127.0.0.1")}
        files = list_exercises(tx, ExerciseFilter(limit=200)).items
    ids = {file.exercise.state: file.id for file in files}
    return Visitor(TestClient(app, cookies=cookies)), ids.values()


@pytest.mark.parametrize(
    ("usernames", "language", "foreign"),
    [(names, *pair) for names, languages in WALKS.items() for pair in languages.items()],
    ids=["energy-fa", "health-fa", "health-en", "portuguese-pt", "portuguese-en"],
)
def test_no_page_refusal_or_print_has_another_trees_nouns(
    app, demo, last_print, usernames, language, foreign
):
    app.api.state.store = app.dashboard.state.store = demo
    found, seen = set(), []
    for username in usernames:
        visitor, ids = sign_in(app, demo, username, language)
        for address, text in walk(visitor, ["/", *(f"/exercises/{id}" for id in ids)], last_print):
            seen.append(address)
            found |= {
                (address, match[0])
                for match in re.finditer(f".{{0,30}}({foreign})", text, re.IGNORECASE)
            }
    assert found == set()
    assert len(seen) > 100
    assert {"final-report.pdf", "blank.pdf", "print.pdf"} <= {
        a.split("?")[0].rpartition("/")[2] for a in seen
    }


def test_nor_has_any_mail(tmp_path):
    clock = Clock()
    clock.set("1405/09/30", "13:00")
    with closing(Store(tmp_path, clock=clock)) as store:
        build_demo(store)
        worker = Worker(store, MailChannel(MailFolder(store.home), "m@example.org", ""))
        for day in ("1405/09/30", "1405/11/20"):
            clock.set(day, "13:00")
            worker.run_once()
    said = {"health": [], "portuguese": [], "energy": []}
    for file in (tmp_path / "mail").iterdir():
        mail = email.message_from_bytes(file.read_bytes(), policy=email.policy.default)
        tree = next((name for name in said if mail["To"].startswith(name)), "energy")
        parts = [mail.get_body([kind]).get_content() for kind in ("plain", "html")]
        said[tree].append(" ".join([mail["Subject"], *parts]))
    for mails, own, foreign in (
        (said["energy"], "مانور", f"{HEALTH}|{PORTUGUESE}"),
        (said["health"], "رزمایش", f"{ENERGY}|{PORTUGUESE}"),
        (said["portuguese"], "exercício", f"{ENERGY}|{HEALTH}|{IRAN}|\\bthe\\b"),
    ):
        assert len(mails) >= 3
        assert own in " ".join(mails)
        assert [match[0] for match in re.finditer(f".{{0,30}}({foreign})", " ".join(mails))] == []


@pytest.mark.parametrize(
    ("username", "has", "lacks"),
    [
        (
            "ministry-clerk",
            ["Returned", "Working days at", "Received on time", "Self-declared", "Inbox"],
            [],
        ),
        (
            "health-clerk",
            ["Received on time", "Inbox", "Incidents"],
            ["Returned", "Rejected", "Working days at", "Self-declared"],
        ),
        (
            "portuguese-clerk",
            ["Postponed", "Lessons"],
            ["Returned", "Received on time", "Never received", "Inbox", "Incidents"],
        ),
    ],
)
def test_a_tree_shows_only_the_menus_and_figures_that_it_has_a_use_for(
    app, demo, username, has, lacks
):
    app.dashboard.state.store = demo
    visitor, _ = sign_in(app, demo, username, "en")
    shown = (
        visitor.open("/reports").text("body") + visitor.http.get("/exports/report?format=csv").text
    )
    assert [words for words in (*has, *lacks) if words in shown] == has


def test_a_program_keeps_its_headings_and_either_wording_is_imported(api, tree, visit):
    tree("health")
    plan = {"title": "x", "type": "tabletop", "level": 3, "dates": ["1404/12/03"], "reference": "7"}
    api.post("headquarters-clerk", "/exercises", plan | {"organisation": "unit"})
    address = "/exports/register?format=csv"
    for language, usual, own in (
        ("fa", "شرکت", "رده تابعه"),
        ("en", "company", "unit"),
        ("pt", "empresa", "empresa"),
    ):
        by_program = api.call(
            "headquarters-clerk", "GET", address, headers={"Accept-Language": language}
        )
        by_page = visit("headquarters-clerk", language).http.get(address)
        for export, heading in ((by_program, usual), (by_page, own)):
            assert export.text.split(",")[1] == heading
            outcome = api.post(
                "headquarters-clerk", "/imports/preview", expect=200, content=export.content
            )
            assert (outcome["errors"], outcome["unchanged"]) == ([], 1)


def test_a_refusal_in_the_api_is_in_the_callers_words(api, tree):
    tree("health")
    asked = {"expect": 404, "headers": {"Accept-Language": "fa"}}
    assert "رزمایش" in api.call("unit-clerk", "GET", "/exercises/9", **asked).json()["detail"]
    assert "مانور" in api.call("north-clerk", "GET", "/exercises/9", **asked).json()["detail"]


def test_portuguese_is_a_new_users_language_there_and_a_guests_if_their_browser_asks(api, tree):
    tree("portuguese")
    assert api.get("service-clerk", "/me")["language"] == "pt"
    for asked, language in (("pt-PT,en;q=0.8", "pt"), ("en-US,pt;q=0.8", "fa")):
        page = Visitor(api.http).show(api.http.get("/sign-in", headers={"Accept-Language": asked}))
        assert page.page.html["lang"] == language


def test_a_column_that_a_directory_lacks_is_named_in_the_readers_language(api, tree, visit):
    tree("portuguese")
    page = visit(api.get("root", "/me")["username"], "pt").open("/directory")
    page.submit("upload", file=("a.csv", b"organisation,email\nx,x@example.org"))
    assert "organização superior" in page.text("main").lower()
    assert not re.search("[آ-ی]", page.text("main"))
