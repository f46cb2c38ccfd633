"""Companies move and retire, and people move. Verdicts stay with the offices of their time."""

import pytest
from fastapi.testclient import TestClient

from secretariat.maintenance import rebuild, verify
from tests.registers.samples import NORTH, row, text
from tests.sector import DUTIES


@pytest.fixture(autouse=True)
def _stays_sound(api, store):
    yield
    with store.write() as tx:
        assert verify(tx).faults == []
        rebuild(tx)
        assert verify(tx).faults == []


def move(api, code="north", to="grid", expect=200, user="admin", **more):
    return api.patch(user, f"/organisations/{code}", {"parent": to} | more, expect)


def retire(api, code="north", successor="lamp", expect=201, user="admin"):
    retirement = {"reason": "ادغام", "successor": successor}
    return api.post(user, f"/organisations/{code}/retire", retirement, expect)


def figures(api, *names, year=1404, user="admin"):
    items = api.get(user, f"/reports/{year}")["items"]
    return {of["organisation"]: [of[name] for name in names] for of in items}


def close(api, id, parent="water"):
    for office, stage in ((parent, "parent"), ("ministry", "ministry")):
        api.record(f"{office}-clerk", id, "receive", stage=stage, documents=DUTIES)


@pytest.fixture
def held(api, clock):
    """A file of `north` that `water` got on its last day, and that was held on 09/25."""
    id = api.awaiting_parent(type="tabletop")
    clock.set("1404/09/11")
    api.record("water-clerk", id, "receive", stage="parent")
    clock.set("1404/09/25")
    api.record("north-clerk", id, "hold")
    return id


def test_a_running_file_goes_on_at_the_new_parent_which_is_told(api):
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    move(api)
    api.get("water-approver", f"/exercises/{id}", expect=404)
    mail = api.get("admin", "/deliveries", recipient="grid-approver")["items"]
    assert [delivery["kind"] for delivery in mail] == ["waiting"]
    assert api.ids("grid-approver", attention="waiting") == [id]
    assert (
        api.record("grid-approver", id, "approve", stage="parent")["state"] == "awaiting_ministry"
    )
    transfer = api.get("admin", f"/exercises/{id}/events")["items"][-2]
    assert (transfer["action"], transfer["from_office"], transfer["to_office"]) == (
        "transfer",
        "water",
        "grid",
    )
    api.record("ministry-clerk", id, "void", event=transfer["number"], reason="x", expect=409)


@pytest.mark.parametrize("since", [None, "1404/09/02"])
def test_a_receipt_keeps_its_verdict_and_an_open_deadline_takes_the_new_calendar(api, held, since):
    smog = {"date": "1404/09/15", "working": False, "reason": "دود", "province": "IR-10"}
    api.post("admin", "/calendar/changes", smog | {"announced_on": "1404/09/01"})
    waiting = api.awaiting_parent(type="tabletop")
    before = api.owed(held, "scenario_to_parent")
    move(api, effective_from=since)
    assert (api.owed(held, "scenario_to_parent"), before["status"]) == (before, "on_time")
    assert api.owed(waiting, "scenario_to_parent")["due_jalali"] == "1404/09/10"


@pytest.mark.parametrize("is_closed", [False, True])
def test_a_report_stays_with_the_old_parent_who_still_reads_its_file(api, held, visit, is_closed):
    if is_closed:
        close(api, held)
    before = api.get("admin", "/reports/1404")["items"]
    own = figures(api, "held", "on_time", user="water-clerk")
    move(api)
    after = api.get("admin", "/reports/1404")["items"]
    assert sorted(after, key=str) == sorted(before, key=str)
    assert figures(api, "held", "on_time", user="water-clerk") == own
    assert figures(api, "held", user="grid-clerk") == {"grid": [0], "lamp": [0], "north": [0]}
    assert "north" not in figures(api, "held", year=1403, user="grid-clerk")
    assert "north" not in figures(api, "held", year=1405, user="water-clerk")

    assert (api.ids("water-clerk"), api.get("water-clerk", f"/exercises/{held}")["actions"]) == (
        [held],
        [],
    )
    api.record("water-clerk", held, "receive", stage="parent", documents=DUTIES, expect=403)
    assert "can now only read it" in visit("water-clerk").open(f"/exercises/{held}").text()
    assert NORTH in visit("water-clerk").open("/reports").text()
    if not is_closed:
        close(api, held, "grid")
        assert figures(api, "held")["water"] == [1]


