import pytest

from calendars import Calendar, Change, published_holidays
from tests.sector import DUTIES
from tests.workflow.file import ENERGY, ENERGY_1, File, day, refusal, short, staff
from workflow import Action, Event, packaged_source, read_rulebook, record


@pytest.mark.parametrize(
    ("received", "status", "late"),
    [("09/04", "on_time", 0), ("09/05", "late", 1), ("09/07", "late", 2), ("09/09", "late", 3)],
)
def test_lateness_is_counted_in_working_days(received, status, late):
    file = File().approved_by_committee().do("receive", received, "parent")
    owed = file.owed("scenario_to_parent")
    assert (owed.status(file.today), owed.working_days_late(file.today)) == (status, late)


def test_a_rulebook_can_leave_the_day_of_receipt_out():
    source = packaged_source().replace("receipt_day_counts = true", "receipt_day_counts = false")
    assert short(File(rulebook=read_rulebook(source)).owed("scenario_to_parent").due) == "09/02"


def test_a_dispatch_meets_nothing():
    file = File().approved_by_committee().do("send", "09/01", "parent").on("09/05")
    assert (file.state, file.status("scenario_to_parent")) == ("awaiting_parent", "overdue")


def test_an_incomplete_file_waits_and_keeps_its_first_date():
    file = File().approved_by_committee().do("receive", "09/04", "parent", documents=["scenario"])
    assert file.flag("missing_document").documents == ("committee_resolution",)
    assert refusal(file.do, "approve", stage="parent").code == "missing_document"

    file.do("receive", "09/08", "parent")
    assert (file.state, file.status("scenario_to_parent")) == ("parent_review", "on_time")
    assert refusal(file.do, "receive", "09/09", "parent").code == "already_received"


def test_a_resolution_alone_does_not_meet_the_deadline():
    file = File().approved_by_committee()
    file.do("receive", "09/01", "parent", documents=["committee_resolution"])
    assert file.on("09/05").status("scenario_to_parent") == "overdue"


def test_a_copy_that_reaches_the_ministry_early_counts_once_the_parents_resolution_follows():
    file = File().approved_by_committee().do("receive", "08/04", "ministry")
    assert file.events[-1].documents == ("scenario", "committee_resolution")
    file.do("receive", "09/01", "parent").do("approve", "09/15", "parent")
    assert file.state == "awaiting_ministry"

    file.do("receive", "09/16", "ministry", documents=["parent_resolution"])
    assert (file.state, short(file.owed("scenario_to_ministry").received_on)) == (
        "cleared",
        "08/04",
    )


def test_a_document_cannot_arrive_before_it_exists():
    file = File().approved_by_committee()
    error = refusal(file.do, "receive", stage="ministry", documents=["parent_resolution"])
    assert error.code == "document_not_issued"


def test_a_day_is_never_before_the_previous_step():
    file = File().approved_by_committee()
    assert refusal(file.do, "receive", "08/02", "parent").code == "before_previous_step"
    file.do("receive", "08/10", "parent")
    assert refusal(file.do, "approve", "08/09", "parent").code == "before_previous_step"


def test_a_day_is_never_after_today():
    file, tomorrow = File().prepared(), Event(Action.SUBMIT, day("08/02"))
    arguments = (
        file.judged.exercise,
        file.events,
        tomorrow,
        staff("company"),
        file.circumstances,
        day("08/01"),
    )
    assert refusal(record, *arguments).code == "future_date"


def test_a_later_calendar_change_never_alters_the_state():
    file = File("tabletop").approved_by_committee().do("receive", "09/11", "parent")
    closure = Change(day("09/15"), False, "smog", announced_on=day("08/01"))
    file.calendar = Calendar(published_holidays("IR"), ENERGY.calendar.weekend_days, (), [closure])
    assert (file.state, file.status("scenario_to_parent")) == ("cleared", "late")


def test_after_the_exercise_a_receipt_lists_its_documents():
    file = File().cleared().do("hold", "09/25")
    assert refusal(file.do, "receive", stage="parent").code == "documents_required"


def test_reports_have_a_target_and_duty_forms_a_deadline():
    file = File().cleared().do("hold", "09/25")
    dues = [short(file.owed(f"{kind}_to_ministry").due) for kind in DUTIES]
    assert dues == ["10/28", "10/28", "10/28", "1405/03/25"]  # 10/25 begins three days off
    assert set(file.on("10/29").flags) == {"past_target"}
    assert set(file.on("1405/03/26").flags) == {"past_target", "overdue", "missing_document"}


def test_under_version_1_duty_forms_are_due_before_the_next_cleared_exercise():
    file = File(rulebook=ENERGY_1).cleared().do("hold", "09/25")
    file.next_exercise = day("11/10")
    assert short(file.owed("duty_forms_to_parent").due) == "11/09"


def test_an_office_cannot_forward_a_file_before_it_had_it():
    file = File().approved_by_committee().do("receive", "08/10", "parent")
    file.do("approve", "08/11", "parent")
    assert refusal(file.do, "send", "08/09", "ministry", by="parent").code == "before_previous_step"
