"""The rules that only the health and Portuguese rulebooks turn on."""

from tests.workflow.file import (
    ENERGY,
    HEALTH,
    PORTUGUESE,
    File,
    day,
    held,
    held_in_portugal,
    planned_in_portugal,
    programme,
    refusal,
)
from workflow import Checklist, Fault, states

FAULT = Fault("x", "y", "z", day("11/01"))


def with_every_duty(file):
    for stage in file.rulebook.stages:
        if owed := tuple(file.judged.exercise.outstanding(stage)):
            file.do("receive", stage=stage, documents=owed, by=file.rulebook.tier_of(stage))
    return file


def test_the_planner_holds_a_draft_and_the_unit_a_cleared_file():
    assert File(rulebook=HEALTH, by="headquarters").judged.exercise.holder == "headquarters"
    assert programme().do("receive", stage="unit").judged.exercise.holder == "unit"


def test_a_late_receipt_needs_no_review_where_the_rulebook_asks_for_no_waiver():
    file = programme().do("receive", "07/26", "unit")
    assert (file.state, file.status("programme_to_unit")) == ("cleared", "late")


def test_an_office_that_only_receives_has_a_review_only_where_a_late_file_needs_a_waiver():
    assert "ministry_review" in states.reachable(ENERGY)
    assert list(states.reachable(HEALTH))[:3] == ["draft", "awaiting_unit", "cleared"]


def test_the_checklist_and_the_scenario_are_needed_at_the_holding():
    file = programme().do("receive", stage="unit")
    refused = refusal(file.do, "hold", "09/25")
    assert refused.details["guards"] == ["missing_section", "missing_document"]
    file.do("checklist", checklist=Checklist(tuple(HEALTH.checklist))).attach("scenario")
    assert file.do("hold").state == "held"
    assert refusal(file.do, "checklist", checklist=Checklist()).code == "wrong_state"


def test_missing_meetings_are_counted_in_a_flag_and_stop_nothing():
    file = File("livex", 1, rulebook=PORTUGUESE).attach("planning_directive").do("submit")
    file.do("receive", stage="direction").attach("planning_minutes")
    assert "meeting (2 more), Operations plan," in file.says("missing_document")
    assert "It can be held without them." in file.says("missing_document")
    assert file.do("hold", "09/25").state == "held"
    assert "missing_document" not in file.flags


def test_a_document_waits_for_the_one_that_comes_before_it():
    file = planned_in_portugal()
    assert refusal(file.attach, "operations_order").code == "out_of_order"
    assert file.attach("operations_plan").attach("operations_order").state == "cleared"


def test_a_receipt_waits_for_the_one_that_comes_before_it():
    file = programme().do("receive", stage="unit").prepared(HEALTH.checklist).do("hold", "09/25")
    report = {"stage": "headquarters", "by": "headquarters", "documents": ("report",)}
    assert refusal(file.do, "receive", **report).code == "out_of_order"
    file.do("receive", "10/02", **report | {"documents": ("analysis_minutes",)})
    assert refusal(file.do, "receive", "10/01", **report).code == "out_of_order"
    assert file.do("receive", "10/02", **report).status("report_to_headquarters") == "on_time"


def test_a_portuguese_file_closes_only_once_its_faults_are_remedied():
    file = held_in_portugal().do("report_fault", fault=FAULT)
    number = len(file.events)
    assert with_every_duty(file).state == "held"
    assert file.do("remedy", event=number).state == "closed"
    assert file.do("report_fault", fault=FAULT).state == "held"


def test_an_energy_file_closes_with_a_fault_outstanding_and_stays_with_the_company():
    file = with_every_duty(held().do("report_fault", fault=FAULT))
    assert (file.state, file.judged.exercise.holder) == ("closed", "company")
    assert file.do("remedy", event=file.number("report_fault")).judged.exercise.holder is None


def test_a_tree_with_gregorian_months_reads_english_with_gregorian_dates():
    persian, gregorian = ENERGY.calendar, PORTUGUESE.calendar
    assert (persian.usual_language, gregorian.usual_language) == ("fa", "en")
    assert [gregorian.locale("en"), gregorian.locale("fa"), persian.locale("en")] == [
        "en-GB",
        "fa",
        "en",
    ]
