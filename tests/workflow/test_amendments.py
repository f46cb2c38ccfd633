from tests.workflow.file import File, refusal
from workflow import Document


def test_voiding_a_receipt_takes_the_file_back():
    file = File().approved_by_committee().do("receive", "09/01", "parent")
    receipt = file.number("receive", "parent")
    file.do("void", event=receipt, by="parent", reason="another file's letter")
    assert (file.state, file.status("scenario_to_parent")) == ("awaiting_parent", "open")
    assert refusal(file.do, "void", event=receipt, by="parent").code == "not_amendable"


def test_correcting_a_late_receipt_clears_a_file_that_only_had_to_arrive():
    file = File("tabletop").approved_by_committee().do("receive", "09/15", "parent")
    file.do("correct", "09/10", event=file.number("receive", "parent"), by="parent")
    assert (file.state, file.flags) == ("cleared", [])


def test_only_the_office_that_recorded_a_fact_amends_it():
    file = File().approved_by_committee().do("receive", "09/01", "parent")
    for other in ("company", "ministry"):
        error = refusal(file.do, "void", event=file.number("receive", "parent"), by=other)
        assert error.code == "forbidden"


def test_an_amendment_that_a_later_step_rests_on_is_refused_naming_that_step():
    file = File().approved_by_committee().do("receive", "09/01", "parent")
    file.do("approve", "09/02", "parent").on("09/10")
    receipt, approval = file.number("receive", "parent"), file.number("approve", "parent")
    for action, on in (("void", None), ("correct", "09/04")):
        error = refusal(file.do, action, on, event=receipt, by="parent")
        assert (error.code, error.details["event"]) == ("step_in_the_way", approval)


def test_a_submitted_scenario_cannot_be_voided():
    file = File().prepared().do("attach", document=Document("scenario", reference="second"))
    file.do("submit")
    assert refusal(file.do, "void", event=len(file.events) - 1).code == "step_in_the_way"


def test_the_one_scan_of_a_file_from_paper_cannot_be_swapped_after_an_approval():
    file = File(paper={"committee_approved": "08/28", "parent_received": "09/04"}, by="parent")
    file.do("attach", document=Document("scenario", reference="scan"), by="parent", from_paper=True)
    file.do("approve", stage="parent")
    assert (
        refusal(file.do, "void", event=file.number("attach"), by="parent").code == "step_in_the_way"
    )
