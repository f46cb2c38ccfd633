"""Esfand 1404 to Ordibehesht 1405, day by day. The expected days were counted on the calendar."""

from collections import defaultdict

from calendars import days_between, jalali, read_date
from tests.notifications.conftest import in_english
from tests.sector import DUTIES

NORTH, WATER, MINISTRY = (f"{o}-approver {o}-clerk" for o in ("north", "water", "ministry"))
DIGEST, OVERDUE, WAITS = "digest", "digest, overdue: 1", "A file waits for you: Flood"

# The scenario is due at the parent on 1405/01/09, and at the ministry on 1405/01/17.
EXPECTED = {
    "1404/12/02": {WAITS: "north-approver"},
    "1404/12/04": {WAITS: "north-clerk"},
    "1404/12/17": {DIGEST: NORTH},  # parent: 10 ahead
    "1404/12/23": {WAITS: "water-clerk"},
    "1404/12/25": {DIGEST: NORTH},  # parent: 5 ahead; ministry: 10
    "1404/12/27": {DIGEST: f"{NORTH} {WATER}"},  # the dispatch has no receipt
    "1405/01/05": {DIGEST: NORTH},  # parent: 2 ahead
    "1405/01/08": {DIGEST: NORTH},  # parent: 1 ahead
    "1405/01/09": {DIGEST: NORTH},  # parent: today; ministry: 5 ahead
    "1405/01/10": {OVERDUE: NORTH},
    "1405/01/11": {OVERDUE: WATER, DIGEST: NORTH},  # the office above; still no receipt
    "1405/01/15": {DIGEST: NORTH},  # ministry: 2 ahead
    "1405/01/16": {OVERDUE: f"{NORTH} {WATER}", WAITS: "north-clerk"},  # its 4th day
    "1405/01/17": {DIGEST: NORTH},  # a resolution is missing; ministry: today
    "1405/01/18": {OVERDUE: f"{NORTH} {WATER}", WAITS: "water-approver"},  # it changes hands
    "1405/01/19": {OVERDUE: MINISTRY, DIGEST: WATER},  # the office above; a decision's target
    "1405/01/22": {WAITS: "water-clerk"},
    "1405/01/23": {OVERDUE: f"{MINISTRY} {WATER}"},  # its 4th day
    "1405/01/24": {WAITS: "ministry-approver"},
    "1405/01/30": {"A file was cleared: Flood": NORTH},
    "1405/02/19": {DIGEST: NORTH},  # the reports: 10 ahead
    "1405/02/26": {DIGEST: NORTH},  # 5 ahead
}


def test_who_gets_what_on_which_day_across_nowruz(api, clock, post, work):
    offices = ("north", "water", "ministry")
    in_english(api, *(f"{office}-{role}" for office in offices for role in ("clerk", "approver")))
    clock.set("1404/12/01")
    id = api.draft(title="Flood", dates=["1405/02/01"])
    steps = {
        "1404/12/02": [("north-clerk", "submit", {})],
        "1404/12/04": [("north-approver", "approve", {"stage": "committee"})],
        "1404/12/23": [("north-clerk", "send", {"stage": "parent"})],
        "1405/01/16": [("water-clerk", "receive", {"stage": "parent", "documents": ["scenario"]})],
        "1405/01/18": [("water-clerk", "receive", {"stage": "parent"})],
        "1405/01/22": [("water-approver", "approve", {"stage": "parent", "waiver": "secret"})],
        "1405/01/24": [("ministry-clerk", "receive", {"stage": "ministry"})],
        "1405/01/30": [("ministry-approver", "approve", {"stage": "ministry", "waiver": "secret"})],
        "1405/02/01": [("north-clerk", "hold", {})],
        "1405/02/27": [
            (f"{office}-clerk", "receive", {"stage": stage, "documents": DUTIES})
            for office, stage in (("water", "parent"), ("ministry", "ministry"))
        ],
    }
    got = {}
    for day in map(jalali, days_between(read_date("1404/12/01"), read_date("1405/03/01"))):
        work(day, "06:59")
        assert post.take() == [], day
        work(day, "07:00")
        for user, action, fields in steps.get(day, ()):
            api.record(user, id, action, **fields)
            work()
        readers = defaultdict(list)
        for mail in post.take():
            subject = mail["Subject"].replace(f"Reminders for {day}. Files: 1", "digest")
            readers[subject].append(mail["To"].partition("@")[0])
            assert "secret" not in mail.as_string()
        if readers:
            got[day] = {subject: " ".join(sorted(names)) for subject, names in readers.items()}
    assert got == EXPECTED
