from dataclasses import FrozenInstanceError

import pytest

from calendars import Calendar, Change, Reach, published_holidays
from tests.workflow.file import (
    ENERGY,
    HEALTH,
    File,
    day,
    programme,
    refusal,
    staff,
)
from tests.workflow.histories import copy_of
from workflow import ROLES, Action, Actor, Event, effective_events, record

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
    assert file.available("parent")["waive", "parent"] is None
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


def late_at_the_ministry(on="09/15"):
    return approved_in_time().do("receive", on, "ministry")


def test_a_correction_to_a_day_in_time_ends_the_review_unless_the_office_has_decided():
    assert correct_receipt(late_at_the_ministry(), "09/11", "ministry").state == "cleared"
    decided = late_at_the_ministry().do("approve", stage="ministry", waiver="x")
    assert correct_receipt(decided, "09/11", "ministry").events[-1].referred


def test_another_offices_decision_does_not_keep_a_copy_under_review():
    file = File().approved_by_committee().do("receive", "09/01", "parent")
    file.do("receive", "09/15", "ministry").do("approve", stage="parent")
    assert (
        correct_receipt(file, "09/11", "ministry").do("receive", stage="ministry").state
        == "cleared"
    )


def test_a_copy_that_is_corrected_to_a_late_day_goes_to_review_in_its_turn():
    file = File().approved_by_committee().do("receive", "09/01", "parent")
    file.do("receive", "09/11", "ministry").do("approve", "09/15", "parent")
    correct_receipt(file, "09/12", "ministry")
    assert file.do("receive", stage="ministry").state == "ministry_review"


def test_a_receipt_of_a_resolution_alone_is_never_late():
    file = File("tabletop").approved_by_committee()
    file.do("receive", "09/01", "parent", documents=("scenario",)).do("receive", "09/15", "parent")
    assert file.state == "cleared"
    assert file.do("correct", "09/14", event=len(file.events), by="parent").state == "cleared"


def test_correcting_a_letter_number_does_not_judge_the_receipt_again():
    file = late_at_the_ministry("09/11")
    smog = Change(day("09/15"), False, "smog", day("08/01"), Reach.NATION)
    file.calendar = Calendar(published_holidays("IR"), ENERGY.calendar.weekend_days, (), [smog])
    assert correct_receipt(file, "09/11", "ministry", letter_no="7").state == "cleared"


def test_an_attachment_has_a_letter_number_to_correct_and_no_day():
    file = File().attach("scenario", "08/01", letter_no="1").prepared().do("submit")
    assert refusal(file.do, "correct", "08/02", event=2).code == "not_amendable"
    assert file.do("correct", "08/01", event=2, letter_no="2").state == "committee_review"


def test_only_an_attachment_that_submission_froze_cannot_be_voided():
    file = File().attach("permit").prepared().do("submit")
    refused = refusal(file.do, "void", "08/05", event=4)
    assert refused.message.text("en").endswith("It froze the scenario.")
    assert len(file.do("void", event=2).judged.exercise.attachments) == 1


def test_a_correction_that_is_itself_out_of_order_names_the_step_before_it():
    assert refusal(correct_receipt, approved_in_time(), "08/02").code == "before_previous_step"


def test_a_later_step_that_would_be_out_of_order_is_named_with_the_cause():
    refused = refusal(correct_receipt, approved_in_time(), "09/11")
    assert (refused.code, refused.details["action"]) == ("step_in_the_way", "approve")
    assert "is before the previous step" in refused.message.text("en")


def test_a_fact_that_a_later_step_needed_cannot_be_voided():
    file = programme().do("receive", stage="unit").prepared(HEALTH.checklist).do("hold", "09/25")
    refused = refusal(file.do, "void", event=len(file.events) - 1)
    assert (refused.code, refused.details["action"]) == ("step_in_the_way", "hold")


def test_a_guard_that_was_failing_already_does_not_stop_an_amendment():
    file = File(level=2).approved_by_committee().do("send", stage="parent")
    file.others = []
    assert file.do("void", event=len(file.events)).state == "awaiting_parent"


@pytest.mark.parametrize(("received", "may"), [("09/11", True), ("09/12", False)])
def test_a_fixed_date_is_voided_only_if_no_office_that_passed_the_file_is_then_late(received, may):
    file = File("tabletop", dates=["09/25", "10/10"]).approved_by_committee()
    file.do("fix_date", date=day("10/10")).do("receive", received, "parent")
    fixing = file.number("fix_date")
    if may:
        assert file.do("void", event=fixing).state == "cleared"
    else:
        assert refusal(file.do, "void", event=fixing).code == "date_too_early"


def test_a_correction_calls_no_file_back_from_an_office_that_has_since_decided():
    file = File(level=1).approved_by_committee().do("receive", "08/18", "parent")
    file.do("approve", "08/21", "parent").do("receive", "08/24", "ministry")
    assert correct_receipt(copy_of(file), "08/20").events[-1].referred
    assert not correct_receipt(file.do("approve", stage="ministry"), "08/20").events[-1].referred


def test_a_correction_may_not_name_a_day_that_has_not_come():
    file = late_at_the_ministry()
    correction = Event(Action.CORRECT, day("09/16"), event=len(file.events))
    arguments = file.events, correction, staff("ministry"), file.circumstances, day("09/15")
    assert refusal(record, file.judged.exercise, *arguments).code == "future_date"
