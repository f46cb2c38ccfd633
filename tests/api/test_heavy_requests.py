"""No one request stops the others. `make faults` measures the memory and the time."""

import asyncio
import io
import json
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import timedelta
from threading import Barrier, BrokenBarrierError, Semaphore

import httpx2 as httpx
import pytest
from openpyxl import Workbook

from formats import ece_in
from language import BadInput
from mohlat.demo.content import CONTENT
from scenarios import findings
from secretariat import users
from secretariat.users.accounts import HASHER
from tests.formats.test_ece import LETTER, in_a_mail

JSON = {"Content-Type": "application/json"}


def crowd(people, actions, text="کار"):
    """All of them belong to one asset, at one place and time."""
    action = {"asset": "a", "action": text, "place": "p", "start": "08:00"}
    return {
        "people": [{"asset": "a", "skill": "s", "name": f"نفر {n}"} for n in range(people)],
        "actions": [action] * actions,
    }


def status_with_the_body_unread(app, method, path, headers):
    """Calls the application as a server does, with 5 MB on its way."""
    sent, asked = [], []

    async def receive():
        asked.append(True)
        return {"type": "http.disconnect"}

    async def send(event):
        sent.append(event)

    pairs = [
        (k.lower().encode(), v.encode())
        for k, v in (headers | {"Content-Length": "5000000"}).items()
    ]
    scope = {"type": "http", "method": method, "path": path, "query_string": b"", "headers": pairs}
    asyncio.run(app(scope | {"scheme": "http", "asgi": {"spec_version": "2.4"}}, receive, send))
    assert not asked, path
    return sent[0]["status"]


def test_no_route_reads_a_body_from_an_unknown_caller(app, api):
    statuses = {
        status_with_the_body_unread(app, method.upper(), re.sub(r"{\w+}", "1", path), JSON)
        for path, methods in app.api.openapi()["paths"].items()
        for method, operation in methods.items()
        if "requestBody" in operation
    }
    assert statuses == {401}


@pytest.mark.parametrize(
    ("user", "method", "path", "status"),
    [
        ("north-viewer", "PUT", "/exercises/1/scenario", 403),
        ("north-clerk", "PUT", "/exercises/9/scenario", 404),
        ("north-clerk", "PUT", "/exercises/x/scenario", 404),
        ("north-viewer", "PUT", "/exercises/1/scenario/workbook", 403),
        ("north-clerk", "PUT", "/exercises/9/scenario/workbook", 404),
        ("north-viewer", "POST", "/exercises/1/documents", 403),
        ("north-clerk", "POST", "/imports", 403),
        ("north-clerk", "POST", "/imports/preview", 403),
    ],
)
def test_a_large_body_is_not_read_from_one_who_may_not_send_it(
    app, api, user, method, path, status
):
    api.draft()
    headers = JSON | {"Authorization": f"Bearer {api.tokens[user]}"}
    assert status_with_the_body_unread(app, method, f"/api/v1{path}", headers) == status


@pytest.mark.parametrize("path", ["/exercises/1/documents", "/exercises/1/scenario", "/imports"])
def test_nor_is_it_on_a_page(app, api, visit, path):
    api.draft()
    cookie = {"Cookie": f"mohlat_session={visit('north-viewer').http.cookies['mohlat_session']}"}
    assert status_with_the_body_unread(app, "POST", path, cookie) == 403


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(("keys", "status"), [(99_999, 422), (100_000, 413)])
def test_a_body_may_have_so_many_keys_and_values(api, keys, status, encoding):
    body = json.dumps({f'"{n}': 0 for n in range(keys)}).encode(encoding)
    problem = api.post("water-clerk", "/letters", None, status, content=body, headers=JSON)
    assert len(problem.get("errors", ())) <= 20


def test_commas_and_brackets_in_a_text_are_no_values(api):
    narrative = {"introduction": "[{," * 10_000}
    actions = [{"asset": "a", "action": ',"' * 2500, "place": "p", "start": "8"}] * 100
    content = {"narrative": narrative, "actions": actions}
    api.call("north-clerk", "PUT", f"/exercises/{api.draft()}/scenario", content, expect=200)


