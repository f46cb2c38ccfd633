"""A directory of organisations and people goes into the store, and comes out again."""

import io
import random

import pytest
from openpyxl import load_workbook

from secretariat.maintenance import verify
from tests.registers.samples import NORTH, text, workbook

HEADINGS = [
    *("سازمان", "سازمان بالادست", "کد", "استان"),
    *("نام و نام خانوادگی", "نام کاربری", "رایانامه", "تلفن", "نقش‌ها"),
]
HEAT, PLANT = "مادر تخصصی گرما", "نیروگاه نمونه کویر"
ROWS = [
    [PLANT, HEAT, "", "یزد", "دبیر نمونه", "", "dabir@example.org", "", "کارشناس دبیرخانه، ارزیاب"],
    [PLANT, "", "", "", "مدیر نمونه", "", "", "۹۰۰۰۰۰۰۰۰۰", "approver"],
    [HEAT, "", "heat", "IR-23"],
    ["Sample Dam", "water", "", "استان گيلان", "ناظر نمونه", "watcher", "", "", "Viewer"],
]


@pytest.fixture
def send(api):
    def post(rows, user="admin", path="/directory/imports", expect=201):
        data = rows if isinstance(rows, bytes) else text(rows, HEADINGS).encode()
        return api.post(user, path, expect=expect, content=data)

    return post


def tallies(answer):
    return [tuple(answer[kind].values()) for kind in ("organisations", "users")]


def listed(api, path, *fields):
    items = api.get("admin", path, limit=200)["items"]
    return {item[fields[0]]: [item[field] for field in fields[1:]] for item in items}


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_rows_come_in_any_order_and_codes_and_usernames_are_derived(api, send, store, seed):
    assert tallies(send(random.Random(seed).sample(ROWS, len(ROWS)))) == [(3, 0, 0), (3, 0, 0)]
    offices = listed(api, "/organisations", "code", "tier", "parent", "province")
    assert [offices[code] for code in ("heat", "yazd-1", "sample-dam")] == [
        ["parent", "ministry", "IR-23"],
        ["company", "heat", "IR-21"],
        ["company", "water", "IR-01"],
    ]
    users = listed(api, "/users", "username", "organisation", "roles", "phone")
    assert [users[name] for name in ("dabir", "yazd-1-approver", "watcher")] == [
        ["yazd-1", ["clerk", "evaluator"], None],
        ["yazd-1", ["approver"], "09000000000"],
        ["sample-dam", ["viewer"], None],
    ]
    with store.read() as tx:
        assert verify(tx).faults == []


def test_a_preview_stores_nothing_and_importing_again_records_nothing(api, send, store):
    assert tallies(send(ROWS, path="/directory/imports/preview", expect=200)) == [
        (3, 0, 0),
        (3, 0, 0),
    ]
    send(ROWS)
    with store.read() as tx:
        events = tx.ledger.head.position
    assert tallies(send(ROWS)) == [(0, 0, 3), (0, 0, 3)]
    with store.read() as tx:
        assert tx.ledger.head.position == events


def test_importing_again_changes_only_what_differs(api, send):
    send(ROWS)
    changed = [
        [PLANT, "grid", "", "", "دبیر نمونه", "", "new@example.org"],
        ["مادر تخصصی حرارتی", "", "heat"],
        [NORTH, "water", "", "", "ناظر نمونه", "WATCHER"],
    ]
    assert tallies(send(changed)) == [(0, 2, 1), (0, 2, 0)]
    offices = listed(api, "/organisations", "code", "name", "parent", "province")
    assert (offices["yazd-1"], offices["heat"][0]) == (
        [PLANT, "grid", "IR-21"],
        "مادر تخصصی حرارتی",
    )
    users = listed(api, "/users", "username", "organisation", "email", "roles")
    assert (users["dabir"], users["watcher"][0]) == (
        ["yazd-1", "new@example.org", ["clerk", "evaluator"]],
        "north",
    )


def test_people_who_share_an_address_are_different_people(api, send):
    rows = [
        [NORTH, "", "", "", name, "", "office@example.org", "", "clerk"] for name in ("یکم", "دوم")
    ]
    assert (tallies(send(rows))[1], tallies(send(rows))[1]) == ((2, 0, 0), (0, 0, 2))
    assert tallies(send([*rows, [*rows[0][:4], "سوم", *rows[0][5:]]]))[1] == (1, 0, 2)


