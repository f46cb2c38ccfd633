"""Each status and count of an obligation, on both sides of its day."""

import pytest

from tests.workflow.file import (
    File,
    at_parent,
    day,
    held,
    held_in_portugal,
    planned_in_portugal,
    programme,
    short,
)
from workflow import Fault

PARENT, MINISTRY = "scenario_to_parent", "scenario_to_ministry"


def counts(file, key=PARENT):
    owed, today = file.owed(key), file.today
    return owed.status(today), owed.working_days_left(today), owed.working_days_late(today)


@pytest.mark.parametrize(
    ("today", "expected"),
    [
        ("09/02", ("open", 1, None)),
        ("09/04", ("open", 0, None)),
        ("09/05", ("overdue", None, 1)),
        ("09/08", ("overdue", None, 2)),
    ],
)
def test_with_no_receipt_the_days_run_out_and_then_the_delay_grows(today, expected):
    assert counts(File().on(today)) == expected


@pytest.mark.parametrize(
    ("received", "expected"),
    [("09/04", ("on_time", None, 0)), ("09/05", ("late", None, 1)), ("09/10", ("late", None, 4))],
)
def test_a_receipt_stops_the_count(received, expected):
    assert counts(at_parent(received).on("09/20")) == expected


def test_there_is_no_delay_up_to_the_due_day():
    owed = File().owed(PARENT)
    assert [owed.delay_on(day(on)) for on in ("09/01", "09/04", "09/05")] == [0, 0, 1]


def test_an_ended_file_owes_nothing():
    assert counts(File().do("cancel", "09/10")) == ("lapsed", None, None)


def test_a_scenario_is_never_received_only_once_the_exercise_is_held_without_it():
    file = at_parent()
    assert not file.owed(MINISTRY).never_received
    file.do("report_uncleared", "09/25", by="ministry")
    assert [file.owed(key).never_received for key in (PARENT, MINISTRY)] == [False, True]
    assert file.status(MINISTRY) == "overdue"
    assert file.do("write_off", stage="ministry").status(MINISTRY) == "lapsed"


@pytest.mark.parametrize("decision", ["approve", "reject"])
def test_either_decision_meets_the_target_of_the_office_that_took_it(decision):
    file = at_parent("08/10").do(decision, "08/13", "parent")
    taken = {owed.key: owed.working_days_taken for owed in file.judged.obligations}
    assert (taken["decision_by_committee"], taken["decision_by_parent"]) == (0, 3)
    assert taken[PARENT] is None


def test_a_decision_that_is_still_to_come_has_taken_no_days():
    assert at_parent().owed("decision_by_parent").working_days_taken is None


@pytest.mark.parametrize(
    ("received", "due"), [("09/16", "09/23"), ("09/17", "09/24"), ("09/18", "09/24")]
)
def test_a_target_ends_on_the_eve_of_the_exercise(received, due):
    assert short(at_parent(received, type="tabletop").owed("decision_by_parent").due) == due


def test_an_approval_that_is_asked_for_again_gets_the_whole_target():
    file = File("operational", 1).approved_by_committee().do("receive", stage="parent")
    file.do("approve", stage="parent").do("receive", stage="ministry")
    file.do("return", "08/25", "ministry", to="parent")
    assert short(file.owed(MINISTRY).due) == "08/26"
    assert short(file.owed("decision_by_parent").due) == "09/02"


@pytest.mark.parametrize(("asked", "due"), [("09/16", "09/23"), ("09/22", "09/24")])
def test_a_postponement_is_to_be_answered_before_the_exercise(asked, due):
    file = File().cleared().postpone("10/20", asked)
    assert short(file.owed("postponement_by_parent").due) == due


def test_the_office_that_answered_keeps_that_obligation_when_a_higher_one_approves():
    file = File("operational", 1).approved_by_committee().do("receive", stage="parent")
    file.do("approve", stage="parent").postpone("10/20").do("refuse_postponement", by="parent")
    file.do("receive", stage="ministry").do("approve", stage="ministry")
    assert file.status("postponement_by_parent") == "on_time"


def test_a_company_that_only_takes_part_owes_nothing_afterwards():
    file = File(role="participant").attach("scenario").do("submit").do("receive", stage="parent")
    file.do("hold", "09/25")
    assert [owed.key for owed in file.judged.obligations] == [PARENT]
    assert file.judged.exercise.duties_to("parent") == []


def test_a_late_duty_stays_late_when_the_rest_is_written_off():
    file = held()
    file.do("receive", "1405/04/01", "parent", documents=("duty_forms",))
    assert file.do("write_off", stage="parent").status("duty_forms_to_parent") == "late"


@pytest.mark.parametrize(("remedied", "status"), [("10/01", "on_time"), ("10/02", "late")])
def test_a_fault_is_due_on_its_own_day(remedied, status):
    file = held()
    number = len(file.do("report_fault", fault=Fault("x", "y", "z", day("10/01"))).events)
    assert file.do("remedy", remedied, event=number).status(f"correction_{number}") == status


@pytest.mark.parametrize(
    ("file", "key", "rule"),
    [
        (File, PARENT, "It must reach the parent company 15 working days before the exercise."),
        (programme, "programme_to_unit", "It must reach the unit 2 months before the exercise."),
        (
            planned_in_portugal,
            "planning_directive_to_direction",
            "It should reach the exercise's direction 1 month before the exercise.",
        ),
        (held_in_portugal, "debriefing_to_direction", "It belongs to the day of the exercise."),
        (
            held_in_portugal,
            "evaluators_meeting_to_direction",
            "The target is 2 days after the exercise.",
        ),
        (
            held,
            "duty_forms_to_parent",
            "It is due 6 months after the exercise.",
        ),
    ],
)
def test_an_obligation_states_its_rule(file, key, rule):
    assert file().owed(key).rule.text("en") == rule
