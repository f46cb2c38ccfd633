import copy
import io
from datetime import datetime, time

import pytest
from openpyxl import load_workbook

from mohlat.demo.content import CONTENT
from secretariat.fields import read_clock_time
from tests.client import PLAN
from tests.workflow.file import refusal


@pytest.fixture
def id(api):
    return api.post("north-clerk", "/exercises", PLAN | {"organisation": "north"})["id"]


@pytest.fixture
def put(api, id):
    def changed(change=lambda _content: None, expect=200):
        change(content := copy.deepcopy(CONTENT))
        return api.call(
            "north-clerk", "PUT", f"/exercises/{id}/scenario", content, expect=expect
        ).json()

    return changed


def test_sound_content_fills_the_checklist_and_the_derived_tables(api, id, put):
    past = {"title": "پیشین", "type": "tabletop", "level": 3, "held_on": "1402/02/02"}
    api.post("north-clerk", "/organisations/north/past-exercises", past)
    answer = put()
    assert set(range(1, 29)) - set(answer["present"]) == {13, 28}
    assert [action["row"] for action in answer["actions_by_time"]] == [3, 2, 1, 4]
    assert [action["row"] for action in answer["actions_by_place"]] == [3, 1, 2, 4]
    assert [(row["title"], row["self_declared"]) for row in answer["earlier_exercises"]] == [
        ("پیشین", True)
    ]
    assert answer["budget_total"] == 1_250_300_000
    assert answer["incidents"][0]["grade"]["decided_by"] == ["affected", "extent"]
    assert [need["any"] for need in answer["incidents"][1]["shortfall"]] == [
        ["hazmat"],
        ["breathing"],
        ["chlorine_appliance"],
    ]
    assert api.record("north-clerk", id, "submit")["flags"][0]["code"] == "at_risk"


@pytest.mark.parametrize(
    ("change", "found", "absent"),
    [
        (lambda c: c["authors"][0].pop("qualifications"), [("authors", 1, "unqualified")], {4}),
        (lambda c: c["threats"][1].pop("chosen"), [("threats", 1, "none_chosen")], {7}),
        (lambda c: c["assets"].append(c["assets"][0]), [("assets", 4, "repeated")], {14}),
        (
            lambda c: c["actions"][3].update(asset="سد"),
            [("assets", 3, "asset_left_out"), ("actions", 4, "unknown_asset")],
            {15, 18, 19},
        ),
        (lambda c: c["equipment"].pop(), [("assets", 3, "asset_left_out")], {16}),
        (lambda c: c["skills"][1].update(count=2), [("skills", 2, "skill_unfilled")], {20}),
        (lambda c: c["equipment_status"].pop(0), [("equipment", 1, "no_status")], {24}),
        (
            lambda c: c["equipment_status"][2].pop("lender"),
            [("equipment_status", 3, "no_lender")],
            {24},
        ),
        (lambda c: c["budget"][0].pop("source"), [("budget", 1, "no_source")], {27}),
        (
            lambda c: c["people"][1].update(name="برقكار  نمونه"),
            [("people", 2, "in_two_places")],
            set(),
        ),
        (lambda c: c["incidents"].pop(), [], {21}),
        (lambda c: c["narrative"].update(introduction=" "), [], {5}),
        (lambda c: c["actions"][0].update(asset="ايستگاه‌پمپاژ"), [], set()),
    ],
)
def test_each_finding_names_its_sheet_and_row_and_leaves_its_rows_absent(
    put, change, found, absent
):
    answer = put(change)
    findings = [
        (f["sheet"], f["row"], f["code"]) for f in answer["findings"] if f["code"] != "shortfall"
    ]
    assert (findings, set(range(1, 29)) - set(answer["present"]) - {13, 28}) == (found, absent)


def test_the_checklist_cannot_be_ticked_over_the_content_and_follows_the_plan(api, id, put):
    put(lambda content: content.pop("authors"))
    api.call("north-clerk", "PUT", f"/exercises/{id}/checklist", {"present": [4]}, expect=409)
    assert api.record("north-clerk", id, "submit", expect=409)["rows"] == [4]
    revised = PLAN | {"bodies": [{"name": "آتش‌نشانی", "share": 9}]}
    api.call("north-clerk", "PUT", f"/exercises/{id}/plan", revised, expect=200)
    assert 13 in api.get("north-clerk", f"/exercises/{id}/scenario")["present"]


def test_content_freezes_and_its_incident_forms_stay_confidential(api, id, put, clock, pdf_text):
    path, secret = f"/exercises/{id}/scenario", "قطع ارتباط بی‌سیم"
    put(lambda content: content["incidents"][0].update(details="Hidden"))
    api.record("north-clerk", id, "submit")
    assert put(expect=409)["code"] == "frozen"
    api.get("water-approver", path, 404)
    api.record("north-approver", id, "approve", stage="committee")
    api.get("south-clerk", path, 404)
    for user, sees in (
        ("water-approver", True),
        ("water-viewer", False),
        ("north-evaluator", False),
    ):
        assert (secret in api.call(user, "GET", path, expect=200).text) is sees
        assert ("Hidden" in pdf_text(api.call(user, "GET", f"{path}/whole.pdf").content)) is sees
        api.call(user, "GET", f"/exercises/{id}/documents/2", expect=200 if sees else 404)
    api.record("water-approver", id, "report_uncleared", reason="x")
    assert secret in api.call("water-viewer", "GET", path).text


