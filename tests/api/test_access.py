import pytest

from tests.client import PLAN

NEW_USER = {"username": "new", "name": "نو", "email": "new@example.org", "roles": ["clerk"]}


@pytest.mark.parametrize("stranger", ["south-clerk", "grid-clerk", "lamp-admin"])
def test_nothing_of_a_sibling_is_seen(api, stranger):
    id = api.awaiting_parent()
    for path in ("", "/events", "/documents/3"):
        assert api.get(stranger, f"/exercises/{id}{path}", 404) == api.get(
            stranger, "/exercises/99", 404
        )
    api.record(stranger, id, "cancel", 404, reason="x")
    api.attach(stranger, id, b"x", expect=404)
    api.post(stranger, "/exercises", PLAN | {"organisation": "north"}, 404)
    for path in (
        "/organisations/north",
        "/organisations/north/past-exercises",
        "/users/north-clerk",
    ):
        api.get(stranger, path, 404)
    assert api.ids(stranger) == api.ids(stranger, organisation="north") == []
    assert api.get(stranger, "/obligations")["items"] == []


def test_offices_above_see_a_drafts_documents_only_once_the_committee_has_approved(api):
    id = api.draft()
    api.record("north-clerk", id, "submit")
    assert api.get("water-clerk", f"/exercises/{id}")["documents"] == []
    assert "سناریو.pdf" not in api.call("water-clerk", "GET", f"/exercises/{id}/events").text
    api.get("water-clerk", f"/exercises/{id}/documents/3", 404)

    api.record("north-approver", id, "approve", stage="committee")
    assert api.call("water-clerk", "GET", f"/exercises/{id}/documents/3").content == b"the scenario"


def test_an_assisting_company_sees_a_cleared_exercises_dates_and_its_own_copy(api):
    bodies = [{"name": code, "share": 10, "organisation": code} for code in ("lamp", "south")]
    id = api.awaiting_parent(type="tabletop", bodies=bodies)
    for code in ("lamp", "south"):
        api.attach("north-clerk", id, code.encode(), kind="assisting_copy", organisation=code)
    assert api.get("lamp-viewer", "/assisted-exercises")["items"] == []

    api.record("water-clerk", id, "receive", stage="parent")
    (seen,) = api.get("lamp-viewer", "/assisted-exercises")["items"]
    assert (seen["dates_jalali"], [d["id"] for d in seen["documents"]]) == (["1404/09/25"], [6])
    assert api.call("lamp-clerk", "GET", f"/exercises/{id}/documents/6").content == b"lamp"
    for hidden in ("", "/events", "/documents/3", "/documents/7"):
        api.get("lamp-viewer", f"/exercises/{id}{hidden}", 404)


@pytest.mark.parametrize("user", ["north-viewer", "north-admin", "north-clerk", "water-approver"])
def test_only_that_offices_approver_decides(api, user):
    id = api.draft()
    api.record("north-clerk", id, "submit")
    assert api.record(user, id, "approve", 403, stage="committee")["code"] == "forbidden"


@pytest.mark.parametrize(
    ("caller", "organisation", "status"),
    [
        ("water-admin", "north", 201),
        ("water-admin", "water", 201),
        ("water-admin", "ministry", 403),
        ("water-admin", "lamp", 404),
        ("water-clerk", "north", 403),
    ],
)
def test_an_admin_manages_their_own_organisation_and_those_below(api, caller, organisation, status):
    response = api.call(caller, "POST", "/users", NEW_USER | {"organisation": organisation})
    assert response.status_code == status


def test_an_admin_cannot_take_the_right_to_decide_or_a_token_from_above(api):
    api.call(
        "water-admin", "PATCH", "/users/water-admin", {"roles": ["admin", "approver"]}, expect=403
    )
    assert (
        api.post("water-admin", "/users/ministry-approver/tokens", None, 404)["code"] == "not_found"
    )


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({}, 201),
        ({"code": "NORTH"}, 409),
        ({"parent": "ministry"}, 422),
        ({"province": "IR-99"}, 422),
    ],
)
def test_an_organisation_takes_a_free_code_and_its_place_in_the_tree(api, changes, status):
    new = {"code": "east", "name": "شرق", "tier": "company", "parent": "water", "province": "IR-09"}
    assert api.call("admin", "POST", "/organisations", new | changes).status_code == status


