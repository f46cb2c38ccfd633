"""Tokens: who really acted, what they carry, when they end, and strict access."""

import pytest
from sqlalchemy import update

from secretariat import onboarding, users
from secretariat.maintenance import verify
from secretariat.storage import tables
from tests.sector import PASSWORD

TERM = {"absent": "water-approver", "stand_in": "water-viewer", "from": "1404/09/01"}
NEW = {"username": "made", "name": "x", "organisation": "water", "roles": ["approver"]}


def issue(api, by, username, expect=201, **fields):
    issued = api.post(by, f"/users/{username}/tokens", fields, expect)
    api.tokens = api.tokens | {"it": issued.get("token")}
    return issued


@pytest.fixture
def strict(store):
    store.strict_access = True


def test_an_entry_names_its_token_and_who_issued_it_and_that_is_sealed(api, store, visit):
    id = api.draft()
    token = issue(api, "north-admin", "north-approver", label="borrowed")
    visit("north-clerk").open(f"/exercises/{id}").submit("submit")
    api.record("it", id, "approve", stage="committee")
    by_page, by_token = api.get("admin", f"/exercises/{id}/events")["items"][-2:]
    named = {"id": token["id"], "label": "borrowed", "issued_by": "north-admin"}
    assert (by_page["token"], by_token["token"]) == (None, named)
    shown = visit("north-viewer").open(f"/exercises/{id}").texts("#history li")[0]
    assert "Through a token from مدیر سامانه آب منطقه‌ای شمال: borrowed" in shown

    with store.write() as tx:
        events = tables.events
        tx.connection.execute(update(events).where(events.c.number == 5).values(token=None))
        assert "was altered" in verify(tx).faults[0]


def test_a_letter_that_waited_keeps_its_token(api):
    id = api.draft()
    token = issue(api, "admin", "water-clerk")
    letter = {"number": "7", "date": "1404/09/01", "registered_on": "1404/09/01", "sender": "x"}
    api.post("it", "/letters", letter | {"exercise": id, "stage": "parent"})
    api.record("north-clerk", id, "submit")
    api.record("north-approver", id, "approve", stage="committee")
    receipt = api.get("admin", f"/exercises/{id}/events")["items"][-1]
    assert (receipt["action"], receipt["token"]["id"]) == ("receive", token["id"])


def test_a_token_works_through_its_last_day(api, clock):
    issue(api, "admin", "north-clerk", 422, expires_on="1404/08/30")
    issue(api, "admin", "north-clerk", expires_on="1404/09/01")
    clock.set("1404/09/01", "23:59")
    api.get("it", "/me")
    clock.set("1404/09/02", "00:00")
    assert "expired" in api.get("it", "/me", 401)["detail"]


def test_a_token_with_some_roles_has_no_way_to_the_others(api):
    api.patch("admin", "/users/water-approver", {"roles": ["approver", "admin"]})
    issue(api, "admin", "water-approver", 422, roles=["clerk"])
    issue(api, "admin", "water-approver", roles=["viewer"])
    id = api.awaiting_parent()
    api.record("it", id, "comment", 403, note="x")
    api.post("it", "/stand-ins", TERM | {"to": "1404/09/02"}, 403)
    api.call("it", "GET", f"/exercises/{id}/documents/3", expect=403)
    api.call("it", "PUT", "/me/notifications", {"muted": ["cleared"]}, expect=200)
    assert api.get("admin", "/users/water-approver")["roles"] == ["approver", "admin"]

    own = issue(api, "admin", "water-approver", roles=["admin"], expires_on="1404/09/05")["id"]
    api.patch("it", "/users/water-approver", {"password": PASSWORD}, 403)
    api.patch("it", "/users/water-approver", {"email": "thief@example.org"}, 403)
    api.post("it", "/users/water-approver/invitations", expect=403)
    api.post("it", "/me/calendar-feed", expect=403)
    for token in api.get("it", "/me/tokens")["items"]:
        if token["id"] != own:
            api.call("it", "DELETE", f"/me/tokens/{token['id']}", expect=403)
    api.post("it", "/users/water-approver/tokens", {"roles": ["approver"]}, 422)
    second = issue(api, "it", "water-approver")
    passed_on = (second["roles"], second["issued_by"], second["expires_on_jalali"])
    assert passed_on == (["admin"], "admin", "1404/09/05")
    api.call("it", "DELETE", f"/me/tokens/{second['id']}", expect=204)


