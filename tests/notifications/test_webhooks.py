import json
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest
from standardwebhooks import Webhook

from tests.client import PLAN
from tests.postgresql import free_port


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        self.server.calls.append((self.path, dict(self.headers), body))
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver():
    with HTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.calls, server.status = [], 204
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