@pytest.mark.parametrize(("length", "status"), [(5000, 200), (5002, 422)])
def test_a_cell_that_is_split_has_a_limit(api, length, status):
    content = {"authors": [{"name": "x", "qualifications": "1," * (length // 2)}]}
    api.call("north-clerk", "PUT", f"/exercises/{api.draft()}/scenario", content, expect=status)


@pytest.fixture
def under_the_lock(store, monkeypatch):
    """Watches a function, and lists for each call whether a write was under way."""

    def watch(module, name):
        def watched(*arguments):
            seen.append(bool(writes))
            return function(*arguments)

        seen, function = [], getattr(module, name)
        monkeypatch.setattr(module, name, watched)
        return seen

    @contextmanager
    def counted(**options):
        with writing(**options) as connection:
            writes.append(connection)
            yield connection
            writes.pop()

    writes, writing = [], store.database.writing
    monkeypatch.setattr(store.database, "writing", counted)
    return watch


def test_a_scenario_is_checked_outside_the_lock(api, under_the_lock):
    id, seen = api.draft(), under_the_lock(findings, "_clashes")
    api.call("north-clerk", "PUT", f"/exercises/{id}/scenario", CONTENT, expect=200)
    assert set(seen) == {False}


def test_a_letter_is_read_outside_the_lock(api, visit, under_the_lock):
    seen = under_the_lock(ece_in, "read_xml")
    api.post("water-clerk", "/letters/ece", content=LETTER.encode())
    visit("water-clerk").open("/inbox").submit("ece", file=("a.eml", in_a_mail(LETTER.encode())))
    assert seen == [False, False]


def test_the_work_on_a_crowd_grows_with_its_rows_and_not_with_their_pairs(api, under_the_lock):
    id, comparisons = api.draft(), under_the_lock(findings, "same")
    api.call("north-clerk", "PUT", f"/exercises/{id}/scenario", crowd(50, 50), expect=200)
    assert len(comparisons) < 20 * (50 + 50)


def test_duty_forms_that_are_too_long_are_refused_and_the_scenario_still_prints(api):
    id = api.draft()
    api.call("north-clerk", "PUT", f"/exercises/{id}/scenario", crowd(500, 21), expect=200)
    path = f"/exercises/{id}/scenario"
    assert api.get("north-clerk", f"{path}/duty-forms.pdf", 413)["code"] == "print_too_large"
    assert api.call("north-clerk", "GET", f"{path}/whole.pdf").content.startswith(b"%PDF")


def workbook(sheet_name, rows):
    book, file = Workbook(), io.BytesIO()
    book.active.title = sheet_name
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("sheet", ["narrative", "people"])
def test_a_sheet_with_no_headings_has_a_limit_too(api, sheet):
    path = f"/exercises/{api.draft()}/scenario/workbook"
    refused = api.call("north-clerk", "PUT", path, content=workbook(sheet, [["x"]] * 2001))
    assert (refused.status_code, refused.json()["code"]) == (413, "too_many_rows")


def test_one_sheet_cannot_be_listed_twice(api):
    twice = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook("narrative", [["x"]]))) as sound,
        zipfile.ZipFile(twice, "w") as copy,
    ):
        for name in sound.namelist():
            listed = rb'(<sheet [^>]*name=")narrative("[^>]*>)'
            copy.writestr(name, re.sub(listed, rb"\g<0>\1Narrative\2", sound.read(name)))
    path = f"/exercises/{api.draft()}/scenario/workbook"
    assert (
        api.call("north-clerk", "PUT", path, content=twice.getvalue()).json()["code"] == "bad_file"
    )


def test_only_two_passwords_are_checked_at_once(api, store, monkeypatch):
    def verify(_hasher, _hash, _password):
        try:
            three.wait(1)
            met.append(True)
        except BrokenBarrierError:
            pass
        return False

    def sign_in(name):
        with pytest.raises(BadInput):
            users.authenticate(store, name, "wrong")

    three, met = Barrier(3), []
    monkeypatch.setattr(type(HASHER), "verify", verify)
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(sign_in, "abcdef"))
    assert met == []


def test_behind_a_held_lock_a_write_gets_503_and_pages_go_on(api, visit, clock, held_lock):
    id, clerk = api.draft(), visit("north-clerk")
    clock.now += timedelta(minutes=6)  # so that the session is due to be noted
    with held_lock():
        refused = api.call("north-clerk", "POST", f"/exercises/{id}/events", {"action": "submit"})
        for page in ("/", f"/exercises/{id}", f"/exercises/{id}/scenario", "/healthz", "/metrics"):
            assert clerk.http.get(page).status_code == 200
    assert (refused.status_code, refused.headers["retry-after"]) == (503, "5")
    assert refused.json()["code"] == "database_unavailable"
    api.record("north-clerk", id, "submit")


def test_a_confidential_file_is_not_given_unless_its_opening_is_noted(api, held_lock):
    id = api.draft()
    with held_lock():
        api.get("north-clerk", f"/exercises/{id}/documents/3", 503)


def test_a_crowd_of_waiting_writers_leaves_threads_for_readers(api, store, address, monkeypatch):
    def counted(**options):
        arrived.release()
        return writing(**options)

    def write(_):
        return http.put("/me/notifications", json={"muted": []}).status_code

    arrived, writing = Semaphore(0), store.database.writing
    headers = {"Authorization": f"Bearer {api.tokens['admin']}"}
    with (
        httpx.Client(base_url=f"{address}/api/v1", headers=headers, timeout=60) as http,
        ThreadPoolExecutor(60) as pool,
    ):
        with store.write():
            monkeypatch.setattr(store.database, "writing", counted)
            writes = pool.map(write, range(60))
            assert all(arrived.acquire(timeout=15) for _ in range(60))
            assert http.get("/me").status_code == 200
        assert set(writes) == {200}


def test_a_large_letter_is_read_in_another_process(api, under_the_lock):
    seen, mail = under_the_lock(ece_in, "read_xml"), in_a_mail(LETTER.encode(), b"x" * 2**20)
    assert (api.post("water-clerk", "/letters/ece", content=mail)["number"], seen) == (
        "۱۴۰۴/ص/۷۷",
        [],
    )
