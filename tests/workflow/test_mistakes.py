from dataclasses import FrozenInstanceError

import pytest

from tests.workflow.file import File, refusal
from workflow import ROLES, Actor, effective_events

PARENT = "scenario_to_parent"


def approved_in_time():
    file = File().approved_by_committee().do("receive", "09/01", "parent", letter_no="17")
    return file.do("approve", "09/10", "parent")


def correct_receipt(file, on, stage="parent", **fields):
    return file.do("correct", on, event=file.number("receive", stage), by=stage, **fields)


def test_an_event_cannot_be_changed():
    with pytest.raises(FrozenInstanceError):
        File().events[0].note = "changed"


def test_the_title_and_reference_change_at_any_time_with_no_new_round():
    file = File(reference="1").cleared().do("hold", "09/25").do("relabel", title="new")
    exercise = file.do("relabel", reference="2").judged.exercise
    assert (exercise.plan.title, exercise.plan.reference) == ("new", "2")
    assert (exercise.state, exercise.round.number) == ("held", 1)
    assert refusal(file.do, "relabel").code == "missing_field"


def test_a_clerk_above_relabels_only_a_file_from_paper():
    assert refusal(File().do, "relabel", by="parent", title="new").code == "forbidden"
    file = File(paper={}, by="parent").do("relabel", by="parent", title="new")
    assert file.judged.exercise.plan.title == "new"


def test_a_letter_number_is_corrected_and_a_later_correction_keeps_it():
    file = correct_receipt(correct_receipt(approved_in_time(), "09/01", letter_no="71"), "09/02")
    assert [fact.letter_no for fact in effective_events(file.events) if fact.letter_no] == ["71"]


@pytest.mark.parametrize(("on", "flags"), [("09/04", []), ("09/05", ["late"])])
def test_a_receipt_is_corrected_to_its_true_day_after_the_approval(on, flags):
    file = correct_receipt(approved_in_time(), on)
    assert (file.state, [code for code in file.flags if code == "late"]) == (
        "awaiting_ministry",
        flags,
    )


def test_the_flag_then_says_that_no_waiver_is_on_record_and_the_office_adds_one():
    file = approved_in_time()
    assert refusal(file.do, "waive", stage="parent", waiver="yes").code == "nothing_to_waive"
    correct_receipt(file, "09/08")
    assert "No waiver is on record" in file.says("late")
    assert file.offers("parent")["waive", "parent"] is None
    assert refusal(file.do, "waive", stage="parent", by="ministry", waiver="x").code == "forbidden"
    assert file.do("waive", stage="parent", waiver="yes").flag("late").waived
    assert refusal(file.do, "waive", stage="parent", waiver="yes").code == "already_waived"


def test_a_receipt_that_cleared_a_held_file_can_be_corrected_to_a_late_day():
    file = approved_in_time().do("receive", "09/11", "ministry").do("hold", "09/25")
    correct_receipt(file, "09/15", "ministry")
    assert (file.state, file.flags) == ("held", ["late"])
    assert "No waiver is on record" in file.says("late")


def test_before_the_holding_that_correction_sends_the_file_to_review():
    file = approved_in_time().do("receive", "09/11", "ministry")
    assert correct_receipt(file, "09/15", "ministry").state == "ministry_review"


@pytest.mark.parametrize(("action", "role"), [("receive", "clerk"), ("approve", "approver")])
def test_a_fact_is_amended_only_in_the_role_that_took_it(action, role):
    file = approved_in_time()
    entry, others = file.number(action, "parent"), frozenset(ROLES) - {role}
    assert refusal(file.do, "correct", event=entry, by=Actor("parent", others)).code == "forbidden"
    file.do("correct", "09/02", event=entry, by=Actor("parent", frozenset({role})))
    assert file.events[-1].event == entry