def test_a_user_lists_and_revokes_their_own_and_no_other(api, visit):
    theirs, mine = issue(api, "admin", "north-viewer"), issue(api, "admin", "north-clerk")
    assert api.get("north-clerk", "/me/tokens")["items"][-1]["issued_by"] == "admin"
    api.call("north-clerk", "DELETE", f"/me/tokens/{theirs['id']}", expect=404)
    account = visit("north-clerk").open("/account")
    assert f"Token {mine['id']} was issued." in account.text("#changes")
    account.submit(f"token-{mine['id']}")
    api.get("it", "/me", 401)


@pytest.mark.parametrize(
    ("changes", "survive"),
    [
        ([{"active": False}, {"active": True}], False),
        ([{"password": PASSWORD, "revoke_all": True}], False),
        ([{"password": PASSWORD}], True),
    ],
)
def test_tokens_feeds_and_stand_ins_end_for_good(api, changes, survive):
    feed = api.post("water-viewer", "/me/calendar-feed")["url"]
    api.post("admin", "/stand-ins", TERM | {"to": "1404/09/09"})
    for change in changes:
        api.patch("admin", "/users/water-viewer", change)
    alive = [
        api.call("water-viewer", "GET", "/me").is_success,
        api.http.get(feed).is_success,
        bool(api.get("admin", "/stand-ins")["items"]),
    ]
    assert alive == [survive] * 3


def test_a_stand_ins_term_is_at_most_366_days(api):
    api.post("admin", "/stand-ins", TERM | {"to": "1405/09/02"}, 422)
    api.post("admin", "/stand-ins", TERM | {"to": "1405/09/01"})


def test_without_strict_access_a_released_program_works_as_before(api):
    api.post("admin", "/users", NEW | {"password": "12345678"})
    assert issue(api, "admin", "made")["expires_on"] is None
    assert api.http.get("/metrics").status_code == 200


