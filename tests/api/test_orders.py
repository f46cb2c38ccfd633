import pytest

ORDER = {
    "title": "مانور سراسری",
    "type": "tabletop",
    "level": 3,
    "dates": ["1404/12/10"],
    "organisations": ["north", "lamp", "north"],
    "letter_no": "۱۴۰۴/۹",
}


def test_each_company_gets_one_draft_and_sees_only_its_own(api):
    order = api.post("ministry-clerk", "/orders", ORDER)
    north, lamp = order["exercises"]
    assert [(e["organisation"], e["state"]) for e in (north, lamp)] == [
        ("north", "draft"),
        ("lamp", "draft"),
    ]
    assert api.get("north-viewer", f"/exercises/{north['id']}")["order"] == order["id"]
    assert api.get("water-viewer", f"/orders/{order['id']}")["exercises"] == [north]
    api.get("south-clerk", f"/orders/{order['id']}", 404)


@pytest.mark.parametrize(
    ("user", "change", "status"),
    [
        ("north-clerk", {"organisations": ["north"]}, 403),
        ("ministry-viewer", {}, 403),
        ("water-clerk", {}, 404),
        ("ministry-clerk", {"organisations": ["north", "water"]}, 422),
        ("ministry-clerk", {"organisations": []}, 422),
        ("ministry-clerk", {"dates": []}, 422),
        ("ministry-clerk", {"level": 4}, 422),
    ],
)
def test_a_refused_order_opens_no_draft(api, user, change, status):
    api.post(user, "/orders", ORDER | change, status)
    assert api.ids("admin") == []


def test_only_the_office_that_ordered_it_cancels_it(api):
    order = api.post("water-approver", "/orders", ORDER | {"organisations": ["north"]})
    id = order["exercises"][0]["id"]
    for user in ("north-clerk", "ministry-approver"):
        api.record(user, id, "cancel", 403, reason="علت")
    api.record("ministry-clerk", id, "cancel", 403, reason="علت", from_paper=True)
    api.record("water-clerk", id, "cancel", reason="علت")
    assert api.get("admin", f"/orders/{order['id']}")["exercises"][0]["state"] == "cancelled"


def test_an_order_sent_twice_with_one_key_is_placed_once(api):
    headers = {"Idempotency-Key": "one"}
    first, second = (api.post("ministry-clerk", "/orders", ORDER, headers=headers) for _ in "12")
    assert (first, len(api.ids("admin"))) == (second, 2)


def test_a_company_with_no_past_can_be_ordered_a_window(api):
    window = {"dates": None, "window": {"from": "1404/12/02", "to": "1404/12/06"}}
    assert len(api.post("ministry-clerk", "/orders", ORDER | window)["exercises"]) == 2