@pytest.mark.parametrize(("format", "language"), [("xlsx", "fa"), ("csv", "en")])
@pytest.mark.parametrize(("user", "offices", "people"), [("admin", 9, 34), ("water-admin", 4, 16)])
def test_an_export_imports_again_unchanged(api, send, format, language, user, offices, people):
    send(ROWS)
    api.patch("admin", "/organisations/south", {"name": NORTH, "aliases": ["الف; ب", "=ج"]})
    api.patch("admin", "/users/north-clerk", {"name": "علي  نمونه", "phone": "9000000000"})
    asked = {"params": {"format": format}, "headers": {"Accept-Language": language}}
    answer = send(api.call(user, "GET", "/exports/directory", **asked).content, user)
    assert (tallies(answer), answer["notes"]) == ([(0, 0, offices), (0, 0, people)], [])


def test_the_template_imports_once_it_is_filled_in(api, send):
    asked = {"headers": {"Accept-Language": "fa"}}
    book, file = (
        load_workbook(io.BytesIO(api.call("admin", "GET", "/directory/template", **asked).content)),
        io.BytesIO(),
    )
    assert [cell.value for cell in book.worksheets[0][1]][:9] == HEADINGS
    for cells in ROWS:
        book.worksheets[0].append(cells)
    book.save(file)
    assert tallies(send(file.getvalue())) == [(3, 0, 0), (3, 0, 0)]


def test_a_secretariats_own_sheet_is_read(api, send):
    own = ["ردیف", "نام شرکت", "شرکت مادر", "نام", "نام خانوادگی", "پست الکترونیک", "نقش"]
    rows = [
        [
            1,
            f"شرکت {NORTH}",
            "-",
            "کاربر",
            "یکم",
            "نمونه <one@example.org>",
            "کارشناس و تایید کننده",
        ],
        [2, '"', '"', "کاربر", "دوم", "", ""],
        ["جمع", 2],
    ]
    answer = send(workbook([["فهرست همکاران"], own, *rows]))
    assert tallies(answer) == [(0, 0, 1), (2, 0, 0)]
    assert [note["code"] for note in answer["notes"]] == [
        "title_row",
        "unread_column",
        "no_role",
        "skipped_row",
    ]
    assert listed(api, "/users", "username", "name", "roles")["one"] == [
        "کاربر یکم",
        ["clerk", "approver"],
    ]


def test_every_error_is_given_at_once_and_nothing_is_stored(api, send):
    faulty = [
        ["الف", "ناشناس", "", "", "نمونه", "", "no address"],
        ["ب", "south"],
        ["پ", "ت"],
        ["ت", "پ"],
        ["ث", "water", "کد"],
        ["ج", "water", "", "آتلانتیس", "نمونه", "", "", "", "رئیس"],
        ["چ", "water", "", "قم"],
        ["چ", "grid", "", "یزد"],
        [NORTH, "water", "other-code"],
        ["ح", "water", "", "", "", "nameless"],
        ["ح", "water", "", "", "نمونه", "twice"],
        ["ح", "water", "", "", "نمونه", "Twice"],
        ["وزارت نیرو", "", "", "", "", "admin", "", "", "clerk"],
        ["", "water"],
        ["lamp", "ministry"],
    ]
    before = api.get("admin", "/organisations")
    errors = send([*faulty, *ROWS], expect=422)["errors"]
    assert sorted((e["row"], e["code"], HEADINGS.index(e["column"])) for e in errors) == [
        *((2, "bad_email", 6), (2, "not_found", 1), (3, "bad_tier", 1)),
        *((4, "bad_parent", 1), (5, "bad_parent", 1), (6, "bad_code", 2)),
        *((7, "unknown_value", 3), (7, "unknown_value", 8), (9, "conflict", 1), (9, "conflict", 3)),
        *((10, "conflict", 2), (11, "missing_field", 4), (13, "repeated_row", 5)),
        *((14, "forbidden", 8), (15, "missing_field", 0), (16, "bad_tier", 1)),
    ]
    assert api.get("admin", "/organisations") == before


