import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest
from standardwebhooks import Webhook

from secretariat import Store
from secretariat.maintenance import back_up, restore
from tests.client import PLAN
from tests.postgresql import free_port


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        self.server.calls.append((self.path, dict(self.headers), body))
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.send_header("Retry-After", self.server.retry_after)
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver():
    with HTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.calls, server.status, server.retry_after = [], 204, ""
        server.url = f"http://127.0.0.1:{server.server_port}/hook"
        Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def register(api, company="north"):
    plan = PLAN | {"organisation": company, "dates": ["1405/05/05"]}
    return api.post(f"{company}-clerk", "/exercises", plan)["id"]


def log(api):
    return api.get("admin", "/deliveries", channel="webhook")["items"]


def test_a_webhook_is_signed_thin_and_only_of_what_its_office_sees(api, receiver, work, clock):
    secret = api.post("north-admin", "/webhooks", {"url": receiver.url})["secret"]
    id, _ = register(api), register(api, "south")
    work()
    [(_, headers, body)] = receiver.calls
    assert headers["webhook-signature"] == Webhook(secret).sign(
        headers["webhook-id"], clock.now.astimezone(UTC), body
    )
    payload = json.loads(body)
    assert (payload["type"], payload["data"]["exercise"]) == ("exercise.register", id)
    assert set(payload["data"]) == {"position", "exercise", "event", "organisation"}


@pytest.mark.parametrize("status", [307, 500])
def test_a_redirect_or_a_failure_is_logged_retried_and_can_be_replayed(
    api, receiver, work, clock, status
):
    api.post("admin", "/webhooks", {"url": receiver.url})
    register(api)
    receiver.status = status
    work()
    [delivery] = log(api)
    assert (delivery["status"], delivery["error"]) == ("waiting", f"HTTP {status}")
    receiver.status, clock.now = 200, clock.now + timedelta(minutes=1)
    work()
    api.post("admin", f"/deliveries/{delivery['id']}/replay")
    work()
    assert [(path, h["webhook-id"]) for path, h, _ in receiver.calls] == [
        ("/hook", delivery["id"])
    ] * 3


def test_a_dead_receiver_holds_up_no_other(api, receiver, work):
    for url in (f"http://127.0.0.1:{free_port()}/", receiver.url):
        api.post("admin", "/webhooks", {"url": url})
    register(api), register(api)
    work()
    assert len(receiver.calls) == 2


@pytest.mark.parametrize(
    "url",
    [
        "http://other.invalid/",
        "http://127.0.0.1@other.invalid/",
        "http://127.0.0.1.invalid/",
        "ftp://127.0.0.1/",
        "ftp://127.0.0.1:21/",
        "http://127.0.0.1:x/",
    ],
)
def test_only_a_listed_host_is_accepted(api, url):
    assert api.post("admin", "/webhooks", {"url": url}, 422)["field"] == "url"


def test_a_host_taken_off_the_list_or_an_ended_webhook_gets_nothing(api, store, receiver, work):
    ended, _ = (api.post("admin", "/webhooks", {"url": receiver.url})["id"] for _ in range(2))
    register(api)
    api.call("admin", "DELETE", f"/webhooks/{ended}", expect=204)
    store.webhook_hosts = []
    work()
    assert (receiver.calls, {delivery["status"] for delivery in log(api)}) == (
        [],
        {"dropped", "failed"},
    )


def test_the_feed_skips_nothing_under_writers_at_once(api):
    seen, asked = [], {"limit": 3}
    with ThreadPoolExecutor(6) as pool:
        writes = [pool.submit(register, api, company) for company in ("north", "lamp") * 15]
        while True:
            finished = all(write.done() for write in writes)
            page = api.get("water-viewer", "/events", **asked)
            seen += [item["data"]["exercise"] for item in page["items"]]
            asked["cursor"] = page["next"]
            if finished and not page["items"]:
                break
    assert seen == sorted(write.result() for write in writes[::2])


