from datetime import date

import jdatetime
import pytest

from calendars import days_between, from_jalali, to_jalali


def test_every_day_of_two_centuries_converts_as_jdatetime_converts_it():
    for day in days_between(date(1921, 1, 1), date(2120, 4, 1)):
        theirs = jdatetime.date.fromgregorian(date=day)
        assert to_jalali(day) == (theirs.year, theirs.month, theirs.day)
        assert from_jalali(theirs.year, theirs.month, theirs.day) == day


@pytest.mark.parametrize("numbers", [(1404, 12, 30), (1404, 7, 31), (1404, 13, 1), (1404, 1, 0)])
def test_a_day_that_does_not_exist_is_not_carried_into_the_next_month(numbers):
    with pytest.raises(ValueError, match="no day"):
        from_jalali(*numbers)
