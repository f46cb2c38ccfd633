"""Send every route and page as every role of every office, and hold them to the manual's table.

Every file, user and setting in these requests is the north company's. Every write is undone.
"""

import re
from contextlib import contextmanager
from fnmatch import fnmatchcase
from itertools import product
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from dashboard.request_context import csrf_of
from mohlat.demo.content import CONTENT
from notifications import MailChannel, MailFolder, Worker
from scenarios import Content, site_protocol, write_template
from secretariat import users
from secretariat.fields import parse
from tests.client import PLAN
from tests.formats.test_ece import LETTER
from tests.registers.samples import text
from tests.sector import PASSWORD, give_password
from workflow import ROLES

MARK = "northsecret"
OFFICES = ("north", "water", "ministry", "south", "grid", "lamp")
REACH = {"Any": OFFICES, "Over it": OFFICES[:3], "Above it": OFFICES[1:3], "Its own": OFFICES[:1]}
THAT_USER = "north-approver"
WHY = {"reason": "x"}
DAYS = {"absent": THAT_USER, "stand_in": "north-viewer", "from": "1405/02/01", "to": "1405/02/02"}
ORDER = {
    "title": MARK,
    "type": "tabletop",
    "level": 3,
    "dates": ["1405/03/10"],
    "organisations": ["north"],
}
PAPER = {"number": "7", "date": "1404/09/01", "registered_on": "1404/09/01", "sender": MARK}
PAST = {"title": MARK, "type": "tabletop", "level": 3, "held_on": "1402/02/02"}
CLOSURE = {"date": "1404/11/05", "working": False, "reason": "x"}
FORM = {"label": MARK, "criteria": [{"label": "x"}]}
SHEET = {"sheet": "general", "evaluator": "x", "grade-1": "1"}
FAULT = {"fault": "x", "remedy": "x", "owner": "x", "due": "1404/12/01"}
WEEK = {"weekend": ["fri"], "effective_from": "1405/03/01"}
HOOK = {"url": f"http://127.0.0.1:9/{MARK}", "organisation": "north"}


def manuals_rows():
    manual = (Path(__file__).parents[2] / "docs" / "security.md").read_text(encoding="utf-8")
    table = manual.partition("| Addresses |")[2].partition("\n\n")[0].splitlines()[2:]
    for addresses, roles, offices in (line.strip("| ").split(" | ") for line in table):
        named = [role for role in ROLES if role in roles.lower()] or list(ROLES)
        allowed = {f"{office}-{role}" for office, role in product(REACH[offices], named)}
        allowed |= {THAT_USER} if "that user" in roles else set()
        allowed |= {None} if "Nobody" in roles else set()
        yield re.findall("`(.*?)`", addresses), allowed


@pytest.fixture
def north(api, store):
    """Gives the values for a path's parameters, by a pattern of the paths that take them."""
    draft = api.draft(title=MARK, dates=["1404/09/10"])
    api.attach("north-clerk", draft, b"%PDF-" + MARK.encode())
    api.call("north-clerk", "PUT", f"/exercises/{draft}/scenario", CONTENT, expect=200)
    hook = api.post("admin", "/webhooks", HOOK)["id"]
    sent, held = api.awaiting_parent(title=MARK), api.draft(title=MARK, type="tabletop")
    api.record("north-clerk", sent, "send", stage="parent")
    api.record("water-clerk", sent, "receive", stage="parent", documents=["scenario"])
    api.record("water-approver", held, "report_uncleared", **WHY)
    in_review = api.draft(title=MARK)
    api.record("north-clerk", in_review, "submit")
    Worker(store, MailChannel(MailFolder(store.home), "m@example.org", "")).run_once()
    evaluated = api.draft(title=MARK)
    api.post("north-clerk", f"/exercises/{evaluated}/evaluation/forms", FORM)
    files = {"files": [{"name": "a", "content": "eA=="}]}
    give_password(store, THAT_USER)
    token = api.post("admin", f"/users/{THAT_USER}/tokens")["id"]
    mails = api.get("admin", "/deliveries", recipient=THAT_USER, status="sent")["items"]
    hooked = api.get("admin", "/deliveries", channel="webhook")["items"]
    stand_in = api.post("admin", "/stand-ins", DAYS | {"from": "1405/01/01", "to": "1405/01/02"})
    closure = api.post("admin", "/calendar/changes", CLOSURE | {"organisation": "north"})
    return {
        "*/decide": {"id": in_review},
        "*/checklist": {"id": api.draft(title=MARK)},
        "*/evaluation/form*": {"id": evaluated, "form": "own_1"},
        "*/evaluation*": {"id": held},
        "*/final-report.pdf": {"id": held},
        "*/duties": {"id": held},
        "*/receipts/*": {"id": sent, "number": 7},
        "*/ece*": {"id": sent, "number": 6},
        "/exercises*": {"id": draft, "number": 4},
        "*/tokens/*": {"id": token},
        "*/stand-ins/*": {"id": stand_in["id"]},
        "*/past-exercises/*": {
            "id": api.post("admin", "/organisations/north/past-exercises", PAST)["id"]
        },
        "/calendar/changes/*": {"id": closure["id"]},
        "/orders/*": {"id": api.post("water-clerk", "/orders", ORDER)["id"]},
        "/webhooks/*": {"id": hook},
        "/deliveries/*/replay": {"id": hooked[0]["id"]},
        "/deliveries/*": {"id": mails[0]["id"]},
        "*": {"id": api.post("north-clerk", "/letters", PAPER | files)["id"], "number": 1},
    }


