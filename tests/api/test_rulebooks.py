"""Each of the other rulebooks from start to close. That of energy is the manual's walk-through."""

import csv
from pathlib import Path

from secretariat.offices import add_rulebook


def owed(exercise, field="due"):
    return {one["key"]: (one[field], one["status"]) for one in exercise["obligations"]}


def test_health_from_headquarters_programme_to_the_units_report(api, tree, clock, visit):
    tree("health")
    plan = {
        "organisation": "unit",
        "title": "تخلیه",
        "type": "operational",
        "level": 3,
        "dates": ["1404/11/03"],
    }
    api.post("unit-clerk", "/exercises", plan, 403)
    id = api.post("headquarters-clerk", "/exercises", plan)["id"]
    api.attach("headquarters-clerk", id, b"x", kind="programme")
    sent = api.record("headquarters-clerk", id, "submit")
    assert (sent["holder"]["code"], owed(sent, "due_jalali")) == (
        "headquarters",
        {"programme_to_unit": ("1404/09/03", "open")},
    )
    api.record("headquarters-clerk", id, "send", stage="unit")

    clock.set("1404/09/08")
    late = api.record("unit-clerk", id, "receive", stage="unit")
    flags = {flag["code"]: flag for flag in late["flags"]}
    assert (late["state"], flags["late"]["charged_to"]) == ("cleared", "headquarters")
    clock.set("1404/11/03")
    assert api.record("unit-clerk", id, "hold", expect=409)["guards"] == [
        "missing_section",
        "missing_document",
    ]
    api.attach("unit-clerk", id, b"x")
    visit("unit-clerk", "fa").open(f"/exercises/{id}").submit(
        "checklist", {"present[]": list(range(1, 16))}
    )
    api.record("unit-clerk", id, "hold")
    api.record("unit-clerk", id, "evaluate", form="fire", evaluator="x", grades={1: 4})
    receive = ("headquarters-clerk", id, "receive")
    assert (
        api.record(*receive, stage="headquarters", documents=["report"], expect=409)["code"]
        == "out_of_order"
    )
    assert (
        api.record(*receive, stage="headquarters", documents=["analysis_minutes", "report"])[
            "state"
        ]
        == "closed"
    )


def test_a_portuguese_live_exercise_closes_only_with_its_corrections(api, tree, clock, visit):
    tree("portuguese")
    plan = {
        "organisation": "service",
        "title": "Fire",
        "type": "livex",
        "level": 1,
        "dates": ["2026-03-31"],
    }
    id = api.post("service-clerk", "/exercises", plan)["id"]
    api.attach("service-clerk", id, b"x", kind="planning_directive")
    submitted = api.record("service-clerk", id, "submit")
    assert owed(submitted) == {"planning_directive_to_direction": ("2025-09-30", "past_target")}
    assert "the target of 2025-09-30 has passed" in submitted["flags"][0]["message"]
    assert api.record("service-clerk", id, "receive", stage="direction")["state"] == "cleared"

    api.attach("service-clerk", id, b"x", kind="operations_order", expect=409)
    for kind in ("planning_minutes", "operations_plan", "operations_order", "safety_matrix"):
        api.attach("service-clerk", id, b"x", kind=kind)
    restricted = api.attach("service-approver", id, b"x", kind="incident_list")["version"]
    for user in ("service-clerk", "authority-approver"):
        api.call(user, "GET", f"/exercises/{id}/documents/{restricted}", expect=404)
    clock.set("2026-04-01", "01:00")  # still 31 March in Lisbon
    api.attach("service-clerk", id, b"x", kind="planning_minutes")
    [advice] = api.get("service-clerk", f"/exercises/{id}")["flags"][:1]
    assert (advice["code"], advice["documents"]) == ("missing_document", ["planning_minutes"])
    held = api.record("service-clerk", id, "hold")
    assert [due for due, _ in owed(held).values()][1:4] == [
        "2026-03-31",
        "2026-04-02",
        "2026-04-07",
    ]

    fault = {"fault": "Radios", "remedy": "Repeater", "owner": "Signals", "due": "2026-05-04"}
    first = api.record("service-clerk", id, "report_fault", **fault)["version"]
    reports = [one["document"] for one in held["obligations"][1:6]]
    api.record("service-clerk", id, "receive", stage="direction", documents=reports)
    assert (
        api.record("authority-clerk", id, "receive", stage="authority", documents=reports[-1:])[
            "state"
        ]
        == "held"
    )
    assert api.record("service-clerk", id, "remedy", event=first)["state"] == "closed"
    assert api.record("authority-approver", id, "report_fault", **fault)["state"] == "held"
    calendar = visit("service-clerk").open("/calendar?day=2026-04-25")
    assert (calendar.text("h1"), "Freedom Day" in calendar.text(".month")) == ("April 2026", True)


