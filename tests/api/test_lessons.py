import pytest

from tests.sector import DUTIES

FAULT = {"fault": "آژیر", "remedy": "تعویض", "owner": "تأسیسات", "due": "1404/10/10"}


@pytest.fixture
def held(api, clock):
    id = api.cleared()
    api.record("north-clerk", id, "report_fault", expect=409, **FAULT)
    clock.set("1404/09/25")
    api.record("north-clerk", id, "hold")
    return id


def test_a_forms_result_is_from_each_evaluators_latest_sheet(api, visit, held):
    for user, name, grades in (
        ("north-evaluator", "یک", {1: 1}),
        ("north-evaluator", "يك", {1: 5, 2: 2}),
        ("ministry-evaluator", "دو", {1: 3}),
    ):
        api.record(user, held, "evaluate", form="security", evaluator=name, grades=grades)
    forms = api.get("water-viewer", f"/exercises/{held}/evaluation")["forms"]
    assert [len(form["criteria"]) for form in forms] == [7, 7, 7, 11, 12, 27, 10]
    assert [form["form"] for form in forms if form["chosen"]] == ["security", "general"]
    assert (forms[2]["evaluators"], forms[2]["mean"], forms[2]["counts"]) == (
        2,
        3,
        {"5": 1, "3": 1, "2": 1},
    )
    page = visit("north-evaluator").open(f"/exercises/{held}/evaluation/sheet?sheet=relief")
    page.submit("sheet", {"grade-11": "4"})
    assert page.texts("#summary .chart tr") == ["Security 3.0", "Relief and medical 4.0"]


@pytest.mark.parametrize(
    ("user", "sheet", "status"),
    [
        ("north-viewer", {}, 403),
        ("south-evaluator", {}, 404),
        ("north-evaluator", {"grades": {10: 3}}, 422),
        ("north-evaluator", {"grades": {1: 6}}, 422),
        ("north-evaluator", {"grades": {}}, 422),
    ],
)
def test_a_sheet_that_is_wrong_or_not_the_callers_is_refused(api, held, user, sheet, status):
    fields = {"form": "relief", "evaluator": "x", "grades": {1: 3}} | sheet
    assert api.record(user, held, "evaluate", expect=status, **fields)["status"] == status


def test_a_fault_is_flagged_until_it_is_remedied_even_on_a_closed_file(api, visit, held, clock):
    typed = visit("north-clerk").open(f"/exercises/{held}").submit("fault", FAULT)
    assert "Corrective action 1404/10/10 11 working days left آژیر" in typed.text("#lessons")
    for office, stage in (("water", "parent"), ("ministry", "ministry")):
        answer = api.record(f"{office}-clerk", held, "receive", stage=stage, documents=DUTIES)
    assert (answer["state"], answer["holder"]["code"]) == ("closed", "north")
    clock.set("1404/10/14")
    assert api.ids("admin", flag="overdue") == [held]
    clerk = visit("north-clerk")
    assert clerk.open("/").texts(".tile b")[:2] == ["1", "1"]
    clerk.open(f"/exercises/{held}").submit("remedy-8")
    assert (api.owed(held, "correction_8")["status"], api.ids("admin", flag="overdue")) == (
        "late",
        [],
    )
    assert api.record("north-clerk", held, "remedy", event=8, expect=409)["code"] == "no_such_fault"
    assert (
        api.record("north-clerk", held, "void", event=8, reason="x", expect=409)["code"]
        == "step_in_the_way"
    )
