"""Guessing, the rules for passwords, and one-time codes, through the pages."""

import shutil
import subprocess
from datetime import timedelta

import pytest
from fastapi.testclient import TestClient

from language import persian_digits
from secretariat import users
from secretariat.storage.failed_sign_ins import MOST_RECORDED
from secretariat.users import passwords
from tests.sector import PASSWORD, give_password
from tests.visitor import Visitor

STRONG = "rivers under seven bridges"


@pytest.fixture(autouse=True)
def quick_hashes(monkeypatch):
    """Hundreds of guesses at the real cost would take a minute."""
    monkeypatch.setattr(
        passwords, "is_password", lambda typed, stored: typed == PASSWORD and stored
    )


@pytest.fixture
def browser(app, api, store):
    for username in ("admin", "north-approver"):
        give_password(store, username)

    def at(address="10.0.0.1"):
        return Visitor(TestClient(app, client=(address, 1), cookies={"mohlat_language": "en"}))

    return at


def sign_in(visitor, username="admin", password=PASSWORD, expect=200):
    return visitor.open("/sign-in").submit(
        "sign-in", {"username": username, "password": password}, expect
    )


def guess(visitor, names, expect=422):
    for name in names:
        sign_in(visitor, name, "wrong", expect)


def test_five_guesses_bar_that_address_from_that_account_and_nobody_else(browser, clock):
    stranger = browser("10.0.0.9")
    guess(stranger, ["admin"] * 5)
    sign_in(stranger, expect=429)
    sign_in(browser())
    sign_in(stranger, "north-approver")
    clock.now += timedelta(minutes=15)
    sign_in(stranger)


@pytest.mark.parametrize("addresses", [("10.0.0.9", "10.0.0.9"), ("2001:db8::1", "2001:db8::2")])
def test_many_names_bar_an_address_but_not_a_browser_that_has_signed_in(browser, addresses):
    known, stranger = sign_in(browser(addresses[0])).submit("sign-out"), browser(addresses[1])
    guess(stranger, [f"name{number}" for number in range(30)])
    guess(stranger, ["another"], 429)
    sign_in(browser(addresses[0]), expect=429)
    sign_in(known, "north-approver", expect=429)
    sign_in(known)


def test_an_account_under_attack_gives_each_address_one_try(browser):
    for number in range(5):
        guess(browser(f"10.0.1.{number}"), ["admin"] * 4)
    late = browser("10.0.2.1")
    guess(late, ["admin"])
    guess(late, ["admin"], 429)
    sign_in(browser())


def test_a_flood_neither_fills_the_audit_nor_waits_for_a_writer(
    api, store, browser, held_lock, clock
):
    def runs():
        return api.get("admin", "/audit", kind="sign_in_failed", limit=200)["items"]

    with held_lock():
        guess(browser(), ["admin", "a password by mistake"])
    for number in range(4):
        guess(browser(f"10.0.1.{number}"), [f"name{n}" for n in range(25)])
    assert len(runs()) == MOST_RECORDED
    clock.now += timedelta(minutes=15)
    users.record_failed_sign_ins(store)
    assert sum(run["details"]["count"] for run in runs()) == 102
    assert "mistake" not in str(runs())


@pytest.mark.parametrize(
    ("password", "cause"),
    [
        ("12345678", "at least 12"),
        ("xq7 ت plu.m", "at least 12"),
        ("password1234", "easy to guess"),
        ("۱۲۳۴۵۶۷۸۹۰۱۲", "easy to guess"),
        ("mohlatmohlat1404", "easy to guess"),
        ("my North-Approver key", "username"),
        ("xq7 ت plu.mb", None),
    ],
)
def test_each_page_refuses_a_weak_password(api, browser, visit, password, cause):
    twice, status = {"password": password, "again": password}, 422 if cause else 200
    own = sign_in(browser(), "north-approver").open("/account")
    own.submit("password", twice | {"current": PASSWORD}, status)
    admin = (
        visit("admin").open("/users/north-approver").submit("user", {"password": password}, status)
    )
    link = api.post("admin", "/users/north-approver/invitations")["url"]
    invited = browser().open(link).submit("password", twice, status)
    assert [(cause or "") in page.text(".error") for page in (own, admin, invited)] == [True] * 3


def test_a_password_from_an_admin_is_changed_before_any_page_opens(api, browser):
    api.patch("admin", "/users/north-clerk", {"password": PASSWORD})
    clerk = sign_in(browser(), "north-clerk").open("/reports")
    assert clerk.response.url.path == "/sign-in/new-password"
    clerk.submit("password", dict.fromkeys(("current", "password", "again"), PASSWORD), 422)
    clerk.submit(
        "password", {"current": PASSWORD, "password": STRONG, "again": STRONG, "revoke_all": "1"}
    )
    assert clerk.response.url.path == "/reports"
    api.get("north-clerk", "/me", 401)


