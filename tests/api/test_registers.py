import io

import pytest
from openpyxl import load_workbook

from secretariat.maintenance import verify
from tests.registers.samples import HEADINGS, NORTH, ROWS, SOUTH, check, row, text
from tests.sector import DUTIES


def counts(answer):
    return answer["created"], answer["updated"], answer["unchanged"]


def states(api):
    return [item["state"] for item in api.get("admin", "/exercises")["items"]][::-1]


def test_a_preview_stores_nothing_and_an_import_tells_nobody(api, load, store):
    api.post("admin", "/webhooks", {"url": "http://127.0.0.1:9/"})
    assert counts(load(path="/imports/preview", expect=200)) == (3, 0, 0)
    assert states(api) == []
    assert counts(load()) == (3, 0, 0)
    assert states(api) == ["held", "parent_review", "parent_review"]
    assert api.get("admin", "/deliveries")["items"] == []
    with store.read() as tx:
        assert verify(tx).faults == []


def test_one_bad_row_keeps_out_all_the_rest(api, load, monkeypatch):
    monkeypatch.setattr("secretariat.transfers.imports._BATCH", 2)
    problem = load(text([*ROWS, row("9", "ناشناس", "ستادی", "3", "09/25")]), expect=422)
    assert [(error["row"], error["column"]) for error in problem["errors"]] == [(5, "شرکت")]
    assert states(api) == []


def test_importing_again_adds_new_days_and_reports_changed_ones(api, load):
    load()
    assert counts(load()) == (0, 0, 3)
    onward = row("۰۴-۱۰۳", SOUTH, "عملیاتی", "2", "10/20", "09/01", "09/09", "09/20", "09/22")
    assert counts(load(text([onward]))) == (0, 1, 0)
    assert states(api)[2] == "ministry_review"
    changed = row("04-102", SOUTH, "دورمیزی", "1", "09/25", "09/05", "09/11")
    [error] = load(text([changed]), expect=422)["errors"]
    assert (error["code"], error["column"]) == ("conflict", HEADINGS[7])
    assert "1404/09/15" in error["message"]


def test_a_parent_leaves_the_ministrys_steps_and_the_ministry_adds_them(api, load):
    notes = load(user="water-clerk")["notes"]
    assert [(note["code"], note["column"]) for note in notes] == [
        ("left", HEADINGS[9]),
        ("left", HEADINGS[11]),
    ]
    assert states(api)[0] == "awaiting_ministry"
    assert counts(load()) == (0, 1, 2)
    assert api.ids("admin", flag="held_without_clearance") == []


def test_only_a_clerk_above_imports_and_only_for_their_own_companies(load):
    for user in ("north-clerk", "water-approver", "admin"):
        load(user=user, expect=403)
    assert {e["code"] for e in load(user="grid-clerk", expect=422)["errors"]} == {"not_found"}


def test_a_register_does_not_pass_the_guards_of_a_file_that_the_company_keeps(api, load):
    api.draft(reference="1", title="سیل, یک")
    approved = row("1", NORTH, "عملیاتی", "3", "09/25", "09/01")
    assert load(text([approved]), expect=422)["errors"][0]["code"] == "conflict"


@pytest.fixture
def varied(api, clock):
    """Files in ways that the usual columns cannot say."""
    api.draft(title="=1+1", dates=["1404/11/04", "1404/11/06"])
    api.record("north-clerk", api.draft(title="@x\n-y"), "submit")
    api.record(
        "water-clerk", api.awaiting_parent(), "receive", stage="parent", documents=["scenario"]
    )
    api.record("north-clerk", api.draft(), "cancel", reason="x")
    rejected = api.awaiting_parent()
    api.record("water-clerk", rejected, "receive", stage="parent")
    api.record("water-approver", rejected, "reject", stage="parent", reason="x")
    fixed = api.cleared(dates=["1404/10/01", "1404/10/05"])
    api.record("north-clerk", fixed, "fix_date", date="1404/10/05")
    held, closed = api.cleared(), api.cleared()
    clock.set("1404/09/25")
    for id, documents in ((held, DUTIES[:1]), (closed, DUTIES)):
        api.record("north-clerk", id, "hold")
        for office, stage in (("water", "parent"), ("ministry", "ministry")):
            api.record(f"{office}-clerk", id, "receive", stage=stage, documents=documents)
    api.draft(dates=None, window={"from": "1404/12/01", "to": "1404/12/09"})


