import pytest

SMOG = {
    "date": "1404/09/15",
    "working": False,
    "reason": "آلودگی هوا",
    "announced_on": "1404/08/01",
}
QUESTION = {"date": "1404/09/25", "type": "operational", "level": 3}


def dues(api, organisation):
    found = api.get("admin", "/deadlines", **QUESTION, organisation=organisation)["deadlines"]
    return [deadline["due_jalali"][5:] for deadline in found]


@pytest.mark.parametrize(
    ("reach", "north", "lamp"),
    [
        ({}, ["09/02", "09/10"], ["09/02", "09/10"]),
        ({"province": "IR-10"}, ["09/04", "09/11"], ["09/02", "09/11"]),
        ({"organisation": "water"}, ["09/02", "09/11"], ["09/04", "09/11"]),
        ({"organisation": "north"}, ["09/04", "09/11"], ["09/04", "09/11"]),
    ],
)
def test_a_deadline_is_on_the_calendar_of_the_receiving_office(api, reach, north, lamp):
    api.post("admin", "/calendar/changes", SMOG | reach)
    assert (dues(api, "north"), dues(api, "lamp")) == (north, lamp)


def test_a_change_enters_the_old_and_new_date_in_each_history_that_it_touches(api):
    touched, untouched = api.awaiting_parent(), api.draft(dates=["1404/12/01"])
    moved = api.post("admin", "/calendar/changes", SMOG | {"organisation": "water"})["moved"]
    last = api.get("north-clerk", f"/exercises/{touched}/events")["items"][-1]

    assert [move["exercise"] for move in moved] == [touched]
    assert (last["action"], last["reason"], last["actor"]) == (
        "deadline_moved",
        "آلودگی هوا",
        "admin",
    )
    assert [(m["old_jalali"], m["new_jalali"]) for m in last["moves"]] == [
        ("1404/09/04", "1404/09/02")
    ]
    assert api.get("admin", f"/exercises/{untouched}")["version"] == 3
    assert (
        len(api.get("admin", "/obligations", status="open", due_before="1404/09/03")["items"]) == 1
    )


def test_a_closure_announced_today_does_not_make_todays_receipt_late(api, clock):
    id = api.awaiting_parent()
    clock.set("1404/09/04")
    api.record("water-clerk", id, "receive", stage="parent")
    api.post("admin", "/calendar/changes", SMOG | {"announced_on": None})
    assert api.owed(id, "scenario_to_parent")["status"] == "on_time"


def test_an_office_has_its_own_working_week(api):
    id, week = api.draft(), {"weekend": ["fri"], "effective_from": "1404/01/01"}
    api.post("water-admin", "/organisations/water/working-weeks", week)
    assert dues(api, "north") == ["09/08", "09/11"]
    assert api.owed(id, "scenario_to_parent")["due_jalali"] == "1404/09/08"
    assert api.get("north-clerk", "/organisations/water/working-weeks")["items"][0]["weekend"] == [
        "fri"
    ]


def test_moving_an_office_to_another_province_moves_its_deadlines(api):
    id = api.draft()
    api.post("admin", "/calendar/changes", SMOG | {"province": "IR-10"})
    api.call("admin", "PATCH", "/organisations/water", {"province": "IR-10"}, expect=200)
    assert api.get("admin", f"/exercises/{id}/events")["items"][-1]["action"] == "deadline_moved"


@pytest.mark.parametrize(
    ("user", "change", "status"),
    [
        ("water-admin", {}, 403),
        ("water-admin", {"province": "IR-23"}, 403),
        ("water-admin", {"organisation": "grid"}, 404),
        ("ministry-approver", {}, 403),
        ("admin", {"announced_on": "1404/09/02"}, 422),
        ("admin", {"working": "no"}, 422),
    ],
)
def test_a_change_is_refused_beyond_the_callers_reach(api, user, change, status):
    api.post(user, "/calendar/changes", SMOG | change, status)
    assert api.get("admin", "/calendar/changes")["items"] == []


def test_a_year_shows_an_offices_own_days(api):
    api.post("north-admin", "/calendar/changes", SMOG | {"organisation": "north"})
    days = {d["date_jalali"]: d for d in api.get("north-clerk", "/calendar/years/۱۴۰۴")["days"]}
    assert (len(days), days["1404/09/15"]["reason"]) == (365, "آلودگی هوا")
    assert api.get("south-clerk", "/calendar/changes")["items"] == []
