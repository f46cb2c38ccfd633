"""Seeded years of untidy files. Each step is tried over HTTP, and may be refused."""

from collections import Counter, defaultdict
from datetime import timedelta
from random import Random
from typing import get_args

import pytest

from calendars import read_date
from secretariat.maintenance import verify
from tests.sector import COMMITTEE, DIRECTOR, DUTIES
from workflow import Status

START, END = read_date("1404/08/03"), read_date("1404/11/01")
PARENTS = {"north": "water", "south": "water", "lamp": "grid"}
KINDS = [("tabletop", 3), ("operational", 3), ("operational", 1)]
WHY, SIGNED = {"reason": "x"}, {"signatories": DIRECTOR, "waiver": "x"}
PATH = [
    ("company-clerk", {"action": "submit"}),
    ("company-approver", {"action": "approve", "stage": "committee", "signatories": COMMITTEE}),
    ("parent-clerk", {"action": "receive", "stage": "parent"}),
    ("parent-approver", {"action": "approve", "stage": "parent"} | SIGNED),
    ("ministry-clerk", {"action": "receive", "stage": "ministry"}),
    ("ministry-approver", {"action": "approve", "stage": "ministry"} | SIGNED),
    ("company-clerk", {"action": "hold"}),
    ("parent-clerk", {"action": "receive", "stage": "parent", "documents": DUTIES}),
]
ASIDES = [
    ("parent-approver", {"action": "return", "stage": "parent"} | WHY),
    ("parent-approver", {"action": "return", "stage": "parent", "to": "committee"} | WHY),
    ("parent-approver", {"action": "reject", "stage": "parent"} | WHY),
    ("company-clerk", {"action": "cancel"} | WHY),
    ("parent-approver", {"action": "cancel", "mistake": True} | WHY),
    ("ministry-approver", {"action": "report_uncleared"} | WHY),
    ("ministry-approver", {"action": "write_off", "stage": "ministry"} | WHY),
]


def story(random, asides):
    """A plan, and its steps by day. They may break off, and some come out of turn."""
    type, level = random.choice(KINDS)
    planned, day, steps = START + timedelta(random.randint(25, 70)), START, []
    postpone = {"action": "postpone", "date": str(planned + timedelta(9))} | WHY
    for step in PATH[: random.randint(2, 12)]:
        day = min(END, day + timedelta(random.choice([0, 1, 3, 8, 21])))
        steps.append((day, *step))
        if random.random() < 0.1:
            steps.append((day, "company-clerk", postpone))
            steps.append((day, "parent-approver", {"action": "allow_postponement"}))
        if asides and random.random() < 0.45:
            steps.append((day, *random.choice(asides)))
    return {"type": type, "level": level, "dates": [str(planned)]}, steps


def live(api, clock, company, plan, steps):
    clock.set(START)
    id = api.draft(company, **plan)
    for day, user, event in steps:
        clock.set(day)
        user = user.replace("company", company).replace("parent", PARENTS[company])
        assert api.call(user, "POST", f"/exercises/{id}/events", event).status_code < 500
    clock.set(END)
    return id


@pytest.fixture(autouse=True)
def experienced(api):
    past = {"title": "x", "type": "tabletop", "level": 2, "held_on": "1400/01/20"}
    for company in PARENTS:
        api.post("admin", f"/organisations/{company}/past-exercises", past)


def own_verdicts(api, id):
    """What one file adds to the report, as pairs of an office and a figure."""
    file = api.get("admin", f"/exercises/{id}")
    if file["struck_out"]:
        return
    actions = [entry["action"] for entry in api.get("admin", f"/exercises/{id}/events")["items"]]
    company, flags = file["organisation"], [flag["code"] for flag in file["flags"]]
    offices = {"company": company, "parent": PARENTS[company], "ministry": "ministry"}
    facts = {
        "held": file["held_on"],
        "held_uncleared": "held_without_clearance" in flags,
        "held_on_other_day": "held_on_other_day" in flags,
        "postponed": file["postponed"],
        "returned": "return" in actions,
        "rejected": file["state"] == "rejected",
        "cancelled": file["state"] == "cancelled",
        "written_off": "write_off" in actions,
    }
    yield from ((company, figure) for figure, is_so in facts.items() if is_so)
    for owed in file["obligations"] if not (facts["rejected"] or facts["cancelled"]) else ():
        figure = "never_received" if owed["never_received"] else owed["status"]
        if owed["document"] == "scenario" and figure != "open":
            yield offices[owed["charged_to"] or "company"], figure


