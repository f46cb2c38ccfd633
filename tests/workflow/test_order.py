"""An action is refused before the step that it follows, and in a state where it means nothing."""

from dataclasses import replace

import pytest

from tests.workflow.file import File, day, held, held_in_portugal, refusal, short
from workflow import Fault, Scores

FAULT = Fault("x", "y", "z", day("11/01"))
UNDATED = {"from_paper": True, "day_unknown": True}
SHEET = Scores("communications", "x", ((1, 5),))


def sent():
    return File().prepared().do("submit", "08/05").do("approve", "08/10", "committee")


def at_parent(on="09/10"):
    return sent().do("receive", on, "parent")


def held_uncleared(file):
    return file.do("report_uncleared", "09/25", by="ministry")


def with_a_fault():
    return held().do("report_fault", "10/02", fault=FAULT)


@pytest.mark.parametrize(
    ("file", "action", "fields", "too_early", "earliest"),
    [
        (sent, "send", {"stage": "parent"}, "08/09", "08/10"),
        (held, "send", {"stage": "parent"}, "09/24", "09/25"),
        (at_parent, "send", {"stage": "ministry", "by": "parent"}, "09/09", "09/10"),
        (at_parent, "send", {"stage": "ministry"}, "08/09", "08/10"),
        (at_parent, "waive", {"stage": "parent", "waiver": "x"}, "09/09", "09/10"),
        (sent, "postpone", {"date": day("10/01")}, "08/04", "08/05"),
        (
            lambda: File().cleared().postpone("10/01", "09/10"),
            "allow_postponement",
            {"by": "parent"},
            "09/09",
            "09/10",
        ),
        (
            lambda: sent().do("receive", "09/01", "parent", documents=("scenario",)),
            "return",
            {"stage": "parent"},
            "08/30",
            "09/01",
        ),
        (
            lambda: held_uncleared(at_parent("09/01")),
            "approve",
            {"stage": "parent"},
            "08/30",
            "09/01",
        ),
        (held, "write_off", {"stage": "parent"}, "09/24", "09/25"),
        (held, "evaluate", {"scores": SHEET}, "09/24", "09/25"),
        (with_a_fault, "remedy", {"event": 10}, "10/01", "10/02"),
    ],
)
def test_an_action_may_share_its_day_with_the_step_before(
    file, action, fields, too_early, earliest
):
    file = file()
    assert refusal(file.do, action, too_early, **fields).code == "before_previous_step"
    assert file.do(action, earliest, **fields).events[-1].action == action


@pytest.mark.parametrize(
    ("file", "action", "fields"),
    [
        (sent, "waive", {"stage": "parent", "waiver": "x"}),
        (sent, "waive", {"stage": "committee", "waiver": "x"}),
        (
            lambda: at_parent().do("cancel", by="parent", mistake=True),
            "waive",
            {"stage": "parent", "waiver": "x"},
        ),
        (held, "fix_date", {"date": day("09/25")}),
        (lambda: File().do("cancel"), "fix_date", {"date": day("09/25")}),
        (lambda: File("tabletop").approved_by_committee(), "send", {"stage": "ministry"}),
        (lambda: File("tabletop").approved_by_committee(), "receive", {"stage": "ministry"}),
        (sent, "write_off", {"stage": "parent"}),
        (lambda: File().cleared(), "report_uncleared", {"on": "08/03", "by": "parent"}),
        (lambda: held_uncleared(sent()), "approve", {"stage": "committee"}),
        (lambda: held_uncleared(File("tabletop")), "approve", {"stage": "ministry"}),
        (
            lambda: held_uncleared(at_parent("09/01").do("reject", stage="parent")),
            "approve",
            {"stage": "parent"},
        ),
        (
            lambda: held_uncleared(File("tabletop").approved_by_committee()).do(
                "receive", "09/01", "parent"
            ),
            "approve",
            {"stage": "parent"},
        ),
    ],
)
def test_an_action_that_does_not_fit_the_state_is_refused(file, action, fields):
    assert refusal(file().do, action, **fields).code == "wrong_state"


