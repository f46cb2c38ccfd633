"""A flag's advice fits the file as it stands."""

from datetime import timedelta

import pytest

from tests.workflow.file import File, at_parent, day, held, planned_in_portugal, programme, short
from workflow import Fault


def advice(file, code, obligation=None):
    flags = [flag for flag in file.judged.flags if flag.code == code]
    return next(f for f in flags if obligation in (None, f.obligation)).remedy.text("en")


@pytest.mark.parametrize(
    ("file", "stage", "expected"),
    [
        (File, "parent", "The draft has to be finished and submitted."),
        (
            lambda: File().prepared().do("submit"),
            "parent",
            "It waits for a decision by the company's committee.",
        ),
        (lambda: File().approved_by_committee(), "parent", "Deliver it"),
        (lambda: File().approved_by_committee(), "ministry", "Deliver it"),
        (at_parent, "ministry", "It waits for a decision by the parent company."),
        (
            lambda: File().do("report_uncleared", "09/25", by="parent"),
            "parent",
            "If it did arrive, the office can still record its receipt.",
        ),
    ],
)
def test_an_overdue_scenario_is_told_its_next_step(file, stage, expected):
    assert advice(file().on("09/25"), "overdue", f"scenario_to_{stage}").startswith(expected)


def test_a_slow_office_is_told_to_decide():
    assert advice(at_parent().on("09/20"), "past_target") == "Approve, return or reject the file."


def test_an_overdue_correction_is_not_called_a_delivery():
    file = held().do("report_fault", fault=Fault("x", "y", "z", day("10/01"))).on("10/02")
    assert file.says("overdue").endswith(
        "not done, and overdue since 1404/10/01. Carry out the remedy, and record that it is done."
    )


def test_a_late_receipt_says_how_late_and_what_the_office_may_do():
    assert (
        at_parent("09/10")
        .says("late")
        .startswith(
            "Scenario to the parent company: received on 1404/09/10, 4 working days after the "
            "deadline of 1404/09/04. The office may approve it with a written waiver, or return it."
        )
    )


@pytest.mark.parametrize("level", [3, 1])
def test_a_late_copy_waits_for_its_offices_turn(level):
    file = File(level=level).approved_by_committee().do("receive", "09/15", "ministry")
    assert advice(file, "late").startswith("When its turn comes")


def test_a_late_receipt_that_needs_no_waiver_only_stays_on_record():
    assert advice(programme().do("receive", "07/26", "unit"), "late").startswith("This stays on")


def test_a_late_duty_only_stays_on_record_even_if_the_scenario_was_waived():
    file = at_parent("09/12", type="tabletop").do("approve", stage="parent", waiver="x")
    file.do("hold", "09/25").do("receive", "1405/04/01", "parent", documents=("duty_forms",))
    assert advice(file, "late", "duty_forms_to_parent").startswith("This stays on record")


def test_only_a_late_file_that_can_still_move_is_given_an_earliest_date():
    assert short(at_parent("09/10").judged.earliest_date) == "10/01"
    assert at_parent("09/04").judged.earliest_date is None
    assert at_parent("09/10").do("cancel").judged.earliest_date is None
    already_held = at_parent("09/10").do("report_uncleared", "09/25", by="ministry")
    assert already_held.judged.earliest_date is None


@pytest.mark.parametrize(("received", "earliest"), [("07/26", "09/26"), ("10/30", "1405/01/01")])
def test_a_notice_in_months_gives_an_earliest_date_too(received, earliest):
    assert short(programme().do("receive", received, "unit").judged.earliest_date) == earliest


def test_the_earliest_date_has_a_condition_until_every_office_has_the_file():
    file = at_parent("09/10")
    assert "is 1404/10/01, if each office has the file by today." in advice(file, "late")
    assert "is 1404/10/01. " in advice(file.do("receive", stage="ministry"), "late")


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ("09/25", "It can be postponed to that day, if the parent company allows it."),
        ("09/26", "A postponement to 1404/09/26 waits for the parent company."),
    ],
)
def test_a_request_is_mentioned_only_if_it_reaches_the_earliest_date(asked, expected):
    file = at_parent("08/10", dates=["09/24"]).do("approve", stage="parent")
    file.do("receive", "09/12", "ministry").postpone(asked)
    assert short(file.judged.earliest_date) == "09/26"
    assert advice(file, "late").endswith(expected)


def test_a_passed_date_is_told_what_its_state_allows():
    report = "If it was held, an office above reports that."
    postpone = "Its planner (Company) can postpone it, or cancel it."
    change = "Change the dates of its plan, or cancel it."
    assert advice(File().on("09/26"), "date_passed") == f"{change} {report}"
    assert advice(at_parent().on("09/26"), "date_passed") == f"{postpone} {report}"
    cleared = File().cleared().on("09/26")
    assert advice(cleared, "date_passed") == f"If it was held, record that. {postpone}"


def test_a_passed_date_can_be_postponed_for_90_days():
    file = at_parent()
    file.today = day("09/25") + timedelta(90)
    assert "can postpone it" in advice(file, "date_passed")
    file.today += timedelta(1)
    assert "can withdraw it" in advice(file, "date_passed")


@pytest.mark.parametrize(("today", "waits"), [("10/01", True), ("10/02", False)])
def test_a_passed_date_points_to_a_request_until_that_day_passes_too(today, waits):
    file = File().cleared().postpone("10/01").on(today)
    assert ("waits for the parent company" in advice(file, "date_passed")) is waits


def test_a_missing_resolution_is_asked_for_only_once_it_exists():
    file = File("operational", 1).approved_by_committee().do("receive", stage="ministry")
    waiting = "It can be delivered once the parent company has approved."
    assert advice(file, "missing_document") == waiting
    file.do("receive", stage="parent").do("approve", stage="parent")
    assert advice(file, "missing_document").startswith("Deliver what is missing")


def test_documents_that_the_holding_needs_are_flagged_from_clearance_until_they_are_attached():
    file = planned_in_portugal()
    flag = file.flag("missing_document")
    assert (short(flag.since), flag.documents) == ("08/03", ("planning_minutes", "operations_plan"))
    file.attach("planning_minutes").attach("operations_plan")
    assert "missing_document" not in file.flags


def test_a_checklist_that_is_due_at_the_holding_is_flagged_once_the_unit_has_the_file():
    file = programme()
    assert {"missing_section", "missing_document"}.isdisjoint(file.flags)
    file.do("receive", stage="unit")
    assert advice(file, "missing_section").startswith("See to them before the exercise")
    assert advice(File(), "missing_section").startswith("Add them to the scenario")
