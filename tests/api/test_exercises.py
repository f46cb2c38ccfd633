import pytest

from tests.client import PLAN


def test_an_exercise_says_who_holds_it_and_what_is_due_when(api):
    exercise = api.get("water-clerk", f"/exercises/{api.awaiting_parent()}")
    owed = {owed["key"]: owed for owed in exercise["obligations"]}["scenario_to_parent"]

    assert (exercise["state"], exercise["round"], exercise["version"]) == ("awaiting_parent", 1, 5)
    assert exercise["holder"]["code"] == "north"
    assert (owed["due"], owed["due_jalali"], owed["status"]) == ("2025-11-25", "1404/09/04", "open")
    assert [(a["action"], a["stage"]) for a in exercise["actions"]] == [("receive", "parent")]
    assert exercise["flags"][0]["message"] == (
        "Scenario to the parent company: due on 1404/09/04, and still outstanding. "
        "The file is with \u2068آب منطقه‌ای شمال\u2069. "
        "Deliver it, and have the office record its receipt."
    )


def test_overdue_begins_at_midnight_in_tehran_with_nothing_having_run(api, clock):
    id = api.awaiting_parent()
    clock.set("1404/09/04", "23:59")
    assert api.ids("admin", flag="overdue") == []
    clock.set("1404/09/05", "00:01")
    assert api.ids("admin", flag="overdue") == [id]


def test_the_history_keeps_a_fact_beside_its_correction(api, clock):
    id = api.awaiting_parent()
    clock.set("1404/09/09")
    api.record("water-clerk", id, "receive", stage="parent", letter_no="۱۴۰۴/ص/۷۷۳۱")
    api.record("water-clerk", id, "correct", event=6, on="۲ آذر ۱۴۰۴", reason="the stamp")
    receipt, correction = api.get("north-viewer", f"/exercises/{id}/events")["items"][-2:]

    assert (receipt["on_jalali"], receipt["corrected_on_jalali"]) == ("1404/09/09", "1404/09/02")
    assert (receipt["actor"], receipt["recorded_at"]) == ("water-clerk", "2025-11-30T06:30:00Z")
    assert (receipt["letter_no"], correction["event"]) == ("۱۴۰۴/ص/۷۷۳۱", 6)
    assert api.owed(id, "scenario_to_parent")["status"] == "on_time"


def test_a_stale_version_is_refused(api):
    id = api.draft()
    assert api.record("north-clerk", id, "submit", 409, version=2)["code"] == "stale_version"
    assert api.record("north-clerk", id, "submit", version=3)["version"] == 4


def test_a_draft_is_revised_and_its_reference_is_the_companys_alone(api):
    api.draft(reference="04-101")
    api.draft("south", reference="04-101")
    path = f"/exercises/{api.draft()}/plan"
    api.call("north-clerk", "PUT", path, PLAN | {"reference": "۰۴-۱۰۱"}, expect=409)
    revised = api.call("north-clerk", "PUT", path, PLAN | {"type": "tabletop"}, expect=200).json()
    assert [owed["key"] for owed in revised["obligations"]] == ["scenario_to_parent"]


def test_a_clerk_above_registers_a_file_from_paper(api):
    days = {"committee_approved": "1404/08/20", "parent_received": "1404/08/25"}
    exercise = api.post(
        "water-clerk", "/exercises", PLAN | {"organisation": "north", "from_paper": days}
    )
    assert (exercise["state"], exercise["from_paper"]) == ("parent_review", True)
    assert {warning["code"] for warning in exercise["warnings"]} == {
        "missing_section",
        "signatories",
    }


def test_a_past_exercise_gives_experience_until_it_is_voided(api):
    id, path = api.draft(level=2), "/organisations/north/past-exercises"
    assert api.ids("admin", flag="level_experience") == [id]
    past = {"title": "قدیمی", "type": "tabletop", "level": "۳", "held_on": "1402/02/02"}
    declared = api.post("north-clerk", path, past)

    assert api.ids("admin", flag="level_experience") == []
    assert api.get("water-approver", f"/exercises/{id}")["experience"][0]["self_declared"]
    api.post("north-clerk", f"{path}/{declared['id']}/void", {"reason": "mistake"})
    assert (api.ids("admin", flag="level_experience"), api.get("admin", path)["items"]) == (
        [id],
        [],
    )


def test_only_holding_the_next_exercise_pulls_the_duty_forms_forward(api, clock):
    def dues():
        owed = api.owed(first, "duty_forms_to_parent")
        return owed["due_jalali"], owed["safe_due_jalali"]

    first = api.cleared()
    clock.set("1404/09/25")
    api.record("north-clerk", first, "hold")
    second = api.cleared(dates=["1404/11/20"])
    assert dues() == ("1405/03/25", "1404/11/19")

    clock.set("1404/11/20")
    holding = api.record("north-clerk", second, "hold")["version"]
    assert dues() == ("1404/11/19", "1404/11/19")
    assert len(api.get("admin", "/obligations", status="overdue")["items"]) == 2

    api.record("north-clerk", second, "void", event=holding, reason="not held after all")
    api.record("north-clerk", second, "cancel", reason="no budget")
    assert dues() == ("1405/03/25", "1405/03/25")


@pytest.mark.parametrize(
    ("filter", "found"),
    [
        ({"organisation": "water"}, [2, 1]),
        ({"state": "awaiting_parent"}, [1]),
        ({"type": "tabletop"}, [3]),
        ({"level": "۲"}, [2]),
        ({"year": "1405"}, [2]),
        ({"q": "تصفيه خانه كلر"}, [2]),
        ({"q": "1404/ص/٧٧٣١"}, [1]),
        ({"q": "چراغ"}, [3]),
        ({"q": "%"}, []),
    ],
)
def test_the_register_is_filtered(api, filter, found):
    api.record(
        "north-clerk", api.awaiting_parent(), "send", stage="parent", letter_no="۱۴۰۴/ص/۷۷۳۱"
    )
    api.draft("south", title="نشت کلر در تصفیه‌خانه", level=2, dates=["1405/02/01"])
    api.draft("lamp", type="tabletop")
    assert api.ids("admin", **filter) == found


@pytest.mark.parametrize("path", ["/exercises", "/obligations", "/exercises/1/events", "/users"])
def test_a_list_is_continued_by_its_cursor(api, path):
    for _ in range(3):
        api.draft()
    page, items = {"next": ""}, []
    while page["next"] is not None:
        page = api.get("admin", path, limit=2, cursor=page["next"])
        items += page["items"]
    assert len(items) > 2
    assert items == api.get("admin", path)["items"]
