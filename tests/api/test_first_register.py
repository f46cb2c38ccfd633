"""A secretariat's own register goes into the store: names, history, and importing it again."""

import io
import os
from contextlib import closing

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from language import Busy
from secretariat import Store, exercises, open_store, transfers
from secretariat.fields import InvalidFields, parse
from secretariat.maintenance import operator, verify
from secretariat.overviews import ExerciseFilter
from tests.api.test_registers import counts, states
from tests.registers.samples import HEADINGS, NORTH, ROWS, SOUTH, read, row, text, workbook


def files(api):
    return api.get("admin", "/exercises")["items"][::-1]


def old(reference, *steps, day="1403/06/20", type="عملیاتی", level="3"):
    return [reference, NORTH, f"سیل {reference}", type, level, day, *steps]


@pytest.mark.parametrize(
    "name",
    [f"شرکت {NORTH}", "آب منطقه اي شمال", "NORTH", "آب شمال ۱", "شركت آب شمال 1", "نام پیشین"],
)
def test_a_company_is_found_as_people_write_it(api, load, name):
    api.patch("admin", "/organisations/north", {"name": "نام پیشین"})
    api.patch("admin", "/organisations/north", {"name": NORTH, "aliases": ["آب شمال ١"]})
    load(text([row("1", name, "ستادی", "3", "09/25")]))
    assert files(api)[0]["organisation"] == "north"


def test_a_near_name_is_offered_and_never_applied(api, load):
    answer = load(
        text([row(n, "آب شمال", "ستادی", "3", "09/25") for n in "12"]),
        path="/imports/preview",
        expect=200,
    )
    assert (counts(answer), NORTH in answer["errors"][0]["message"]) == ((0, 0, 0), True)
    assert [(cause["code"], cause["count"]) for cause in answer["causes"]] == [("not_found", 2)]


def test_a_sheet_is_its_titles_or_its_names_company_and_never_two(api, load):
    rows = [[*cells[:1], *cells[2:]] for cells in (HEADINGS, ROWS[1])]
    load(
        workbook(
            [["وزارت نیرو - دفتر آب و برق"], *rows],
            [[f"مانورهای {SOUTH}"], *rows],
            names=[NORTH, "ج"],
        )
    )
    assert [file["organisation"] for file in files(api)] == ["north", "south"]
    [error] = load(workbook([[SOUTH], *rows], names=[NORTH]), expect=422)["errors"]
    assert error["code"] == "ambiguous"
    assert load(workbook(rows), params={"company": "lamp"})["created"] == 1


def test_a_letters_number_is_stored_with_its_step(api, load):
    load(text([[*ROWS[1][:6], "۱۲/ک مورخ 1404/09/05", "نامه 703 - 1404/09/15"]]))
    history = api.get("admin", "/exercises/1/events")["items"]
    assert {e["action"]: e["letter_no"] for e in history if e["letter_no"]} == {
        "approve": "12/ک",
        "receive": "703",
    }


def test_a_reference_with_its_zeros_is_the_file_that_was_stored_without_them(api, load):
    load(text([["11", *ROWS[0][1:]], ["1404.1", *ROWS[1][1:]]]))
    assert counts(load(text([["0011", *ROWS[0][1:]], ["1404.10", *ROWS[1][1:]]]))) == (0, 0, 2)
    assert counts(load(text([["1404.10", *ROWS[1][1:]], ["1404.1", *ROWS[1][1:]]]))) == (1, 0, 1)


def test_rows_with_only_numbers_stay_the_same_files_as_the_register_grows(api, load):
    def register(*sheets):
        return workbook(*([["ردیف", *HEADINGS[1:]], *rows] for rows in sheets))

    first, second = old("الف")[1:], old("ب", day="1403/07/20")[1:]
    this_year = old("الف", day="1404/11/20")[1:]
    load(register([[1, *first], [2, *second]]))
    inserted = [[1, *old("پ", day="1403/02/02")[1:]], [2, *first], [3, *second]]
    assert counts(load(register(inserted, [[1, *this_year]]))) == (2, 0, 2)
    assert counts(load(register([[1, *this_year]]))) == (0, 0, 1)
    assert [file["reference"] for file in files(api)] == ["1", "2", "1403/1", "1404/1"]
    retitled = [1, NORTH, "نام دیگر", *this_year[2:]]
    assert load(register([retitled]), expect=422)["errors"][0]["code"] == "conflict"


