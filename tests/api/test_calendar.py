import pytest

from calendars import PROVINCES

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


def void(api, id, user="admin", expect=201):
    return api.post(user, f"/calendar/changes/{id}/void", {"reason": "اشتباه"}, expect)


def is_working(api, office, day):
    days = api.get("admin", "/calendar/years/1404", organisation=office)["days"]
    return next(found["working"] for found in days if found["date_jalali"] == f"1404/{day}")


def test_one_change_covers_many_days_and_provinces_and_is_voided_as_one(api):
    provinces = [code for code in PROVINCES if code not in ("IR-10", "IR-01", "IR-02")]
    heat = SMOG | {"until": "1404/09/17", "provinces": provinces}
    id = api.post("admin", "/calendar/changes", heat)["id"]
    [listed] = api.get("admin", "/calendar/changes")["items"]
    assert (listed["until_jalali"], len(listed["provinces"])) == ("1404/09/17", 28)
    open_days = [is_working(api, "water", day) for day in ("09/12", "09/15", "09/17", "09/18")]
    assert open_days == [True, False, False, True]
    assert (dues(api, "north"), dues(api, "lamp")) == (["08/28", "09/08"], ["09/04", "09/08"])

    void(api, id)
    assert dues(api, "north") == ["09/04", "09/11"]
    assert api.get("admin", "/calendar/changes")["items"] == []
    void(api, id, expect=404)


@pytest.mark.parametrize(("until", "status"), [("09/14", 422), ("12/16", 201), ("12/17", 422)])
def test_a_change_runs_forwards_for_at_most_92_days(api, until, status):
    api.post("admin", "/calendar/changes", SMOG | {"until": f"1404/{until}"}, status)


def test_voiding_a_mistyped_announcement_takes_back_the_lateness_and_the_referral(api, clock):
    id = api.awaiting_parent(type="tabletop")
    mistyped = api.post("admin", "/calendar/changes", SMOG)["id"]
    clock.set("1404/09/11")
    assert api.record("water-clerk", id, "receive", stage="parent")["state"] == "parent_review"
    assert {move["exercise"] for move in void(api, mistyped)["moved"]} == {id}
    api.post("admin", "/calendar/changes", SMOG | {"announced_on": "1404/09/11"})
    file = api.get("admin", f"/exercises/{id}")
    assert (file["state"], file["flags"]) == ("cleared", [])
    assert api.owed(id, "scenario_to_parent")["status"] == "on_time"


def test_voiding_a_closure_typed_on_22_bahman_leaves_it_a_holiday(api):
    void(api, api.post("admin", "/calendar/changes", SMOG | {"date": "1404/11/22"})["id"])
    assert [is_working(api, "water", day) for day in ("11/21", "11/22")] == [True, False]


@pytest.mark.parametrize(
    ("user", "status"),
    [("water-admin", 201), ("water-approver", 403), ("north-admin", 403), ("grid-admin", 404)],
)
def test_a_change_is_voided_by_an_admin_who_could_have_made_it(api, user, status):
    change = api.post("admin", "/calendar/changes", SMOG | {"organisation": "water"})
    void(api, change["id"], user, status)


def test_an_offices_own_week_outranks_a_decree_until_it_is_voided(api):
    short_week = {"weekend": ["fri"], "effective_from": "1404/02/01"}
    own = {"weekend": ["thu", "fri"], "effective_from": "1404/01/01"}
    own = api.post("admin", "/organisations/water/working-weeks", own)["id"]
    api.post("water-admin", "/calendar/working-weeks", short_week, 403)
    decree = api.post("admin", "/calendar/working-weeks", short_week | {"provinces": ["IR-23"]})

    def open_on_thursday():
        return [o for o in ("ministry", "water", "grid") if is_working(api, o, "09/13")]

    assert open_on_thursday() == ["ministry"]
    void(api, own)
    assert open_on_thursday() == ["ministry", "water"]
    void(api, decree["id"])
    assert open_on_thursday() == []
    api.post("admin", "/calendar/working-weeks", short_week)
    assert open_on_thursday() == ["ministry", "water", "grid"]
    assert len(api.get("north-viewer", "/calendar/working-weeks")["items"]) == 1


@pytest.mark.parametrize(
    ("effective_from", "status"),
    [(None, "on_time"), ("1404/09/11", "on_time"), ("1404/09/10", "late")],
)
def test_a_change_of_province_has_a_day_of_effect(api, clock, effective_from, status):
    id = api.awaiting_parent(type="tabletop")
    api.post("admin", "/calendar/changes", SMOG | {"province": "IR-10"})
    clock.set("1404/09/11")
    api.record("water-clerk", id, "receive", stage="parent")
    clock.set("1404/10/01")
    moved = {"province": "IR-10", "effective_from": effective_from}
    api.call("admin", "PATCH", "/organisations/water", moved, expect=200)
    assert api.owed(id, "scenario_to_parent")["status"] == status


def test_a_move_takes_the_new_provinces_days_from_its_first_day_and_can_be_undone(api):
    for province, first, last in (("IR-23", "09/15", "09/16"), ("IR-10", "09/22", "09/23")):
        days = {"date": f"1404/{first}", "until": f"1404/{last}", "province": province}
        api.post("admin", "/calendar/changes", SMOG | days)

    def closed_after_moving_to(province, day):
        moved = {"province": province, "effective_from": f"1404/{day}"}
        api.call("admin", "PATCH", "/organisations/water", moved, expect=200)
        days = ("09/15", "09/16", "09/22", "09/23")
        return [day for day in days if not is_working(api, "water", day)]

    assert closed_after_moving_to("IR-10", "09/16") == ["09/15", "09/22", "09/23"]
    assert closed_after_moving_to("IR-23", "09/16") == ["09/15", "09/16"]
    assert closed_after_moving_to("IR-10", "09/23") == ["09/15", "09/16", "09/23"]
