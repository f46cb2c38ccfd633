"""Who answers for a delay, and how long each office kept the file."""

import pytest

from tests.workflow.file import File, at_parent, day
from workflow import Fault, days_at_offices, packaged_source, read_rulebook


def passed_on(received, on):
    """The parent decides on the day that it receives. It is due on 09/04, and above on 09/11."""
    file = at_parent(received)
    return file.do("approve", stage="parent", waiver="x").do("receive", on, "ministry")


def days(file):
    return days_at_offices(file.judged.exercise, file.circumstances)


@pytest.mark.parametrize(
    ("on", "tier"), [("09/12", "company"), ("09/15", "company"), ("09/16", "parent")]
)
def test_the_parent_answers_only_for_more_delay_than_it_inherited(on, tier):
    file = passed_on("09/08", on).on("09/24")
    assert file.owed("scenario_to_parent").working_days_late(file.today) == 2
    assert file.charges() == {"parent": "company", "ministry": tier}


def test_a_parent_that_had_the_file_in_time_answers_for_the_first_day_of_delay():
    assert passed_on("09/04", "09/11").charges() == {}
    assert passed_on("09/04", "09/12").charges() == {"ministry": "parent"}


def test_a_parent_does_not_answer_for_a_copy_that_was_late_before_it_had_the_file():
    file = File().approved_by_committee().do("receive", "09/12", "ministry")
    assert file.do("receive", "09/15", "parent").charges()["ministry"] == "company"


@pytest.mark.parametrize(("returned", "tier"), [("09/15", "company"), ("09/16", "parent")])
def test_a_return_frees_the_parent_only_from_delay_that_came_after_it(returned, tier):
    file = at_parent("09/05")
    file.do("receive", "09/15", "ministry").do("return", returned, "parent", to="committee")
    assert file.charges()["ministry"] == tier


def test_the_company_answers_for_an_exercise_that_it_held_after_a_rejection_or_a_cancellation():
    def held(*ending, **fields):
        file = at_parent("09/04")
        return file.do(*ending, **fields).do("report_uncleared", "09/25", by="ministry")

    assert held("reject", stage="parent").charges() == {"ministry": "company"}
    assert held("cancel").charges() == {"ministry": "company"}
    assert held("approve", stage="parent").charges() == {"ministry": "parent"}


def test_a_delay_stays_the_parents_when_the_file_is_cancelled_later():
    assert passed_on("09/04", "09/12").do("cancel").charges() == {"ministry": "parent"}


def test_a_scenario_that_never_came_grows_no_later_after_the_exercise():
    file = at_parent("08/03")
    file.do("approve", "09/10", "parent").do("report_uncleared", "09/25", by="ministry")
    assert "overran its target by 21 working days" in file.on("12/01").says("overdue")


def test_the_company_answers_for_duties_and_corrections_however_slow_the_parent_was():
    file = at_parent("08/03")
    file.do("approve", "09/10", "parent").do("receive", stage="ministry").do("hold", "09/25")
    file.do("report_fault", fault=Fault("x", "y", "z", day("10/01"))).on("10/02")
    assert file.flag("overdue").charged_to == "company"
    assert file.do("remedy", event=len(file.events)).flag("late").charged_to == "company"


def test_a_deadline_that_is_only_at_risk_is_already_the_holders():
    file = at_parent("09/04").on("09/10")
    assert file.flag("at_risk").charged_to == "parent"


def test_a_missed_target_for_a_decision_is_that_offices():
    file = at_parent("08/03").on("08/11")
    assert file.flag("past_target").charged_to == "parent"


def test_the_days_at_an_office_are_added_over_its_rounds():
    file = at_parent("08/03")
    assert days(file) == {"committee": 0}
    file.do("return", "08/05", "parent").do("submit").do("approve", "08/06", "committee")
    file.do("receive", "08/10", "parent").do("approve", "08/13", "parent")
    assert days(file) == {"committee": 1, "parent": 5}


@pytest.mark.parametrize(("withdrawn", "counted"), [("08/10", None), ("08/11", 6)])
def test_a_stay_that_ends_with_no_decision_counts_only_past_its_target(withdrawn, counted):
    file = at_parent("08/03")
    assert days(file.do("withdraw", withdrawn)).get("parent") == counted


@pytest.mark.parametrize(
    ("paper", "expected"),
    [
        ({}, {"parent": 2}),
        ({"submitted_on": "08/03"}, {"committee": 1, "parent": 2}),
        ({"parent_received": "unknown"}, {}),
        ({"parent_approved": "unknown", "ministry_received": "08/20"}, {}),
    ],
)
def test_paper_counts_a_stay_only_if_it_dates_both_ends(paper, expected):
    steps = {"committee_approved": "08/04", "parent_received": "08/05", "parent_approved": "08/07"}
    assert days(File(paper=steps | paper, by="ministry")) == expected


def test_a_renewed_review_does_not_move_the_day_from_which_the_parent_had_the_file():
    file = File(level=1).approved_by_committee().do("receive", "08/19", "parent")
    file.do("approve", "08/20", "parent").do("receive", "08/27", "ministry")
    assert file.do("return", "08/27", "ministry", to="parent").charges() == {"ministry": "parent"}


def test_a_parent_that_only_forwards_has_the_file_from_its_last_document():
    forwards = (
        'stage = "parent", working_days = 15, documents = ["scenario", "committee_resolution"]'
    )
    source = packaged_source().replace(f"{forwards}, approves = true", forwards)
    source = source.replace(
        '10, documents = ["scenario", "committee_resolution", "parent_resolution"]',
        '10, documents = ["scenario"]',
    )

    def charged(completed):
        file = File(rulebook=read_rulebook(source)).approved_by_committee()
        assert not file.judged.exercise.path.step("parent").approves
        file.do("receive", "09/01", "parent", documents=("scenario",))
        return file.do("receive", completed, "parent").do("receive", "09/12", "ministry").charges()

    assert (charged("09/04"), charged("09/05")) == ({"ministry": "parent"}, {"ministry": "company"})