def statuses(file):
    return {
        owed["key"]: owed["status"]
        for owed in file["obligations"]
        if owed["document"] == "scenario"
    }


def test_a_step_with_no_column_is_implied_by_a_later_one_and_an_empty_cell_is_not(api, load):
    plan = row("1", NORTH, "عملیاتی", "3", "10/10")[:6]
    notes = load(text([[*plan, "1404/09/11"]], [*HEADINGS[:6], HEADINGS[9]]))["notes"]
    load(text([["2", SOUTH, *plan[2:], "", "", "", "1404/09/11"]]))
    implied, empty = files(api)
    assert (implied["state"], statuses(implied)["scenario_to_parent"]) == ("cleared", "unknown")
    assert [note["code"] for note in notes] == ["day_unknown"] * 3
    assert statuses(empty)["scenario_to_parent"] == "overdue"


def test_a_fuller_register_gives_the_implied_steps_their_days(api, load, store):
    full = row("1", NORTH, "عملیاتی", "3", "09/25", "08/28", "09/04", "09/08", "09/11", "", "09/25")
    load(text([[*full[:6], full[9], full[11]]], [*HEADINGS[:6], HEADINGS[9], HEADINGS[11]]))
    assert counts(load(text([full]))) == (0, 1, 0)
    assert set(statuses(files(api)[0]).values()) == {"on_time"}
    assert counts(load(text([full]))) == (0, 0, 1)
    with store.read() as tx:
        assert verify(tx).faults == []


def test_a_closed_row_with_no_day_of_holding_was_held_on_its_date(api, load):
    closed = row("1", NORTH, "ستادی", "3", "03/20", "02/01", "02/02", "", "", "", "", "04/01")
    assert [note["code"] for note in load(text([closed]))["notes"]] == ["taken_as_held"]
    assert (states(api), files(api)[0]["held_on_jalali"]) == (["closed"], "1404/03/20")


HISTORY = {"params": {"history_before": "1404/01/01"}}


def test_history_is_held_and_gives_experience_with_no_flag_duty_or_mail(api, load, store):
    late = old("2", "1403/06/10", "1403/06/19", "1403/06/25", "", "", "1403/06/22")
    cancelled = [*old("3"), *[""] * 7, "لغو شد"]
    rows = [old("1"), late, cancelled, old("4", day="1403/12/30"), old("5", day="1404/01/01")]
    answer = load(text(rows, [*HEADINGS, "وضعیت"]), **HISTORY)
    assert (answer["history"], states(api)) == (
        4,
        ["closed", "closed", "cancelled", "closed", "draft"],
    )
    for file in files(api)[:4]:
        assert (file["history"], file["flags"], file["obligations"], file["warnings"]) == (
            True,
            [],
            [],
            [],
        )
    actions = {event["action"] for event in api.get("admin", "/exercises/2/events")["items"]}
    assert "report_uncleared" not in actions
    report = api.get("admin", "/reports/1403")["items"][0]
    figures = ("held", "cancelled", "late", "never_received", "held_uncleared", "share_on_time")
    assert [report[name] for name in figures] == [3, 1, 0, 0, 0, None]
    assert api.get("north-clerk", f"/exercises/{api.draft(level=2)}")["experience"]
    assert api.get("admin", "/deliveries")["items"] == []
    with store.read() as tx:
        assert verify(tx).faults == []


def test_history_stays_history_through_an_export_and_takes_later_steps(api, load, visit):
    closed = old(
        "2", "1403/05/01", "1403/05/02", "", "", "", "1403/06/20", "1403/09/01", type="ستادی"
    )
    load(text([old("1"), closed]), user="water-clerk", **HISTORY)
    assert counts(
        load(text([old("1", "1403/05/01", "1403/05/02", "1403/05/05", "1403/05/06"), closed]))
    ) == (0, 2, 0)
    export = api.call("admin", "GET", "/exports/register?format=csv").text
    assert counts(load(export)) == (0, 0, 2)
    assert load(export.replace(NORTH, SOUTH))["history"] == 2
    assert [file["flags"] for file in files(api)] == [[]] * 4
    assert "kept as history" in visit("north-clerk").open("/exercises/1").text()


