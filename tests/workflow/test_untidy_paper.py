"""Paper on any file, unknown days, and exercises that were held when they should not have been."""

import pytest

from tests.sector import DUTIES
from tests.workflow.file import File, refusal, short, staff
from workflow import UNKNOWN, Actor, Document, as_register_row, available_paper_actions

PARENT = "scenario_to_parent"


def approved_on_paper(**fields):
    """The letter reaches the parent on the last day, and the company has not clicked."""
    file = File().prepared().do("submit", "09/02").on("09/04")
    return file.do("approve", stage="committee", by="parent", from_paper=True, **fields)


def test_the_parents_clerk_enters_the_committees_approval_and_then_the_receipt():
    file = approved_on_paper().do("receive", "09/04", "parent")
    assert (file.state, file.status(PARENT), file.flags) == ("parent_review", "on_time", [])


def test_the_paper_may_be_older_than_the_submission_in_mohlat():
    file = approved_on_paper(on="08/28").do("receive", "09/01", "parent")
    assert short(file.owed(PARENT).received_on) == "09/01"


def test_the_paper_is_not_older_than_the_return_before_it():
    file = File().approved_by_committee().do("receive", stage="parent")
    file.do("return", "08/10", "parent", reason="gaps").do("submit", "08/20")
    paper = {"stage": "committee", "by": "parent", "from_paper": True}
    assert refusal(file.do, "approve", "08/09", **paper).code == "before_previous_step"
    assert file.do("approve", "08/10", **paper).state == "awaiting_parent"


def test_the_companys_documents_stay_shut_until_its_clerk_confirms():
    file = approved_on_paper().do("receive", stage="parent")
    file.do("attach", document=Document("permit", reference="safe 4"))
    assert file.judged.exercise.released == set()
    assert refusal(file.do, "confirm", by="parent", from_paper=True).code == "forbidden"
    assert len(file.do("confirm").judged.exercise.released) == 2
    assert refusal(file.do, "confirm").code == "wrong_state"


@pytest.mark.parametrize("by", ["company", Actor("parent", frozenset({"approver"}))])
def test_only_a_clerk_above_enters_paper(by):
    file = File().prepared().do("submit")
    assert (
        refusal(file.do, "approve", stage="committee", by=by, from_paper=True).code == "forbidden"
    )


def test_the_companys_own_file_takes_no_document_from_paper():
    scan = {"document": Document("scenario", reference="x"), "by": "parent", "from_paper": True}
    assert refusal(File().do, "attach", **scan).code == "forbidden"


def test_the_next_step_below_is_offered_from_paper():
    file = File().prepared().do("submit")
    found = available_paper_actions(
        file.judged.exercise, staff("parent"), file.circumstances, file.today
    )
    assert [(offer.action, offer.stage) for offer in found] == [("approve", "committee")]


def test_a_step_with_no_day_has_the_status_unknown_and_raises_no_flag():
    file = approved_on_paper(day_unknown=True).on("09/10")
    file.do("receive", stage="parent", by="ministry", from_paper=True, day_unknown=True)
    file.do("approve", "09/01", "parent", by="ministry", from_paper=True)
    file.do("receive", "09/02", "ministry")
    assert [file.status(key) for key in ("decision_by_committee", PARENT)] == ["unknown"] * 2
    assert (file.state, file.flags, file.owed(PARENT).received_on) == ("cleared", [], None)


def test_an_unknown_day_can_be_supplied_later():
    file = approved_on_paper()
    file.do("receive", "09/10", "parent", by="ministry", from_paper=True, day_unknown=True)
    file.do("correct", "09/08", event=file.number("receive", "parent"), by="ministry")
    assert file.status(PARENT) == "late"


def test_only_paper_may_lack_a_day_and_never_that_of_the_exercise():
    file = File().approved_by_committee()
    assert refusal(file.do, "receive", stage="parent", day_unknown=True).code == "day_required"
    held = {"by": "parent", "from_paper": True, "day_unknown": True}
    assert refusal(file.do, "hold", **held).code == "day_required"


@pytest.mark.parametrize("given", [{}, {"parent_received": UNKNOWN}])
def test_a_later_step_shows_that_the_earlier_ones_happened(given):
    file = File(paper={"parent_approved": "09/08"} | given, by="parent")
    assert (file.state, file.status(PARENT)) == ("awaiting_ministry", "unknown")
    row = as_register_row(file.judged.exercise)
    assert (row.pop("parent_approved") is not None, set(row.values())) == (True, {UNKNOWN})


def test_with_no_later_step_a_day_must_be_given():
    paper = {"committee_approved": "08/28", "parent_received": UNKNOWN}
    assert refusal(File, paper=paper, by="parent").field == "from_paper.parent_received"


def test_an_approver_above_cancels_a_file():
    assert (
        File().approved_by_committee().do("cancel", by="ministry", reason="x").state == "cancelled"
    )


