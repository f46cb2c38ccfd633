"""The exercise is on 09/25, and at level 3 it is due on 09/04 and 09/11."""

from datetime import timedelta

import pytest

from tests.workflow.file import File, day, refusal, short
from workflow import Document, Plan, days_at_offices, reminders


def returned(on="09/15"):
    file = File().approved_by_committee().do("receive", "08/03", "parent")
    return file.do("return", on, "parent", reason="gaps")


def at_the_ministry():
    file = File(level=1).approved_by_committee().do("receive", "08/04", "parent")
    return file.do("approve", "08/05", "parent").do("receive", "08/06", "ministry")


def days_spent(file):
    return days_at_offices(file.judged.exercise, file.circumstances)


def test_after_a_return_flags_and_reminders_say_who_returned_it_and_when():
    file = returned()
    said = [flag.message.text("en") for flag in file.judged.flags]
    said += [reminder.what.text("en") for reminder in reminders(file.judged, file.circumstances)]
    assert len(said) >= 4
    for sentence in said:
        assert "returned by the parent company on 1404/09/15, and has not come back" in sentence
        assert "not received" not in sentence


def test_once_it_is_back_no_flag_says_that_it_is_not():
    file = returned().do("submit").do("approve", stage="committee").do("receive", stage="parent")
    assert "come back" not in file.says("overdue")
    assert "not received" not in file.says("overdue")


def test_a_month_at_the_parent_makes_the_delay_the_parents():
    file = returned()
    assert file.owed("scenario_to_parent").working_days_late(file.today) == 7
    assert file.charges() == {"parent": "parent", "ministry": "parent"}
    assert "the parent company overran its target by 24 working days" in file.says("overdue")


@pytest.mark.parametrize(
    ("today", "delay", "tier"), [("10/08", 24, "parent"), ("10/09", 25, "company")]
)
def test_once_the_delay_passes_the_overrun_it_is_the_companys(today, delay, tier):
    file = returned().on(today)
    assert file.owed("scenario_to_parent").working_days_late(file.today) == delay
    assert file.charges()["parent"] == tier
    file.do("submit").do("approve", stage="committee").do("receive", stage="parent")
    assert file.on("11/20").charges()["parent"] == tier


@pytest.mark.parametrize(("on", "tier"), [("08/10", "company"), ("08/11", "parent")])
def test_a_return_within_the_target_excuses_nothing(on, tier):
    assert returned(on).on("09/05").charges() == {"parent": tier}


def test_an_office_is_not_charged_for_days_after_the_file_came_late():
    file = File().approved_by_committee().do("receive", "09/08", "parent")
    assert file.do("approve", "09/24", "parent", waiver="yes").charges()["parent"] == "company"


def test_the_ministry_answers_for_its_own_overrun_in_an_earlier_round():
    file = at_the_ministry().do("return", "09/01", "ministry", reason="gaps")
    assert file.charges() == {"parent": "ministry", "ministry": "ministry"}


def test_a_slow_committee_is_the_companys_own_affair():
    assert File().prepared().do("submit", "08/02").on("09/05").charges() == {"parent": "company"}


def test_an_office_that_sits_on_a_file_until_it_is_withdrawn_answers_for_that():
    file = File().approved_by_committee().do("receive", "08/03", "parent")
    file.do("withdraw", "09/08", reason="no answer")
    assert (file.charges(), days_spent(file)["parent"]) == ({"parent": "parent"}, 24)


def test_days_at_an_office_include_every_round():
    file = returned()
    assert days_spent(file) == {"committee": 0, "parent": 29}
    file.do("submit").do("approve", stage="committee").do("receive", stage="parent")
    assert days_spent(file.do("approve", "09/17", "parent", waiver="yes"))["parent"] == 31


@pytest.mark.parametrize(("on", "days"), [("08/10", None), ("08/11", 6)])
def test_a_stay_with_no_decision_counts_only_past_its_target(on, days):
    file = File().approved_by_committee().do("receive", "08/03", "parent")
    assert days_spent(file.do("cancel", on, reason="no budget")).get("parent") == days


