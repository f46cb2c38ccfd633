from calendars import jalali
from tests.registers.samples import NORTH, check, row, text


def judged(rows, today="1404/09/30"):
    checked = check(text(rows) if rows else text(), today)
    assert checked.faults == []
    return list(checked.verdicts())


def notices(verdict):
    owed, today = verdict.assessment.obligations, verdict.assessment.today
    return [(o.status(today), o.working_days_late(today)) for o in owed if o.kind == "notice"]


def test_one_row_is_on_time_one_late_and_one_overdue():
    on_time, late, overdue = judged(None)
    assert (notices(on_time), on_time.flags) == ([("on_time", 0)] * 2, [])
    assert notices(late) == [("late", 2)]
    assert [status for status, _ in notices(overdue)] == ["on_time", "overdue"]
    assert "overdue since 1404/09/19" in overdue.flags[0].message.text("en")


def test_a_closed_row_owes_nothing():
    closed = row("1", NORTH, "ستادی", "3", "03/20", "02/01", "02/02", "", "", "", "03/20", "04/01")
    [verdict] = judged([closed], "1405/09/01")
    assert (verdict.assessment.exercise.state, verdict.flags) == ("closed", [])


def test_duty_forms_are_due_before_the_companys_next_row():
    later = row("2", NORTH, "ستادی", "3", "05/20", "02/01", "02/02", "", "", "", "05/20")
    held = row("1", NORTH, "ستادی", "3", "03/20", "02/01", "02/02", "", "", "", "03/20")
    assert jalali(judged([later, held])[1].assessment.obligations[-1].due) == "1404/05/19"


def test_of_several_dates_the_one_on_which_it_was_held_counts():
    held = row("1", NORTH, "ستادی", "3", "09/18, 1404/09/25", "09/01", "09/11", "", "", "", "09/25")
    assert judged([held])[0].flags == []


def test_a_day_that_the_path_does_not_need_is_noted_and_blocks_nothing():
    checked = check(
        text([row("1", NORTH, "ستادی", "3", "09/25", "09/01", "09/02", "09/04", "09/05")])
    )
    assert (checked.faults, [note.code for note in checked.notes]) == ([], ["not_needed"] * 2)


def test_a_resolution_issued_after_the_file_came_is_asked_for_by_its_column():
    early_copy = row("1", NORTH, "عملیاتی", "3", "09/25", "08/01", "08/03", "08/05", "08/04")
    assert [note.code for note in check(text([early_copy])).notes] == ["came_later"]
    assert check(text()).notes == []
