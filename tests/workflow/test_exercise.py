"""What an exercise says of itself, as its events leave it."""

import pytest

from tests.workflow.file import File, day, refusal, short
from workflow import OtherExercise, Window


def test_its_own_days_narrow_from_the_proposed_to_the_fixed_and_then_the_held():
    def days(file):
        return sorted(map(short, file.judged.exercise.own_days))

    file = File(dates=["09/25", "09/29"], days=2).cleared()
    assert days(file) == ["09/25", "09/26", "09/29", "09/30"]
    assert days(file.do("fix_date", date=day("09/29"))) == ["09/29", "09/30"]
    assert days(file.do("hold", "10/02")) == ["10/02", "10/03"]
    assert short(file.judged.exercise.day) == "10/02"


def test_the_holder_is_the_office_whose_move_it_is():
    def holder(file):
        return file.judged.exercise.holder

    file = File().approved_by_committee()
    assert holder(file) == "company"
    assert holder(file.do("receive", stage="parent")) == "parent"
    assert holder(file.do("approve", stage="parent")) == "parent"
    assert holder(file.do("receive", stage="ministry")) == "company"
    assert holder(file.postpone("10/01")) == "parent"
    assert holder(file.do("cancel")) is None
    assert file.judged.exercise.open_request is None


def test_it_is_withdrawn_only_until_it_is_submitted_again():
    file = File().approved_by_committee().do("withdraw")
    assert file.judged.exercise.is_withdrawn
    assert not file.do("submit").judged.exercise.is_withdrawn
    assert not file.do("return", stage="committee").judged.exercise.is_withdrawn
    assert not File().judged.exercise.is_withdrawn


def test_a_new_round_keeps_every_attachment_but_the_resolutions():
    def kinds(file):
        return [each.event.document.kind for each in file.judged.exercise.current_attachments]

    file = File().attach("permit").approved_by_committee().attach("committee_resolution")
    assert kinds(file) == ["permit", "scenario", "committee_resolution"]
    assert kinds(file.do("withdraw")) == ["permit", "scenario"]


def test_a_resolution_exists_from_its_approval_and_a_duty_from_the_exercise():
    file = File().cleared()
    assert not file.judged.exercise.exists("final_report", day("10/01"))
    assert file.judged.exercise.duties_to("parent") == []
    exists = file.do("hold", "09/25").judged.exercise.exists
    assert [exists("parent_resolution", day(on)) for on in ("08/02", "08/03")] == [False, True]
    assert [exists("final_report", day(on)) for on in ("09/24", "09/25")] == [False, True]


@pytest.mark.parametrize(("held_on", "counts"), [("09/25", True), ("09/26", False)])
def test_experience_counts_up_to_the_day_of_the_exercise(held_on, counts):
    file = File(level=2, others=[OtherExercise("earlier", 3, day(held_on))])
    assert ("level_experience" not in file.flags) is counts


def test_a_company_that_only_takes_part_needs_no_experience_for_a_window():
    plan = {"window": Window(day("09/25"), day("09/26")), "others": []}
    assert refusal(File, **plan).code == "window_needs_experience"
    assert File(role="participant", **plan).state == "draft"


def test_only_an_organisers_file_from_paper_awaits_a_checklist():
    paper = {"parent_received": "08/05"}
    on_paper = File(paper=paper, by="parent").judged.exercise
    assert (on_paper.awaits_checklist, on_paper.awaits_confirmation) == (True, False)
    assert not File(role="participant", paper=paper, by="parent").judged.exercise.awaits_checklist
    assert not File().judged.exercise.awaits_checklist


@pytest.mark.parametrize(("on", "action"), [("08/09", "report_uncleared"), ("08/10", "hold")])
def test_paper_shows_a_lawful_holding_from_the_day_of_clearance(on, action):
    file = File("tabletop").approved_by_committee().do("receive", "08/10", "parent")
    assert file.do("hold", on, by="parent", from_paper=True).events[-1].action == action


def test_paper_shows_a_cancelled_file_as_held_without_clearance():
    file = File().cleared().do("cancel").do("hold", "09/25", by="parent", from_paper=True)
    assert "held_without_clearance" in file.flags
