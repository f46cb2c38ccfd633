from dataclasses import replace
from datetime import date, timedelta
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calendars import (
    ONE_DAY,
    Calendar,
    Change,
    Deadline,
    Reach,
    WorkingWeek,
    days_between,
    deadline,
    due_date,
    earliest_exercise,
    jalali,
    on_an_open_day,
    published_holidays,
    read_date,
)
from language import BadInput

HOLIDAYS = published_holidays("IR")
THU_FRI, FRI = frozenset({3, 4}), frozenset({4})
EXERCISE = read_date("1404/09/25")


def closed(day, announced, reach=Reach.NATION):
    return Change(read_date(day), False, "smog", read_date(announced), reach)


def opened(day, announced, reach=Reach.NATION):
    return replace(closed(day, announced, reach), working=True)


def calendar(*changes, weeks=()):
    return Calendar(HOLIDAYS, THU_FRI, weeks, changes)


@pytest.mark.parametrize(
    ("changes", "due"),
    [
        ([], "1404/09/04"),
        ([closed("1404/09/15", "1404/08/01")], "1404/09/02"),
        ([closed("1404/09/15", "1404/09/04")], "1404/09/04"),
        ([closed("1404/09/15", "1404/09/14")], "1404/09/04"),
        ([closed("1404/09/04", "1404/09/04")], "1404/09/05"),
        ([opened("1404/09/13", "1404/08/01")], "1404/09/05"),
    ],
)
def test_a_closure_pulls_a_deadline_earlier_but_never_backwards(changes, due):
    assert jalali(deadline(calendar(*changes), EXERCISE, 15).due) == due


def test_a_deadline_names_each_skipped_day_and_each_closure_that_came_too_late():
    early, late = closed("1404/09/15", "1404/08/01"), closed("1404/09/22", "1404/09/21")
    found = deadline(calendar(early, late), EXERCISE, 15)
    reasons = {jalali(day.date)[5:]: day.reason.text("en") for day in found.skipped}

    assert list(reasons) == ["09/03", "09/06", "09/07", "09/13", "09/14", "09/15", "09/20", "09/21"]
    assert (reasons["09/03"], reasons["09/06"], reasons["09/15"]) == (
        "Martyrdom of Fatima",
        "Weekend (Thursday)",
        "smog",
    )
    assert [day.date for day in found.announced_too_late] == [late.day]


def test_a_working_week_counts_from_its_day_of_effect():
    week = WorkingWeek(read_date("1404/09/15"), FRI, announced_on=read_date("1404/08/01"))
    assert jalali(deadline(calendar(weeks=[week]), EXERCISE, 15).due) == "1404/09/05"


def test_a_national_opening_leaves_an_offices_own_closure():
    own, national = (
        closed("1404/09/15", "1404/08/01", Reach.OFFICE),
        opened("1404/09/15", "1404/08/02"),
    )
    assert not calendar(own, national).day(own.day).working


def test_a_holiday_moved_off_a_friday_leaves_it_a_friday():
    moved = opened("1405/08/22", "1405/08/01")
    assert calendar(moved).day(moved.day).reason.text("en") == "Weekend (Friday)"


def test_an_estimated_holiday_makes_a_deadline_provisional_until_it_is_confirmed():
    exercise = read_date("1405/10/23")
    estimate = deadline(calendar(), exercise, 10)
    confirmed = deadline(calendar(closed("1405/10/16", "1405/09/20")), exercise, 10)

    assert (estimate.provisional, confirmed.provisional) == (True, False)
    assert estimate.due == confirmed.due == confirmed.safe_due


@st.composite
def situations(draw):
    exercise = draw(st.dates(date(2024, 3, 1), date(2028, 3, 1)))
    weekend = draw(st.sampled_from([THU_FRI, FRI, frozenset({4, 5})]))
    closures = draw(st.dictionaries(st.integers(1, 50), st.integers(-3, 40), max_size=8))
    changes = [
        Change(exercise - timedelta(back), False, "smog", exercise - timedelta(back + notice))
        for back, notice in closures.items()
    ]
    return exercise, draw(st.integers(1, 26)), weekend, changes


