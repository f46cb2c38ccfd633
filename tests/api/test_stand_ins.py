"""A stand-in decides for one approver, on the appointed days, while that approver still could."""

import pytest

from tests.sector import DIRECTOR

TERM = {
    "absent": "water-approver",
    "stand_in": "water-clerk",
    "from": "1404/09/05",
    "to": "1404/09/08",
}


def appoint(api, caller="water-approver", **changes):
    return api.call(caller, "POST", "/stand-ins", TERM | changes)


@pytest.fixture
def decides(api):
    """Try to approve a file that the parent has, and give the answer's status."""
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    approval = {"action": "approve", "stage": "parent", "signatories": DIRECTOR}
    return lambda user: api.call(user, "POST", f"/exercises/{id}/events", approval).status_code


@pytest.mark.parametrize(
    ("today", "status"),
    [("1404/09/04", 403), ("1404/09/05", 201), ("1404/09/08", 201), ("1404/09/09", 403)],
)
def test_a_stand_in_decides_from_the_first_day_to_the_last(api, clock, decides, today, status):
    assert appoint(api).status_code == 201
    clock.set(today)
    assert decides("water-viewer") == 403
    assert decides("water-clerk") == status


@pytest.mark.parametrize(
    ("change", "status"),
    [({"roles": ["viewer"]}, 403), ({"active": False}, 403), ({"name": "نام تازه"}, 201)],
)
def test_the_right_lasts_only_while_the_absent_user_is_an_active_approver(
    api, clock, decides, change, status
):
    appoint(api)
    clock.set("1404/09/05")
    api.call("admin", "PATCH", "/users/water-approver", change, expect=200)
    assert decides("water-clerk") == status


def test_a_stand_in_cannot_pass_the_right_on(api, clock):
    appoint(api)
    clock.set("1404/09/05")
    refused = appoint(api, "water-clerk", absent="water-clerk", stand_in="water-viewer")
    assert refused.json()["code"] == "not_an_approver"


@pytest.mark.parametrize(
    ("caller", "changes", "code"),
    [
        ("water-admin", {}, None),
        ("water-viewer", {}, "forbidden"),
        ("grid-admin", {}, "not_found"),
        ("water-admin", {"stand_in": "water-admin"}, "forbidden"),
        ("water-admin", {"stand_in": "water-approver"}, "not_a_colleague"),
        ("water-approver", {"stand_in": "north-clerk"}, "not_a_colleague"),
        ("water-approver", {"to": "1404/09/05"}, None),
        ("water-approver", {"to": "1404/09/04"}, "bad_dates"),
        ("water-approver", {"from": "1404/08/20", "to": "1404/09/01"}, None),
        ("water-approver", {"from": "1404/08/20", "to": "1404/08/30"}, "bad_dates"),
    ],
)
def test_who_appoints_whom_and_for_which_days(api, caller, changes, code):
    assert appoint(api, caller, **changes).json().get("code") == code


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"from": "1404/09/02", "to": "1404/09/04"}, 201),
        ({"from": "1404/09/02", "to": "1404/09/05"}, 409),
        ({"from": "1404/09/08", "to": "1404/09/10"}, 409),
        ({"from": "1404/09/09", "to": "1404/09/10"}, 201),
        ({"stand_in": "water-viewer"}, 201),
    ],
)
def test_one_user_has_one_term_at_a_time(api, changes, status):
    appoint(api)
    assert appoint(api, **changes).status_code == status


def test_the_approver_ends_a_term_and_the_stand_in_cannot(api, clock, decides):
    address = f"/stand-ins/{appoint(api).json()['id']}"
    clock.set("1404/09/05")
    api.call("water-clerk", "DELETE", address, expect=403)
    api.call("grid-admin", "DELETE", address, expect=404)
    api.call("water-approver", "DELETE", address, expect=204)
    assert decides("water-clerk") == 403


def test_a_term_is_listed_within_its_scope_until_its_last_day(api, clock):
    def listed(user):
        return len(api.get(user, "/stand-ins")["items"])

    appoint(api)
    clock.set("1404/09/08")
    assert [listed(user) for user in ("water-viewer", "admin", "grid-admin")] == [1, 1, 0]
    clock.set("1404/09/09")
    assert listed("admin") == 0
