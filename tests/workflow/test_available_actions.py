"""The whole list of what each office can do, at each point of a file's life."""

import pytest

from tests.workflow.file import File, at_parent, day, held, held_in_portugal, staff
from workflow import Fault, available_actions, available_paper_actions


def names(file, tier, find=available_actions):
    found = find(file.judged.exercise, staff(tier), file.circumstances, file.today)
    return [
        " ".join(filter(None, (each.action, each.stage, each.from_paper and "(paper)")))
        for each in found
    ]


def test_a_draft_is_submitted_or_cancelled_and_its_date_is_fixed_only_if_there_is_a_choice():
    assert names(File(), "company") == ["submit", "cancel"]
    assert names(File(dates=["09/25", "09/26"]), "company") == ["submit", "fix_date", "cancel"]


def test_a_postponed_file_has_no_date_left_to_fix():
    file = File(dates=["09/25", "09/26"]).approved_by_committee().postpone("10/01")
    assert "fix_date" not in names(file, "company")


@pytest.mark.parametrize("today", ["09/01", "09/25", "10/10"])
def test_a_submitted_file_can_be_postponed_before_its_day_and_after_it(today):
    assert at_parent().on(today).available("company")["postpone", None] is None


def test_an_office_above_forwards_the_file_only_while_it_holds_it():
    assert "send ministry" not in names(File().approved_by_committee(), "parent")
    assert names(at_parent(), "parent") == [
        "approve parent",
        "send ministry",
        "return parent",
        "reject parent",
        "cancel",
        "report_uncleared",
    ]


def test_nothing_is_sent_to_an_office_that_has_everything():
    assert [name for name in names(at_parent(), "company") if "send" in name] == ["send ministry"]


@pytest.mark.parametrize(("received", "needed"), [("09/04", False), ("09/05", True)])
def test_the_approval_of_a_late_file_carries_its_waiver(received, needed):
    file = at_parent(received)
    approval, *others = available_actions(
        file.judged.exercise, staff("parent"), file.circumstances, file.today
    )
    assert (approval.action, approval.needs_waiver, approval.blocked) == ("approve", needed, None)
    assert "waive" not in [other.action for other in others]


def test_a_receipt_that_was_in_time_is_offered_no_waiver():
    assert "waive parent" not in names(File().cleared(), "parent")


def test_an_approval_can_still_be_entered_after_an_uncleared_holding():
    file = at_parent().do("report_uncleared", "09/25", by="ministry")
    assert {"approve parent", "write_off parent"} <= set(names(file, "parent"))


def test_a_remedy_is_available_only_while_a_fault_is_outstanding():
    file = held()
    assert names(file, "company")[-2:] == ["evaluate", "report_fault"]
    file.do("report_fault", fault=Fault("x", "y", "z", day("10/01")))
    assert "remedy" in names(file, "company")
    assert "remedy" not in names(file.do("remedy", event=len(file.events)), "company")


def test_an_exercise_with_no_forms_has_nothing_to_evaluate():
    file = held_in_portugal()
    assert "evaluate" in names(file, "service")
    assert "evaluate" not in names(file.do("set_forms"), "service")


def test_on_a_file_from_paper_an_office_takes_its_own_steps_as_its_own():
    file = File(paper={"committee_approved": "08/03"}, by="parent")
    found = names(file, "ministry")
    assert {"receive parent (paper)", "receive ministry", "send ministry (paper)"} <= set(found)
    assert names(file, "ministry", available_paper_actions) == []


def test_on_a_companys_own_file_paper_may_show_only_the_next_steps_up():
    file = File().prepared().do("submit")
    assert names(file, "parent", available_paper_actions) == ["approve committee (paper)"]
    assert names(File().cleared(), "ministry", available_paper_actions) == []


def test_paper_cannot_show_an_approval_that_waits_for_a_document():
    file = File().approved_by_committee().do("receive", stage="parent", documents=("scenario",))
    assert names(file, "ministry", available_paper_actions) == ["receive parent (paper)"]


def test_trying_the_actions_leaves_the_exercise_as_it_was():
    file = at_parent()
    exercise = file.judged.exercise
    for tier in ("company", "parent", "ministry"):
        list(available_actions(exercise, staff(tier), file.circumstances, file.today))
    assert exercise == file.judged.exercise
