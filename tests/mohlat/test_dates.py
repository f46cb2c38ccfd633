import json

import pytest

WORKED = """
1404/09/25 operational 3 thu,fri parent   15 1404/09/04 2025-11-25
1404/09/25 operational 3 thu,fri ministry 10 1404/09/11 2025-12-02
1404/09/25 operational 3 fri     parent   15 1404/09/08 2025-11-29
1404/09/25 operational 3 fri     ministry 10 1404/09/13 2025-12-04
1404/09/25 tabletop    1 thu,fri parent   10 1404/09/11 2025-12-02
1404/01/20 operational 1 thu,fri parent   25 1403/12/06 2025-02-24
1404/01/20 operational 1 thu,fri ministry 20 1403/12/13 2025-03-03
1404/04/20 operational 2 thu,fri parent   25 1404/03/11 2025-06-01
1404/04/20 operational 2 thu,fri ministry 20 1404/03/19 2025-06-09
1403/11/20 tabletop    3 thu,fri parent   10 1403/11/03 2025-01-22
1405/08/10 operational 2 thu,fri parent   25 1405/07/05 2026-09-27
1405/08/10 operational 2 thu,fri ministry 20 1405/07/12 2026-10-04
1405/12/25 tabletop    2 thu,fri parent   10 1405/12/10 2027-03-01
"""


@pytest.mark.parametrize("row", WORKED.strip().splitlines())
def test_a_worked_deadline(mohlat, home, row):
    day, type, level, weekend, office, *expected = row.split()
    run = mohlat("deadline", day, "--type", type, "--level", level, "--weekend", weekend, "--json")
    found = next(d for d in json.loads(run.out)["deadlines"] if d["office"] == office)
    assert [str(found["working_days"]), found["due_jalali"], found["due"]] == expected
    assert not home.exists()


def test_the_table_explains_a_provisional_deadline(mohlat):
    out = mohlat("deadline", "۲۰ فروردین ۱۴۰۶", "--type", "operational", "--level", "۱").out
    assert "Provisional for the parent: Sun 1405/12/02" in out
    assert "1405/12/19 (2027-03-10)  Eid al-Fitr (estimated)" in out


def test_a_year_is_shown_day_by_day(mohlat):
    days = json.loads(mohlat("calendar", "show", "1403", "--json").out)["days"]
    assert (len(days), days[-1]["date_jalali"], days[-1]["working"]) == (366, "1403/12/30", False)
    assert "Nowruz" in mohlat("calendar", "show", "1403").out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("deadline 1404/12/30 --type tabletop --level 3 --json", "has 29 days"),
        ("deadline 1404/09/25 --type drill --level 3", "tabletop, operational"),
        ("deadline 1404/09/25 --type tabletop --level 3 --weekend x", "not a weekday"),
        ("calendar show 99", "neither Jalali"),
        ("calendar show 1310", "Holidays are known from"),
    ],
)
def test_bad_input_gives_status_2_and_its_cause(mohlat, arguments, cause):
    run = mohlat(*arguments.split())
    assert (run.status, run.out, cause in run.err) == (2, "", True)


@pytest.mark.parametrize("day", ["1404/09/25", "1406/01/20"])
def test_the_command_and_the_api_give_the_same_deadlines(mohlat, api, clock, day):
    printed = mohlat("deadline", day, "--type", "operational", "--level", 1, "--json").out
    answer = api.get("admin", "/deadlines", date=day, type="operational", level=1)
    earliest = dict.fromkeys(["earliest_date", "earliest_date_jalali"])  # it depends on the day
    assert json.loads(printed) | earliest == answer | earliest


def test_the_command_and_the_api_give_the_same_year(mohlat, api):
    printed = mohlat("calendar", "show", "1406", "--json").out
    assert json.loads(printed) == api.get("admin", "/calendar/years/1406")
