"""A plan or an event that makes no sense is refused, with the field that is at fault."""

import pytest

from tests.workflow.file import File, day, held, refusal
from workflow import Body, Checklist, Document, Fault, Plan, Scores, Signatory, Window


def at_fault(act, *arguments, **named):
    refused = refusal(act, *arguments, **named)
    return refused.code, refused.field


@pytest.mark.parametrize(
    ("plan", "expected"),
    [
        ({"type": "parade"}, ("unknown_value", "type")),
        ({"role": "guest"}, ("unknown_value", "role")),
        ({"dates": ["09/25", "09/25"]}, ("bad_dates", "dates")),
        ({"window": Window(day("09/25"), day("09/24"))}, ("bad_window", "window")),
        ({"bodies": (Body("a", 50), Body("b", 51))}, ("bad_bodies", "bodies")),
        ({"bodies": (Body("a", 1, "south"), Body("b", 1, "south"))}, ("bad_bodies", "bodies")),
    ],
)
def test_a_plan_is_checked(plan, expected):
    assert at_fault(File, **plan) == expected


def test_a_window_of_one_day_and_shares_of_exactly_100_are_taken():
    one_day = Window(day("09/25"), day("09/25"))
    file = File(window=one_day, bodies=(Body("a", 50), Body("b", 50)))
    assert file.judged.exercise.plan.proposed == [day("09/25")]


@pytest.mark.parametrize(
    ("action", "fields", "expected"),
    [
        ("receive", {"stage": "court"}, ("unknown_value", "stage")),
        ("receive", {"stage": "parent", "documents": ("map",)}, ("unknown_value", "documents")),
        (
            "approve",
            {"stage": "committee", "signatories": (Signatory("king", "x"),)},
            ("unknown_value", "signatories"),
        ),
        ("attach", {"document": Document("map")}, ("unknown_value", "kind")),
        ("checklist", {"checklist": Checklist((99,))}, ("unknown_value", "present")),
        ("revise", {"plan": Plan("x", "tabletop", 3)}, ("bad_dates", "dates")),
        ("evaluate", {"scores": Scores("cooking", "x", ((1, 5),))}, ("unknown_value", "form")),
        ("submit", {"mistake": True}, ("unknown_field", "mistake")),
        ("submit", {"duplicate_of": 1}, ("unknown_field", "duplicate_of")),
        ("void", {}, ("unknown_event", "event")),
        ("void", {"event": 0}, ("unknown_event", "event")),
        ("void", {"event": 1}, ("not_amendable", "event")),
        ("void", {"event": 2}, ("unknown_event", "event")),
    ],
)
def test_an_event_is_checked(action, fields, expected):
    assert at_fault(File().do, action, **fields) == expected


def test_a_fault_may_be_due_on_the_day_that_it_is_found_but_not_before():
    file = held()
    too_early = Fault("x", "y", "z", day("09/24"))
    assert at_fault(file.do, "report_fault", fault=too_early) == ("bad_dates", "due")
    assert file.do("report_fault", fault=Fault("x", "y", "z", day("09/25"))).judged.exercise.faults
