import io

import pytest
from openpyxl import load_workbook

from tests.api.test_evaluations import PUMPS


@pytest.fixture
def evaluation(api):
    """The address of a cleared exercise's evaluation, with an evaluator named for the dam."""
    address = f"/exercises/{api.cleared()}/evaluation"
    api.post("north-clerk", f"{address}/forms", PUMPS)
    named = [{"site": "Dam", "username": "north-evaluator", "form": "own_1"}]
    api.call("north-clerk", "PUT", f"{address}/evaluators", {"evaluators": named}, expect=200)
    return address


def own_sheet(visitor):
    return visitor.open("/").follow("#to-evaluate .button")


def test_a_half_filled_sheet_is_kept_for_its_writer_alone_until_it_is_handed_in(
    api, visit, evaluation, clock
):
    page = own_sheet(visit("north-evaluator"))
    assert "once the exercise has begun" in page.text(".notice")
    page.submit("sheet", {"done-2": "false", "remark-2": "Forgot"}, action=f"{evaluation}/draft")
    assert "Half filled" in page.text("#sheets")
    assert "Half filled" not in visit("north-clerk").open(evaluation).text()
    assert api.get("admin", evaluation)["forms"][1]["evaluators"] == 0
    assert own_sheet(page).submit("sheet", expect=409).values("sheet")["remark-2"] == "Forgot"

    clock.set("1404/09/25")
    page = own_sheet(visit("north-evaluator")).submit("sheet", {"choice-3": "slow"})
    assert ("Half filled" in page.text(), "Handed in" in page.text("#sheets")) == (False, True)
    assert "Not done: 1 Forgot" in page.text("#result-own_1")
    assert page.follow("#sheets .button").values("sheet")["choice-3"] == "slow"
    assert page.open("/").texts("#to-evaluate") == []


def test_a_poor_score_becomes_a_fault_in_one_step(api, visit, evaluation, clock):
    clock.set("1404/09/25")
    api.record("north-clerk", 1, "hold")
    sheet = {"grades": {1: 2}, "answers": {1: {"remark": "Slow"}, 2: {"done": True}}}
    api.record("north-evaluator", 1, "evaluate", form="own_1", evaluator="x", **sheet)
    assert visit("north-viewer").open(evaluation).texts("#poor form") == []
    page = visit("north-clerk").open(evaluation).submit("fault-own_1-1")
    assert (page.texts("#poor .chip"), page.texts("#poor form")) == (["Entered as a fault"], [])
    fault = api.get("admin", "/exercises/1/events")["items"][-1]["fault"]
    assert (fault["text"], fault["due_jalali"], fault["criterion"]) == (
        "Skill: Slow",
        "1404/10/25",
        1,
    )


def test_a_form_is_edited_on_its_page_and_keeps_the_translations_that_were_not_touched(
    api, visit, evaluation
):
    page = visit("north-clerk").open(f"{evaluation}/forms").follow("a[href$='key=general']")
    typed = {"criteria.0.label": "", "criteria.11.label": "Fuel", "criteria.11.kind": "choice"}
    page.submit("form", typed | {"criteria.11.choices": "full"}, 422)
    assert page.text(".error") == "Give at least two choices."
    page.submit("form", {"criteria.9.choices": "full\r\n\r\nempty"})
    general = api.call("admin", "GET", evaluation, headers={"Accept-Language": "fa"}).json()[
        "forms"
    ][0]
    assert [(c["number"], c["label"]) for c in general["criteria"][::9]] == [
        (2, "حضور و عملکرد نیروها"),
        (11, "Fuel"),
    ]
    assert general["criteria"][-1]["choices"] == {"full": 0, "empty": 0}


def test_a_form_starts_from_the_objectives_or_an_earlier_exercise(api, visit, evaluation):
    id = api.draft()
    objectives = {"objectives": [{"text": "Restart"}]}
    api.call("north-clerk", "PUT", f"/exercises/{id}/tables/objectives", objectives, expect=200)
    page = visit("north-clerk").open(f"/exercises/{id}/evaluation/forms")
    page.follow("a[href*=from_objectives]").submit("form").submit("copy-1").submit("remove-general")
    assert page.texts("#own .entry p") == ["Objectives Criteria: 1", "Pumps Criteria: 3"]


def test_evaluators_are_named_and_removed_on_the_page(api, visit, evaluation):
    page = visit("north-clerk").open(f"{evaluation}/forms")
    emptied = {f"evaluators.0.{name}": "" for name in ("site", "username", "name", "form")}
    page.submit("evaluators", emptied | {"evaluators.2.name": "On paper"}, 422)
    page.submit("evaluators", {"evaluators.0.site": "Weir"})
    assert api.get("admin", evaluation)["evaluators"] == [
        {"site": "Weir", "name": "On paper", "username": None, "form": None}
    ]