def test_a_backdated_move_takes_the_exercises_from_that_day_on(api, held, clock):
    clock.set("1404/10/01")
    move(api, effective_from="1404/09/25")
    assert figures(api, "held")["water"] == [1]
    move(api, "north", "water", effective_from="1404/09/25")
    move(api, "south", "grid", effective_from="1404/03/20")
    for day in ("03/19", "03/20"):
        paper = {"from_paper": {"held_on": f"1404/{day}"}, "dates": [f"1404/{day}"]}
        api.post(
            "ministry-clerk",
            "/exercises",
            paper | {"organisation": "south", "title": "x", "type": "tabletop", "level": 3},
        )
    assert [figures(api, "held")[parent] for parent in ("water", "grid")] == [[2], [1]]


def test_a_delay_stays_charged_to_the_parent_that_caused_it(api, clock, visit):
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    clock.set("1404/09/15")
    move(api)
    assert [figures(api, "overdue")[parent] for parent in ("water", "grid")] == [[1], [0]]
    api.record("grid-approver", id, "approve", stage="parent")
    api.record("ministry-clerk", id, "receive", stage="ministry")
    assert [figures(api, "late")[parent] for parent in ("water", "grid")] == [[1], [0]]
    assert "charged to مادر تخصصی آب" in visit("grid-clerk").open(f"/exercises/{id}").text("#flags")


def test_a_letter_that_waits_at_the_old_parent_is_left_to_a_clerk(api):
    id = api.draft()
    said = {"number": "۷", "date": "1404/09/01", "registered_on": "1404/09/01", "sender": "شمال"}
    letter = api.post("water-clerk", "/letters", said | {"exercise": id, "stage": "parent"})["id"]
    move(api)
    api.record("north-clerk", id, "submit")
    assert (
        api.record("north-approver", id, "approve", stage="committee")["state"] == "awaiting_parent"
    )
    assert "left your office" in str(api.get("water-clerk", f"/letters/{letter}"))


@pytest.mark.parametrize(
    ("asked", "status"),
    [
        ({"to": "ministry"}, 422),
        ({"to": "lamp"}, 422),
        ({"to": "nowhere"}, 404),
        ({"code": "ministry"}, 422),
        ({"user": "water-admin"}, 404),
        ({"user": "ministry-clerk"}, 403),
        ({"effective_from": "1404/09/02"}, 422),
        ({"effective_from": "1404/09/01"}, 200),
    ],
)
def test_a_move_needs_a_fit_parent_an_admin_of_both_and_a_day_that_has_come(api, asked, status):
    move(api, expect=status, **asked)


def test_a_move_cannot_come_before_the_last(api):
    move(api, effective_from="1404/08/01")
    move(api, to="water", effective_from="1404/07/30", expect=409)
    move(api, to="water", effective_from="1404/08/01")


def test_a_successor_takes_the_open_files_and_the_experience(api, held, clock):
    close(api, held)
    running = api.awaiting_parent(reference="۷", dates=["1404/11/25"])
    api.draft("lamp", reference="7")
    larger = api.draft("lamp", level=2, dates=["1404/12/20"])
    assert api.ids("lamp-clerk", flag="level_experience") == [larger]
    assert retire(api)["successor"] == "lamp"

    assert api.ids("lamp-clerk", flag="level_experience") == []
    file = api.record("grid-clerk", running, "receive", stage="parent")
    assert (file["organisation"], file["reference"]) == ("lamp", "۷ (north)")
    api.call("lamp-clerk", "GET", f"/exercises/{running}/documents/3", expect=200)
    api.get("north-clerk", f"/exercises/{running}", expect=404)
    assert api.get("north-clerk", f"/exercises/{held}")["organisation"] == "north"
    assert [figures(api, "held")[code] for code in ("north", "water", "lamp")] == [[1], [1], [0]]
    assert "north" not in figures(api, "held", year=1405)


def test_a_held_file_owes_through_the_successor_and_counts_for_the_retired_company(api, held):
    retire(api)
    assert [figures(api, "held", "on_time")[code] for code in ("north", "lamp")] == [[1, 1], [0, 0]]
    close(api, held, "grid")
    assert api.get("lamp-clerk", f"/exercises/{held}")["state"] == "closed"


