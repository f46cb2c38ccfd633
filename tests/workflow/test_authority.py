"""Who may record each action, and who may void it: every office, in every role."""

from itertools import product

import pytest

from tests.workflow.file import (
    ENERGY,
    HEALTH,
    File,
    at_parent,
    planned_in_portugal,
    programme,
    refusal,
)
from workflow import ROLES, Action, Actor, Document, Event
from workflow.authority import may_record, may_register, may_void_or_correct, require_may_register


def everyone(rulebook):
    return {f"{t}-{r}": Actor(t, frozenset({r})) for t, r in product(rulebook.tiers, ROLES)}


def who_records(file, action, **fields):
    exercise, event = file.judged.exercise, Event(Action(action), file.today, **fields)
    return {n for n, actor in everyone(file.rulebook).items() if may_record(actor, exercise, event)}


def who_voids(file, number=0):
    exercise, fact = file.judged.exercise, file.events[number - 1]
    actors = everyone(file.rulebook).items()
    return {name for name, actor in actors if may_void_or_correct(actor, exercise, fact)}


def test_a_fact_is_voided_by_the_office_and_the_role_that_record_it():
    file = File().prepared().do("submit")
    assert who_voids(file) == {"company-clerk"}
    assert who_voids(file.do("approve", stage="committee")) == {"company-approver"}
    assert who_voids(file.do("receive", stage="parent")) == {"parent-clerk"}
    assert who_voids(file.do("approve", stage="parent")) == {"parent-approver"}
    assert who_voids(file.attach("parent_resolution", by="parent")) == {
        "parent-clerk",
        "parent-approver",
    }


def test_a_step_from_paper_is_voided_by_the_clerk_who_entered_it():
    file = File().prepared().do("submit")
    file.do("approve", stage="committee", by="parent", from_paper=True)
    assert who_voids(file) == {"parent-clerk"}


def test_a_cancellation_is_voided_by_whoever_could_take_it_though_the_file_has_ended():
    assert who_voids(File().do("cancel", mistake=True)) == {"company-clerk"}
    assert who_voids(at_parent().do("cancel", by="parent")) == {"parent-approver"}


def test_a_postponement_is_voided_by_its_approver_though_a_higher_office_has_since_approved():
    file = File("operational", 1).approved_by_committee()
    file.do("receive", stage="parent").do("approve", stage="parent").postpone("10/01", by="parent")
    number = len(file.events)
    file.do("receive", stage="ministry").do("approve", stage="ministry")
    assert who_voids(file, number) == {"parent-approver"}


def test_nobody_voids_a_voiding():
    file = at_parent()
    assert who_voids(file.do("void", event=len(file.events), by="parent")) == set()


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("scenario", {"company-clerk"}),
        ("permit", {"company-clerk"}),
        ("committee_resolution", {"company-clerk", "company-approver"}),
        ("parent_resolution", {"parent-clerk", "parent-approver"}),
    ],
)
def test_the_company_attaches_everything_but_the_resolutions_of_others(kind, expected):
    assert who_records(File(), "attach", document=Document(kind)) == expected


def test_only_the_exercises_own_approver_attaches_a_restricted_document():
    file = planned_in_portugal()
    assert who_records(file, "attach", document=Document("incident_list")) == {"service-approver"}


def test_where_an_office_above_plans_the_unit_still_writes_the_scenario_and_the_checklist():
    file = programme()
    assert who_records(file, "attach", document=Document("programme")) == {"headquarters-clerk"}
    assert who_records(file, "attach", document=Document("scenario")) == {"unit-clerk"}
    assert who_records(file, "checklist") == {"unit-clerk"}


@pytest.mark.parametrize(
    ("stage", "expected"),
    [("parent", {"company-clerk"}), ("ministry", {"company-clerk", "parent-clerk"})],
)
def test_the_company_or_the_office_before_sends_the_file(stage, expected):
    assert who_records(File(), "send", stage=stage) == expected


def test_no_office_sends_a_file_to_itself():
    assert who_records(programme(), "send", stage="unit") == {"headquarters-clerk"}


@pytest.mark.parametrize("struck_out", [{"mistake": True}, {"duplicate_of": 1}])
def test_a_company_takes_a_file_out_of_the_reports_only_until_it_has_a_record(struck_out):
    above = {"parent-approver", "ministry-approver"}
    unsent = File().approved_by_committee()
    assert who_records(unsent, "cancel", **struck_out) == above | {"company-clerk"}
    assert who_records(unsent, "cancel", from_paper=True, **struck_out) == set()
    held = File().do("report_uncleared", "09/25", by="parent")
    for file in (at_parent(), held, File().do("cancel")):
        assert who_records(file, "cancel", **struck_out) == above


@pytest.mark.parametrize(
    ("rulebook", "expected"),
    [
        (ENERGY, {"company-clerk", "parent-clerk", "ministry-clerk"}),
        (HEALTH, {"headquarters-clerk"}),
    ],
)
def test_a_clerk_of_the_planning_office_or_above_registers(rulebook, expected):
    actors = everyone(rulebook)
    assert {name for name, actor in actors.items() if may_register(actor, rulebook)} == expected


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("headquarters-approver", "Only a clerk registers an exercise."),
        ("unit-clerk", "Exercises are planned by: Headquarters."),
    ],
)
def test_anyone_else_is_told_why_not(name, cause):
    refused = refusal(require_may_register, everyone(HEALTH)[name], HEALTH, from_paper=False)
    assert (refused.code, refused.message.text("en")) == ("forbidden", cause)


def test_a_refusal_says_whose_action_it_is():
    file = File().approved_by_committee()
    own = refusal(file.do, "receive", stage="parent", by="company")
    assert "Office: Parent company. Role: Clerk." in own.message.text("en")
    on_paper = refusal(file.do, "receive", stage="ministry", by="parent", from_paper=True)
    assert "only those of the offices below" in on_paper.message.text("en")


def test_an_action_that_is_nobodys_yet_is_refused_for_its_state():
    assert refusal(at_parent().do, "allow_postponement", by="parent").code == "wrong_state"
