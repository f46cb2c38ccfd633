"""Twins, labels, corrections, paper and rulebook versions, as a caller meets them."""

import pytest

from secretariat import upgrade_store
from secretariat.maintenance import installation
from tests.client import PLAN
from tests.workflow.file import ENERGY, NEXT_VERSION, energy_source

NORTH = PLAN | {"organisation": "north"}


def history(api, id):
    return api.get("admin", f"/exercises/{id}/events")["items"]


def report_of(api, office="north", year=1404):
    return api.get("admin", f"/reports/{year}", organisation=office)["items"][0]


@pytest.mark.parametrize(
    ("other", "is_twin"),
    [
        ({"dates": ["1404/09/26"], "level": 2}, True),
        ({"dates": ["1404/09/23"], "days": 3}, True),
        ({"dates": ["1404/09/27"]}, False),
        ({"dates": ["1404/09/23"], "days": 2}, False),
        ({"type": "tabletop"}, False),
        ({"organisation": "south"}, False),
    ],
)
def test_a_likely_twin_has_the_same_company_and_type_and_shares_a_day(api, other, is_twin):
    first = api.draft(days=2)
    second = api.post("water-clerk", "/exercises", NORTH | {"from_paper": {}} | other)
    twins = [w["exercise"] for w in second["warnings"] if w["code"] == "likely_twin"]
    assert twins == ([first] if is_twin else [])


@pytest.mark.parametrize(
    ("why", "status", "cancelled"), [({}, 409, 1), ({"mistake": True}, 201, 0)]
)
def test_only_a_file_that_is_struck_out_frees_its_reference_and_leaves_the_report(
    api, why, status, cancelled
):
    api.record("water-approver", api.draft(reference="7"), "cancel", reason="x", **why)
    api.post("north-clerk", "/exercises", NORTH | {"reference": "۷"}, status)
    assert report_of(api)["cancelled"] == cancelled


def test_a_file_comes_back_only_while_its_reference_is_still_free(api):
    first = api.draft(reference="7")
    struck = api.record("north-clerk", first, "cancel", reason="x", mistake=True)["version"]
    second = api.draft(reference="7")
    api.record("north-clerk", first, "void", 409, event=struck, reason="x")
    api.record("north-clerk", second, "relabel", reference="8", reason="x")
    assert api.record("north-clerk", first, "void", event=struck, reason="x")["state"] == "draft"
    api.record("north-clerk", second, "relabel", 409, reference="7", reason="x")


def test_a_duplicate_repeats_another_standing_file_of_its_company(api):
    id, struck, others = api.draft(), api.draft(), api.draft("south")
    api.record("north-clerk", struck, "cancel", duplicate_of=id, reason="x")
    for original in (id, struck, others, 99):
        refused = api.record("water-approver", id, "cancel", 422, duplicate_of=original, reason="x")
        assert refused["code"] == "unknown_exercise"


def test_a_new_title_is_listed_and_found(api):
    id = api.cleared()
    api.record("north-clerk", id, "relabel", 422, title="زلزله")
    assert api.record("north-clerk", id, "relabel", title="زلزله", reason="x")["state"] == "cleared"
    assert (api.ids("admin", q="زلزله"), api.ids("admin", q="سیلاب")) == ([id], [])


def test_a_letter_number_is_corrected_without_its_day(api, clock):
    id = api.awaiting_parent()
    receipt = api.record("water-clerk", id, "receive", stage="parent", letter_no="17")["version"]
    clock.set("1404/09/10")
    api.record("water-clerk", id, "correct", 422, event=receipt, reason="x")
    api.record("water-clerk", id, "correct", event=receipt, letter_no="71", reason="x")
    entry = history(api, id)[receipt - 1]
    assert (entry["letter_no"], entry["corrected_letter_no"]) == ("17", "71")
    assert api.owed(id, "scenario_to_parent")["received_on_jalali"] == "1404/09/01"
    assert api.ids("admin", q="71") == [id]