def test_the_print_follows_the_directives_order_and_each_person_has_a_form(api, id, put, pdf_text):
    put()
    text = pdf_text(api.call("north-clerk", "GET", f"/exercises/{id}/scenario/whole.pdf").content)
    order = [
        "4. Authors",
        "7. Natural",
        "14. Vulnerable",
        "18. Actions by time",
        "21. At least",
        "27. Budget",
    ]
    assert sorted(order, key=text.index) == order
    assert "one billion, two hundred and fifty million" in " ".join(text.split())
    forms = pdf_text(
        api.call("north-clerk", "GET", f"/exercises/{id}/scenario/duty-forms.pdf").content
    )
    assert (forms.count("\f"), forms.split("\f")[0].count("08:15")) == (3, 1)


def edited(visitor, id, edit):
    book, file = (
        load_workbook(
            io.BytesIO(visitor.http.get(f"/exercises/{id}/scenario/template.xlsx").content)
        ),
        io.BytesIO(),
    )
    edit(book)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("language", ["fa", "en"])
def test_the_workbook_gives_back_the_content_also_as_people_type_it(api, visit, id, put, language):
    def retype(book):
        actions, budget = book.worksheets[4], book.worksheets[9]
        actions["D2"], actions["D3"], budget["B2"] = time(9, 30), "۸:۴۵", "۴۵۰٬۰۰۰٬۰۰۰"
        budget["B3"] = f"{budget['B3'].value:,}".replace(",", ".")
        budget.append(["جمع کل", 1_250_300_000])
        narrative = book.worksheets[0]
        narrative["A2"] = f"۱- {narrative['A2'].value}"
        narrative.insert_rows(3)
        narrative["A3"], narrative["B2"] = narrative["B2"].value, None
        narrative["C1"], narrative["C4"] = "بازبینی", "شد"
        narrative.insert_cols(1)
        actions.insert_rows(1)
        actions["A1"] = "جدول ۴"

    def unnumbered(answer):
        tables = {k: v for k, v in answer["content"].items() if k != "narrative"}
        return answer["content"]["narrative"], {
            k: [r | {"row": 0} for r in v] for k, v in tables.items()
        }

    before, data = put(), edited(visit("north-clerk", language), id, retype)
    after = api.call(
        "north-clerk", "PUT", f"/exercises/{id}/scenario/workbook", content=data
    ).json()
    assert unnumbered(after) == unnumbered(before)
    assert after["content"]["actions"][0]["row"] == 3


def test_every_unreadable_cell_is_named_and_nothing_is_stored(api, visit, id, put):
    def spoil(book):
        book["actions"]["D3"], book["assets"]["C4"] = "25:00", "huge"

    put()
    clerk = visit("north-clerk").open(f"/exercises/{id}/scenario")
    clerk.submit("content", file=("a.xlsx", edited(clerk, id, spoil)), expect=422)
    places = [error.partition(":")[0] for error in clerk.texts("p.error")]
    assert places == ["assets, Row 4, degree", "actions, Row 3, start"]
    assert api.get("admin", f"/exercises/{id}")["version"] == 2


def test_a_site_replaces_the_dispatch_protocol(store, put):
    (store.home / "dispatch.toml").write_text(
        '[units]\nfire = {fa="حریق", en="fire"}\n[kinds.x]\nlabel = {fa="a", en="a"}\n'
        'priority = 1\nneeds = [{any=["fire"], count=5}]',
        encoding="utf-8",
    )
    answer = put(lambda content: content["incidents"][1].update(kind="x"))
    assert answer["incidents"][1]["shortfall"] == [{"any": ["fire"], "count": 3}]


def test_a_renamed_column_a_fraction_and_a_day_for_a_time_are_faults(api, visit, id, put):
    def spoil(book):
        book["actions"]["D2"], book["budget"]["B2"] = datetime.fromisoformat("2026-01-05"), 1.234
        next(cell for cell in book.worksheets[10][1] if cell.value == "dead").value = "deaths"

    put()
    data = edited(visit("north-clerk"), id, spoil)
    path = f"/exercises/{id}/scenario/workbook"
    errors = api.call("north-clerk", "PUT", path, content=data, expect=422).json()["errors"]
    assert [error["column"] for error in errors] == ["start", "rials", "deaths"]


def test_units_may_be_joined_by_and(put):
    answer = put(lambda content: content["incidents"][1].update(units="2 حریق و 1 هازمت"))
    assert answer["content"]["incidents"][1]["units"] == {"حریق": 2, "هازمت": 1}


@pytest.mark.parametrize(("tail", "code"), [("x", "bad_time"), (" " * 5000, "bad_value")])
def test_a_time_is_read_to_its_end(tail, code):
    assert refusal(read_clock_time, "8" + " " * 100 + tail).code == code
