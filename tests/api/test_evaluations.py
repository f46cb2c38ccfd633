import pytest

from tests.api.test_lessons import FAULT

PUMPS = {
    "label": "Pumps",
    "criteria": [
        {"label": "Skill"},
        {"label": "Power cut", "kind": "done"},
        {"label": "Start", "kind": "choice", "choices": ["fast", "slow"]},
    ],
}


def chosen(evaluation):
    return {form["form"]: form["label"] for form in evaluation["forms"] if form["chosen"]}


@pytest.fixture
def hold(api, clock):
    """Gives a company's exercise that was held on a day, with those grades on the general form."""

    def held(company, day, grades=None):
        clock.set(day)
        id = api.draft(company, dates=[day], title=f"{company} {day}")
        api.record("ministry-approver", id, "report_uncleared", reason="x")
        if grades:
            sheet = {"form": "general", "evaluator": "x", "grades": grades}
            api.record(f"{company}-clerk", id, "evaluate", **sheet)
        return id

    return held


def test_a_company_writes_changes_and_removes_its_forms(api):
    forms = f"/exercises/{api.draft()}/evaluation/forms"
    written = api.post("north-clerk", forms, PUMPS)
    assert chosen(written) == {"general": "General evaluation", "own_1": "Pumps"}
    kept = [{"number": 3, "label": "Start", "kind": "remark"}, {"label": "New"}]
    changed = api.call(
        "north-clerk", "PUT", f"{forms}/own_1", PUMPS | {"criteria": kept}, expect=200
    )
    assert [c["number"] for c in changed.json()["forms"][1]["criteria"]] == [3, 4]
    left = api.call("north-clerk", "DELETE", f"{forms}/general", expect=200).json()
    assert [form["form"] for form in left["forms"]] == ["own_1"]
    api.call("north-clerk", "DELETE", f"{forms}/general", expect=404)
    api.post("water-clerk", forms, PUMPS, 403)


@pytest.mark.parametrize(
    "criterion",
    [{"kind": "choice", "choices": ["one", "One"]}, {"choices": ["one", "two"]}],
)
def test_only_a_choice_has_choices_and_at_least_two(api, criterion):
    form = {"label": "x", "criteria": [{"label": "y"} | criterion]}
    refused = api.post("north-clerk", f"/exercises/{api.draft()}/evaluation/forms", form, 422)
    assert refused["field"] == "criteria.0.choices"


def test_forms_are_copied_once_from_the_rulebook_or_an_exercise_that_the_caller_sees(api):
    earlier, id, others = api.draft(), api.draft(), api.draft("south")
    api.post("north-clerk", f"/exercises/{earlier}/evaluation/forms", PUMPS)
    api.post("north-clerk", f"/exercises/{id}/evaluation/forms", PUMPS | {"label": "Dam"})
    copy = f"/exercises/{id}/evaluation/forms/copy"
    for source in ({"exercise": earlier}, {"exercise": earlier}, {"forms": ["fire"]}):
        copied = api.post("north-clerk", copy, source, 200)
    assert list(chosen(copied).values()) == [
        "General evaluation",
        "Dam",
        "Pumps",
        "Safety and fire",
    ]
    api.post("north-clerk", copy, {"exercise": others}, 404)


def test_only_an_evaluator_of_the_files_offices_is_named_by_username(api):
    address = f"/exercises/{api.draft()}/evaluation/evaluators"
    for username, status in (
        ("south-evaluator", 422),
        ("north-clerk", 422),
        ("water-evaluator", 200),
    ):
        named = {"evaluators": [{"site": "dam", "username": username}]}
        answer = api.call("north-clerk", "PUT", address, named, expect=status).json()
    assert answer["evaluators"][0]["name"] == "ارزیاب مادر تخصصی آب"


def test_blanks_print_for_each_evaluator_or_for_nobody(api, pdf_text):
    address = f"/exercises/{api.draft()}/evaluation"
    api.post("north-clerk", f"{address}/forms", PUMPS)
    named = [{"site": "Dam", "name": "First"}, {"site": "Weir", "name": "Second", "form": "own_1"}]
    api.call("north-clerk", "PUT", f"{address}/evaluators", {"evaluators": named}, expect=200)
    pages = pdf_text(api.call("north-viewer", "GET", f"{address}/blank.pdf").content).split("\f")[
        :-1
    ]
    assert [("Dam" in page, "Power cut" in page) for page in pages] == [
        (True, False),
        (True, True),
        (False, True),
    ]
    blank = pdf_text(api.call("north-viewer", "GET", f"{address}/blank.pdf?form=own_1").content)
    assert ("slow" in blank, "First" in blank) == (True, False)


