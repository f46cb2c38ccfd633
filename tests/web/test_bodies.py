import pytest
from fastapi import APIRouter, Request
from fastapi.testclient import TestClient

from web import LimitedRoute, read_file, read_form

MEGABYTE = 1024 * 1024


@pytest.fixture
def http(bare):
    router = APIRouter(route_class=LimitedRoute)

    @router.post("/json")
    def take_json(texts: list[str]):
        return len(texts[0])

    @router.post("/file")
    async def take_file(request: Request):
        return len(await read_file(request, limit_mb=1))

    @router.post("/form")
    async def take_form(request: Request):
        return (await read_form(request)).single()

    bare.include_router(router)
    return TestClient(bare)


def json_of(size):
    return b'["' + b"x" * (size - 4) + b'"]'


def in_chunks(body):
    """The client then declares no length."""
    return iter([body[:10], body[10:]])


@pytest.mark.parametrize("sent", [bytes, in_chunks])
@pytest.mark.parametrize(
    ("path", "code"), [("/json", "body_too_large"), ("/file", "file_too_large")]
)
def test_a_body_may_fill_its_limit_and_no_more(http, path, code, sent):
    headers = {"Content-Type": "application/json"}
    assert http.post(path, content=sent(json_of(MEGABYTE)), headers=headers).status_code == 200
    refused = http.post(path, content=sent(json_of(MEGABYTE + 1)), headers=headers)
    assert (refused.status_code, refused.json()["code"]) == (413, code)


def test_a_declared_size_past_the_limit_is_refused_unread(http):
    headers = {"Content-Length": str(MEGABYTE + 1)}
    assert http.post("/file", content=b"x", headers=headers).status_code == 413


def test_a_file_may_come_alone_or_in_a_form(http):
    assert http.post("/file", content=b"12345").json() == 5
    assert http.post("/file", files={"file": ("دفتر.csv", b"12345")}).json() == 5


def test_a_field_beside_the_file_is_refused_and_not_ignored(http):
    refused = http.post("/file", files={"file": ("a.csv", b"1")}, data={"column": "x"})
    assert (refused.status_code, refused.json()["code"]) == (422, "unknown_field")


def test_a_field_is_given_once(http):
    assert http.post("/form", data={"title": "سیل"}).json() == {"title": "سیل"}
    assert http.post("/form", data={"title": ["سیل", "زلزله"]}).json() == {"code": "bad_form"}
