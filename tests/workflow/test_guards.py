import pytest

from tests.sector import ALL_ROWS
from tests.workflow.file import File, day, held_before, refusal
from workflow import OtherExercise, Signatory

REQUIRED = [*range(1, 13), *range(14, 21), 23]


@pytest.mark.parametrize(("level", "rows"), [(3, REQUIRED), (2, sorted([*REQUIRED, 13]))])
def test_submission_is_refused_with_every_missing_required_row(level, rows):
    assert refusal(File(level=level).prepared(rows=[]).do, "submit").details["rows"] == rows


def test_an_expected_row_only_warns_and_only_on_an_operational_exercise():
    operational = File().prepared(REQUIRED).do("submit")
    assert operational.flag("missing_section").rows == (21, 22, 24, 25, 26, 27)
    assert File("tabletop").prepared(REQUIRED).do("submit").flags == []


def test_row_21_needs_ten_incident_forms():
    assert File().prepared(ALL_ROWS, incident_forms=9).flag("missing_section").rows == (21,)


def test_one_refusal_names_every_unmet_guard():
    guards = refusal(File(level=2, others=[]).do, "submit").details["guards"]
    assert guards == ["missing_section", "level_experience", "missing_document"]


@pytest.mark.parametrize(
    ("level", "others", "passes"),
    [
        (3, [], True),
        (2, [held_before(3)], True),
        (1, [held_before(2)], True),
        (1, [held_before(3)], False),
        (2, [OtherExercise("held afterwards", 3, day("10/20"))], False),
    ],
)
def test_a_level_needs_a_held_exercise_of_the_level_before(level, others, passes):
    file = File(level=level, others=others).prepared()
    assert file.available("company")["submit", None] == (None if passes else "level_experience")
    assert ("level_experience" in file.flags) is not passes


@pytest.mark.parametrize(
    "signed",
    [
        [("chair", "الف")],
        [("chair", "الف"), ("chair", "ب")],
        [("secretary", "یک نفر"), ("chair", "يك‌نفر")],
    ],
)
def test_the_committee_signs_as_two_different_people(signed):
    file, signatories = File().prepared().do("submit"), tuple(Signatory(*s) for s in signed)
    assert (
        refusal(file.do, "approve", stage="committee", signatories=signatories).code
        == "signatories"
    )


def test_a_late_file_is_approved_only_with_a_waiver_and_stays_flagged():
    file = File().approved_by_committee().do("receive", "09/05", "parent")
    assert refusal(file.do, "approve", stage="parent").code == "waiver_required"
    assert file.do("approve", stage="parent", waiver="flood season").flag("late").waived


def test_a_late_file_goes_to_review_at_an_office_that_otherwise_only_receives():
    file = File("tabletop").approved_by_committee().do("receive", "09/12", "parent")
    assert file.state == "parent_review"
    assert file.do("approve", stage="parent", waiver="one day").state == "cleared"
