import errno
import json
import os

import httpx2 as httpx
from prometheus_client.parser import text_string_to_metric_families


def test_two_servers_share_one_store(store, database_url, template, api, serving, monkeypatch):
    """The other server has the real clock, so the days here are far ahead of any."""
    monkeypatch.setenv("MOHLAT_HOME", str(store.home))
    monkeypatch.setenv("MOHLAT_DATABASE_URL", database_url or "")
    asked = {"date": "1470/09/25", "type": "tabletop", "level": 3}
    headers = {"Authorization": f"Bearer {template[2]['north-clerk']}"}
    with (
        serving("serve", "--no-worker") as (address, _),
        httpx.Client(base_url=f"{address}/api/v1", headers=headers) as other,
    ):
        due = other.get("/deadlines", params=asked).json()["deadlines"][0]["due"]
        api.post("admin", "/calendar/changes", {"date": due, "working": False, "reason": "x"})
        assert other.get("/deadlines", params=asked).json()["deadlines"][0]["due"] < due
        assert other.get(f"/exercises/{api.draft()}/documents/3").content == b"the scenario"
        [token] = api.get("admin", "/users/north-clerk/tokens")["items"]
        api.call("admin", "DELETE", f"/users/north-clerk/tokens/{token['id']}", expect=204)
        assert other.get("/me").status_code == 401


def test_the_log_is_json_with_request_ids_and_no_secrets(mohlat, serving, capfd):
    secrets = json.loads(mohlat("init", "--json").out)
    with serving("serve") as (address, _):
        headers = {"Authorization": f"Bearer {secrets['token']}", "X-Request-ID": "from-the-proxy"}
        feed = httpx.post(f"{address}/api/v1/me/calendar-feed", headers=headers).json()["url"]
        own_id = httpx.get(feed, params={"q": secrets["password"]}).headers["x-request-id"]
    log = capfd.readouterr().err
    lines = [json.loads(line) for line in log.splitlines()]
    assert [(line["request_id"], line["status"], line.get("user")) for line in lines] == [
        ("from-the-proxy", 201, "admin"),
        (own_id, 200, None),
    ]
    assert not any(secret in log for secret in (*secrets.values(), feed[-30:]))


def test_backup_and_restore_from_the_command_line(mohlat, monkeypatch, tmp_path):
    assert mohlat("backup", tmp_path / "none.zip").status == 1
    mohlat("init")
    sound = mohlat("verify").out
    assert mohlat("backup", tmp_path / "backup.zip").status == 0
    assert mohlat("restore", tmp_path / "backup.zip").status == 1
    monkeypatch.setenv("MOHLAT_HOME", str(tmp_path / "new"))
    assert mohlat("restore", tmp_path / "backup.zip").out.endswith(sound)


def test_too_many_requests_are_told_when_to_come_back(app, api, monkeypatch):
    monkeypatch.setattr(app.middleware, "limit", 2)
    monkeypatch.setattr("web.middleware.monotonic", lambda: -45.0)
    answers = [api.call("admin", "GET", "/me") for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert (answers[2].headers["retry-after"], api.http.get("/sign-in").status_code) == ("45", 429)
    monkeypatch.setattr("web.middleware.monotonic", lambda: 1.0)
    api.get("admin", "/me")


def test_metrics_count_requests_events_and_deliveries(api):
    def sample(name, **labels):
        families = text_string_to_metric_families(api.http.get("/metrics").text)
        found = (s for family in families for s in family.samples if s.name == name)
        return sum(s.value for s in found if labels.items() <= s.labels.items())

    def figures():
        requests = sample("mohlat_requests_total", route="record_event", status="201")
        return requests, sample("mohlat_events"), sample("mohlat_deliveries", status="waiting")

    id, before = api.draft(), figures()
    api.record("north-clerk", id, "submit")
    assert figures() == tuple(figure + 1 for figure in before)


def test_a_full_disk_is_a_507_and_stores_nothing(api, store, monkeypatch):
    def no_room(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    id = api.draft()
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", no_room)
        assert api.attach("north-clerk", id, b"new", expect=507)["code"] == "disk_full"
    assert (
        len(list(store.home.glob("documents/*/*"))),
        api.get("admin", "/exercises/1")["version"],
    ) == (1, 3)