def test_a_slow_receiver_holds_up_no_mail_and_no_stop(api, dripping, post, new_worker, monkeypatch):
    monkeypatch.setattr("notifications.webhooks.DEADLINE_SECONDS", 8, raising=False)
    api.post("admin", "/webhooks", {"url": f"http://127.0.0.1:{dripping.port}/"})
    id, worker = api.draft(dates=["1405/05/05"]), new_worker()
    thread = Thread(target=worker.run)
    thread.start()
    try:
        assert dripping.called.wait(30)
        api.record("north-clerk", id, "submit")
        assert post.arrived.wait(30)
        assert {delivery["error"] for delivery in log(api)} == {None}  # the first is still in hand
    finally:
        worker.stop()
        thread.join(30)
    assert not thread.is_alive()
    assert any("within 8 seconds" in str(delivery["error"]) for delivery in log(api))


def test_a_receiver_that_is_gone_gets_nothing_more(api, receiver, work):
    api.post("admin", "/webhooks", {"url": receiver.url})
    register(api), register(api)
    receiver.status = 410
    work()
    register(api)
    work()
    assert (len(receiver.calls), api.get("admin", "/webhooks")["items"]) == (1, [])
    assert sorted(delivery["status"] for delivery in log(api)) == ["dropped", "failed"]


@pytest.mark.parametrize(
    ("retry_after", "minutes"),
    [("7200", 120), ("Sat, 22 Nov 2025 06:40:00 GMT", 10), ("9" * 30, 24 * 60)],
)
def test_a_receiver_is_left_alone_for_as_long_as_it_asks(
    api, receiver, work, clock, retry_after, minutes
):
    api.post("admin", "/webhooks", {"url": receiver.url})
    register(api), register(api)
    receiver.status, receiver.retry_after = 429, retry_after
    work()
    receiver.status = 204
    register(api)
    clock.now += timedelta(minutes=minutes, seconds=-1)
    work()
    assert len(receiver.calls) == 1
    clock.now += timedelta(seconds=1)
    work()
    assert len(receiver.calls) == 4


@pytest.mark.parametrize("retry_after", ["soon", "-5", "Sat, 22 Nov 2020 06:40:00"])
def test_an_unreadable_wait_is_the_usual_one(api, receiver, work, clock, retry_after):
    api.post("admin", "/webhooks", {"url": receiver.url})
    register(api)
    receiver.status, receiver.retry_after = 503, retry_after
    work()
    clock.now += timedelta(minutes=1)
    work()
    assert [(d["attempts"], d["error"]) for d in log(api)] == [(2, "HTTP 503")]


def test_after_each_restore_no_receiver_skips_a_new_event(
    app, api, store, receiver, new_worker, clock, tmp_path
):
    def two_events_at(store):
        worker = new_worker()
        app.api.state.store = worker.store = store
        register(api), register(api)
        worker.run_once()

    def since(cursor):
        page = api.get("admin", "/events", cursor=cursor)
        return [item["data"]["position"] for item in page["items"]], page["next"]

    api.post("admin", "/webhooks", {"url": receiver.url})
    two_events_at(store)
    kept, oldest = since("")
    back_up(store, tmp_path / "backup.zip")
    two_events_at(store)
    lost, cursor = since(oldest)
    for name in ("first", "second"):  # the same backup both times, with the clock standing still
        with closing(Store(tmp_path / name, webhook_hosts=["127.0.0.1"], clock=clock)) as restored:
            restore(restored, tmp_path / "backup.zip")
            two_events_at(restored)
            new, cursor = since(cursor)
            assert (len(new), min(new) > max(lost), since(cursor)[0]) == (2, True, [])
            assert (since(oldest)[0], since("")[0]) == (new, kept + new)
            assert [json.loads(call[2])["data"]["position"] for call in receiver.calls[-2:]] == new
    assert len({headers["webhook-id"] for _, headers, _ in receiver.calls}) == 8
