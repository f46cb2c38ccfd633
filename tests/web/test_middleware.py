import logging
from functools import partial

import pytest
from fastapi.testclient import TestClient

from web import RequestMiddleware


@pytest.fixture
def middleware():
    return RequestMiddleware(requests_per_minute=2)


@pytest.fixture
def client(bare, middleware, monkeypatch):
    """Gives a client at some address. It is 45 seconds past the minute."""
    monkeypatch.setattr("web.middleware.monotonic", lambda: 645.0)
    bare.get("/feeds/{secret}", name="feed")(lambda secret: 1)
    bare.get("/broken", name="broken")(lambda: 1 / 0)

    async def site(scope, receive, send):
        await middleware.admit(bare, scope, receive, send)

    at = partial(TestClient, site, raise_server_exceptions=False)
    return lambda address="10.0.0.1": at(client=(address, 1))


def test_each_address_has_its_own_allowance_for_each_minute(client, monkeypatch):
    answers = [client().get("/feeds/x") for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert answers[-1].headers["retry-after"] == "15"
    assert client("10.0.0.2").get("/feeds/x").status_code == 200
    monkeypatch.setattr("web.middleware.monotonic", lambda: 659.9)
    assert client().get("/feeds/x").status_code == 429
    monkeypatch.setattr("web.middleware.monotonic", lambda: 660.0)
    assert client().get("/feeds/x").status_code == 200


@pytest.mark.parametrize(
    ("given", "is_kept"),
    [("proxy-1.a_b", True), ("x" * 64, True), ("x" * 65, False), ("a b", False)],
)
def test_a_proxys_id_is_kept_only_if_it_is_plain(client, given, is_kept):
    id = client().get("/feeds/x", headers={"X-Request-ID": given}).headers["x-request-id"]
    assert id == given if is_kept else len(id) == 16


def test_the_log_names_the_route_and_never_its_secret(client, caplog):
    with caplog.at_level(logging.INFO, "mohlat.request"):
        client().get("/feeds/hush?q=hush")
    [facts] = [record.facts for record in caplog.records if record.name == "mohlat.request"]
    assert (facts["route"], facts["status"], facts["client"]) == ("feed", 200, "10.0.0.1")
    assert "hush" not in str(facts)


def test_a_failure_is_counted_and_a_strange_request_makes_no_new_series(client, middleware):
    client().get("/broken")
    client().request("BREW", "/coffee")
    counted = partial(middleware.metrics.get_sample_value, "mohlat_requests_total")
    assert counted({"method": "GET", "route": "broken", "status": "500"}) == 1
    assert counted({"method": "other", "route": "other", "status": "404"}) == 1