def test_an_exercise_held_the_day_before_its_clearance_was_held_without_it():
    file = File().cleared().do("report_uncleared", "08/02", by="parent")
    assert "held_without_clearance" in file.flags


def test_a_date_is_not_fixed_while_a_postponement_waits():
    file = File(dates=["09/25", "09/26"]).cleared().postpone("10/01")
    assert refusal(file.do, "fix_date", date=day("09/26")).code == "postponed"


def test_a_new_rounds_draft_may_go_back_to_a_proposed_date():
    file = sent().postpone("10/01").do("withdraw").do("fix_date", date=day("09/25"))
    assert short(file.judged.exercise.day) == "09/25"


def test_a_companys_postponement_from_paper_still_waits_for_the_office_that_approved():
    file = File().cleared().postpone("10/01", by="parent", from_paper=True)
    assert short(file.judged.exercise.open_request.date) == "10/01"


def test_the_first_office_has_no_previous_approver_to_return_a_file_to():
    file = File().prepared().do("submit")
    refused = refusal(file.do, "return", stage="committee", to="parent")
    assert "a return goes to the draft" in refused.message.text("en")


def test_a_receipt_lists_only_what_is_owed_and_had_been_issued_by_its_day():
    file = File(level=1).approved_by_committee().do("receive", stage="parent")
    file.do("approve", "08/10", "parent")
    resolution = {"stage": "ministry", "documents": ("parent_resolution",)}
    assert refusal(file.do, "receive", "08/09", **resolution).code == "document_not_issued"
    permit = {"stage": "ministry", "documents": ("permit",)}
    assert refusal(file.do, "receive", **permit).code == "document_not_owed"
    assert file.do("receive", "08/10", **resolution).judged.exercise.has_received("ministry")


def test_two_documents_that_have_an_order_may_come_together():
    both = ("exercise_report", "evaluation_report")
    file = held_in_portugal().do("receive", stage="direction", documents=both)
    assert file.status("exercise_report_to_direction") == "on_time"


def test_a_document_is_attached_only_once_it_exists_and_while_the_file_is_alive():
    assert refusal(File().attach, "committee_resolution").code == "document_not_issued"
    assert refusal(File().do("cancel").attach, "permit").code == "wrong_state"
    assert len(sent().attach("permit").attach("permit").judged.exercise.attachments) == 3


def test_an_attachment_is_open_to_the_offices_above_once_the_file_has_left_or_was_held():
    def is_released(file, **fields):
        return len(file.attach("permit", **fields).events) in file.judged.exercise.released

    assert not is_released(File().prepared().do("submit"))
    assert is_released(sent())
    assert is_released(held_uncleared(File()))
    assert is_released(File(paper={}, by="parent"), by="parent", from_paper=True)


def test_only_an_outstanding_fault_is_remedied():
    file = with_a_fault()
    assert refusal(file.do, "remedy", event=1).code == "no_such_fault"
    assert refusal(file.do("remedy", event=10).do, "remedy", event=10).code == "no_such_fault"


def test_a_review_begins_when_the_file_is_complete_and_other_entries_do_not_restart_it():
    file = sent().do("receive", "08/11", "parent", documents=("scenario",))
    file.do("receive", "08/13", "parent").do("send", "08/14", "ministry")
    review = file.judged.exercise.reviews[-1]
    assert (review.stage, short(review.start), review.ended_by) == ("parent", "08/13", None)
    assert len(file.judged.exercise.reviews) == 2