def test_a_postponement_waits_in_the_approvers_list_and_its_history_has_both_verdicts(api, clock):
    id = api.awaiting_parent()
    clock.set("1404/09/10")
    api.record("water-clerk", id, "receive", stage="parent")
    api.record("water-approver", id, "approve", stage="parent", waiver="x")
    asked = api.record("north-clerk", id, "postpone", date="1404/10/01", reason="x")
    assert asked["postponement_request"]["waits_for"] == "parent"
    assert api.owed(id, "postponement_by_parent")["due_jalali"] == "1404/09/17"
    api.record("water-approver", id, "refuse_postponement", 422)
    allowed = api.record("water-approver", id, "allow_postponement")
    assert (allowed["fixed_date_jalali"], allowed["postponed"]) == ("1404/10/01", True)
    move = history(api, id)[-1]["moves"][0]
    assert (move["old_status"], move["new_status"]) == ("late", "on_time")


def test_a_step_from_paper_opens_no_upload_until_the_company_confirms_it(api):
    id = api.draft()
    api.record("north-clerk", id, "submit")
    api.record("water-clerk", id, "approve", stage="committee", from_paper=True, day_unknown=True)
    assert api.record("water-clerk", id, "receive", stage="parent")["documents"] == []
    assert history(api, id)[4]["on"] is None
    api.call("water-approver", "GET", f"/exercises/{id}/documents/3", expect=404)
    api.record("north-clerk", id, "confirm")
    api.call("water-approver", "GET", f"/exercises/{id}/documents/3", expect=200)


def test_an_unknown_day_is_listed_as_such_and_is_in_no_share(api):
    paper = {"parent_received": "unknown", "parent_approved": "1404/08/20"}
    api.post("ministry-clerk", "/exercises", NORTH | {"from_paper": paper})
    listed = api.get("admin", "/obligations", status="unknown")["items"]
    assert "scenario_to_parent" in [owed["key"] for owed in listed]
    assert (report_of(api)["on_time"], report_of(api)["share_on_time"]) == (0, None)


def test_duties_still_owed_show_in_each_later_year(api, clock):
    id = api.cleared()
    clock.set("1404/09/25")
    api.record("north-clerk", id, "hold")
    carried = [report_of(api, year=year)["duties_from_earlier_years"] for year in (1404, 1405)]
    assert carried == [0, 8]


def test_a_report_covers_only_the_callers_own_offices(api):
    codes = [of["organisation"] for of in api.get("water-viewer", "/reports/۱۴۰۴")["items"]]
    assert sorted(codes) == ["north", "south", "water"]
    api.get("north-viewer", "/reports/1404", 403, organisation="water")
    api.get("north-viewer", "/reports/x", 422)


@pytest.fixture
def adopt_next(store, monkeypatch):
    """It gives the parent a day more of notice, from 1404/09/01."""

    def adopt():
        source = energy_source(NEXT_VERSION, '"1404/09/01"')
        source = source.replace("working_days = 15", "working_days = 16")
        monkeypatch.setattr(installation, "packaged_source", lambda _name: source)
        upgrade_store(store)

    return adopt


@pytest.mark.parametrize(
    ("first_step", "version"), [("1404/08/30", ENERGY.version), ("1404/09/01", NEXT_VERSION)]
)
def test_a_file_from_paper_takes_the_version_of_its_time(api, adopt_next, first_step, version):
    adopt_next()
    paper = {"from_paper": {"committee_approved": first_step}}
    assert api.post("water-clerk", "/exercises", NORTH | paper)["rulebook_version"] == version


def test_a_change_of_version_is_seen_first_and_then_recorded(api, visit, adopt_next):
    id = api.awaiting_parent()
    adopt_next()
    api.get("north-clerk", f"/exercises/{id}/rulebook-change", 403)
    moves = api.get("ministry-approver", f"/exercises/{id}/rulebook-change")["moves"]
    assert (moves[0]["old_jalali"], moves[0]["new_jalali"]) == ("1404/09/04", "1404/09/02")
    assert api.owed(id, "scenario_to_parent")["due_jalali"] == "1404/09/04"

    approver = visit("ministry-approver").open(f"/exercises/{id}")
    assert "1404/09/04 to 1404/09/02" in approver.text("form#change_rulebook")
    approver.submit("change_rulebook")
    assert api.owed(id, "scenario_to_parent")["due_jalali"] == "1404/09/02"
    change = history(api, id)[-1]
    assert (change["rulebook_version"], change["moves"]) == (NEXT_VERSION, moves)