@pytest.mark.parametrize(
    "cells",
    [
        ["تازه", "grid"],
        ["تازه", ""],
        ["نام تازه", "", "lamp"],
        [NORTH, "grid"],
        ["lamp", "grid", "", "", "نمونه", "", "", "", "admin"],
        [NORTH, "", "", "", "نمونه", "ministry-admin"],
    ],
)
def test_an_admin_changes_nothing_outside_their_own_offices(send, cells):
    [error] = send([cells], "water-admin", expect=422)["errors"]
    assert error["code"] in ("forbidden", "already_exists")


def test_only_an_admin_imports_or_exports(api, send):
    send(ROWS, "ministry-clerk", expect=403)
    api.call("ministry-clerk", "GET", "/exports/directory", expect=403)


@pytest.mark.parametrize(("count", "status"), [(1000, 200), (1001, 413)])
def test_a_directory_has_a_limit(send, count, status):
    rows = [[f"شرکت {number}", "water"] for number in range(count)]
    send(rows, path="/directory/imports/preview", expect=status)


def test_the_page_previews_marks_and_stores(api, visit):
    def upload(rows):
        file = ("افراد.csv", text(rows, HEADINGS).encode())
        return visit("ministry-admin").open("/directory").submit("upload", file=file)

    admin = upload([*ROWS, ["الف", "مادر تخصصی گرم"]])
    assert f"The nearest names are: {HEAT}" in admin.text("#errors")
    returned = admin.http.post("/directory/review", data=admin.values("review") | {"step": "mark"})
    assert load_workbook(io.BytesIO(returned.content)).active["B6"].comment
    admin = upload(ROWS)
    assert (admin.texts(".tile b"), "yazd-1-approver" in admin.text("#users")) == (
        ["3", "3", "0", "0"],
        True,
    )
    api.get("admin", "/organisations/heat", expect=404)
    admin.submit("review", {"step": "store"})
    assert api.get("admin", "/organisations/heat")["name"] == HEAT


def test_an_address_that_passes_to_another_person_does_not_take_the_account(api, send):
    first, second = ([NORTH, "", "", "", name, "", "desk@example.org"] for name in ("یکم", "دوم"))
    send([first])
    [error] = send([second], expect=422)["errors"]
    assert (error["code"], "desk" in error["message"]) == ("ambiguous", True)
    second[5] = "desk-2"
    assert tallies(send([second]))[1] == (1, 0, 0)


@pytest.mark.parametrize(
    ("path", "change"), [("", {"name": "نام تازه"}), ("/retire", {"reason": "ادغام"})]
)
def test_the_same_directory_changes_nothing_after_a_rename_or_a_retirement(api, send, path, change):
    send(ROWS)
    (api.post if path else api.patch)("admin", f"/organisations/yazd-1{path}", change)
    assert tallies(send(ROWS)) == [(0, 0, 3), (0, 0, 3)]


def test_a_new_code_makes_no_second_company_of_a_known_one(send):
    [error] = send([[f"شرکت {NORTH}", "water", "north-2"]], expect=422)["errors"]
    assert error["code"] == "conflict"


def test_one_company_takes_the_alias_that_another_gives_up(api, send):
    api.patch("admin", "/organisations/south", {"aliases": ["آبفا"]})
    send(
        text(
            [["north", "", "آبفا"], ["south", "", "دیگر"]], ["organisation", "parent", "aliases"]
        ).encode()
    )
    assert api.get("admin", "/organisations/north")["aliases"] == ["آبفا"]


@pytest.mark.parametrize(("admin", "is_named"), [("admin", True), ("north-admin", False)])
def test_a_near_name_is_only_of_an_office_that_the_admin_sees(api, send, admin, is_named):
    name = api.get("admin", "/organisations/lamp")["name"]
    [error] = send([["نو", name[:-1]]], admin, expect=422)["errors"]
    assert (name in error["message"]) == is_named


def test_a_line_of_marks_is_no_organisation_and_a_code_may_have_wide_letters(api, send):
    assert tallies(send([["~~~~"], [HEAT, "", "\uff48eat"]]))[0] == (1, 0, 0)
    assert api.get("admin", "/organisations/heat")["name"] == HEAT