@pytest.mark.parametrize("is_entered_late", [False, True])
def test_an_approval_that_is_entered_after_the_holding_ends_one_review(is_entered_late):
    file = held_uncleared(sent()) if is_entered_late else sent()
    file.do("receive", "08/11", "parent", documents=("scenario",)).do("receive", "08/13", "parent")
    file = file if is_entered_late else held_uncleared(file)
    _, review = file.do("approve", "08/14", "parent").judged.exercise.reviews
    assert (short(review.start), short(review.ended_by.on)) == ("08/13", "08/14")


def test_a_review_that_a_postponement_makes_needless_leaves_no_trace():
    file = File("tabletop").approved_by_committee().do("receive", "09/12", "parent")
    assert "decision_by_parent" in [owed.key for owed in file.judged.obligations]
    assert "decision_by_parent" not in [o.key for o in file.postpone("10/10").judged.obligations]


def test_a_return_is_open_until_the_file_is_back_at_the_office_that_returned_it():
    file = at_parent("08/11").do("return", stage="parent").do("submit")
    file.do("approve", stage="committee").do("receive", stage="ministry")
    assert file.judged.exercise.open_return
    file.do("receive", stage="parent", documents=("scenario",))
    assert file.judged.exercise.open_return is None


def test_a_committees_return_is_open_until_the_next_submission():
    file = File().prepared().do("submit").do("return", stage="committee")
    assert file.judged.exercise.open_return
    assert file.do("submit").judged.exercise.open_return is None


def test_a_new_title_keeps_the_reference():
    assert File(reference="7").do("relabel", title="x").judged.exercise.plan.reference == "7"


def test_a_late_receipt_goes_to_review_only_once_it_is_complete():
    file = File("tabletop").approved_by_committee()
    assert file.do("receive", "09/15", "parent", documents=("scenario",)).state == "awaiting_parent"
    assert file.do("receive", stage="parent").state == "parent_review"


def test_an_evaluators_second_sheet_replaces_the_first():
    second = Scores("communications", " x", ((1, 2),))
    file = held().do("evaluate", scores=SHEET).do("evaluate", scores=second)
    assert list(file.judged.exercise.scores.values()) == [second]


def test_a_return_by_an_office_that_a_revised_plan_no_longer_passes_is_not_left_open():
    file = File(level=1).approved_by_committee().do("receive", stage="ministry")
    file.do("receive", stage="parent").do("approve", stage="parent").do("return", stage="ministry")
    tabletop = replace(file.judged.exercise.plan, type="tabletop")
    assert file.judged.exercise.open_return
    assert file.do("revise", plan=tabletop).judged.exercise.open_return is None


def test_a_review_runs_from_the_last_document_whichever_receipt_was_entered_last():
    file = sent().do("receive", "08/13", "parent", documents=("committee_resolution",))
    file.do("receive", "08/11", "parent", documents=("scenario",))
    assert short(file.owed("decision_by_parent").deadline.counted_from) == "08/13"


def test_a_review_with_one_undated_receipt_has_no_start_and_its_target_runs_from_the_entry():
    file = sent().on("08/13")
    file.do("receive", stage="parent", documents=("scenario",), by="ministry", **UNDATED)
    file.do("receive", "08/20", "parent")
    assert file.judged.exercise.reviews[-1].start is None
    assert short(file.owed("decision_by_parent").deadline.counted_from) == "08/20"


def test_an_earlier_date_may_make_a_receipt_late_at_an_office_that_has_yet_to_decide():
    file = File(dates=["09/25", "10/20"]).approved_by_committee().do("fix_date", date=day("10/20"))
    file.do("receive", "09/10", "parent").do("fix_date", date=day("09/25"))
    assert refusal(file.do, "approve", stage="parent").code == "waiver_required"


def test_only_in_the_first_round_may_a_step_come_before_a_submission_from_paper():
    paper = {"by": "parent", "from_paper": True}
    file = File().prepared().do("submit", "08/10", **paper)
    file.do("approve", "08/05", "committee").do("withdraw", "08/11").do("submit", "08/20", **paper)
    assert refusal(file.do, "approve", "08/15", "committee").code == "before_previous_step"
