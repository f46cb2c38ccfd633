"""Something changes between the start of a request and its turn to write."""

from dataclasses import replace

import pytest
from fastapi.testclient import TestClient

from secretariat import users
from tests.sector import PASSWORD
from tests.visitor import Visitor


def change(api, username, **changes):
    return api.patch("admin", f"/users/{username}", changes)


def revoke(api, username):
    [token] = api.get("admin", f"/users/{username}/tokens")["items"]
    api.call("admin", "DELETE", f"/users/{username}/tokens/{token['id']}", expect=204)


@pytest.mark.parametrize(
    ("meanwhile", "status"),
    [
        (lambda api: change(api, "north-clerk", active=False), 401),
        (lambda api: revoke(api, "north-clerk"), 401),
        (lambda api: change(api, "north-clerk", roles=["viewer"]), 403),
        (lambda api: change(api, "north-clerk", name="نام تازه"), 201),
    ],
    ids=["deactivated", "revoked", "demoted", "renamed"],
)
def test_an_upload_is_judged_as_its_user_stands_at_its_end(api, before_write, meanwhile, status):
    id = api.draft()
    before_write(lambda: meanwhile(api))
    api.attach("north-clerk", id, b"later", expect=status)
    assert api.get("admin", f"/exercises/{id}")["version"] == (4 if status == 201 else 3)


def test_two_admins_cannot_deactivate_each_other(api, before_write):
    before_write(lambda: change(api, "ministry-admin", active=False))
    api.patch("ministry-admin", "/users/admin", {"active": False}, expect=401)
    assert api.get("admin", "/me")["active"]


def test_a_form_is_not_saved_once_its_session_has_ended(api, visit, before_write):
    admin = visit("north-admin").open("/users/north-viewer")
    before_write(lambda: change(api, "north-admin", password=PASSWORD))
    admin.submit("user", {"name": "نام تازه"}, 401)
    assert admin.values("sign-in")["unsent"]
    assert api.get("admin", "/users/north-viewer")["name"] != "نام تازه"


@pytest.mark.parametrize("nth", [1, 2, 3])
@pytest.mark.parametrize("changes", [{"active": False}, {"password": "another one"}])
def test_a_sign_in_undoes_and_outlives_no_change_made_during_it(
    app, api, store, before_write, changes, nth
):
    def make_the_change():
        made.append(change(api, "north-clerk", **changes))

    made = []
    change(api, "north-clerk", password=PASSWORD)
    guest = Visitor(TestClient(app, cookies={"mohlat_language": "en"})).open("/sign-in")
    before_write(make_the_change, nth)
    typed = guest.values("sign-in") | {"username": "north-clerk", "password": PASSWORD}
    guest.http.post("/sign-in", data=typed)
    if not made:  # the sign-in needed fewer writes than that
        make_the_change()
    assert guest.open("/account").response.url.path == "/sign-in"
    assert api.get("admin", "/users/north-clerk")["active"] is changes.get("active", True)


def test_a_transaction_takes_its_caller_from_the_store(api, store):
    with store.read() as tx:
        stale = users.find_user_unchecked(tx, "north-clerk")
    change(api, "north-clerk", roles=["viewer"])
    with store.write(stale) as tx:
        assert tx.caller == replace(stale, roles=("viewer",))


@pytest.mark.parametrize(
    ("path", "field", "stored"),
    [
        ("/users/north-clerk", "email", "north-clerk@example.org"),
        ("/organisations/north", "province", "IR-01"),
    ],
)
def test_in_a_patch_a_blank_is_left_out_and_null_removes(api, path, field, stored):
    answers = [api.patch("admin", path, {field: given})[field] for given in ("", " \u200c", None)]
    assert answers == [stored, stored, None]


def test_on_a_page_an_emptied_field_is_removed(api, visit):
    admin = visit("north-admin")
    admin.open("/users/north-clerk").submit("user", {"email": ""})
    admin.open("/organisations/north").submit("organisation", {"province": ""})
    assert api.get("admin", "/users/north-clerk")["email"] is None
    assert api.get("admin", "/organisations/north")["province"] is None