def test_experience_and_assistance_pass_down_a_line_of_successors(api):
    past = {"title": "پیشین", "type": "tabletop", "level": 3, "held_on": "1402/02/02"}
    api.post("admin", "/organisations/south/past-exercises", past)
    assisted = api.cleared(bodies=[{"name": "معین", "share": 9, "organisation": "south"}])
    api.post(
        "admin",
        "/organisations",
        {"code": "new", "name": "نو", "tier": "company", "parent": "grid"},
    )
    retire(api, "south", "new")
    retire(api, "new", "lamp")
    assert api.get("lamp-clerk", f"/exercises/{api.draft('lamp', level=2)}")["experience"]
    assert [one["id"] for one in api.get("lamp-clerk", "/assisted-exercises")["items"]] == [
        assisted
    ]


def test_a_retired_company_takes_on_nothing_new(api):
    retire(api, successor=None)
    plan = {
        "organisation": "north",
        "title": "x",
        "type": "tabletop",
        "level": 3,
        "dates": ["1404/12/01"],
    }
    user = {"username": "x", "name": "x", "organisation": "north", "roles": ["clerk"]}
    refusals = [
        api.post("north-clerk", "/exercises", plan, 409),
        api.post("admin", "/users", user, 409),
        api.patch("admin", "/users/south-clerk", {"organisation": "north"}, 409),
        move(api, expect=409),
        retire(api, expect=409),
        retire(api, "south", "north", expect=409),
    ]
    assert {refusal["code"] for refusal in refusals} == {"retired"}


def test_nothing_that_runs_is_left_without_a_successor(api):
    id = api.awaiting_parent()
    for code in ("north", "water"):
        assert retire(api, code, None, expect=409)["code"] == "successor_required"
    for successor in ("north", "grid"):
        retire(api, successor=successor, expect=422)
    retire(api, user="north-admin", successor=None, expect=403)
    retire(api, "water", "grid")
    assert api.record("grid-clerk", id, "receive", stage="parent")["holder"]["code"] == "grid"


def test_a_register_that_names_a_retired_company_still_imports(api, load):
    running = row("1", NORTH, "ستادی", "3", "11/25", "09/01")
    load(text([running]))
    retire(api)
    rows = [
        [*running[:7], "1404/09/20"],
        row("2", NORTH, "ستادی", "3", "12/01"),
        row("3", NORTH, "ستادی", "3", "02/01"),
    ]
    answer = load(text(rows), params={"history_before": "1404/06/01"})
    assert (answer["created"], answer["updated"]) == (2, 1)
    files = api.get("admin", "/exercises")["items"][::-1]
    assert [file["organisation"] for file in files] == ["lamp", "lamp", "north"]
    assert load(text(rows))["unchanged"] == 3


def test_an_alias_stands_for_one_organisation(api):
    assert api.patch("admin", "/organisations/north", {"aliases": ["آب  شمال"]})["aliases"] == [
        "آب شمال"
    ]
    for taken in ("شرکت آب شمال", NORTH):
        api.patch("admin", "/organisations/south", {"aliases": [taken]}, 409)
    assert api.patch("admin", "/organisations/north", {"name": "x"})["aliases"] == ["آب شمال"]


def test_a_user_who_moves_leaves_the_old_offices_files_and_stand_ins(api):
    id = api.draft()
    days = {"from": "1404/09/01", "to": "1404/12/01"}
    api.post("admin", "/stand-ins", days | {"absent": "north-approver", "stand_in": "north-clerk"})
    api.patch("water-admin", "/users/north-clerk", {"organisation": "lamp"}, 404)
    api.patch("water-admin", "/users/water-admin", {"organisation": "north"}, 403)
    api.patch("water-admin", "/users/north-clerk", {"organisation": "south"})
    api.get("north-clerk", f"/exercises/{id}", expect=404)
    assert api.get("admin", "/stand-ins")["items"] == []
    assert (
        api.get("north-approver", f"/exercises/{id}/events")["items"][0]["actor"] == "north-clerk"
    )


