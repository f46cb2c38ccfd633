from datetime import timedelta

import pytest
from fastapi.testclient import TestClient

from tests.sector import PASSWORD, give_password
from tests.visitor import Visitor


@pytest.fixture
def sign_in(app, api, store):
    give_password(store, "north-clerk")

    def attempt(password=PASSWORD, expect=200, start="/", username="north-clerk"):
        guest = Visitor(TestClient(app)).open(start).submit("language", {"language": "en"})
        return guest.submit("sign-in", {"username": username, "password": password}, expect)

    return attempt


def is_signed_in(visitor):
    return visitor.open("/").response.url.path == "/"


def test_signing_in_leads_on_to_the_page_that_was_asked_for(sign_in):
    assert sign_in(start="/exercises?level=2").response.url.query == b"level=2"


@pytest.mark.parametrize("target", ["//example.org", "https://example.org", "/\\example.org"])
def test_signing_in_never_leads_to_another_site(sign_in, target):
    assert str(sign_in(start=f"/sign-in?next={target}").response.url) == "http://testserver/"


def test_a_wrong_name_and_a_wrong_password_read_alike(sign_in):
    answers = [sign_in("wrong", 422, username=name) for name in ("north-clerk", "nobody")]
    assert {answer.text(".error") for answer in answers} == {"The username or password is wrong."}


def test_five_failures_bar_even_the_right_password_for_a_while(sign_in, clock):
    for _ in range(5):
        sign_in("wrong", 422)
    assert "Wait 15 minutes" in sign_in(expect=429).text()
    clock.now += timedelta(minutes=16)
    assert is_signed_in(sign_in())


def test_a_session_ends_after_two_idle_hours_or_twelve_in_all(visit, clock):
    idle, busy = visit("north-clerk"), visit("north-clerk")
    for _ in range(11):
        clock.now += timedelta(hours=1)
        assert is_signed_in(busy)
    assert not is_signed_in(idle)
    clock.now += timedelta(hours=1)
    assert not is_signed_in(busy)


def test_an_admin_ends_a_session_and_so_does_deactivation(visit):
    first, admin = visit("north-clerk"), visit("north-admin").open("/users/north-clerk")
    admin.submit(admin.page.select_one("form[id^=session]")["id"])
    assert not is_signed_in(first)
    second = visit("north-clerk")
    admin.submit("user", {"active": "false"})
    assert not is_signed_in(second)


def test_signing_out_makes_the_cookie_worthless(visit):
    visitor = visit("north-clerk").open("/")
    cookies = dict(visitor.http.cookies)
    visitor.submit("sign-out").http.cookies = cookies
    assert not is_signed_in(visitor)


def test_a_new_password_needs_the_old_one_and_ends_the_other_sessions(sign_in):
    here, elsewhere = sign_in().open("/account"), sign_in()
    new = {"password": "rivers under bridges", "again": "rivers under bridges"}
    here.submit("password", new | {"current": "wrong"}, 422)
    assert "rivers under bridges" not in here.response.text
    here.submit("password", new | {"current": PASSWORD})
    assert (is_signed_in(here), is_signed_in(elsewhere)) == (True, False)
    assert is_signed_in(sign_in("rivers under bridges"))


def test_every_form_needs_its_own_sessions_token(visit, addresses):
    visitor = visit("ministry-admin")
    anothers = visit("ministry-admin").open("/").values("sign-out")["csrf"]
    for address in addresses("post"):
        assert visitor.http.post(address, data={"csrf": anothers}).status_code == 403, address


def test_pages_forbid_foreign_and_inline_code(visit):
    headers = visit("north-clerk").open("/").response.headers
    assert "default-src 'none'" in headers["content-security-policy"]
    assert "unsafe" not in headers["content-security-policy"]
    assert headers["cache-control"] == "no-store"
