"""A row of days becomes a history, and a history is written as a row that gives it back."""

import pytest

from tests.workflow.file import ENERGY, File, day, refusal, short
from workflow import UNKNOWN, as_register_row, paper_step_names, paper_warnings
from workflow.paper_keys import all_paper_steps, first_day

FIRST_ROUND = {"committee_approved": "08/03", "parent_received": "08/05"}
APPROVED = FIRST_ROUND | {"parent_approved": "08/07"}


def history(paper, by="ministry", **plan):
    facts = File(paper=paper, by=by, **plan).events[1:]
    return [" ".join(filter(None, (f.action, f.stage, short(f.day)))) for f in facts]


def row(file):
    days = as_register_row(file.judged.exercise).items()
    return {key: on if on in (None, UNKNOWN) else short(on) for key, on in days}


def test_a_return_divides_the_steps_by_their_days():
    paper = {"committee_approved": "08/03", "parent_received": "08/12", "parent_returned": "08/10"}
    assert history(paper)[:4] == [
        "submit 08/03",
        "approve committee 08/03",
        "receive parent",
        "return parent 08/10",
    ]
    assert history(paper)[-1] == "receive parent 08/12"


def test_a_step_on_the_day_of_a_return_came_before_it():
    assert history(FIRST_ROUND | {"parent_returned": "08/05"})[-2:] == [
        "receive parent 08/05",
        "return parent 08/05",
    ]


def test_a_decision_shows_the_steps_before_it_though_not_their_days():
    assert history({"ministry_approved": "08/20"}, level=1) == [
        "submit",
        "approve committee",
        "receive parent",
        "approve parent",
        "receive ministry",
        "approve ministry 08/20",
    ]


def test_a_copy_at_the_ministry_shows_only_the_committees_approval():
    assert history({"ministry_received": "08/20"}, level=1) == [
        "submit",
        "approve committee",
        "receive ministry 08/20",
    ]


@pytest.mark.parametrize(("received", "is_entered"), [("09/11", False), ("09/12", True)])
def test_an_approval_is_entered_only_if_the_path_needed_it(received, is_entered):
    paper = FIRST_ROUND | {"parent_received": received, "parent_approved": "09/15"}
    assert ("approve parent 09/15" in history(paper, type="tabletop")) is is_entered


@pytest.mark.parametrize(
    ("paper", "by", "expected"),
    [
        ({"rejected_on": "08/10"}, "ministry", ("wrong_state", "rejected_on")),
        ({"closed_on": "10/01"}, "ministry", ("missing_field", "held_on")),
        ({"held_on": UNKNOWN, "closed_on": "10/01"}, "ministry", ("day_required", "held_on")),
        (APPROVED | {"ministry_received": "08/10"}, "parent", ("forbidden", "ministry_received")),
        ({"held_on": "09/25", "closed_on": "10/01"}, "parent", ("forbidden", "closed_on")),
    ],
)
def test_a_row_that_cannot_be_entered_names_its_column(paper, by, expected):
    refused = refusal(File, paper=paper, by=by)
    assert (refused.code, refused.field.removeprefix("from_paper.")) == expected


@pytest.mark.parametrize(
    "paper",
    [
        APPROVED,
        APPROVED | {"submitted_on": "08/01"},
        APPROVED | {"parent_received": UNKNOWN, "committee_approved": UNKNOWN},
        APPROVED | {"committee_resolution_to_parent": "08/06"},
        APPROVED | {"fixed_date": "09/26"},
        APPROVED | {"postponed_to": "10/05"},
        FIRST_ROUND | {"parent_returned": "08/10"},
        FIRST_ROUND | {"submitted_on": "08/01", "parent_returned_to_committee": "08/10"},
        {
            "parent_received_before_return": "08/01",
            "parent_returned": "08/02",
            **APPROVED,
        },
    ],
)
def test_a_file_is_written_as_the_row_that_it_came_from(paper):
    assert row(File(paper=paper, by="ministry", dates=["09/25", "09/26"])) == paper


def test_a_row_keeps_a_day_of_submission_that_the_company_recorded():
    assert row(File().prepared().do("submit").do("approve", stage="committee")) == {
        "submitted_on": "08/01",
        "committee_approved": "08/01",
    }


def test_a_row_leaves_out_a_return_from_before_a_withdrawal():
    file = File().approved_by_committee().do("receive", stage="parent").do("return", stage="parent")
    assert row(file.do("submit").do("withdraw")) == {}


def test_a_file_began_on_its_earliest_step_and_not_on_a_date_of_the_exercise():
    paper = {"fixed_date": "08/01", "committee_approved": "08/03", "parent_received": "08/05"}
    assert short(first_day({key: day(on) for key, on in paper.items()})) == "08/03"


def test_whatever_an_office_above_registers_is_from_paper():
    assert [File(by=by).judged.exercise.from_paper for by in ("company", "parent")] == [False, True]


def test_the_form_asks_each_office_for_the_main_steps_up_to_its_own():
    assert list(paper_step_names(ENERGY, "company")) == []
    assert list(paper_step_names(ENERGY, "parent")) == [*APPROVED, "held_on"]


@pytest.mark.parametrize(
    ("key", "name"),
    [
        ("parent_received", "Receipt at the parent company"),
        ("parent_received_before_return", "Receipt at the parent company, before the return"),
        ("parent_returned_to_committee", "Return by the parent company to the company's committee"),
        ("final_report_to_parent", "Final report to the parent company"),
        ("postponed_to", "Postponed to"),
        ("rejected_on", "Rejected"),
        ("cancelled_on", "Cancellation"),
        ("closed_on", "Closed"),
    ],
)
def test_each_column_has_a_name(key, name):
    assert all_paper_steps(ENERGY)[key].name(ENERGY).text("en") == name


def test_warnings_are_of_this_rounds_steps_from_paper():
    def warned(file):
        return {code for code, _ in paper_warnings(file.rulebook, file.events, file.circumstances)}

    file = File().prepared().do("submit")
    file.do("approve", stage="committee", by="parent", from_paper=True, signatories=())
    assert warned(file) == {"signatories"}
    assert warned(file.do("withdraw")) == set()


@pytest.mark.parametrize(
    ("later", "is_after_the_return"),
    [({}, False), ({"parent_approved": "08/11"}, True), ({"held_on": "09/25"}, True)],
)
def test_an_undated_step_follows_a_return_only_if_the_row_goes_on(later, is_after_the_return):
    paper = {"committee_approved": "08/03", "parent_received": UNKNOWN, "parent_returned": "08/10"}
    steps = history(paper | later)
    assert ("receive parent" in steps[steps.index("return parent 08/10") :]) is is_after_the_return


def test_a_postponement_in_a_row_comes_before_its_return():
    steps = history(FIRST_ROUND | {"postponed_to": "10/05", "parent_returned": "08/10"})
    assert (steps[0], steps[-1]) == ("postpone", "return parent 08/10")