def counted_by_hand(exercise, needed, weekend, changes, holidays=HOLIDAYS.entries):
    """The rule, word for word, with no shortcut."""
    near = [h for h in holidays if abs((h.day - exercise).days) < 200]
    off = [(h.day, h.announced_on or date.min) for h in near]
    off += [(change.day, change.announced_on) for change in changes]

    def works(day, known_before):
        return day.weekday() not in weekend and not any(
            day == closed_day and announced < known_before for closed_day, announced in off
        )

    due = exercise
    while sum(works(due + timedelta(n), due) for n in range((exercise - due).days)) < needed:
        due -= ONE_DAY
    while not works(due, date.max):
        due += ONE_DAY
    return due


@settings(max_examples=300)
@given(situations())
def test_due_equals_a_day_by_day_count(situation):
    exercise, needed, weekend, changes = situation
    found = deadline(Calendar(HOLIDAYS, weekend, (), changes), exercise, needed)
    assert found.due == counted_by_hand(*situation)


@given(situations())
def test_a_closure_never_makes_a_receipt_late_that_came_by_its_announcement(situation):
    exercise, needed, weekend, changes = situation
    for index, closure in enumerate(changes):
        others = changes[:index] + changes[index + 1 :]
        before = deadline(Calendar(HOLIDAYS, weekend, (), others), exercise, needed).due
        after = deadline(Calendar(HOLIDAYS, weekend, (), changes), exercise, needed).due
        assert after >= min(before, closure.announced_on)


@settings(max_examples=30)
@given(st.dates(date(2027, 1, 1), date(2028, 1, 1)), st.integers(1, 12))
def test_safe_due_is_on_time_however_the_estimates_fall(exercise, needed):
    near = [h for h in HOLIDAYS.entries if -3 < (exercise - h.day).days < 32]
    certain, estimates = ([h for h in near if h.estimated is flag] for flag in (False, True))
    dues = set()
    for moves in product((-1, 0, 1), repeat=len(estimates)):
        fallen = [
            replace(h, day=h.day + timedelta(n)) for h, n in zip(estimates, moves, strict=True)
        ]
        dues.add(counted_by_hand(exercise, needed, THU_FRI, [], certain + fallen))

    found = deadline(calendar(), exercise, needed)
    assert (found.safe_due, found.provisional) == (min(dues), len(dues) > 1)


@given(situations())
def test_the_earliest_exercise_is_the_first_for_which_the_receipt_is_on_time(situation):
    received, needed, weekend, changes = situation
    office = Calendar(HOLIDAYS, weekend, (), changes)
    earliest = earliest_exercise(office, received, needed)
    assert deadline(office, earliest - ONE_DAY, needed).due < received
    assert deadline(office, earliest, needed).due >= received


@given(situations(), st.integers(-60, 60), st.integers(-9, 30))
def test_the_index_counts_as_the_days_do_across_a_change_of_week(situation, since, notice):
    exercise, needed, weekend, changes = situation
    week = WorkingWeek(exercise - timedelta(since), FRI, exercise - timedelta(since + notice))
    office = Calendar(HOLIDAYS, weekend, [week], changes)
    days = [exercise - timedelta(back) for back in range(1, 120)]
    working = [day for day in days if office.day(day).working]
    assert office.shift(exercise, -needed) == working[needed - 1]
    assert office.count(days[-1], exercise) == len(working)
    latest = next(
        day for day in days if sum(office.day(d, day).working for d in days if d >= day) >= needed
    )
    due = latest if office.day(latest).working else office.shift(latest, 1)
    assert due_date(office, exercise, needed) == deadline(office, exercise, needed).due == due


