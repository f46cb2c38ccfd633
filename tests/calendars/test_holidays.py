from dataclasses import replace

import pytest

from calendars import Calendar, Holiday, days_of_year, jalali, published_holidays, read_date
from language import BadInput, Label

HOLIDAYS = published_holidays("IR")

# The official holidays of the published calendars.
PUBLISHED = {
    1403: """01/01 01/02 01/03 01/04 01/12 01/13 01/22 01/23 02/15 03/14 03/15 03/28 04/05 04/25
             04/26 06/04 06/12 06/14 06/22 06/31 09/15 10/25 11/09 11/22 11/26 12/29 12/30""",
    1404: """01/01 01/02 01/03 01/04 01/11 01/12 01/13 02/04 03/14 03/15 03/16 03/24 04/14 04/15
             05/23 05/31 06/02 06/10 06/19 09/03 10/13 10/27 11/15 11/22 12/20 12/29""",
    1405: """01/01 01/02 01/03 01/04 01/12 01/13 01/25 03/06 03/14 03/15 04/03 04/04 05/13 05/21
             05/22 05/30 06/08 08/22 10/02 10/16 11/04 11/22 12/09 12/19 12/20 12/29""",
}
CLOSURES = {1403: "03/02 05/07", 1404: "12/10 12/11 12/12 12/13 12/14 12/15 12/16", 1405: ""}


@pytest.mark.parametrize("year", PUBLISHED)
def test_holidays_are_those_published_and_the_known_closures(year):
    found = {jalali(day)[5:] for day in days_of_year(year) if HOLIDAYS.on(day)}
    assert found == {*PUBLISHED[year].split(), *CLOSURES[year].split()}


@pytest.mark.parametrize(
    ("day", "off"),
    [("1395/09/18", False), ("1402/05/10", False), ("1402/05/11", True), ("1402/05/12", True)],
)
def test_the_package_is_mended(day, off):
    assert bool(HOLIDAYS.on(read_date(day))) is off


def test_every_holiday_has_a_persian_name():
    assert [holiday for holiday in HOLIDAYS.entries if holiday.name.fa.isascii()] == []


def test_a_day_beyond_the_known_holidays_is_refused_not_taken_as_working():
    with pytest.raises(BadInput, match="Holidays are known from"):
        Calendar(HOLIDAYS, frozenset()).day(read_date("1350/01/01"))


def test_a_newer_package_acts_as_an_announcement():
    today, added, dropped = map(read_date, ["1404/09/01", "1404/09/15", "1404/09/03"])
    entries = [holiday for holiday in HOLIDAYS.entries if holiday.day != dropped]
    newer = replace(HOLIDAYS, entries=(*entries, Holiday(added, Label("نو", "New"))))
    revised = HOLIDAYS.revised(newer, today)
    calendar = Calendar(revised, frozenset())

    assert [calendar.day(day, as_of=today).working for day in (added, dropped)] == [True, False]
    assert [calendar.day(day).working for day in (added, dropped)] == [False, True]
    assert revised.revised(newer, read_date("1404/10/01")) == revised