@pytest.mark.parametrize(("format", "language"), [("xlsx", "fa"), ("csv", "en")])
def test_an_export_changes_nothing_and_gets_the_same_verdicts(api, varied, load, format, language):
    asked = {"params": {"format": format}, "headers": {"Accept-Language": language}}
    export = api.call("admin", "GET", "/exports/register", **asked).content
    answer = load(export)
    assert (counts(answer), answer["notes"], answer["unknown_headings"]) == ((0, 0, 9), [], [])
    stored = api.get("admin", "/exercises")["items"][::-1]
    for verdict, exercise in zip(check(export).verdicts(), stored, strict=True):
        judged = verdict.assessment
        assert (judged.exercise.plan.title, judged.exercise.state) == (
            exercise["title"],
            exercise["state"],
        )
        assert [flag.code for flag in verdict.flags] == [flag["code"] for flag in exercise["flags"]]
        assert [(str(o.due), o.status(judged.today)) for o in judged.obligations] == [
            (owed["due"], owed["status"]) for owed in exercise["obligations"]
        ]


@pytest.fixture
def untidy(api, clock):
    """The files of the company `north` that only the columns for the unusual can tell."""
    why = {"reason": "x"}
    clock.set("1404/08/03")
    returned, sent_back, postponed, stopped, again = (api.awaiting_parent(days=2) for _ in range(5))
    for id in (returned, sent_back, postponed, stopped, again):
        api.record("water-clerk", id, "receive", stage="parent")
    api.record("north-clerk", stopped, "cancel", **why)
    undated = api.draft()
    api.record("north-clerk", undated, "submit")
    paper = {"from_paper": True, "day_unknown": True}
    api.record("ministry-clerk", undated, "approve", stage="committee", **paper)
    api.record("ministry-clerk", undated, "receive", stage="parent", **paper)
    api.record("north-clerk", api.draft(), "cancel", mistake=True, **why)
    clock.set("1404/09/15")
    api.record("water-approver", undated, "approve", stage="parent")
    api.record("water-approver", returned, "return", stage="parent", **why)
    api.record("water-approver", sent_back, "return", stage="parent", to="committee", **why)
    api.record("water-approver", again, "return", stage="parent", **why)
    api.record("north-clerk", again, "submit")
    api.record("north-approver", again, "approve", stage="committee")
    api.record("water-clerk", again, "receive", stage="parent")
    api.record("water-approver", postponed, "approve", stage="parent")
    api.record("water-approver", postponed, "postpone", date="1404/10/20", **why)
    clock.set("1404/09/25")
    api.record("water-approver", stopped, "report_uncleared", **why)
    api.record("water-approver", stopped, "write_off", stage="parent", **why)
    clock.set("1404/09/30")
    api.record("water-clerk", stopped, "receive", stage="parent", documents=DUTIES)


def test_an_untidy_export_gives_another_company_the_same_verdicts(api, load, untidy):
    export = api.call("admin", "GET", "/exports/register?format=csv").text
    assert counts(load(export)) == (0, 0, 6)
    assert counts(load(export.replace(NORTH, SOUTH))) == (6, 0, 0)

    def verdicts(company):
        files = api.get("admin", "/exercises", organisation=company)["items"]
        return [
            [file[name] for name in ("state", "round", "date", "days", "postponed")]
            + [
                (o["due"], o["status"], o["charged_to"])
                for o in file["obligations"]
                if o["document"]
            ]
            for file in files
            if not file["struck_out"]
        ]

    assert verdicts("south") == verdicts("north")
    report = {of["organisation"]: of for of in api.get("admin", "/reports/1404")["items"]}
    north, south = (report[code] | report[code]["mean_days"] for code in ("north", "south"))
    # Paper cannot tell a committee's decision on the day of submission from one with no such day.
    differences = {name for name in north if north[name] != south[name]}
    assert differences == {"organisation", "mean_days", "committee"}