def bodies(store):
    """What each request sends. A value of bytes is a file."""
    plan, workbook = PLAN | {"organisation": "north"}, parse(Content, CONTENT)
    workbook = write_template(workbook, site_protocol(store), "en")
    step = {"exercise": 2, "stage": "ministry", "action": "send"}
    new_user = {"username": "new", "name": "x", "organisation": "north", "roles": ["viewer"]}
    receipt = {"f2.stage": "parent", "f2.documents": ["committee_resolution"], "files": ["2"]}
    return {
        "/exercises": plan,
        "/exercises/new": plan,
        "*/plan": PLAN,
        "*/prepare": PLAN,
        "*/checklist": {"present": [1]},
        "*/events": {"action": "comment", "note": "x"},
        "*/comments": {"note": "x"},
        "*/documents": {"kind": "permit", "reference": "x"},
        "PUT */scenario": CONTENT,
        "*/scenario*": workbook,
        "*/decide": {"action": "return", "stage": "committee"} | WHY,
        "*/evaluation": SHEET,
        "*/evaluation/draft": SHEET,
        "*/evaluation/sheet": b"no.,answer\n1,1",
        "*/evaluation/faults": FAULT,
        "*/evaluation/forms/copy": {"forms": ["fire"]},
        "*/evaluation/forms/remove": {"key": "own_1"},
        "*/evaluation/form*": FORM,
        "*/evaluation/evaluators": {"evaluators": []},
        "*/tables/*/workbook": b"objective\nx",
        "*/tables/*/rows": {"table": "objectives", "text": "x"},
        "*/tables/*": {"objectives": [{"text": "x"}]},
        "*/duties": {"send.parent": ["final_report"]},
        "/post": receipt | {"on": "1404/09/01", "record": "1"},
        "*/void": WHY,
        "*/retire": WHY | {"successor": "south"},
        "*/cancel": WHY,
        "*/dismiss": WHY,
        "*/confirm": step,
        "/calendar/changes": CLOSURE | {"date": "1404/11/06", "organisation": "north"},
        "/calendar/weeks": WEEK | {"organisation": "north"},
        "/calendar/decrees": WEEK,
        "*/working-weeks": WEEK,
        "/organisations": {"code": "new", "name": "x", "tier": "company", "parent": "water"},
        "/organisations/{code}": {"name": "x"},
        "*/past-exercises": PAST,
        "/organisations/*/one-time-codes": {"required": True},
        "/directory*": "organisation,parent\nنو,water".encode(),
        "/imports*": text([["1", "north", "x", "ستادی", "3", "1404/12/01"]]).encode(),
        "/users": new_user,
        "/users/{username}": {"name": "x"},
        "*/stand-ins": DAYS,
        "/orders": ORDER,
        "/letters": PAPER | {"number": "8"},
        "/inbox/paper": PAPER | {"number": "8"},
        "/letters/ece": LETTER.encode(),
        "/inbox": LETTER.encode(),
        "/me/notifications": {"muted": []},
        "/webhooks": HOOK,
        "/sign-in": {"username": THAT_USER, "password": PASSWORD},
        "*": {},
    }


