"""The two settings that version 2 of the energy rulebook turns on, and moving a file to it."""

import pytest

from tests.workflow.file import (
    ENERGY,
    ENERGY_1,
    NEXT_VERSION,
    File,
    day,
    energy_source,
    refusal,
    short,
)
from workflow import Timeline, in_force, read_rulebook

FORMS = "duty_forms_to_parent"


def held(on="09/25", rulebook=ENERGY):
    paper = {"committee_approved": "1403/01/20", "parent_received": "1403/01/21", "held_on": on}
    return File("tabletop", dates=[on], paper=paper, by="parent", rulebook=rulebook)


def dues(file):
    deadline = file.owed(FORMS).deadline
    return short(deadline.due), short(deadline.safe_due)


@pytest.mark.parametrize(
    ("rulebook", "on", "due"),
    [
        (ENERGY, "1403/07/01", "01/05"),
        (ENERGY, "1403/07/05", "01/05"),
        (ENERGY_1, "1403/07/01", "01/01"),
    ],
)
def test_a_duty_that_falls_due_on_a_day_off_waits_for_the_next_open_day(rulebook, on, due):
    assert short(held(on, rulebook).owed(FORMS).due) == due


def test_a_next_exercise_that_is_merely_cleared_moves_only_the_safe_day():
    file = held()
    file.next_exercise = day("11/13")
    assert dues(file) == ("1405/03/25", "11/12")
    assert "overdue" not in file.on("11/20").flags


@pytest.mark.parametrize(
    ("following", "due"),
    [
        ("09/02", "10/01"),
        ("10/02", "10/01"),
        ("10/03", "10/02"),
        ("1405/03/02", "1405/03/02"),  # its eve is a Friday
        ("1405/03/03", "1405/03/02"),
    ],
)
def test_a_held_one_shortens_the_time_but_never_to_under_30_days(following, due):
    file = held("09/01")
    file.next_exercise = file.next_held = day(following)
    assert dues(file) == (due, due)


def test_the_top_offices_approver_moves_a_running_file_and_the_event_says_what_moved():
    file = held("1403/07/01", ENERGY_1)
    for by in ("company", "parent"):
        assert refusal(file.do, "change_rulebook", by=by).code == "forbidden"
    change = file.do("change_rulebook", by="ministry").events[-1]
    assert (change.rulebook_version, short(file.owed(FORMS).due)) == (ENERGY.version, "01/05")
    assert {(short(m.old), short(m.new)) for m in change.moves} == {("01/01", "01/05")}
    assert refusal(file.do, "change_rulebook", by="ministry").code == "already_in_force"
    assert refusal(file.do, "void", event=change.number, by="ministry").code == "not_amendable"


def test_the_companys_clerk_moves_a_draft():
    assert refusal(File(rulebook=ENERGY_1).do, "change_rulebook", by="ministry").code == "forbidden"
    assert File(rulebook=ENERGY_1).do("change_rulebook").rulebook is ENERGY


def test_a_file_that_has_ended_keeps_its_version():
    file = File(rulebook=ENERGY_1).do("cancel")
    assert refusal(file.do, "change_rulebook", by="ministry").code == "wrong_state"


@pytest.mark.parametrize("written", ['"1405/01/01"', "2026-03-21"])
def test_a_version_is_in_force_from_its_day(written):
    versions = [ENERGY, read_rulebook(energy_source(NEXT_VERSION, written))]
    assert [in_force(versions, day(d)) for d in ("12/29", "1405/01/01")] == versions
    assert in_force(versions[1:], day("12/29")) is versions[1]


@pytest.mark.parametrize(
    ("following", "due"),
    [("1405/03/25", "1405/03/24"), ("1405/03/26", "1405/03/25"), ("1405/04/10", "1405/03/25")],
)
def test_a_next_exercise_counts_up_to_the_day_on_which_the_forms_are_due(following, due):
    file = held()
    file.next_exercise = day(following)
    assert dues(file) == ("1405/03/25", due)
    file.next_held = day(following)
    assert dues(file) == (due, due)


@pytest.mark.parametrize(
    ("following", "rule"),
    [
        (
            "10/01",
            "on 1404/10/01, leaves it the shortest time: 30 days.",
        ),
        ("10/02", "It is due before the company's next exercise, on 1404/10/02."),
        ("1405/03/02", "It is due 6 months after the exercise."),
    ],
)
def test_the_rule_says_what_the_next_exercise_did_to_the_time(following, rule):
    file = held("09/01")
    file.next_exercise = file.next_held = day(following)
    assert file.owed(FORMS).rule.text("en").endswith(rule)


def test_under_version_1_a_next_exercise_shortens_the_time_once_it_is_cleared():
    file = held(rulebook=ENERGY_1)
    file.next_exercise = day("09/26")
    assert dues(file) == ("09/25", "09/25")
    rule = "It is due before the company's next exercise, on 1404/09/26."
    assert file.owed(FORMS).rule.text("en") == rule


def test_only_the_duty_forms_are_due_before_the_next_exercise():
    file = held(rulebook=ENERGY_1)
    file.next_exercise = file.next_held = day("10/05")
    assert short(file.owed("final_report_to_parent").due) == "10/25"


def test_the_next_exercise_is_the_first_later_one_that_the_company_organises_and_has_cleared():
    taking_part = File(role="participant", dates=["09/26"]).attach("scenario").do("submit")
    timeline = Timeline()
    for file in (
        held(),
        taking_part.do("receive", stage="parent"),
        File(dates=["09/27"]).approved_by_committee(),
        File(dates=["09/28"]).cleared(),
        held("09/30"),
    ):
        timeline.add(file.judged.exercise)
    after = [short(timeline.next_after(day(on))) for on in ("09/24", "09/25", "09/28", "09/30")]
    assert after == ["09/25", "09/28", "09/30", None]
    assert short(timeline.next_held_after(day("09/25"))) == "09/30"
    assert timeline.next_after(None) is None