def test_a_return_to_the_parent_alone_keeps_the_round_and_the_scenarios_dates():
    file = at_the_ministry()
    file.do("attach", by="parent", document=Document("parent_resolution", reference="safe 3"))
    file.do("return", "08/11", "ministry", to="parent", reason="unsigned")
    exercise = file.judged.exercise
    assert (file.state, exercise.round.number) == ("parent_review", 1)
    assert list(exercise.round.approvals) == ["committee"]
    assert [a.event.document.kind for a in exercise.current_attachments] == ["scenario"]
    assert short(file.owed("decision_by_parent").due) == "08/18"
    assert "returned by the ministry on 1404/08/11" in file.says("missing_document")
    assert "once the parent company has approved" in file.says("missing_document")

    assert file.do("approve", "09/10", "parent").state == "awaiting_ministry"
    assert refusal(file.do, "approve", stage="ministry").code == "missing_document"
    file.do("receive", stage="ministry").do("approve", stage="ministry")
    assert (file.state, file.flags) == ("cleared", [])
    assert short(file.owed("scenario_to_ministry").received_on) == "08/06"


def test_the_parent_can_return_a_file_to_the_committee_alone():
    file = File().approved_by_committee().do("receive", stage="parent")
    assert file.do("return", stage="parent", to="committee", reason="x").state == "committee_review"
    file.do("approve", "09/20", "committee").do("receive", stage="parent")
    assert (file.state, file.status("scenario_to_parent")) == ("parent_review", "on_time")


@pytest.mark.parametrize(
    ("to", "code"),
    [
        ("committee", "not_previous_approver"),
        ("ministry", "not_previous_approver"),
        ("x", "unknown_value"),
    ],
)
def test_it_goes_to_no_other_office(to, code):
    assert refusal(at_the_ministry().do, "return", stage="ministry", to=to).code == code


def test_only_a_return_names_an_office():
    assert refusal(at_the_ministry().do, "reject", stage="ministry", to="parent").field == "to"


@pytest.mark.parametrize(
    ("back", "tier"), [(None, "company"), ("09/12", "company"), ("09/04", "parent")]
)
def test_the_parent_does_not_answer_for_days_that_the_file_was_back_with_the_committee(back, tier):
    file = File().approved_by_committee().do("receive", stage="parent")
    file.do("return", "08/05", "parent", to="committee", reason="unsigned")
    if back:
        file.do("approve", back, "committee").do("receive", stage="parent")
    assert file.on("09/15").charges() == {"ministry": tier}


@pytest.mark.parametrize(("to", "tier"), [("10/30", "parent"), ("11/01", "company")])
def test_an_overrun_is_made_good_once_the_exercise_has_moved_as_far(to, tier):
    """The parent overran by 24 working days, and 11/01 is as many after 09/25."""
    file = returned().do("revise", plan=Plan("anew", "operational", 3, dates=(day(to),)))
    file.today = file.owed("scenario_to_parent").due + timedelta(1)
    assert file.charges() == {"parent": tier}


@pytest.mark.parametrize(("forwarded", "tier"), [("09/17", "company"), ("09/18", "parent")])
def test_the_parent_answers_only_for_more_delay_than_it_inherited(forwarded, tier):
    file = File().approved_by_committee().do("receive", "09/10", "parent")
    file.do("approve", stage="parent", waiver="yes").do("receive", forwarded, "ministry")
    assert file.charges() == {"parent": "company", "ministry": tier}


@pytest.mark.parametrize(("forwarded", "tier"), [("09/11", "company"), ("09/12", "parent")])
def test_the_parent_does_not_answer_for_an_exercise_that_was_held_early(forwarded, tier):
    file = File().approved_by_committee().do("receive", stage="parent")
    file.do("approve", stage="parent").do("receive", forwarded, "ministry")
    if file.state != "cleared":
        file.do("approve", stage="ministry", waiver="yes")
    assert file.do("hold", "09/15").charges() == {"ministry": tier}
