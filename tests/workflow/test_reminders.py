"""The days on which each office is told something new about one file."""

from calendars import days_between
from tests.workflow.file import File, at_parent, day, held, short
from workflow import reminders

PARENT = "Scenario to the parent company"


def told(file, first, last, about):
    """Give each day, topic and tier on which a reminder with these words has a new mark."""
    seen, news = set(), []
    for file.today in days_between(day(first), day(last)):
        for each in reminders(file.judged, file.circumstances):
            key = (each.topic, each.tier, each.mark)
            if about in each.what.text("en") and key not in seen:
                seen.add(key)
                news.append(f"{short(file.today)} {each.topic} {each.tier}")
    return news


def words(file, today, about=PARENT):
    found = reminders(file.on(today).judged, file.circumstances)
    return next(each for each in found if about in each.what.text("en"))


def test_a_deadline_is_told_10_5_2_and_1_working_days_ahead_and_on_the_day():
    days = ["08/19", "08/26", "09/01", "09/02", "09/04"]
    assert told(File(), "08/03", "09/05", PARENT) == [f"{on} deadlines company" for on in days]


def test_an_overdue_file_is_told_every_third_day_and_from_the_second_to_the_office_above():
    assert told(File(), "09/05", "09/16", PARENT) == [
        "09/05 overdue company",
        "09/08 overdue_below parent",
        "09/10 overdue company",
        "09/10 overdue_below parent",
        "09/15 overdue company",
        "09/15 overdue_below parent",
    ]


def test_nobody_is_told_of_a_delay_before_its_first_working_day():
    file = File(dates=["09/26"])  # it is due on a Wednesday
    assert told(file, "09/06", "09/09", PARENT) == ["09/08 overdue company"]


def test_a_decision_is_told_only_once_its_target_has_passed_and_then_every_fifth_day():
    file = at_parent("08/03")
    assert told(file, "08/03", "08/20", "Decision") == [
        "08/11 targets parent",
        "08/18 targets parent",
    ]


def test_a_deadline_is_told_to_the_office_that_holds_the_file():
    file = at_parent("08/03")
    assert told(file, "09/11", "09/12", "to the ministry") == ["09/11 deadlines parent"]


def test_a_duty_is_told_to_the_company_on_its_day_and_every_fifth_day_past_its_target():
    file = held()
    assert told(file, "10/28", "11/06", "Final report to the parent") == [
        "10/28 duties company",
        "10/29 duties company",
    ]


def test_a_missing_document_is_told_from_the_first_receipt_and_every_fifth_day():
    file = File("operational", 1).approved_by_committee()
    file.do("receive", "08/04", "parent", documents=("committee_resolution",))
    file.do("receive", "08/05", "ministry", documents=("scenario",))
    file.do("receive", "08/06", "ministry", documents=("committee_resolution",))
    assert told(file, "08/06", "08/14", "reached the ministry") == [
        "08/06 missing company",
        "08/12 missing company",
    ]


def test_a_resolution_that_must_come_again_is_told_from_the_return():
    file = at_parent("08/03")
    file.do("return", "08/12", "parent", to="committee")
    assert short(words(file, "08/12", "anew").day) == "08/12"


def test_a_dispatch_with_no_receipt_is_told_to_both_offices():
    file = File().approved_by_committee().do("send", "08/03", "parent")
    assert told(file, "08/03", "08/11", "It was sent") == [
        "08/07 unacknowledged company",
        "08/07 unacknowledged parent",
    ]


def test_an_ended_file_tells_nothing():
    assert told(File().do("cancel"), "09/01", "09/10", "") == []


def test_a_reminder_gives_the_days_left_and_its_section():
    assert (
        words(File(), "09/01").what.text("en") == f"{PARENT}: due on 1404/09/04, in 2 working days."
    )
    assert words(File(), "09/04").what.text("en") == f"{PARENT}: due today, 1404/09/04."
    assert "(Section 4-2)" in words(File(), "09/04").why.text("en")


def test_a_reminder_of_a_returned_file_says_so():
    file = File().approved_by_committee().do("receive", stage="parent").do("return", stage="parent")
    assert "It was returned by the parent company" in words(file, "09/01").what.text("en")


def test_a_provisional_deadline_is_told_by_its_safe_day_and_again_on_the_day_itself():
    file = File("tabletop", dates=["1405/10/16"])
    deadline = file.owed("scenario_to_parent").deadline
    assert (short(deadline.safe_due), short(deadline.due)) == ("1405/09/30", "1405/10/01")
    assert told(file, "1405/09/30", "1405/10/02", PARENT) == [
        "1405/09/30 deadlines company",
        "1405/10/01 deadlines company",
    ]
    names_the_safe_day = [
        "1405/09/30" in words(file, today).what.text("en")
        for today in ("1405/09/29", "1405/09/30", "1405/10/01")
    ]
    assert names_the_safe_day == [True, True, False]


def test_an_unanswered_postponement_is_told_to_the_office_that_must_answer_it():
    file = File(level=1).approved_by_committee().do("receive", stage="parent")
    file.do("approve", stage="parent").do("receive", stage="ministry").postpone("10/01")
    assert told(file, "08/11", "08/12", "on the postponement") == ["08/11 targets parent"]
