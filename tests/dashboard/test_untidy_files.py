"""Postponements, returns, paper and mistakes, through the forms and on the prints."""

import pytest

WHY = {"reason": "علت"}
CONFIRM = {"step": "confirm"}
SIGNED = {"signatories.0.name": "مدیرکل"}


@pytest.fixture
def at_parent(api):
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    return id


def annex_2(visitor, id, pdf_text):
    return pdf_text(visitor.http.get(f"/exercises/{id}/print/approvals.pdf").content)


def test_a_postponement_goes_from_the_clerks_form_to_the_approvers_desk(api, visit, clock):
    id = api.awaiting_parent()
    clock.set("1404/09/10")
    api.record("water-clerk", id, "receive", stage="parent")
    api.record("water-approver", id, "approve", stage="parent", waiver="x")
    api.record("ministry-clerk", id, "receive", stage="ministry")
    clerk = visit("north-clerk").open(f"/exercises/{id}")
    assert clerk.values("postpone")["date"] == "1404/10/01"
    assert "A postponement to 1404/10/01 waits" in clerk.submit("postpone", WHY).text(".notice")

    approver = visit("water-approver")
    assert "سیلاب در حوضه" in approver.open("/?only=waiting").text()
    approver.open(f"/exercises/{id}/next").submit("postponement", {"action": "allow_postponement"})
    approver.open(f"/exercises/{id}")
    assert "Late" not in approver.text("#deadlines")
    assert "1404/09/04 to 1404/09/10" in approver.text("#history")


def test_a_return_can_go_to_the_committee_alone(visit, at_parent):
    approver = visit("water-approver").open(f"/exercises/{at_parent}/decide")
    approver.submit("decide", WHY | {"to": "committee", "action": "return"})
    approver.open(f"/exercises/{at_parent}")
    assert approver.text("#state") == "Under review at the company's committee"


def test_conditions_show_on_the_file_and_on_annex_2(visit, at_parent, pdf_text):
    approver = visit("water-approver").open(f"/exercises/{at_parent}/decide")
    approver.submit("decide", SIGNED | {"reason": "Tell the fire brigade.", "action": "approve"})
    clerk = visit("north-clerk").open(f"/exercises/{at_parent}")
    assert "Tell the fire brigade." in clerk.text(".notice")
    assert "Tell the fire brigade." in annex_2(clerk, at_parent, pdf_text)


def test_a_step_is_entered_from_paper_with_no_day_and_annex_2_invents_none(api, visit, pdf_text):
    id = api.draft()
    api.record("north-clerk", id, "submit")
    clerk = visit("water-clerk").open(f"/exercises/{id}")
    clerk.submit("approve-committee", {"day_unknown": "1"})
    assert "Day unknown" in annex_2(clerk, id, pdf_text)
    assert clerk.submit("receive-parent").text("#state") == "Under review at the parent company"
    visit("north-clerk").open(f"/exercises/{id}").submit("confirm")
    assert "سناریو.pdf" in clerk.open(f"/exercises/{id}").text("#documents")


def test_a_twin_is_pointed_out_and_cancelled_as_a_duplicate(api, visit, at_parent):
    approver = visit("water-approver").open(f"/exercises/{api.draft()}")
    assert f"File {at_parent}, " in approver.text(".notice")
    approver.submit("strike_out", WHY | {"duplicate_of": str(at_parent)})
    assert "This file counts in no report. It repeats file 1." in approver.text(".notice")
    assert approver.open(f"/exercises/{at_parent}").texts(".notice") == []


def test_the_title_is_changed_on_the_file(visit, at_parent):
    clerk = visit("north-clerk").open(f"/exercises/{at_parent}")
    assert "زلزله" in clerk.submit("relabel", WHY | {"title": "زلزله"}).text("h1")


def test_a_receipt_is_corrected_to_a_late_day_and_then_waived(api, visit, clock, at_parent):
    clock.set("1404/09/10")
    api.record("water-approver", at_parent, "approve", stage="parent")
    clerk = visit("water-clerk").open(f"/exercises/{at_parent}")
    clerk.submit("correct-6", WHY | {"on": "1404/09/08", "letter_no": "71"})
    assert "No waiver is on record" in clerk.text("#flags")
    approver = visit("water-approver").open(f"/exercises/{at_parent}")
    approver.submit("waive-parent", {"waiver": "پذیرفته شد"})
    assert "has waived the delay" in approver.text("#flags")


def test_what_is_written_off_shows_in_the_report(api, visit, at_parent):
    api.record("ministry-approver", at_parent, "report_uncleared", **WHY)
    approver = visit("ministry-approver").open(f"/exercises/{at_parent}")
    approver.submit("write_off-ministry", WHY).open("/reports")
    apart = approver.texts("#apart thead th"), approver.texts("#apart thead + tr > *")
    assert dict(zip(*apart, strict=True))["Written off"] == "1"


@pytest.mark.parametrize(
    ("user", "action", "fields", "stamp"),
    [
        ("north-clerk", "cancel", {}, "Cancelled"),
        ("north-clerk", "withdraw", {}, "Withdrawn"),
        ("water-approver", "reject", {"stage": "parent"}, "Rejected"),
    ],
)
def test_each_print_of_a_file_that_has_stopped_says_so(
    api, visit, at_parent, pdf_text, user, action, fields, stamp
):
    def stamped():
        sheets = ("cover", "approvals", "checklist")
        prints = (clerk.http.get(f"/exercises/{at_parent}/print/{s}.pdf").content for s in sheets)
        return [stamp in pdf_text(content) for content in prints]

    clerk = visit("north-clerk")
    assert stamped() == [False] * 3
    api.record(user, at_parent, action, **WHY, **fields)
    assert stamped() == [True] * 3


def test_a_closure_of_several_provinces_is_previewed_made_and_voided(api, visit):
    id = api.draft()
    closure = {"date": "1404/09/24", "until": "1404/09/25", "provinces[]": ["IR-01", "IR-23"]}
    admin = visit("ministry-admin").open("/calendar").submit("day", closure | WHY)
    assert api.get("admin", "/calendar/changes")["items"] == []
    admin.submit("day", CONFIRM)
    assert "closed on 1404/09/25" in visit("north-clerk").open(f"/exercises/{id}").text(".notice")
    assert api.owed(id, "scenario_to_parent")["due_jalali"] == "1404/09/02"

    [change] = api.get("admin", "/calendar/changes")["items"]
    form = f"void-{change['id']}"
    admin.open("/calendar").submit(form, WHY).submit(form, CONFIRM)
    assert api.owed(id, "scenario_to_parent")["due_jalali"] == "1404/09/04"


def test_a_week_is_decreed_on_the_calendar(api, visit):
    week = {"effective_from": "1404/01/01", "weekend[]": ["fri"], "provinces[]": ["IR-23"]}
    visit("ministry-admin").open("/calendar").submit("decree", week).submit("decree", CONFIRM)
    assert api.owed(api.draft(), "scenario_to_parent")["due_jalali"] == "1404/09/08"
