import pytest

from tests.workflow.file import File, day, short


@pytest.mark.parametrize(
    ("today", "flags"),
    [("08/27", []), ("08/28", ["at_risk"]), ("09/04", ["at_risk"]), ("09/05", ["overdue"])],
)
def test_a_deadline_is_at_risk_for_three_working_days_and_then_overdue(today, flags):
    file = File().approved_by_committee().on(today)
    assert [f.code for f in file.judged.flags if f.obligation == "scenario_to_parent"] == flags


def test_an_overdue_file_shows_the_earliest_lawful_date():
    file = File().approved_by_committee().on("09/08")
    assert short(file.judged.earliest_date) == "09/27"
    assert "1404/09/27" in file.flag("overdue").remedy.text("en")


def test_a_dispatch_is_unacknowledged_after_three_working_days():
    file = File().approved_by_committee().do("send", "08/10", "parent")
    assert file.on("08/13").flags == []
    assert file.on("08/14").flags == ["not_acknowledged"]
    assert file.do("receive", "08/11", "parent").flags == []


def test_a_slow_decision_is_past_its_target_but_no_breach():
    file = File().approved_by_committee().do("receive", "08/10", "parent")
    assert short(file.owed("decision_by_parent").due) == "08/17"
    assert file.on("08/18").flags == ["past_target"]
    assert file.do("approve", stage="parent").flags == []


def test_the_target_for_a_decision_gives_way_to_the_next_deadline():
    file = File().approved_by_committee().do("receive", "09/09", "parent")
    assert short(file.owed("decision_by_parent").due) == "09/11"


@pytest.mark.parametrize(
    ("at_parent", "at_ministry", "charged"),
    [("09/04", "09/15", "parent"), ("09/10", "09/15", "company"), ("09/05", "09/18", "parent")],
)
def test_lateness_that_the_parent_inherited_is_charged_to_the_company(
    at_parent, at_ministry, charged
):
    file = File().approved_by_committee().do("receive", at_parent, "parent")
    file.do("approve", stage="parent", waiver="yes").do("receive", at_ministry, "ministry")
    flags = {flag.obligation: flag.charged_to for flag in file.judged.flags}
    assert flags["scenario_to_ministry"] == charged


def test_a_passed_date_is_flagged_until_the_exercise_is_held():
    file = File().cleared()
    assert (file.on("09/25").flags, file.on("09/26").flags) == ([], ["date_passed"])
    assert file.do("hold", "09/25").flags == []


def test_holding_on_another_day_is_recorded_and_flagged():
    assert File().cleared().do("hold", "09/26").flags == ["held_on_other_day"]


def test_once_a_date_is_fixed_the_other_proposed_ones_are_other_days():
    file = File(dates=["09/24", "09/25"]).cleared().do("fix_date", date=day("09/25"))
    assert file.do("hold", "09/24").flags == ["held_on_other_day"]


def test_an_exercise_held_without_clearance_owes_its_duties_and_stays_flagged():
    file = File("tabletop").do("report_uncleared", "09/25", by="ministry", reason="in the news")
    assert (file.state, file.status("duty_forms_to_parent")) == ("held", "open")
    for stage in ("parent", "ministry"):
        file.do("receive", "10/01", stage, documents=list(file.rulebook.duties))
    assert (file.state, file.flags) == ("closed", ["held_without_clearance"])


@pytest.mark.parametrize(("today", "shown"), [("1405/03/25", False), ("1405/03/26", True)])
def test_duty_forms_are_missing_from_the_day_after_their_deadline(today, shown):
    file = File().cleared().do("hold", "09/25").on(today)
    assert ("missing_document" in file.flags) is shown


def test_a_file_that_was_opened_by_mistake_has_no_flags():
    file = File().approved_by_committee().do("receive", "09/10", "parent")
    assert file.do("cancel", by="parent", mistake=True).flags == []


def test_the_oldest_dispatch_with_no_receipt_is_the_one_that_is_flagged():
    file = File().approved_by_committee().do("send", "08/03", "parent")
    assert "on 1404/08/03" in file.do("send", "08/07", "parent").says("not_acknowledged")


@pytest.mark.parametrize(
    ("sent", "is_entered_first", "is_answered"),
    [("08/04", True, True), ("08/05", True, True), ("08/04", False, True), ("08/05", False, False)],
)
def test_a_receipt_answers_each_dispatch_that_came_before_it(sent, is_entered_first, is_answered):
    file = File().approved_by_committee()
    steps = [("send", sent, {}), ("receive", "08/05", {"documents": ("scenario",)})]
    for action, on, fields in steps if is_entered_first else reversed(steps):
        file.do(action, on, "parent", **fields)
    assert ("not_acknowledged" not in file.on("08/20").flags) is is_answered


def test_a_dispatch_to_an_office_that_has_everything_needs_no_receipt():
    file = File().approved_by_committee().do("receive", "08/05", "parent")
    assert "not_acknowledged" not in file.do("send", "08/06", "parent").on("08/20").flags


def test_a_write_off_ends_the_flag_of_an_incomplete_receipt():
    file = File().approved_by_committee().do("receive", stage="parent", documents=("scenario",))
    assert "missing_document" in file.do("report_uncleared", "09/25", by="parent").flags
    assert "missing_document" not in file.do("write_off", stage="parent").flags


def test_a_late_receipt_clears_a_held_file_only_with_its_approval():
    file = File("tabletop").approved_by_committee().do("receive", "09/15", "parent")
    assert "held_without_clearance" in file.do("report_uncleared", "09/25", by="parent").flags
    assert "held_without_clearance" not in file.do("approve", "09/16", "parent", waiver="x").flags


def test_an_incomplete_receipt_after_a_new_round_is_not_called_a_second_delivery():
    file = File(level=1).approved_by_committee().do("receive", stage="parent")
    file.do("return", stage="parent").do("submit").do("approve", stage="committee")
    assert (
        file.do("receive", stage="ministry").says("missing_document").startswith("The file reached")
    )