def test_the_report_is_the_sum_of_the_files_own_verdicts(api, store, clock):
    random, expected = Random(2), defaultdict(Counter)
    companies = random.choices(sorted(PARENTS), k=40)
    for id in [live(api, clock, company, *story(random, ASIDES)) for company in companies]:
        for office, figure in own_verdicts(api, id):
            for counted_for in {office, PARENTS.get(office, office), "ministry"}:
                expected[counted_for][figure] += 1

    figures = list(expected["ministry"])
    assert len(figures) == 12, "the year lacks a kind of verdict"
    for line in api.get("admin", "/reports/1404")["items"]:
        assert Counter({name: line[name] for name in figures}) == expected[line["organisation"]]

    undated = {"stage": "parent", "from_paper": True, "day_unknown": True}
    api.record("ministry-clerk", api.awaiting_parent(level=1), "receive", **undated)
    files = [api.get("admin", f"/exercises/{id}") for id in api.ids("admin")]
    statuses = Counter(owed["status"] for file in files for owed in file["obligations"])
    assert set(statuses) == set(get_args(Status)), "the year lacks a status"
    for status in statuses:
        listed = api.get("admin", "/obligations", status=status, limit=200)["items"]
        assert [owed["status"] for owed in listed] == [status] * statuses[status]
    with store.read() as tx:
        assert verify(tx).faults == []


def mistaken_changes(api, random):
    """Closures and openings of any reach, and a working week. Gives their ids."""
    ids, announced = [], {"announced_on": "1404/07/01"}
    for reach in ({}, {"provinces": ["IR-23", "IR-10"]}, {"organisation": "water"}):
        first = START + timedelta(random.randint(5, 50))
        days = {"date": str(first), "until": str(first + timedelta(random.randint(0, 9)))}
        change = days | reach | announced | WHY | {"working": random.random() < 0.3}
        ids.append(api.post("admin", "/calendar/changes", change)["id"])
    week = {"weekend": ["wed", "thu", "fri"], "effective_from": str(first)} | announced
    return [*ids, api.post("admin", "/calendar/working-weeks", week)["id"]]


def verdicts(api, id):
    """A decision that was taken only because of the mistake has no twin, and is left out."""
    file = api.get("admin", f"/exercises/{id}")
    judged = ("key", "due", "status", "working_days_late", "charged_to")
    deliveries = [owed for owed in file["obligations"] if owed["document"]]
    flags = [flag["code"] for flag in file["flags"] if flag["code"] != "past_target"]
    return [[owed[name] for name in judged] for owed in deliveries], flags


@pytest.mark.parametrize("seed", range(3))
def test_a_voided_calendar_change_leaves_every_verdict_as_if_it_had_never_been_made(
    api, store, clock, seed
):
    random = Random(seed)
    stories = [story(random, asides=[]) for _ in range(6)]
    mistakes = mistaken_changes(api, random)
    lived_through_it = [live(api, clock, "north", *each) for each in stories]
    misjudged = [verdicts(api, id) for id in lived_through_it]
    for id in random.sample(mistakes, len(mistakes)):
        api.post("admin", f"/calendar/changes/{id}/void", WHY)
    never_knew_it = [live(api, clock, "south", *each) for each in stories]

    fair = [verdicts(api, id) for id in never_knew_it]
    assert [verdicts(api, id) for id in lived_through_it] == fair != misjudged
    with store.read() as tx:
        assert verify(tx).faults == []
