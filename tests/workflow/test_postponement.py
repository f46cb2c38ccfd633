"""The exercise is on 09/25, and at level 3 it is due on 09/04 and 09/11."""

import pytest

from tests.workflow.file import File, day, refusal, short
from workflow import Actor, Plan

PARENT, MINISTRY = "scenario_to_parent", "scenario_to_ministry"


def received_late():
    return File().approved_by_committee().do("receive", "09/10", "parent")


def dues(file):
    return short(file.owed(PARENT).due), short(file.owed(MINISTRY).due)


def test_a_cleared_exercise_that_is_moved_by_a_week_stays_on_time():
    file = File().cleared().postpone("10/02", "09/20")
    file.do("allow_postponement", by="parent").do("hold", "10/02")
    assert (file.status(PARENT), file.status(MINISTRY), file.flags) == ("on_time", "on_time", [])
    assert (dues(file), file.judged.exercise.round.number) == (("09/11", "09/18"), 1)


def test_with_no_approval_above_it_takes_effect_at_once():
    file = File().approved_by_committee().do("receive", stage="parent").postpone("10/02")
    assert (short(file.judged.exercise.round.fixed_date), file.state) == ("10/02", "parent_review")


def test_an_office_that_only_received_the_file_is_not_asked():
    assert short(File("tabletop").cleared().postpone("10/02").judged.exercise.day) == "10/02"


@pytest.mark.parametrize(
    ("level", "decider", "other"), [(3, "parent", "ministry"), (1, "ministry", "parent")]
)
def test_it_waits_for_the_highest_office_that_has_approved(level, decider, other):
    file = File(level=level).cleared().postpone("10/02", "09/01")
    assert (short(file.judged.exercise.day), file.judged.exercise.holder) == ("09/25", decider)
    for by in (other, "company", Actor(decider, frozenset({"clerk"}))):
        assert refusal(file.do, "allow_postponement", by=by).code == "forbidden"
    assert short(file.do("allow_postponement", by=decider).judged.exercise.day) == "10/02"


def test_the_answer_has_a_target_like_any_decision():
    file = File().cleared().postpone("10/02", "09/08")
    assert short(file.owed("postponement_by_parent").due) == "09/15"
    assert file.on("09/15").flags == []
    assert "waits for a decision by the parent" in file.on("09/16").says("past_target")
    assert file.flag("past_target").charged_to == "parent"


def test_a_refusal_leaves_the_date_and_cannot_be_answered_again():
    file = File().cleared().postpone("10/02").do("refuse_postponement", by="parent", reason="no")
    assert (short(file.judged.exercise.day), file.judged.exercise.holder) == ("09/25", "company")
    assert file.status("postponement_by_parent") == "on_time"
    assert refusal(file.do, "allow_postponement", by="parent").code == "wrong_state"


def test_a_second_request_replaces_the_first():
    file = File().cleared().postpone("10/02").postpone("10/09")
    assert short(file.do("allow_postponement", by="parent").judged.exercise.day) == "10/09"


def test_a_request_passes_to_a_higher_office_that_approves_meanwhile():
    file = File(level=1).approved_by_committee().do("receive", stage="parent")
    file.do("approve", stage="parent").postpone("10/02").do("receive", stage="ministry")
    file.do("approve", "08/17", "ministry")
    assert short(file.owed("postponement_by_ministry").deadline.counted_from) == "08/17"
    assert refusal(file.do, "allow_postponement", by="parent").code == "forbidden"


def test_a_request_takes_effect_once_the_approval_it_waited_on_lapses():
    file = File(level=1).approved_by_committee().do("receive", stage="parent")
    file.do("approve", stage="parent").do("receive", stage="ministry").postpone("10/02")
    file.do("return", stage="ministry", to="parent", reason="unsigned")
    assert short(file.judged.exercise.day) == "10/02"


def test_an_unanswered_request_lapses_with_the_holding():
    file = File().cleared().postpone("10/02").do("hold", "10/02")
    assert (file.status("postponement_by_parent"), file.flags) == ("lapsed", ["held_on_other_day"])


@pytest.mark.parametrize(
    ("level", "by", "is_theirs"), [(3, "parent", True), (3, "ministry", True), (1, "parent", False)]
)
def test_that_approver_or_one_above_postpones_directly(level, by, is_theirs):
    file = File(level=level).cleared()
    if is_theirs:
        assert short(file.postpone("10/02", by=by).judged.exercise.day) == "10/02"
    else:
        assert refusal(file.postpone, "10/02", by=by).code == "forbidden"


def test_it_is_possible_from_the_submission_until_the_holding():
    assert refusal(File().prepared().postpone, "10/02").code == "wrong_state"
    assert File().prepared().do("submit").postpone("10/02").state == "committee_review"
    assert refusal(File().cleared().do("hold", "09/25").postpone, "10/02").code == "wrong_state"


def test_the_new_day_is_later_and_has_not_passed():
    file = File().approved_by_committee()
    assert refusal(file.postpone, "09/25").code == "date_not_later"
    file.postpone("09/26")
    assert refusal(file.postpone, "09/30", "10/01").code == "date_not_later"
    assert short(file.postpone("10/01", "10/01").judged.exercise.day) == "10/01"


def test_more_than_90_days_past_the_last_proposed_date_takes_a_new_round():
    file = File(dates=["09/20", "09/25"]).approved_by_committee()
    assert refusal(file.postpone, "12/26").code == "postponed_too_far"
    file.postpone("12/25")
    assert refusal(file.postpone, "12/26").code == "postponed_too_far"


