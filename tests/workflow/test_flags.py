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
