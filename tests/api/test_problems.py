import pytest

from tests.client import PLAN
from web import preferred_language

NEW = PLAN | {"organisation": "north"}


def test_a_problem_is_in_persian_unless_english_is_preferred(api):
    response = api.call("admin", "GET", "/exercises/7", headers={"Accept-Language": "*"})
    assert response.headers["content-type"] == "application/problem+json"
    assert response.json() == {
        "type": "about:blank",
        "title": "Not Found",
        "status": 404,
        "code": "not_found",
        "detail": "چنین مانوری وجود ندارد.",
    }


@pytest.mark.parametrize(
    ("header", "language"),
    [("en-US,en;q=0.9", "en"), ("en;q=0.5, fa-IR", "fa"), ("de, EN;q=0.1", "en"), ("en;q=0", "fa")],
)
def test_the_language_follows_the_headers_weights(header, language):
    assert preferred_language(header) == language


@pytest.mark.parametrize("header", [None, "Bearer wrong", "Basic YTpi", "Bearer"])
def test_an_unknown_caller_gets_401(api, header):
    response = api.http.get(
        "/api/v1/exercises", headers={"Authorization": header} if header else {}
    )
    assert (response.status_code, response.headers["www-authenticate"]) == (401, "Bearer")


def test_every_bad_field_is_named_at_once_and_nothing_is_stored(api):
    body = NEW | {"dates": ["1404/12/30"], "level": True, "title": "\u200c ", "colour": "red"}
    errors = api.post("north-clerk", "/exercises", body, 422)["errors"]
    assert {error["field"]: error["code"] for error in errors} == {
        "dates.0": "bad_date",
        "level": "bad_number",
        "title": "missing_field",
        "colour": "unknown_field",
    }
    assert api.ids("admin") == []


@pytest.mark.parametrize(
    ("event", "field"),
    [
        ({}, "action"),
        ({"action": "to_cleared"}, "action"),
        ({"action": "cancel"}, "reason"),
        ({"action": "submit", "stage": "parent"}, "stage"),
        ({"action": "submit", "on": "1404/09/02"}, "on"),
        ({"action": "send", "stage": "moon"}, "stage"),
        ({"action": "correct", "event": 1, "reason": "x"}, "on"),
        ({"action": "submit", "note": "a\x00b"}, "note"),
    ],
)
def test_a_bad_event_is_refused_at_its_field(api, event, field):
    assert api.post("north-clerk", f"/exercises/{api.draft()}/events", event, 422)["field"] == field


@pytest.mark.parametrize(
    "body",
    [b"{", b"", b"[]", b"\xff\xfe\xfd", b'{"title": "\\ud800"}', b'{"\\ud800": 1}', b"[" * 100_000],
    ids=lambda body: repr(body[:20]),
)
def test_a_body_that_is_no_json_object_gets_422(api, body):
    headers = {"Content-Type": "application/json"}
    assert api.post("north-clerk", "/exercises", None, 422, content=body, headers=headers)["detail"]


def test_a_body_past_the_limit_is_refused_even_with_no_declared_length(api):
    chunks = (b" " * 100_000 for _ in range(11))
    assert (
        api.post("north-clerk", "/exercises", None, 413, content=chunks)["code"] == "body_too_large"
    )


@pytest.mark.parametrize("id", ["abc", "0", "-1", "9" * 30])
def test_an_impossible_id_is_not_found(api, id):
    assert api.get("admin", f"/exercises/{id}", 404)["code"] == "not_found"


@pytest.mark.parametrize(
    "query", [{"stat": "draft"}, {"state": "done"}, {"cursor": "x"}, {"limit": 0}]
)
def test_a_mistyped_filter_is_refused_not_ignored(api, query):
    assert api.get("admin", "/exercises", 422, **query)["field"] == next(iter(query))
