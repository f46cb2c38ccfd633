import pytest

from tests.sector import ALL_ROWS
from tests.workflow.file import File, refusal
from workflow import Checklist, paper_warnings

AT_PARENT = {"committee_approved": "08/28", "parent_received": "09/08", "parent_approved": "09/09"}


def test_the_guards_only_warn_of_steps_from_paper():
    file = File(level=2, others=[], paper=AT_PARENT, by="ministry")
    warned = {code for code, _ in paper_warnings(file.rulebook, file.events, file.circumstances)}
    assert file.state == "awaiting_ministry"
    assert all(event.from_paper for event in file.events)
    assert warned == {"missing_section", "level_experience", "signatories", "waiver_required"}


def test_the_offices_own_later_steps_meet_every_guard():
    file = File(level=2, paper=AT_PARENT, by="ministry").do("receive", "09/15", "ministry")
    assert refusal(file.do, "approve", stage="ministry").code == "waiver_required"


@pytest.mark.parametrize(
    ("by", "paper"), [("parent", AT_PARENT | {"ministry_received": "09/10"}), ("company", {})]
)
def test_nobody_records_a_step_of_an_office_above_their_own(by, paper):
    assert refusal(File, paper=paper, by=by).code == "forbidden"


@pytest.mark.parametrize(
    ("paper", "field"),
    [
        (AT_PARENT | {"parent_received": "08/27"}, "from_paper.parent_received"),
        ({"committee_approved": "08/28", "closed_on": "09/30"}, "from_paper.held_on"),
        ({"committee_signed": "09/01"}, "from_paper.committee_signed"),
        ({"committee_approved": "10/02"}, "from_paper.committee_approved"),
    ],
)
def test_an_impossible_order_of_days_is_refused_at_its_field(paper, field):
    assert refusal(File, paper=paper, by="parent").field == field


def test_paper_that_shows_an_exercise_held_before_clearance_flags_it():
    file = File(paper={"committee_approved": "08/28", "held_on": "09/25"}, by="parent")
    assert (file.state, "held_without_clearance" in file.flags) == ("held", True)


def test_that_flag_goes_once_the_office_above_shows_that_the_file_had_come():
    on_time = AT_PARENT | {"parent_received": "09/01", "held_on": "09/25"}
    file = File(paper=on_time, by="parent")
    assert "held_without_clearance" in file.flags
    assert "held_without_clearance" not in file.do("receive", "09/10", "ministry").flags


def test_a_file_from_paper_gets_its_checklist_once_after_submission():
    file = File(paper=AT_PARENT, by="parent")
    assert file.flag("missing_section").message.text("en") == "The checklist has not been entered."
    ticked = {"checklist": Checklist(tuple(ALL_ROWS), 10), "by": "parent", "from_paper": True}
    assert "missing_section" not in file.do("checklist", **ticked).flags
    assert refusal(file.do, "checklist", **ticked).code == "frozen"


def test_a_clerk_above_can_undo_a_file_that_they_registered_with_no_steps():
    assert File(by="parent").do("cancel", by="parent", from_paper=True).state == "cancelled"