def test_only_an_approver_above_strikes_out_a_held_file_which_then_owes_nothing():
    file = File().cleared().do("hold", "10/02")
    assert refusal(file.do, "cancel", by="parent", reason="x").code == "wrong_state"
    assert refusal(file.do, "cancel", mistake=True).code == "forbidden"
    exercise = file.do("cancel", by="parent", mistake=True).judged.exercise
    assert (exercise.is_struck_out, exercise.goes_ahead, file.flags) == (True, False, [])
    assert refusal(file.do, "cancel", by="parent", mistake=True).code == "wrong_state"


@pytest.mark.parametrize(("action", "stage"), [("reject", "parent"), ("cancel", None)])
def test_an_exercise_can_be_held_though_rejected_or_cancelled(action, stage):
    file = File().approved_by_committee().do("receive", stage="parent").do(action, stage=stage)
    file.do("report_uncleared", "09/25", by="ministry")
    assert (file.state, "held_without_clearance" in file.flags) == ("held", True)
    assert file.owed("scenario_to_ministry").never_received
    assert file.charges() == {"ministry": "company"}  # the parent was right not to pass it on


@pytest.mark.parametrize(("cancelled", "flagged"), [("09/25", True), ("09/26", False)])
def test_a_clearance_ends_with_the_cancellation(cancelled, flagged):
    file = File().cleared().do("cancel", cancelled).do("report_uncleared", "09/25", by="parent")
    assert ("held_without_clearance" in file.flags) is flagged


@pytest.mark.parametrize(("approved", "flagged"), [("09/25", False), ("09/26", True)])
def test_the_flag_goes_once_later_entries_show_that_it_was_cleared_in_time(approved, flagged):
    file = File(level=1).approved_by_committee().do("report_uncleared", "09/25", by="ministry")
    assert refusal(file.do, "approve", "08/06", "parent").code == "wrong_state"
    file.do("receive", "08/05", "parent").do("approve", "08/06", "parent")
    file.do("receive", "08/07", "ministry")
    assert "held_without_clearance" in file.flags
    file.do("approve", approved, "ministry")
    assert (file.state, "held_without_clearance" in file.flags) == ("held", flagged)


def closed_and_never_sent():
    file = File("tabletop").approved_by_committee().do("report_uncleared", "09/25", by="parent")
    for stage in ("parent", "ministry"):
        file.do("receive", stage=stage, documents=tuple(DUTIES))
    return file


def test_a_scenario_that_never_came_stays_so_when_the_file_closes():
    file = closed_and_never_sent()
    assert (file.state, file.owed(PARENT).never_received) == ("closed", True)


def test_a_closed_file_still_takes_the_receipt_that_nobody_entered():
    file = closed_and_never_sent().do("receive", "09/01", "parent")
    assert (file.state, file.status(PARENT), file.flags) == ("closed", "on_time", [])


def test_what_is_written_off_lapses_at_that_office_alone():
    file = File().cleared()
    assert refusal(file.do, "write_off", stage="parent").code == "wrong_state"
    file.do("hold", "09/25").do("receive", stage="parent", documents=("evaluation",))
    file.do("write_off", "1405/05/01", "parent", reason="lost")
    statuses = [file.status(f"{kind}_to_parent") for kind in DUTIES]
    assert statuses == ["on_time", "lapsed", "lapsed", "lapsed"]
    assert file.status("duty_forms_to_ministry") == "overdue"
    assert refusal(file.do, "write_off", stage="parent").code == "wrong_state"
    assert refusal(file.do, "write_off", stage="ministry", by="parent").code == "forbidden"
    assert (file.do("write_off", stage="ministry").state, file.flags) == ("closed", [])


@pytest.mark.parametrize(("on", "status"), [("1405/03/25", "on_time"), ("1405/03/26", "lapsed")])
def test_sending_what_was_written_off_never_costs_anything(on, status):
    file = File().cleared().do("hold", "09/25").do("write_off", "10/01", "parent")
    file.do("receive", on, "parent", documents=("duty_forms",))
    assert file.status("duty_forms_to_parent") == status


def test_an_unknown_receipt_neither_excuses_the_parent_nor_delays_the_advice():
    paper = {"parent_approved": "08/20", "ministry_received": "09/20"}
    file = File(paper=paper, by="ministry").on("09/20")
    assert (file.charges(), short(file.judged.earliest_date)) == ({"ministry": "parent"}, "10/04")


def test_a_step_that_no_later_one_can_show_needs_its_day():
    undated = {"stage": "parent", "by": "ministry", "from_paper": True, "day_unknown": True}
    last_step = File("tabletop").approved_by_committee()
    assert refusal(last_step.do, "receive", **undated).code == "day_required"
    held = File().cleared().do("hold", "09/25")
    assert refusal(held.do, "receive", documents=("duty_forms",), **undated).code == "day_required"


def test_the_company_strikes_out_its_own_file_only_until_an_office_has_received_it():
    assert File().approved_by_committee().do("cancel", mistake=True).state == "cancelled"
    file = File().approved_by_committee().do("receive", "09/10", "parent").do("withdraw")
    assert refusal(file.do, "cancel", mistake=True).code == "forbidden"
    assert file.do("cancel").state == "cancelled"


def test_the_receipt_before_a_return_needs_the_return():
    paper = {"parent_received_before_return": "08/03", "committee_approved": "09/16"}
    assert refusal(File, paper=paper, by="parent").code == "missing_field"