def test_files_that_were_imported_can_become_history_unless_another_office_has_a_part(api, load):
    rows = text([old("1"), old("2")])
    load(rows, user="water-clerk")
    api.record("ministry-clerk", 2, "submit", from_paper=True)
    answer = load(rows, user="water-clerk", **HISTORY)
    assert [file["history"] for file in files(api)] == [True, False]
    assert "not_history" in [note["code"] for note in answer["notes"]]


@pytest.mark.parametrize(("day", "status"), [("1404/09/30", 200), ("1404/10/01", 422)])
def test_history_ends_today_at_the_latest(load, day, status):
    load(path="/imports/preview", expect=status, params={"history_before": day})


@pytest.mark.parametrize(
    ("count", "day", "offer"),
    [
        (4, "1403/06/20", None),
        (5, "1403/06/20", "1404/01/01"),
        (5, "1404/03/29", "1404/03/30"),
        (5, "1404/03/30", None),
    ],
)
def test_a_preview_offers_history_for_a_flood_of_old_flags(load, count, day, offer):
    answer = load(
        text([old(str(n), day=day) for n in range(count)]), path="/imports/preview", expect=200
    )
    assert answer["history_offer_jalali"] == offer
    assert ("old_flags" in [note["code"] for note in answer["notes"]]) == bool(offer)


ODD = [
    "-",
    "...",
    "ندارد",
    "n/a",
    "جمع",
    "همان",
    '"',
    "???",
    "عنوان مانور",
    "a_x000D_b",
    "'=1",
    "ÀÁÂÃÄ",
]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_an_export_with_any_title_and_reference_imports_again(api, store, format):
    caller = operator(store, "ministry")

    @settings(max_examples=15)
    @given(st.lists(st.text(max_size=12), max_size=8))
    def round_trip(drawn):
        with store.rehearse(caller) as tx:
            for number, title in enumerate([*ODD, *drawn]):
                plan = {"title": title, "type": "tabletop", "level": 3, "dates": ["1404/12/01"]}
                plan |= {"organisation": "north", "reference": title if number < len(ODD) else None}
                try:
                    exercises.register_exercise(tx, parse(exercises.NewExercise, plan))
                except InvalidFields:
                    continue
            export = transfers.export_register(tx, ExerciseFilter(), format, "fa").content
            outcome = transfers.preview_import(tx, read(export))
            assert [fault.text.text("en") for fault in outcome.faults] == []
            assert (outcome.created, outcome.updated, outcome.unchanged >= len(ODD)) == (0, 0, True)

    round_trip()


def test_an_export_tells_companies_of_one_name_apart(api, load):
    load()
    api.patch("admin", "/organisations/south", {"name": NORTH})
    assert counts(load(api.call("admin", "GET", "/exports/register").content)) == (0, 0, 3)


def test_while_an_import_runs_pages_open_and_other_writers_are_told_why(
    api, visit, store, database_url, clock, monkeypatch
):
    monkeypatch.setattr("secretariat.storage.long_writes.PATIENCE_SECONDS", 0.1)
    clock.set("1404/09/30")
    clerk, seen = visit("north-clerk"), []

    def meanwhile(_done, _rows):
        clerk.open("/")
        seen.append(api.call("admin", "PATCH", "/organisations/lamp", {"name": "x"}))

    with closing(Store(store.home, database_url, clock=clock)) as other:
        open_store(other)
        with other.write(operator(other, "ministry")) as tx:
            transfers.import_register(tx, read(text()), meanwhile)
    assert [answer.status_code for answer in seen] == [503, 503]
    assert "A register is being imported, and 33 per cent" in seen[1].json()["detail"]
    api.patch("admin", "/organisations/lamp", {"name": "x"})


def test_a_note_of_an_import_that_died_is_not_believed(store, held_lock):
    (note := store.home / "import-under-way.txt").write_text("50")
    os.utime(note, (0, 0))
    with held_lock(), pytest.raises(Busy, match="Mohlat is busy"), store.write():
        pass


def upload(visitor, data):
    return visitor.open("/imports").submit("upload", file=("دفتر.csv", data.encode()))