def test_a_count_may_reach_the_first_and_last_known_days_and_no_further():
    plain, first, last = calendar(), HOLIDAYS.first, HOLIDAYS.last
    assert plain.count(first, first + ONE_DAY) == plain.works(first, date.max)
    assert plain.count(last, last + ONE_DAY) == plain.works(last, date.max)
    assert (plain.day(first).date, plain.day(last).date) == (first, last)
    first_working = next(day for day in days_between(first, last) if plain.works(day, date.max))
    assert plain.shift(first_working + ONE_DAY, -1) == first_working
    for beyond in (
        lambda: plain.works(first - ONE_DAY, date.max),
        lambda: plain.works(last + ONE_DAY, date.max),
        lambda: plain.count(first - ONE_DAY, last),
        lambda: plain.count(first, last + 2 * ONE_DAY),
        lambda: plain.shift(first_working, -1),
        lambda: plain.shift(last, 1),
    ):
        with pytest.raises(BadInput):
            beyond()


@pytest.mark.parametrize(
    ("starts", "known_before", "works"),
    [
        ("1404/09/13", "1404/09/02", True),
        ("1404/09/14", "1404/09/02", False),
        ("1404/09/13", "1404/09/01", False),
    ],
)
def test_a_working_week_holds_from_its_first_day_once_it_is_announced(starts, known_before, works):
    week = WorkingWeek(
        weekend=FRI, effective_from=read_date(starts), announced_on=read_date("1404/09/01")
    )
    thursday = read_date("1404/09/13")
    assert calendar(weeks=[week]).works(thursday, read_date(known_before)) is works


def test_opening_a_weekend_day_first_lifts_only_its_closure():
    thursday = "1404/09/13"
    shut, reopened = closed(thursday, "1404/08/01"), opened(thursday, "1404/08/02")
    assert not calendar(shut, reopened).works(read_date(thursday), date.max)
    assert calendar(reopened).works(read_date(thursday), date.max)


def test_an_opening_lifts_a_closure_of_the_same_reach():
    monday = "1404/09/10"
    changes = closed(monday, "1404/08/01"), opened(monday, "1404/08/02")
    assert calendar(*changes).works(read_date(monday), date.max)


@pytest.mark.parametrize(
    ("falls_on", "due", "safe_due"),
    [
        ("1405/10/15", "1405/10/15", "1405/10/15"),
        ("1405/10/16", "1405/10/19", "1405/10/16"),  # an estimated holiday, then the weekend
        ("1404/09/03", "1404/09/04", "1404/09/04"),  # a confirmed holiday
    ],
)
def test_a_duty_waits_for_an_open_day_but_does_not_rely_on_an_estimate(falls_on, due, safe_due):
    day = read_date(falls_on)
    moved = on_an_open_day(calendar(), Deadline(day, day, day))
    assert (jalali(moved.due), jalali(moved.safe_due)) == (due, safe_due)
    assert moved.provisional is (due != safe_due)


def test_an_estimate_on_the_day_of_the_exercise_may_fall_on_its_eve():
    found = deadline(calendar(), read_date("1405/10/16"), 10)
    assert found.provisional
    assert found.safe_due == calendar().shift(found.due, -1)


def test_no_days_from_a_day_off_is_that_day():
    friday = read_date("1404/09/07")
    assert calendar().shift(friday, 0) == friday


def test_a_week_that_is_announced_too_late_moves_no_deadline():
    def due(announced):
        first = read_date("1404/09/15")
        week = WorkingWeek(first, frozenset({2, 3, 4}), read_date(announced))
        return jalali(due_date(calendar(weeks=[week]), EXERCISE, 15))

    assert [due("1404/09/01"), due("1404/09/04")] == ["1404/09/02", "1404/09/04"]


def test_an_estimated_holiday_is_a_day_off():
    assert not calendar().day(read_date("1405/10/16")).working


def test_a_late_announcement_acts_no_further_back_for_following_an_early_one():
    early_week = WorkingWeek(read_date("1404/01/01"), THU_FRI, read_date("1404/01/01"))
    late_week = WorkingWeek(read_date("1404/09/15"), frozenset({2, 3, 4}), read_date("1404/09/04"))
    changes = opened("1404/09/15", "1404/08/01"), closed("1404/09/15", "1404/09/10")
    for changed in (calendar(*changes), calendar(weeks=[early_week, late_week])):
        assert jalali(due_date(changed, EXERCISE, 15)) == "1404/09/04"