QUERIES = {
    "/deadlines": {"date": "1404/12/01", "type": "tabletop", "level": 3},
    "/exports/report": {"year": 1404, "format": "csv"},
    "/exports/*": {"format": "csv"},
    "/post/slips.pdf": {"recorded": "2.7"},
    "*/evaluation/sheet*": {"sheet": "general"},
    "/search": {"q": "north"},
    "*": {},
}
NEED_AN_EARLIER_STEP = {
    *("GET /feeds/{secret}.ics", "GET /invitations/{secret}", "POST /invitations/{secret}"),
    *("GET /sign-in/oidc", "GET /sign-in/oidc/callback", "GET /exercises/{id}/rulebook-change"),
    *("POST /imports/review", "POST /directory/review", "POST /exercises/{id}/scenario/replace"),
    *("POST /account/password", "POST /account/codes", "POST /account/codes/end"),
}
"""Here these work for nobody, for lack of a secret, a held file or a newer rulebook."""


def fitting(choices, method, path):
    return next(
        v for k, v in choices.items() if fnmatchcase(path, k) or fnmatchcase(f"{method} {path}", k)
    )


def as_a_form(body):
    form = {}
    for name, value in body.items():
        if name == "dates":
            form["dates.0"] = value[0]
        elif name == "criteria":
            form["criteria.0.label"] = value[0]["label"]
        else:
            form[f"{name}[]" if isinstance(value, list) else name] = value
    return form


@pytest.fixture
def send(app, api, store, north, monkeypatch):
    sessions, writing, sent = {None: "guest"}, store.database.writing, bodies(store)
    for username in map("-".join, product(OFFICES, ROLES)):
        with store.write() as tx, tx.acting_as(users.find_user_unchecked(tx, username)):
            sessions[username] = users.begin_session(tx, "127.0.0.1")

    @contextmanager
    def undone(**options):
        with writing(**options) as connection:
            yield connection
            connection.rollback()

    monkeypatch.setattr(store.database, "writing", undone)
    http = TestClient(app, follow_redirects=False)

    def request(user, method, path, is_api):
        values = {"code": "north", "username": THAT_USER, "name": "cover", "print": "whole"}
        values |= {"year": 1404, "secret": "x", "kind": "objectives"} | fitting(north, method, path)
        body = fitting(sent, method, path) if method not in ("GET", "DELETE") else None
        options = {"params": fitting(QUERIES, method, path)}
        if is_api:
            options["headers"] = {"Authorization": f"Bearer {api.tokens.get(user, 'none')}"}
            is_a_form = path.endswith("/documents") and body
            options["content" if isinstance(body, bytes) else "data" if is_a_form else "json"] = (
                body
            )
        else:
            options["headers"] = {"Cookie": f"mohlat_session={sessions[user]}"}
            form = {"csrf": csrf_of(store, sessions[user])}
            if isinstance(body, bytes):
                options |= {"data": form | options["params"], "files": {"file": ("a", body)}}
            elif body is not None:
                options["data"] = form | as_a_form(as_the_page_has_it(path, body))
        http.cookies.clear()
        prefix = "/api/v1" if is_api and path != "/healthz" else ""
        return http.request(method, prefix + path.format_map(values), **options)

    return request


def as_the_page_has_it(path, body):
    if path == "/calendar/changes":
        return CLOSURE | {"date": body["date"], "reach": "organisation:north"}
    return body


@pytest.mark.parametrize("is_api", [True, False], ids=["api", "pages"])
def test_nobody_has_access_beyond_the_manuals_table(app, send, is_api):
    rows, beyond, for_nobody = list(manuals_rows()), [], set()
    described = (app.api if is_api else app.dashboard).openapi()["paths"]
    for full_path, methods in described.items():
        for method, path in ((m.upper(), full_path.removeprefix("/api/v1")) for m in methods):
            address = f"{method} {path}"
            allowed = next(who for fits, who in rows if any(fnmatchcase(address, f) for f in fits))
            has_worked = False
            for user in (None, *map("-".join, product(OFFICES, ROLES))):
                is_outside = user is None or user.split("-")[0] not in REACH["Over it"]
                if has_worked and user in allowed and not (is_outside and method == "GET"):
                    continue
                answer = send(user, method, path, is_api)
                assert answer.status_code < 500, (address, user)
                is_sent_away = answer.headers.get("location", "").startswith("/sign-in")
                works = answer.status_code < 400 and not (is_sent_away and user is None)
                has_worked |= works
                if (works and user not in allowed) or (
                    works and is_outside and MARK in answer.text
                ):
                    beyond.append((address, user))
            if not has_worked:
                for_nobody.add(address)
    assert not beyond, beyond
    assert for_nobody <= NEED_AN_EARLIER_STEP, (
        "these requests prove nothing until one of them works"
    )