def test_the_pages_move_and_retire(api, visit):
    id = api.awaiting_parent()
    admin = visit("ministry-admin").open("/organisations/north")
    admin.submit("organisation", {"aliases": "یک\r\n\r\nدو"}).submit("move", {"parent": "grid"})
    admin.submit("retire", {"reason": "ادغام"}, expect=409)
    assert "was retired on 1404/09/01" in admin.submit("retire", {"successor": "south"}).text()
    assert api.get("admin", "/organisations/north")["aliases"] == ["یک", "دو"]
    assert f"From {NORTH} to" in admin.open(f"/exercises/{id}").text("#history")
    admin.open("/users/north-clerk").submit("user", {"organisation": "south"})
    assert api.ids("north-clerk") == [id]


def test_a_move_ends_the_invitation_and_tokens_that_the_old_admin_may_have_kept(api, app):
    url = api.post("north-admin", "/users/north-viewer/invitations", {"mail": False})["url"]
    for admin in ("north-admin", "water-admin"):
        api.tokens[f"from {admin}"] = api.post(admin, "/users/north-viewer/tokens", {})["token"]
    api.patch("admin", "/users/north-viewer", {"organisation": "south"})
    api.get("from north-admin", "/exercises", expect=401)
    api.get("from water-admin", "/exercises")
    assert TestClient(app).get(url).status_code == 404


def tabletop(reference, company, day, *, level="3", closed=""):
    steps = ("01/10", "01/15", "", "", "", day, closed)
    return row(reference, company, "ستادی", level, day, *steps, title=f"سیل {level}")


def verdicts(api, *ids):
    files = [api.get("admin", f"/exercises/{id}") for id in ids]
    return [
        ([f["code"] for f in file["flags"]], [(o["due"], o["status"]) for o in file["obligations"]])
        for file in files
    ]


@pytest.mark.parametrize(
    "rows",
    [
        [tabletop("1", NORTH, "06/10"), tabletop("2", "lamp", "06/25")],
        [tabletop("1", NORTH, "06/25"), tabletop("2", "lamp", "06/10")],
        [tabletop("1", NORTH, "02/10", closed="06/01"), tabletop("2", NORTH, "02/25")],
        [tabletop("1", NORTH, "02/10"), tabletop("2", "lamp", "06/10", level="2")],
        [tabletop("1", "lamp", "02/10"), tabletop("2", NORTH, "06/10", level="2")],
    ],
)
def test_a_merger_changes_no_earlier_duty_or_flag(api, load, rows):
    load(text(rows))
    before = verdicts(api, 1, 2)
    retire(api)
    assert verdicts(api, 1, 2) == before


def test_the_successors_next_exercise_brings_an_inherited_duty_forward(api, load, clock):
    load(text([tabletop("1", NORTH, "06/10")]))
    retire(api)
    before = verdicts(api, 1)
    clock.set("1404/10/30")
    load(text([tabletop("2", "lamp", "10/20")]))
    assert verdicts(api, 1) != before


@pytest.mark.parametrize("reference", ["1", "2"])
def test_a_retired_companys_row_is_never_taken_for_its_successors_own(api, load, reference):
    rows = [tabletop("1", "lamp", "06/10"), tabletop(reference, NORTH, "06/10")]
    load(text(rows[:1]))
    retire(api)
    assert (load(text(rows[1:]))["created"], load(text(rows))["unchanged"]) == (1, 2)
    assert len(api.ids("lamp-clerk")) == 2


@pytest.mark.parametrize("successor", ["lamp", None])
def test_a_reopened_file_goes_to_the_successor_or_stays_closed(api, held, successor):
    close(api, held)
    retire(api, successor=successor)
    last = api.get("admin", f"/exercises/{held}/events")["items"][-1]["number"]
    expect = 201 if successor else 409
    api.record("ministry-clerk", held, "void", event=last, reason="x", expect=expect)
    assert api.ids("lamp-clerk") == ([held] if successor else [])


def test_the_old_parents_register_still_imports_without_the_company_that_left(api, load):
    rows = text([tabletop("1", NORTH, "06/10"), tabletop("2", "south", "06/10")])
    load(rows, "water-clerk")
    move(api)
    answer = load(rows, "water-clerk")
    assert (answer["unchanged"], [n["code"] for n in answer["notes"]]) == (1, ["moved_away"])