def test_the_final_report_has_the_objectives_results_faults_and_remedies(api, hold, pdf_text):
    api.get("north-clerk", f"/exercises/{api.draft()}/final-report.pdf", 409)
    id = hold("north", "1404/09/25")
    objectives = {"objectives": [{"text": "Restart the #pumps", "outcome": "Met"}]}
    for kind, tables in (
        ("objectives", objectives),
        ("final_report", {"reports": [{"proposals": "At night"}]}),
    ):
        api.call("north-clerk", "PUT", f"/exercises/{id}/tables/{kind}", tables, expect=200)
    sheet = {"grades": {3: 2}, "answers": {3: {"remark": "No fuel"}}, "note": "Windy"}
    api.record("north-evaluator", id, "evaluate", form="general", evaluator="Sample", **sheet)
    fault = FAULT | {"fault": "Late generator", "remedy": "Keep one there"}
    number = api.record("north-clerk", id, "report_fault", **fault)["version"]
    api.record("north-clerk", id, "remedy", event=number)
    report = pdf_text(api.call("water-viewer", "GET", f"/exercises/{id}/final-report.pdf").content)
    for words in (
        "Restart the #pumps",
        "Poor: 1",
        "No fuel",
        "Windy",
        "Keep one there",
        "Done on",
        "At night",
    ):
        assert words in report


def test_an_office_sums_the_results_of_its_own_companies_each_exercise_alike(api, hold):
    first = hold("north", "1404/09/02", {1: 1, 2: 5})
    api.record("north-clerk", first, "evaluate", form="general", evaluator="y", grades={1: 3})
    hold("south", "1404/09/03", {1: 5})
    hold("lamp", "1404/09/04", {1: 1})
    hold("north", "1405/01/20", {1: 1})
    lessons = api.get("water-viewer", "/lessons/1404")
    [form] = lessons["forms"]
    assert [(c["mean"], c["exercises"], c["poor"]) for c in form["criteria"]] == [
        (3.5, 2, 1),
        (5, 1, 0),
    ]
    assert {o["organisation"]: o["mean"] for o in lessons["organisations"]} == {
        "north": 3.5,
        "south": 5,
    }
    assert api.get("admin", "/lessons/1404", organisation="lamp")["forms"][0]["mean"] == 1
    api.get("water-viewer", "/lessons/1404", 404, organisation="lamp")


def test_a_fault_comes_back_in_one_company_by_its_criterion_or_its_words(api, hold, visit):
    def find(company, day, *faults):
        id = hold(company, day)
        for fault in faults:
            found = api.record(
                f"{company}-clerk", id, "report_fault", **FAULT | {"due": day} | fault
            )
        return id, found["version"]

    radios = {"form": "general", "criterion": 6}
    old, number = find("north", "1404/09/02", {"fault": "آژير"}, {"fault": "a"} | radios)
    api.record("north-clerk", old, "remedy", event=number)
    find("south", "1404/09/03", {"fault": "b"} | radios, {"fault": "c"} | radios)
    new, _ = find("north", "1405/03/03", {"fault": "آژیر"}, {"fault": "d"} | radios, {"fault": "e"})
    assert api.get("admin", "/lessons/1404")["recurring"] == []
    lessons = api.get("admin", "/lessons/1405")
    assert {r["topic"]: [f["exercise"] for f in r["faults"]] for r in lessons["recurring"]} == {
        "آژير": [old, new],
        "Communications": [old, new],
    }
    assert [fault["text"] for fault in lessons["open_faults"]] == [
        "آژير",
        "b",
        "c",
        "آژیر",
        "d",
        "e",
    ]
    assert visit("water-viewer").open("/lessons").texts(".tally") == ["2", "6"]
    find("north", "1408/03/03", {"fault": "e"})
    assert api.get("admin", "/lessons/1408")["recurring"] == []


@pytest.mark.parametrize(
    ("day", "year"), [("1404/01/01", 1404), ("1404/12/29", 1404), ("1405/01/01", 1405)]
)
def test_an_exercise_counts_in_the_lessons_of_its_own_year(api, hold, day, year):
    hold("north", day, {1: 2, 2: 5})
    counted = [y for y in (1403, 1404, 1405) if api.get("admin", f"/lessons/{y}")["forms"]]
    assert counted == [year]