def test_a_revoked_token_and_a_deactivated_user_are_shut_out(api):
    issued = api.post("admin", "/users/north-clerk/tokens", {"label": "automation"})
    api.tokens = api.tokens | {"new": issued["token"]}
    assert api.get("new", "/me")["username"] == "north-clerk"

    api.call("admin", "DELETE", f"/users/north-clerk/tokens/{issued['id']}", expect=204)
    api.get("new", "/me", 401)
    api.get("north-clerk", "/me", 200)
    api.call("admin", "PATCH", "/users/north-clerk", {"active": False}, expect=200)
    api.get("north-clerk", "/me", 401)


def test_only_an_admin_lists_users_and_only_those_of_their_own_scope(api):
    def offices(user, **query):
        return {each["organisation"] for each in api.get(user, "/users", **query)["items"]}

    assert offices("water-admin") == {"water", "north", "south"}
    assert offices("water-admin", organisation="north") == {"north"}
    assert offices("water-admin", organisation="grid") == set()
    api.call("water-approver", "GET", "/users", expect=403)


def test_a_user_who_is_no_admin_manages_nobody_not_even_themselves(api):
    for username in ("north-clerk", "water-clerk"):
        api.call("water-clerk", "PATCH", f"/users/{username}", {"name": "x"}, expect=403)
        api.call("water-clerk", "POST", f"/users/{username}/tokens", expect=403)
        api.call("water-clerk", "GET", f"/users/{username}/tokens", expect=403)


def test_an_admin_changes_their_own_name_but_does_not_deactivate_themselves(api):
    api.call("water-admin", "PATCH", "/users/water-admin", {"name": "x"}, expect=200)
    api.call("water-admin", "PATCH", "/users/water-admin", {"active": False}, expect=403)


def test_a_change_to_a_user_leaves_their_other_fields_alone(api):
    def change(**fields):
        return api.call("admin", "PATCH", "/users/north-clerk", fields, expect=200).json()

    before = change(email="a@example.org", language="en", active=False)
    assert change(name="تازه") == before | {"name": "تازه"}
    assert change(email=None) == before | {"name": "تازه", "email": None}
    assert api.call("admin", "POST", "/users/north-clerk/tokens").json()["code"] == "user_inactive"


def test_a_username_is_taken_in_any_case(api):
    twin = {"username": "North-Clerk", "name": "x", "organisation": "north", "roles": ["clerk"]}
    assert api.call("admin", "POST", "/users", twin).json()["code"] == "already_exists"


def test_a_company_that_does_not_assist_sees_nothing_of_a_cleared_exercise(api):
    id = api.cleared(bodies=[{"name": "x", "share": 10, "organisation": "lamp"}])
    copy = api.attach("north-clerk", id, b"for all who assist", kind="assisting_copy")["version"]
    api.call("lamp-clerk", "GET", f"/exercises/{id}/documents/{copy}", expect=200)
    api.get("south-viewer", f"/exercises/{id}/documents/{copy}", 404)
    assert api.get("south-viewer", "/assisted-exercises")["items"] == []


def test_assisted_exercises_come_a_page_at_a_time(api):
    ids = [api.cleared(bodies=[{"name": "x", "share": 10, "organisation": "lamp"}]) for _ in "ab"]
    first = api.get("lamp-viewer", "/assisted-exercises", limit=1)
    second = api.get("lamp-viewer", "/assisted-exercises", limit=1, cursor=first["next"])
    assert [each["id"] for each in second["items"] + first["items"]] == ids


@pytest.mark.parametrize(
    ("method", "path"),
    [
        ("GET", "/users/nobody"),
        ("GET", "/organisations/nowhere"),
        ("DELETE", "/users/north-clerk/tokens/none"),
    ],
)
def test_an_unknown_name_is_not_found(api, method, path):
    api.call("admin", method, path, expect=404)
