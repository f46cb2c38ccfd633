import pytest

from tests.sector import DUTIES
from tests.workflow.file import File, day, refusal, short
from workflow import Actor, Document, Plan, Window

PARENT = [("receive", "parent", "parent_review"), ("approve", "parent", "awaiting_ministry")]
MINISTRY = [("receive", "ministry", "ministry_review"), ("approve", "ministry", "cleared")]


@pytest.mark.parametrize(
    ("type", "level", "steps"),
    [
        *(("tabletop", level, [("receive", "parent", "cleared")]) for level in (1, 2, 3)),
        ("operational", 3, [*PARENT, ("receive", "ministry", "cleared")]),
        ("operational", 2, PARENT + MINISTRY),
        ("operational", 1, PARENT + MINISTRY),
    ],
)
def test_an_organisers_file_passes_each_office_of_its_path(type, level, steps):
    file = File(type, level).prepared()
    assert file.do("submit").state == "committee_review"
    assert file.do("approve", stage="committee").state == "awaiting_parent"
    for action, stage, state in steps:
        assert refusal(file.do, "hold").code == "wrong_state"
        assert file.do(action, stage=stage).state == state
    assert file.flags == []


@pytest.mark.parametrize(("level", "office"), [(3, "parent"), (2, "ministry"), (1, "ministry")])
def test_a_participant_sends_the_scenario_and_nothing_else(level, office):
    file = File(level=level, role="participant", others=[])
    file.do("attach", document=Document("scenario", reference="the organiser's"))
    assert file.do("submit").state == f"awaiting_{office}"
    assert [(owed.key, short(owed.due)) for owed in file.judged.obligations if not owed.target] == [
        (f"scenario_to_{office}", "09/11")
    ]
    assert file.do("receive", stage=office).state == "cleared"
    assert file.do("hold", "09/25").state == "closed"


def test_an_exercise_closes_when_both_offices_have_every_duty():
    file = File().cleared().do("hold", "09/25")
    file.do("receive", "10/01", "parent", documents=DUTIES)
    assert file.do("receive", "10/02", "ministry", documents=DUTIES[:3]).state == "held"
    assert file.do("receive", "10/03", "ministry", documents=DUTIES[3:]).state == "closed"


@pytest.mark.parametrize(
    ("action", "stage"), [("return", "parent"), ("withdraw", None)], ids=["returned", "withdrawn"]
)
def test_a_new_round_is_judged_on_its_own_receipts(action, stage):
    file = File().approved_by_committee().do("receive", "08/10", "parent")
    file.do(action, "09/01", stage, reason="table 9")
    assert (file.state, file.judged.exercise.round.number) == ("draft", 2)
    assert refusal(file.do, "receive", "09/02", "parent").code == "wrong_state"

    file.do("submit", "09/05").do("approve", "09/05", "committee").do("receive", "09/08", "parent")
    assert file.status("scenario_to_parent") == "late"


@pytest.mark.parametrize(("action", "stage"), [("reject", "parent"), ("cancel", None)])
def test_rejection_and_cancellation_are_final_and_what_was_owed_lapses(action, stage):
    file = File().approved_by_committee().do("receive", stage="parent")
    file.do(action, stage=stage, reason="no").on("12/01")
    assert (file.status("scenario_to_ministry"), file.flags) == ("lapsed", [])
    assert file.available("company") == {}
    assert file.available("ministry") == {("report_uncleared", None): None}


def test_a_repeated_click_cannot_pass_two_stages():
    file = File(level=1).approved_by_committee().do("receive", stage="parent")
    file.do("receive", stage="ministry").do("approve", stage="parent")
    assert refusal(file.do, "approve", stage="parent").code == "wrong_state"


@pytest.mark.parametrize(
    ("action", "stage", "by"),
    [
        ("receive", "parent", "company"),
        ("receive", "parent", "ministry"),
        ("receive", "parent", Actor("parent", frozenset({"approver", "admin"}))),
        ("approve", "parent", Actor("parent", frozenset({"clerk", "admin"}))),
        ("cancel", None, Actor("parent", frozenset({"clerk", "admin"}))),
        ("withdraw", None, "parent"),
        ("report_uncleared", None, "company"),
    ],
)
def test_each_step_is_one_offices_and_one_roles(action, stage, by):
    file = File().approved_by_committee()
    assert refusal(file.do, action, stage=stage, by=by).code == "forbidden"


def test_the_scenario_and_its_dates_freeze_until_the_next_round():
    file = File().prepared().do("submit")
    scenario, plan = (
        Document("scenario", reference="new"),
        Plan("x", "tabletop", 3, dates=(day("10/20"),)),
    )
    assert refusal(file.do, "attach", document=scenario).code == "frozen"
    assert refusal(file.do, "revise", plan=plan).code == "frozen"

    file.do("withdraw", reason="new date").do("attach", document=scenario).do("revise", plan=plan)
    assert [a.event.document for a in file.judged.exercise.current_attachments] == [scenario]


def test_deadlines_count_from_the_earliest_date_then_the_fixed_then_the_held():
    file = File("tabletop", dates=["09/25", "10/02", "10/09"]).cleared()
    assert short(file.owed("scenario_to_parent").due) == "09/11"
    assert refusal(file.do, "fix_date", date=day("10/03")).code == "date_not_proposed"
    assert short(file.do("fix_date", date=day("10/02")).owed("scenario_to_parent").due) == "09/18"
    assert short(file.do("hold", "10/01").owed("scenario_to_parent").due) == "09/17"


def test_a_date_cannot_be_fixed_so_early_that_a_passed_receipt_turns_late():
    file = File("tabletop", dates=["09/25", "10/09"]).approved_by_committee()
    file.do("fix_date", date=day("10/09")).do("receive", "09/20", "parent")
    assert refusal(file.do, "fix_date", date=day("09/25")).code == "date_too_early"


@pytest.mark.parametrize(
    ("plan", "code"),
    [
        ({"dates": []}, "bad_dates"),
        ({"dates": ["09/22", "09/23", "09/24", "09/25"]}, "bad_dates"),
        ({"window": Window(day("09/10"), day("09/25"))}, "bad_window"),
        ({"window": Window(day("09/25"), day("09/24"))}, "bad_window"),
        ({"window": Window(day("09/11"), day("09/25")), "others": []}, "window_needs_experience"),
        ({"level": 4}, "unknown_value"),
    ],
)
def test_a_proposal_keeps_to_the_directive(plan, code):
    assert refusal(File, **plan).code == code


def test_a_window_of_fifteen_days_counts_from_its_first():
    file = File(window=Window(day("09/25"), day("10/09")))
    assert short(file.owed("scenario_to_parent").due) == "09/04"
    assert "date_passed" not in file.on("10/09").flags
    assert "date_passed" in file.on("10/10").flags


def test_a_blocked_action_says_why():
    assert File().available("company") == {
        ("submit", None): "missing_section",
        ("cancel", None): None,
    }