def test_the_portuguese_sheet_is_filled_in_from_its_workbook(api, visit, livex, clock):
    clock.set("2025-12-16")
    page = visit("service-evaluator", "pt").open(f"/exercises/{livex}/evaluation/sheet?sheet=sheet")
    blank = page.http.get(page.page.select_one("a[href*='.xlsx']")["href"]).content
    page.submit("workbook", expect=422, file=("a.xlsx", blank))
    book, filled = load_workbook(io.BytesIO(blank)), io.BytesIO()
    answers, unplanned = book.worksheets
    answers["C2"], answers["C3"], answers["C4"], answers["E7"] = (
        "procedeu",
        "Não",
        "em parte",
        "Sem rádio",
    )
    unplanned.append(["Avaria", "DIREX", "10H40"])
    book.save(filled)
    page.submit("workbook", file=("a.xlsx", filled.getvalue())).submit("sheet")

    [form] = api.get("service-clerk", f"/exercises/{livex}/evaluation")["forms"]
    assert [(c["done"], c["not_done"]) for c in form["criteria"][:3]] == [(1, 0), (0, 1), (0, 0)]
    remarks = [(r["tone"], r["text"]) for c in form["criteria"] for r in c["remarks"]]
    assert remarks == [("remark", "em parte"), ("negatives", "Sem rádio")]
    assert (form["mean"], form["unplanned_incidents"][0]["at"]) == (None, "10:40:00")


def test_another_forms_workbook_is_not_taken(visit, evaluation):
    page = own_sheet(visit("north-evaluator"))
    refused = page.submit(
        "workbook", expect=422, file=("a.csv", b"no.,criterion,answer\n1,Sirens,5")
    )
    assert refused.text(".error") == "This form has no criterion “Sirens”."


def test_a_clerk_keeps_each_evaluators_paper_sheet_apart(visit, evaluation):
    page, address = visit("north-clerk"), f"{evaluation}/sheet?sheet=own_1&site=Dam&evaluator="
    page.open(f"{address}First").submit("sheet", {"grade-1": "2"}, action=f"{evaluation}/draft")
    assert page.open(f"{address}Second").values("sheet")["grade-1"] == ""
    page.submit("workbook", file=("a.csv", b"no.,answer\n1,5"))
    for name, grade in (("Second", "5"), ("First", "2")):
        typed = page.open(address + name).values("sheet")
        assert (typed["evaluator"], typed["grade-1"]) == (name, grade)


def test_no_answer_moves_to_a_new_criterion_or_form_and_a_removed_one_is_still_read(
    api, visit, evaluation, clock
):
    clock.set("1404/09/25")
    page = own_sheet(visit("north-evaluator"))
    for criteria in ([{"number": 1, "label": "Skill"}], [{"label": "New"}]):
        form = PUMPS | {"criteria": criteria}
        changed = api.call("north-clerk", "PUT", f"{evaluation}/forms/own_1", form, expect=200)
    assert changed.json()["forms"][1]["criteria"][0]["number"] == 4
    api.call("north-clerk", "DELETE", f"{evaluation}/forms/own_1", expect=200)
    assert api.post("north-clerk", f"{evaluation}/forms", PUMPS)["forms"][1]["form"] == "own_2"
    page.submit("sheet", {"note": "Windy"}, 422)
    assert "has been removed" in page.text(".notice.warn")
    assert page.values("sheet")["note"] == "Windy"


def test_a_poor_score_is_entered_once_from_two_open_pages(api, visit, evaluation, clock):
    clock.set("1404/09/25")
    api.record("north-clerk", 1, "hold")
    api.record("north-evaluator", 1, "evaluate", form="own_1", evaluator="x", grades={1: 2})
    first, second = (visit(user).open(evaluation) for user in ("north-clerk", "north-evaluator"))
    first.submit("fault-own_1-1")
    assert "already a fault" in second.submit("fault-own_1-1", expect=409).text()
    assert len(api.get("admin", "/lessons/1404")["open_faults"]) == 1


def test_a_cancelled_exercise_asks_for_no_sheet(api, visit, evaluation):
    api.record("water-approver", 1, "cancel", reason="x")
    page = visit("north-evaluator")
    assert page.open("/").texts("#to-evaluate") == []
    assert page.open(evaluation).texts("#sheets .button, #sheets .chip") == []
    page.open(f"{evaluation}/sheet?sheet=own_1", 409)