@pytest.mark.parametrize(
    ("action", "fields", "state"),
    [
        ("return", {"stage": "parent"}, "draft"),
        ("return", {"stage": "parent", "to": "committee"}, "committee_review"),
        ("cancel", {"duplicate_of": 1}, "cancelled"),
    ],
)
def test_an_older_register_undoes_nothing_that_was_recorded_since(api, load, action, fields, state):
    api.draft()
    register = text([row("1", NORTH, "عملیاتی", "3", "09/25", "08/28", "09/04")])
    load(register)
    api.record("water-approver", 2, action, on="1404/09/04", reason="x", **fields)
    assert (counts(load(register)), states(api)) == ((0, 0, 1), ["draft", state])


def test_an_import_notes_a_likely_twin(api, load):
    api.draft()
    notes = load(text([row("1", NORTH, "عملیاتی", "3", "09/25")]))["notes"]
    assert [note["code"] for note in notes] == ["likely_twin"]


def test_an_export_is_filtered_right_to_left_and_holds_no_formula(api, visit):
    api.draft(title="=1+1")
    api.draft(type="tabletop")
    clerk = visit("north-clerk", "fa").open("/exercises?type=operational")
    xlsx, csv = (
        clerk.http.get(link["href"]).content for link in clerk.page.select("[href^='/exports']")
    )
    sheet = load_workbook(io.BytesIO(xlsx)).active
    assert (sheet.sheet_view.rightToLeft, sheet.max_row) == (True, 2)
    assert (sheet["C2"].value, sheet["C2"].data_type, sheet["F2"].value) == (
        "=1+1",
        "s",
        "1404/09/25",
    )
    assert csv.startswith(b"\xef\xbb\xbf")
    assert b",'=1+1," in csv


def test_the_report_is_exported_with_its_figures(api):
    api.cleared()
    report = api.call("water-viewer", "GET", "/exports/report?year=1404&format=csv").text
    figures = "1,0,0,0,1,0,1,0,0,100,0.0,,,0" + ",0" * 10
    assert report.splitlines()[2] == f"{NORTH},{figures},0,,مادر تخصصی آب,Company"


def test_the_page_previews_maps_a_heading_and_stores(api, visit, clock):
    clock.set("1404/09/30")
    file = ("دفتر.csv", text(headings=["کد", *HEADINGS[1:]]).encode())
    clerk = visit("ministry-clerk").open("/imports").submit("upload", file=file)
    assert "This column is missing" in clerk.text()
    clerk.submit("review", {"column-1": "reference", "step": "preview"})
    assert (clerk.texts(".tile b"), states(api)) == (["3", "0", "0", "0"], [])
    clerk.submit("review", {"step": "store"})
    assert len(states(api)) == 3


def test_approvals_imported_after_the_holding_show_that_it_was_cleared(api, load):
    first = "1", NORTH, "عملیاتی", "3", "09/25", "08/28", "09/04"
    load(text([row(*first, "", "", "", "09/25")]))
    assert api.ids("admin", flag="held_without_clearance") == [1]
    assert load(text([row(*first, "09/08", "09/11", "", "09/25")]))["updated"] == 1
    assert api.ids("admin", flag="held_without_clearance") == []


def test_an_approval_for_a_file_stored_as_cancelled_says_how_to_add_it(api, load):
    first = "1", NORTH, "عملیاتی", "3", "09/25", "08/28", "09/04"
    load(text([row(*first)]))
    api.record("north-clerk", 1, "cancel", reason="no budget")
    problem = load(text([row(*first, "09/08")]), expect=422)
    assert "Void its last step" in problem["errors"][0]["message"]
