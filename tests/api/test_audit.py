"""The audit, and what is confidential."""

import pytest
from fastapi.testclient import TestClient

from notifications import MailChannel, MailFolder, Worker
from secretariat.maintenance import verify
from tests.sector import PASSWORD, give_password
from tests.visitor import Visitor

LETTER = {"number": "7", "date": "1404/09/01", "registered_on": "1404/09/01", "sender": "x"}
FILES = {"files": [{"name": "scenario.pdf", "content": "eA=="}]}


def summaries(api, user="admin", **filters):
    return [entry["summary"] for entry in api.get(user, "/audit", **filters)["items"]]


def test_each_kind_of_act_is_in_the_audit_and_reads_well(app, api, store, visit, clock):
    clock.set("1404/09/02")
    give_password(store, "north-clerk")
    for password, status in (("wrong", 422), (PASSWORD, 200)):
        browser = Visitor(TestClient(app, client=("10.0.0.7", 1))).open("/sign-in")
        browser.submit("sign-in", {"username": "north-clerk", "password": password}, status)
    api.patch("north-admin", "/users/north-viewer", {"roles": ["clerk"], "active": False})
    api.patch("admin", "/organisations/north", {"name": "North"})
    closure = {"date": "1404/10/20", "working": False, "reason": "snow", "organisation": "north"}
    api.post("admin", "/calendar/changes", closure)
    api.post("north-admin", "/webhooks", {"url": "http://127.0.0.1:9/"})
    api.call("north-clerk", "GET", f"/exercises/{api.draft()}/documents/3", expect=200)
    api.call("north-clerk", "GET", "/exports/register", expect=200)

    since = {"from": "1404/09/02"}
    found = [s for s in summaries(api, "north-admin", **since)[::-1] if "Token" not in s]
    assert found == [
        "north-clerk: A password was set.",
        "Failures for north-clerk: 1. From: 10.0.0.7",
        "From 10.0.0.7, with: Password",
        "north-viewer: Roles: from Viewer to Clerk. State: from Active to Deactivated.",
        "North: Name: from آب منطقه‌ای شمال to North.",
        "1404/10/20: Closed for the day: snow",
        "A webhook was added: http://127.0.0.1:9/",
        "Document 3 of file 1 was opened.",
        "“register” was exported. Rows: 1",
    ]
    assert summaries(api, "south-admin", **since) == summaries(api, to="1404/08/30") == []
    assert len(summaries(api, username="north-viewer", **since)) == 2
    assert summaries(api, kind="export", organisation="water") == found[-1:]
    page = visit("north-admin").open("/audit?kind=webhook")
    assert "Through a token from" in page.text("#entries")
    assert found[6] in page.http.get("/exports/audit?kind=webhook&format=csv").text
    assert "“audit” was exported" in summaries(api)[0]
    with store.read() as tx:
        assert verify(tx).faults == []


def test_the_audit_is_paged(api):
    first = api.get("admin", "/audit", limit=3)
    rest = api.get("admin", "/audit", limit=3, cursor=first["next"])
    assert first["items"] + rest["items"] == api.get("admin", "/audit", limit=6)["items"]


@pytest.mark.parametrize("role", ["viewer", "evaluator", "admin"])
def test_no_form_of_a_scenario_opens_for_other_roles_until_it_is_held(api, visit, clock, role):
    id = api.draft(type="tabletop", bodies=[{"name": "x", "share": 5, "organisation": "lamp"}])
    voided = api.attach("north-clerk", id, b"an earlier one")["version"]
    api.record("north-clerk", id, "void", event=voided, reason="x")
    copy = api.attach("north-clerk", id, b"a copy", kind="assisting_copy")["version"]
    permit = api.attach("north-clerk", id, b"a permit", kind="permit")["version"]
    api.record("north-clerk", id, "submit")
    api.record("north-approver", id, "approve", stage="committee")
    letter = api.post("water-viewer", "/letters", LETTER | FILES)["id"]
    api.post("water-clerk", f"/letters/{letter}/confirm", {"exercise": id, "stage": "parent"})
    documents = f"/exercises/{id}/documents"
    secret = [
        *(("north", f"{documents}/{number}") for number in (3, voided, copy)),
        ("lamp", f"{documents}/{copy}"),
        ("water", f"/letters/{letter}/files/1"),
    ]

    def statuses(role):
        return {api.call(f"{office}-{role}", "GET", path).status_code for office, path in secret}

    assert (statuses(role), summaries(api, kind="reading")) == ({403}, [])
    assert (statuses("approver"), len(summaries(api, kind="reading"))) == ({200}, len(secret))
    links = visit(f"north-{role}").open(f"/exercises/{id}").page.select("#documents li a")
    assert [link["href"] for link in links] == [f"{documents}/{permit}"]
    clock.set("1404/09/25")
    api.record("north-clerk", id, "hold")
    assert statuses(role) == {200}


def test_answers_are_kept_out_of_caches_and_over_tls_stay_on_it(app, api):
    for scheme, prefix in (("http", ""), ("https", "__Host-")):
        http = TestClient(app, base_url=f"{scheme}://testserver")
        for answer in (http.get("/api/v1/me"), http.get("/healthz"), http.get("/sign-in")):
            assert answer.headers["cache-control"] == "no-store"
            assert answer.headers["x-content-type-options"] == "nosniff"
            assert ("strict-transport-security" in answer.headers) == bool(prefix)
        assert list(http.cookies) == [f"{prefix}mohlat_session"]


def test_an_admin_manages_webhooks_on_a_page(api, visit):
    admin = visit("water-admin").open("/webhooks")
    admin.submit("webhook", {"url": "http://elsewhere.example/"}, 422)
    assert admin.submit("webhook", {"url": "http://127.0.0.1:9/"}).text(".secret")[:6] == "whsec_"
    [webhook] = api.get("admin", "/webhooks")["items"]
    assert admin.open("/webhooks").texts(".secret") == []
    admin.submit(f"end-{webhook['id']}")
    assert api.get("admin", "/webhooks")["items"] == []


def test_the_office_that_loses_a_user_or_a_company_sees_that(api):
    api.patch("admin", "/users/north-viewer", {"organisation": "lamp"})
    api.patch("admin", "/organisations/south", {"parent": "grid"})
    assert summaries(api, "north-admin")[0] == "north-viewer: They were moved to another office."
    assert summaries(api, "water-admin")[0] == "Transfer to another office: From water to grid"


def test_the_account_page_shows_a_borrowed_token_and_no_strangers_request(api, store, visit):
    give_password(store, "north-admin")
    Visitor(api.http).open("/forgotten-password").submit("forgotten", {"username": "north-admin"})
    api.patch("north-admin", "/users/north-admin", {"email": "thief@example.org"})
    assert "password was forgotten" in summaries(api)[1]
    shown = visit("north-admin").open("/account").text("#changes")
    assert ("thief@example.org" in shown, "forgotten" in shown) == (True, False)


def test_with_no_mail_server_an_admin_still_cannot_read_an_invitation(api, store, visit):
    api.post("admin", "/users/north-clerk/invitations")
    Worker(store, MailChannel(MailFolder(store.home), "m@example.org", "")).run_once()
    [mail] = api.get("admin", "/deliveries", status="sent")["items"]
    visit("admin").open(f"/deliveries/{mail['id']}", 404)