def test_a_rulebook_that_does_not_ship_needs_no_code(api, tree, store, clock):
    with store.write() as tx:
        add_rulebook(tx, Path(__file__).with_name("railways.toml").read_text("utf-8"))
    clock.set("1405/04/01")
    tree("railways")
    drill = {"title": "Derailment", "type": "track"}
    past = drill | {"level": 1, "held_on": "1404/08/10"}
    api.post("depot-clerk", "/organisations/depot/past-exercises", past)
    plan = drill | {"organisation": "depot", "level": 2, "dates": ["1405/06/16"]}
    id = api.post("depot-clerk", "/exercises", plan)["id"]
    api.call("depot-clerk", "PUT", f"/exercises/{id}/checklist", {"present": [1, 2, 3]})
    for kind in ("plan", "minutes", "minutes"):
        api.attach("depot-clerk", id, b"x", kind=kind)

    def signed(*titles):
        return {"signatories": [{"title": title, "name": title} for title in titles]}

    fault = {"fault": "Radios", "remedy": "Repeater", "owner": "Signals", "due": "1405/07/30"}
    for day, user, action, stage, more in [
        ("04/01", "depot-clerk", "submit", None, {}),
        ("04/06", "depot-approver", "approve", "board", signed("board_chair", "drivers_rep")),
        ("04/16", "region-clerk", "receive", "region", {}),
        ("04/20", "region-approver", "approve", "region", signed("region_head")),
        ("05/10", "railway-clerk", "receive", "railway", {}),
        ("06/03", "regulator-clerk", "receive", "regulator", {}),
        ("06/05", "regulator-approver", "approve", "regulator", signed("inspector")),
        ("06/16", "depot-clerk", "hold", None, {}),
        ("06/21", "region-clerk", "receive", "region", {"documents": ["debrief"]}),
        ("06/21", "region-approver", "report_fault", None, fault),
        ("07/14", "region-clerk", "receive", "region", {"documents": ["report"]}),
        ("07/16", "regulator-clerk", "receive", "regulator", {"documents": ["report"]}),
    ]:
        clock.set(f"1405/{day}")
        held = api.record(user, id, action, **more, **({"stage": stage} if stage else {}))
    dues = owed(held, "due_jalali")
    assert [dues[f"plan_to_{stage}"][0] for stage in ("region", "railway", "regulator")] == [
        "1405/04/16",
        "1405/05/07",
        "1405/06/01",
    ]
    assert (held["state"], dues["report_to_regulator"][0]) == ("held", "1405/07/16")
    late = {flag["obligation"]: flag["charged_to"] for flag in held["flags"]}
    assert late["plan_to_regulator"] == "railway"

    clock.set("1405/07/25")
    assert api.record("depot-clerk", id, "remedy", event=held["version"] - 2)["state"] == "closed"
    export = api.call("regulator-clerk", "GET", "/exports/register?format=csv")
    (row,) = csv.DictReader(export.text.splitlines())
    assert row["Closed"] == "1405/07/25"


def test_trees_see_nothing_of_each_other(api, tree, visit):
    id = api.draft()
    tree("health")
    api.post("admin", "/calendar/changes", {"date": "1404/09/15", "working": False, "reason": "x"})
    for user in ("root", "headquarters-clerk"):
        api.get(user, f"/exercises/{id}", 404)
        for path in ("/exercises", "/obligations", "/events", "/calendar/changes"):
            assert api.get(user, path)["items"] == []
    assert [o["code"] for o in api.get("root", "/organisations")["items"]] == [
        "headquarters",
        "unit",
    ]
    api.call("admin", "PATCH", "/users/unit-clerk", {"name": "x"}, expect=404)
    clerk = visit("headquarters-clerk")
    for address in ("/", "/exercises", "/exercises/new", "/calendar", "/reports"):
        assert "شمال" not in clerk.open(address).response.text


def test_deadlines_take_a_rulebook_and_default_to_energy(api, tree):
    tree("health")
    asked = {"date": "1404/08/30", "type": "tabletop", "level": 3}
    for user in ("north-clerk", "unit-clerk"):
        found = [
            api.get(user, "/deadlines", **asked, **more)["deadlines"][0]
            for more in ({}, {"rulebook": "health"})
        ]
        assert [(one["office"], one["months"]) for one in found] == [("parent", None), ("unit", 2)]
        assert found[1]["due_jalali"] == "1404/06/30"
    api.get("north-clerk", "/deadlines", 422, rulebook="other", **asked)