def test_a_postponed_date_is_not_fixed_back():
    file = File(dates=["09/25", "09/29"]).approved_by_committee().postpone("10/02")
    assert refusal(file.do, "fix_date", date=day("09/29")).code == "postponed"
    assert ("fix_date", None) not in file.available("company")


def test_it_holds_in_the_next_round_until_the_dates_are_revised():
    file = received_late().postpone("10/02").do("return", stage="parent", reason="gaps")
    file.do("revise", plan=Plan("retitled", "operational", 3, dates=(day("09/25"),)))
    assert short(file.judged.exercise.day) == "10/02"
    file.do("revise", plan=Plan("retitled", "operational", 3, dates=(day("11/01"),)))
    assert short(file.judged.exercise.day) == "11/01"


def test_the_advised_date_mends_a_late_receipt_and_the_history_keeps_both_verdicts():
    file = received_late()
    assert file.owed(PARENT).working_days_late(file.today) == 4
    assert short(file.judged.earliest_date) == "10/01"
    assert "by its planner (Company)" in file.says("late")
    assert received_late().postpone("09/30").status(PARENT) == "late"

    move = file.postpone("10/01").events[-1].moves[0]
    assert (short(move.old), move.old_status) == ("09/04", "late")
    assert (short(move.new), move.new_status) == ("09/10", "on_time")
    assert (file.status(PARENT), file.flags) == ("on_time", [])
    assert file.do("approve", stage="parent").state == "awaiting_ministry"


@pytest.mark.parametrize(("to", "state"), [("09/30", "ministry_review"), ("10/01", "cleared")])
def test_a_receipt_that_is_now_in_time_needs_no_review_for_a_waiver(to, state):
    file = (
        File().approved_by_committee().do("receive", stage="parent").do("approve", stage="parent")
    )
    file.do("receive", "09/17", "ministry").postpone(to)
    assert file.state == "ministry_review"
    assert file.do("allow_postponement", by="parent").state == state


def test_a_mistyped_postponement_is_voided_and_entered_again():
    file = received_late().postpone("11/01")
    file.do("approve", stage="parent").do("void", event=file.number("postpone"))
    assert "No waiver is on record" in file.says("late")
    assert file.postpone("10/01", by="parent").flags == []


@pytest.mark.parametrize(
    ("file", "advice"),
    [
        (lambda: File().on("09/05"), "The plan's dates can be changed"),
        (lambda: received_late().postpone("09/26"), "by its planner (Company)"),
        (lambda: File().approved_by_committee().on("12/02"), "by its planner (Company)"),
        (lambda: File().approved_by_committee().on("12/09"), "That takes a new round"),
    ],
)
def test_the_advice_names_a_step_that_reaches_the_date(file, advice):
    file = file()
    assert advice in file.says("late" if "late" in file.flags else "overdue")


def test_the_advice_says_who_must_allow_it_and_then_that_it_waits():
    file = (
        File().approved_by_committee().do("receive", stage="parent").do("approve", stage="parent")
    )
    assert "if the parent company allows it" in file.on("09/15").says("overdue")
    assert "to 1404/10/09 waits for the parent" in file.postpone("10/09").says("overdue")


@pytest.mark.parametrize(
    ("held", "due"),
    [("09/24", "09/02"), ("09/25", "09/04"), ("09/26", "09/04"), ("10/02", "09/04")],
)
def test_holding_it_earlier_moves_the_deadline_and_holding_it_later_does_not(held, due):
    assert short(File().cleared().do("hold", held).owed(PARENT).due) == due


def test_with_no_date_fixed_a_later_holding_counts_from_the_last_proposed():
    file = File(dates=["09/25", "10/02"]).cleared().do("hold", "10/09")
    assert (dues(file), file.flags) == (("09/11", "09/18"), ["held_on_other_day"])


def test_of_several_days_notice_counts_from_the_first_and_duties_from_the_last():
    file = File(days=3, dates=["09/29"]).cleared()
    assert short(file.owed(PARENT).due) == "09/08"
    assert (file.on("10/01").flags, file.on("10/02").flags) == ([], ["date_passed"])
    assert short(file.do("hold", "09/29").owed("final_report_to_parent").due) == "11/01"


def test_an_exercise_lasts_from_1_to_60_days():
    assert File(days=60).state == "draft"
    assert [refusal(File, days=days).field for days in (0, 61)] == ["days", "days"]


@pytest.mark.parametrize(
    ("proposed", "advice"), [("07/01", "be postponed"), ("06/31", "new round")]
)
def test_the_advised_date_is_a_postponement_up_to_the_90th_day(proposed, advice):
    """Received on 09/10, the file is told 10/01. In a new round it would be told a later day."""
    paper = {"committee_approved": "09/01", "parent_received": "09/10"}
    paper |= {"parent_approved": "09/10", "ministry_received": "09/10"}
    file = File(dates=[proposed], paper=paper, by="ministry").on("09/15")
    assert advice in file.says("late")
    assert (short(file.judged.earliest_date) == "10/01") is (advice == "be postponed")


@pytest.mark.parametrize(
    ("today", "advice"), [("12/25", "can postpone"), ("12/26", "can withdraw")]
)
def test_a_date_that_has_passed_can_be_postponed_up_to_the_90th_day(today, advice):
    assert f"(Company) {advice}" in File().cleared().on(today).says("date_passed")