def test_the_idle_limit_is_the_sites(browser, store, clock):
    store.idle_limit = timedelta(minutes=3)
    admin = sign_in(browser())
    for minutes, path in ((2, "/"), (2, "/"), (3, "/sign-in")):
        clock.now += timedelta(minutes=minutes)
        assert admin.open("/").response.url.path == path


@pytest.fixture
def enrolled(api, browser, clock, lacking):
    """Gives the app's code of some seconds from now, and the recovery codes."""
    if not shutil.which("oathtool"):
        lacking("oathtool is not installed")
    api.call("north-admin", "PUT", "/organisations/north/one-time-codes", {"required": True})
    approver = sign_in(browser(), "north-approver")
    assert approver.response.url.path == "/account/codes"
    key = approver.text(".secret")

    def code(seconds=0):
        now = f"@{clock.now.timestamp() + seconds:.0f}"
        return subprocess.check_output(
            ["oathtool", "--totp", "-b", "-N", now, key], text=True
        ).strip()

    approver.submit("enrol", {"code": code(90)}, 422).submit("enrol", {"code": code()})
    recovery = approver.texts("#recovery-codes li")
    assert approver.open("/").text("h1") == "My desk"
    clock.now += timedelta(minutes=5)
    return code, recovery


def with_code(browser, code, expect=200):
    return sign_in(browser(), "north-approver").submit("code", {"code": code}, expect)


def test_a_code_works_once_in_persian_digits_too_and_only_near_its_time(browser, enrolled):
    code, _ = enrolled
    for seconds in (-60, 60):
        with_code(browser, code(seconds), 422)
    assert with_code(browser, persian_digits(code(-30))).text("h1") == "My desk"
    with_code(browser, code(-30), 422)
    with_code(browser, code(30))
    with_code(browser, code(), 422)


def test_a_recovery_code_works_once(browser, enrolled):
    _, recovery = enrolled
    assert "left: 9" in with_code(browser, recovery[0].upper()).open("/account").text("#codes")
    with_code(browser, recovery[0], 422)


def test_five_wrong_codes_bar_even_the_right_one(browser, enrolled):
    for _ in range(5):
        with_code(browser, "000000", 422)
    with_code(browser, enrolled[0](), 429)


def test_nothing_opens_before_the_code_not_even_after_a_new_password(
    api, browser, enrolled, addresses
):
    link = api.post("admin", "/users/north-approver/invitations")["url"]
    half_in = browser().open(link).submit("password", {"password": STRONG, "again": STRONG})
    csrf = {"csrf": half_in.values("code")["csrf"]}
    public = (
        "/sign-in",
        "/static",
        "/feeds",
        "/imports/progress",
        "/forgotten",
        "/invitations/",
        "/language",
        "/sign-out",
    )
    for method in ("get", "post"):
        for address in (a for a in addresses(method) if not a.startswith(public)):
            answer = half_in.http.request(method, address, data=csrf, follow_redirects=False)
            assert answer.headers["location"].startswith("/sign-in/code"), address
    assert half_in.open("/sign-in/new-password").response.url.path == "/sign-in/code"


def test_an_office_requires_codes_of_its_approvers_and_admins_alone(api, visit, enrolled):
    def first_page(username):
        return visit(username).open("/").response.url.path

    assert [first_page(u) for u in ("north-admin", "north-clerk", "water-admin")] == [
        "/account/codes",
        "/",
        "/",
    ]
    visit("water-admin").open("/users/north-approver").submit("reset-codes")
    assert first_page("north-approver") == "/account/codes"


def test_a_form_sent_while_signed_out_survives_the_code(api, browser, enrolled, clock):
    code, _ = enrolled
    approver = with_code(browser, code()).open(f"/exercises/{api.draft()}")
    clock.now += timedelta(hours=3)
    approver.submit("comment", {"note": "My long remark"}, 401)
    approver.submit("sign-in", {"username": "north-approver", "password": PASSWORD})
    assert "My long remark" in approver.submit("code", {"code": code()}).text()


def test_an_outage_counts_as_no_failure(api, browser, held_lock):
    with held_lock():
        for _ in range(6):
            sign_in(browser(), expect=503)
    sign_in(browser())
    assert api.get("admin", "/audit", kind="sign_in_failed")["items"] == []


def test_signing_in_again_ends_the_session_that_the_browser_had(browser, store):
    visitor = sign_in(browser())
    earlier = visitor.http.cookies["mohlat_session"]
    sign_in(visitor, "north-approver")
    assert users.resume_session(store, earlier) is None