@pytest.mark.usefixtures("strict")
class TestStrictAccess:
    def test_only_its_own_user_issues_a_token_that_decides(self, api, visit):
        id = api.draft()
        api.record("north-clerk", id, "submit")
        issue(api, "north-admin", "north-approver", 403)
        issue(api, "north-admin", "north-approver", roles=["viewer"])
        api.record("north-approver", id, "approve", 403, stage="committee")  # an older token
        own = visit("north-approver").open("/account").submit("token")
        api.tokens = api.tokens | {"it": own.text(".secret")}
        api.record("it", id, "approve", stage="committee")

    def test_every_token_expires(self, api, clock):
        issue(api, "north-admin", "north-clerk", 422, expires_on="1405/09/03")
        assert issue(api, "north-admin", "north-clerk")["expires_on_jalali"] == "1405/09/02"
        clock.set("1405/09/02")
        api.get("north-viewer", "/me")
        clock.set("1405/09/04")
        api.get("north-viewer", "/me", 401)

    def test_the_api_applies_the_rules_for_passwords_and_metrics_need_a_token(self, api):
        api.post("admin", "/users", NEW | {"roles": ["viewer"], "password": "12345678"}, 422)
        api.patch("admin", "/users/north-viewer", {"password": "password1234"}, 422)
        bearer = {"Authorization": f"Bearer {api.tokens['north-viewer']}"}
        statuses = [api.http.get("/metrics", headers=given).status_code for given in ({}, bearer)]
        assert statuses == [401, 200]

    def test_who_gives_a_role_gets_no_way_into_the_account(self, api, visit):
        api.post("water-admin", "/users", NEW | {"password": PASSWORD}, 403)
        api.post("water-admin", "/users", NEW | {"roles": ["clerk"], "email": "made@example.org"})
        api.patch("water-admin", "/users/made", {"password": PASSWORD}, 403)
        api.post("water-admin", "/users/made/invitations", {"mail": False}, 403)
        issue(api, "water-admin", "made")  # it cannot decide, and it names its issuer
        assert api.post("water-admin", "/users/made/invitations")["url"] is None
        api.patch("water-admin", "/users/made", {"email": "Water-Admin@example.org"})
        api.post("water-admin", "/users/made/invitations", expect=403)
        visit("ministry-admin").open("/users/made").submit("invite", {"by": "slip"})

    def test_who_holds_a_way_in_gives_no_role(self, api, visit):
        api.post("water-admin", "/users", NEW | {"roles": ["viewer"], "password": PASSWORD})
        api.patch("water-admin", "/users/made", {"roles": ["approver"]}, 403)
        term = TERM | {"stand_in": "made", "to": "1404/09/02"}
        api.post("water-admin", "/stand-ins", term, 403)
        directory = "organisation,parent,username,name,roles\nwater,ministry,made,x,approver"
        api.post("water-admin", "/directory/imports", content=directory.encode(), expect=403)
        visit("ministry-admin").open("/users/made").submit("user", {"roles[]": ["approver"]})

    def test_no_admin_gets_a_role_from_an_account_or_a_token_of_their_making(self, api, visit):
        promotion = {"roles[]": ["admin", "approver"]}
        api.post("water-admin", "/users", NEW | {"roles": ["admin"]})
        visit("made").open("/users").submit(
            "user", {"username": "next", "name": "x", "roles[]": ["admin"]}
        )
        for puppet in ("made", "next"):
            visit(puppet).open("/users/water-admin").submit("user", promotion, 403)
        term = {"stand_in": "water-admin", "to": "1404/09/02"}
        visit("made").open("/users/water-approver").submit("stand-in", term, 403)
        api.patch("admin", "/users/water-viewer", {"roles": ["admin"]})
        issue(api, "water-admin", "water-viewer")
        api.patch("it", "/users/water-admin", {"roles": ["admin", "approver"]}, 403)
        visit("water-viewer").open("/users/water-admin").submit("user", promotion)

    def test_an_admin_of_ones_own_making_is_no_second_admin(self, api, store, visit):
        api.post("water-admin", "/users", NEW)
        for name, password in (("puppet", PASSWORD), ("second", None)):
            admin = {"username": name, "roles": ["admin"], "password": password}
            api.post("water-admin", "/users", NEW | admin)
        with store.write() as tx:  # as `mohlat invite` does
            onboarding.invite(tx, "second", onboarding.NewInvitation(mail=False))
        for name, status in (("puppet", 403), ("second", 200)):
            visit(name).open("/users/made").submit("invite", {"by": "slip"}, status)

    def test_a_term_that_begins_tomorrow_is_a_role_too(self, api):
        api.post("water-admin", "/users", NEW | {"roles": ["viewer"]})
        term = TERM | {"stand_in": "made", "from": "1404/09/02", "to": "1404/09/03"}
        api.post("water-admin", "/stand-ins", term)
        api.patch("water-admin", "/users/made", {"password": PASSWORD}, 403)
        api.post("water-admin", "/users/made/invitations", {"mail": False}, 403)

    def test_a_colleagues_account_lends_no_role_by_token_chain_or_password(self, api, visit):
        api.patch("admin", "/users/water-approver", {"roles": ["approver", "admin"]})
        api.patch("admin", "/users/water-viewer", {"roles": ["admin"]})
        promotion = {"roles": ["admin", "approver"]}
        issue(api, "water-admin", "water-approver", roles=["admin"])
        api.post("it", "/users", NEW | {"password": PASSWORD}, 403)
        issue(api, "it", "water-viewer")
        api.patch("it", "/users/water-admin", promotion, 403)
        api.patch("water-admin", "/users/water-viewer", {"password": PASSWORD})
        visit("water-viewer").open("/users/water-admin").submit(
            "user", {"roles[]": promotion["roles"]}, 403
        )

    def test_anyone_may_choose_their_own_password(self, api, store):
        store.strict_access = False
        api.post("water-admin", "/users", NEW | {"roles": ["admin"], "password": PASSWORD})
        api.post("water-admin", "/stand-ins", TERM | {"stand_in": "made", "to": "1404/09/02"})
        store.strict_access = True
        made = users.authenticate(store, "made", PASSWORD)
        users.change_own_password(
            store, made, users.NewPassword(current=PASSWORD, password="x" * 12, again="x" * 12)
        )
        assert users.authenticate(store, "made", "x" * 12) == made
