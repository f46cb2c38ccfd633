"""People set their own passwords, through a link by mail or on a slip."""

import re

import pytest
from fastapi.testclient import TestClient

from secretariat import users
from tests.notifications.conftest import SITE, text_of
from tests.sector import PASSWORD, give_password
from tests.visitor import Visitor
from tests.workflow.file import refusal

CHOSEN = {"password": PASSWORD, "again": PASSWORD}


@pytest.fixture
def guest(app, api):
    return lambda: Visitor(TestClient(app))


def invite(api, username="north-viewer", expect=201, user="admin", **body):
    return api.post(user, f"/users/{username}/invitations", body or None, expect)


def link_in(mail):
    return re.search(f"{SITE}(/invitations/\\S+)", text_of(mail))[1]


def test_an_invitation_comes_by_mail_and_works_once(api, guest, post, work, store):
    url = invite(api)["url"]
    work()
    [mail] = post.take()
    assert url.endswith(link_in(mail))
    assert "north-viewer" in text_of(mail)
    guest().open(url)
    person = guest().open(url).submit("password", CHOSEN | {"again": "other one"}, expect=422)
    assert person.submit("password", CHOSEN).response.url.path == "/"
    assert users.authenticate(store, "north-viewer", PASSWORD).organisation == "north"
    guest().open(url, 404)


def test_a_form_that_was_opened_before_the_link_was_used_sets_nothing(api, guest, store):
    url = invite(api)["url"]
    slow = guest().open(url)
    guest().open(url).submit("password", CHOSEN)
    slow.submit("password", dict.fromkeys(CHOSEN, "another password"), expect=404)
    assert (
        refusal(users.authenticate, store, "north-viewer", "another password").code
        == "wrong_password"
    )


@pytest.mark.parametrize(("at", "status"), [("09:59", 200), ("10:00", 404)])
def test_it_expires_after_seven_days(api, guest, clock, at, status):
    url = invite(api)["url"]
    clock.set("1404/09/08", at)
    guest().open(url, status)


@pytest.mark.parametrize(
    "change", [{"active": False}, {"email": "other@example.org"}, {"password": PASSWORD}, None]
)
def test_it_ends_with_a_change_to_the_account_or_a_newer_one(api, guest, post, work, change):
    url = invite(api)["url"]
    if change:
        api.patch("admin", "/users/north-viewer", change)
    else:
        invite(api, mail=False)
    work()
    assert not any(url.rpartition("/")[2] in text_of(mail) for mail in post.take())
    guest().open(url, 404)


def test_it_may_be_typed_from_a_slip_in_any_case(api, guest):
    secret = invite(api)["url"].rpartition("/")[2]
    guest().open(f"/invitations/{secret.upper().replace('-', '').replace('O', '۰')}")
    guest().open(f"/invitations/{secret[:-1]}", 404)


def test_no_table_holds_its_secret(api, store):
    def post():
        return api.post(
            "admin", "/users/north-viewer/invitations", headers={"Idempotency-Key": "k"}
        )

    secret = post()["url"].rpartition("/")[2]
    assert post()["url"] is None
    with store.database.reading() as connection:
        for table in ("invitations", "outbox", "events", "answers"):
            assert secret not in str(connection.exec_driver_sql(f"SELECT * FROM {table}").all())


def test_only_the_users_admin_invites_and_only_an_active_user(api):
    invite(api, user="north-clerk", expect=403)
    invite(api, user="grid-admin", expect=404)
    api.patch("admin", "/users/north-viewer", {"active": False})
    invite(api, expect=409)


def forget(guest, username):
    return guest().open("/forgotten-password").submit("forgotten", {"username": username}).text()


def test_a_forgotten_password_is_set_by_a_short_lived_link(store, guest, visit, post, work, clock):
    give_password(store, "north-viewer", "the old password")
    signed_in = visit("north-viewer")
    answers = {
        forget(guest, name) for name in ("North-Viewer", "north-viewer", "north-clerk", "nobody")
    }
    work()
    [mail] = post.take()
    assert len(answers) == 1
    clock.set("1404/09/01", "12:00")
    guest().open(link_in(mail), 404)
    clock.set("1404/09/01", "11:59")
    guest().open(link_in(mail)).submit("password", CHOSEN)
    assert signed_in.open("/").response.url.path == "/sign-in"


@pytest.mark.parametrize(("at", "mails"), [("10:15", 0), ("10:16", 1)])
def test_asking_is_limited_and_ends_no_slip(api, store, guest, post, work, clock, at, mails):
    give_password(store, "north-viewer", "the old password")
    url = invite(api, mail=False)["url"]
    work()
    post.take()
    clock.set("1404/09/01", at)
    forget(guest, "north-viewer")
    work()
    assert len(post.take()) == mails
    guest().open(url)


def test_everyone_who_cannot_sign_in_is_invited_at_once(api, visit, guest, post, work):
    for name, email in (("mailed", "mailed@example.org"), ("slipped", None)):
        new = {"username": name, "name": name, "email": email, "roles": ["viewer"]}
        api.post("admin", "/users", new | {"organisation": "north"})
    assert "no invitation: 2" in visit("water-admin").open("/invitations").text()
    assert visit("grid-admin").open("/invitations").page.select("#invite") == []
    admin = visit("water-admin").open("/invitations").submit("invite", {"by": "mail"})
    [url] = admin.texts(".slip .secret")
    assert "slipped" in guest().open(url).text()
    work()
    assert post.readers() == ["mailed"]
    assert admin.open("/invitations").page.select("#invite") == []


def test_mail_about_an_office_does_not_follow_a_user_who_has_moved(api, post, work):
    api.record("north-clerk", api.draft(dates=["1405/03/03"]), "submit")
    api.patch("admin", "/users/north-approver", {"organisation": "lamp"})
    work()
    assert [mail["Subject"] for mail in post.take()] == ["حساب شما به سازمان دیگری منتقل شد"]
