from urllib.parse import unquote

import pytest
from fastapi import Request
from fastapi.testclient import TestClient

from web import attachment, feed_address


@pytest.mark.parametrize("name", ["سناریو.html", 'a"; x=y.svg', "a\r\nSet-Cookie: b"])
def test_a_stored_file_is_saved_under_its_name_and_never_shown(bare, tmp_path, name):
    (stored := tmp_path / "stored").write_text("<script>")
    bare.get("/file")(lambda: attachment(stored, name))
    headers = TestClient(bare).get("/file").headers
    assert unquote(headers["content-disposition"]) == f"attachment; filename*=utf-8''{name}"
    assert headers["content-type"] == "application/octet-stream"
    assert (headers["x-content-type-options"], headers["cache-control"]) == ("nosniff", "no-store")


@pytest.mark.parametrize(
    ("setting", "expected"),
    [(None, "http://testserver"), ("https://mohlat.example/", "https://mohlat.example")],
)
def test_an_address_starts_with_the_setting_or_else_with_the_request(bare, setting, expected):
    bare.state.base_url = setting

    @bare.get("/feed")
    def feed(request: Request):
        return feed_address(request, "secret")

    assert TestClient(bare).get("/feed").json() == f"{expected}/feeds/secret.ics"