def test_the_page_asks_about_columns_and_names_and_remembers_the_answers(api, visit, clock):
    clock.set("1404/09/30")
    data = text(
        [[r[0], "آب شمال", *r[2:]] for r in ROWS], [*HEADINGS[:7], "تاریخ وصول", *HEADINGS[8:]]
    )
    clerk = upload(visit("ministry-clerk"), data)
    assert "تاریخ وصول Which is it? 1404/09/04 | 1404/09/15 | 1404/09/09" in clerk.text("#columns")
    assert (clerk.texts("#names optgroup option")[0], clerk.values("review")["stands-for-1"]) == (
        NORTH,
        "",
    )
    clerk.submit("review", {"stands-for-1": "north", "step": "store"})
    assert states(api) == []
    clerk.submit("review", {"column-8": "parent_received", "step": "preview"})

    again = upload(visit("ministry-clerk"), data).submit("review", {"step": "store"})
    assert (again.texts(".tile b"), statuses(files(api)[1])) == (
        ["3", "0", "0", "0"],
        {"scenario_to_parent": "late"},
    )
    assert "Which is it?" in upload(visit("water-clerk"), data).text("#columns")


def test_a_choice_of_company_can_be_taken_back(visit, clock):
    clerk = upload(visit("ministry-clerk"), text([row("1", "آب شمال", "ستادی", "3", "09/25")]))
    assert clerk.submit("review", {"stands-for-1": "north"}).texts(".tile b")[-1] == "0"
    assert clerk.submit("review", {"stands-for-1": ""}).texts(".tile b")[-1] == "1"


def test_the_page_groups_errors_and_gives_the_file_back_marked(visit):
    rows = [row(str(n), NORTH, "رزمایش", "3", "09/25") for n in range(3)]
    clerk = upload(
        visit("ministry-clerk"), text([*rows, row("9", "ناشناس", "ستادی", "3", "09/25")])
    )
    assert clerk.texts("#errors .cause > b") == ["3", "1"]
    returned = clerk.http.post("/imports/review", data=clerk.values("review") | {"step": "mark"})
    sheet = load_workbook(io.BytesIO(returned.content)).active
    assert [cell.coordinate for line in sheet for cell in line if cell.comment] == [
        "D2",
        "D3",
        "D4",
        "B5",
    ]


def test_the_page_offers_history_and_keeps_the_choice_through_a_mistyped_day(api, visit):
    clerk = upload(visit("ministry-clerk", "fa"), text([old(str(n)) for n in range(5)]))
    clerk.submit("review", {"history_before": "1404/13/01", "step": "store"}, expect=422)
    assert states(api) == []
    clerk.submit("review", {"step": "history"})
    assert (clerk.page.select("#flood"), clerk.values("review")["history_before"]) == (
        [],
        "۱۴۰۴/۰۱/۰۱",
    )
    clerk.submit("review", {"step": "store"})
    assert states(api) == ["closed"] * 5


@pytest.mark.parametrize(("before", "history"), [("1404/07/20", 0), ("1404/07/21", 1)])
def test_history_goes_by_the_stored_day_of_an_exercise_that_was_put_off(load, before, history):
    planned = row("1", NORTH, "ستادی", "3", "05/10", "04/10", "04/15")
    load(text([[*planned, "1404/07/20"]], [*HEADINGS, "postponed_to"]))
    assert load(text([planned]), params={"history_before": before})["updated"] == history


def test_a_row_put_above_a_stored_one_does_not_take_its_file(load):
    def numbered(*days):
        rows = [row(n, NORTH, "ستادی", "3", day) for n, day in enumerate(days, 1)]
        return text(rows, ["ردیف", *HEADINGS[1:]])

    load(numbered("12/10"))
    assert counts(load(numbered("11/10", "12/10"))) == (1, 0, 1)


@pytest.mark.parametrize(
    ("column", "typed", "state"),
    [
        *(
            (-1, status, "cancelled")
            for status in ("برگزار نشده", "لغو به دلیل بارندگی", "باطل شد")
        ),
        (11, "برگزار نشده", "cancelled"),
        (-1, "با موفقیت برگزار شد", "closed"),
        (-1, "لغو نشد", "closed"),
    ],
)
def test_history_counts_as_held_unless_the_row_says_otherwise(api, load, column, typed, state):
    cells = [*row("1", NORTH, "ستادی", "3", "05/10"), ""]
    cells[column] = typed
    load(text([cells], [*HEADINGS, "وضعیت"]), params={"history_before": "1404/06/01"})
    assert files(api)[0]["state"] == state
