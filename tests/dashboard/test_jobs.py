"""The untidy side of each job: late, stale, mistyped, and sent twice."""

import pytest

from dashboard.pages.post import MOST_AT_ONCE
from mohlat.demo.content import CONTENT
from secretariat import users
from secretariat.overviews import figures_with_files, report_columns
from tests.client import ALL_ROWS, PLAN

TITLES = ".files td:first-child > a"
SIGNED = {"signatories.0.name": "مدیرکل"}


def state_of(api, id):
    return api.get("admin", f"/exercises/{id}")["state"]


def history(api, id):
    return api.get("north-clerk", f"/exercises/{id}/events")["items"]


def openings(visit, id):
    return len(visit("north-clerk").open(f"/exercises/{id}").texts("#documents details p"))


def test_each_person_has_their_own_jobs_open_and_the_rest_folded(api, visit):
    api.record("north-clerk", api.awaiting_parent(title="sent"), "send", stage="parent")
    api.draft(title="late", dates=["1404/09/10"])
    returned = api.awaiting_parent(title="returned")
    for id in (returned, api.awaiting_parent(title="here")):
        api.record("water-clerk", id, "receive", stage="parent")
    api.record("water-approver", returned, "return", stage="parent", reason="ناقص")

    clerk, approver = visit("water-clerk").open("/"), visit("water-approver").open("/")
    assert [clerk.texts(f"#{job} {TITLES}") for job in ("receive", "chase")] == [["sent"], ["late"]]
    assert clerk.texts("#decide.folded") == ["With my colleagues: Decide 1"]
    assert approver.texts(TITLES) == ["here", "late"]
    assert visit("water-viewer").open("/").texts(".folded") == []
    rows = visit("north-clerk").open("/").texts("#prepare tr:has(td)")
    assert [("returned" in row, "Returned" in row) for row in rows] == [
        (False, False),
        (True, True),
    ]


def test_the_last_day_is_named_when_no_working_day_is_left(api, visit, clock):
    api.awaiting_parent(dates=["1404/09/29"])
    clock.set("1404/09/06")  # a Thursday
    assert "Last day: Saturday 8 Azar 1404" in visit("north-clerk").open("/").text(".files")


def test_the_post_is_recorded_whole_or_not_at_all_and_names_each_fault(api, visit):
    ids = [api.awaiting_parent(title=title) for title in ("flood", "fire", "snow")]
    clerk = visit("water-clerk").open("/post")
    api.record("water-clerk", ids[1], "receive", stage="parent")
    ticked = {"files[]": ids, "record": "1", f"f{ids[0]}.letter_no": "۷/ص"}
    clerk.submit("post", ticked | {f"f{ids[2]}.documents[]": [""]}, 409)
    faults = clerk.text("[role=alert]")
    assert [title in faults for title in ("flood", "fire", "snow")] == [False, True, True]
    assert state_of(api, ids[0]) == "awaiting_parent"

    clerk.submit("post", {"record": "1", "on": "1404/09/02"}, 409)
    assert "has not come yet" in clerk.text("[role=alert]")
    clerk.submit(
        "post", {"record": "1", "on": "1404/09/01", f"f{ids[2]}.documents[]": ["scenario"]}
    )
    assert history(api, ids[0])[-1]["letter_no"] == "۷/ص"
    assert history(api, ids[2])[-1]["documents"] == ["scenario"]


def test_a_search_of_the_post_keeps_the_ticks_and_ticks_a_single_match(api, visit):
    first, second, _ = (api.awaiting_parent(title=title) for title in ("flood", "fire", "fires"))
    api.record("north-clerk", second, "send", stage="parent", letter_no="100/45/ص")
    clerk = visit("water-clerk").open(f"/post?file={first}")
    assert clerk.submit("post", {"q": "fire"}).values("post")["files[]"] == [str(first)]
    found = clerk.submit("post", {"q": "ص/100/45"}).values("post")
    assert (found["files[]"], found["q"]) == ([str(first), str(second)], "")
    assert found[f"f{second}.letter_no"] == "100/45/ص"
    assert "No file that your office expects" in clerk.submit("post", {"q": "snow"}).text()


def test_the_post_shows_and_prints_nothing_of_another_office(api, visit):
    id = api.cleared()
    receipt = f"/post/slips.pdf?recorded={id}.{len(history(api, id))}"
    assert visit("water-clerk").http.get(receipt).status_code == 200
    assert visit("grid-clerk").http.get(receipt).status_code == 404
    assert "سیلاب" not in visit("grid-clerk").open(f"/post?file={api.awaiting_parent()}").text()


def test_a_paper_letter_enters_the_inbox_with_its_scan_and_is_found(api, visit):
    said = {"number": "۱۲/ص/۹", "date": "1404/08/30", "sender": "شمال", "subject": "سناریو"}
    clerk = visit("water-clerk").open("/inbox")
    clerk.submit("paper", said | {"date": "x"}, 422, file=("اسکن.pdf", b"scan"))
    assert "Choose the file again." in clerk.text("#paper")
    clerk.submit("paper", said, file=("اسکن.pdf", b"scan"))
    assert clerk.http.get(clerk.page.select_one("dd a")["href"]).content == b"scan"
    assert clerk.open("/search?q=9/ص/12").texts("#letters a") == ["سناریو"]
    assert visit("ministry-clerk").open("/search?q=9/ص/12").texts("#letters a") == []


@pytest.mark.parametrize(
    ("name", "content", "shown_as"),
    [
        ("a.pdf", b"%PDF-1.7", "application/pdf"),
        ("a.doc", b"\x89PNG\r\n\x1a\n", "image/png"),
        ("a.jpg", b"\xff\xd8\xff\xe0", "image/jpeg"),
        ("a.pdf", b"<script>alert(1)</script>%PDF-", None),
        ("a.svg", b"<svg onload='alert(1)'/>", None),
    ],
)
def test_only_a_harmless_scenario_shows_inline_and_that_is_logged(
    api, visit, name, content, shown_as
):
    id = api.draft()
    number = api.attach("north-clerk", id, content, name)["version"]
    api.record("north-clerk", id, "submit")
    approver = visit("north-approver").open(f"/exercises/{id}/decide")
    address = f"/exercises/{id}/documents/{number}/view"
    sources = [tag["src"].split("#")[0] for tag in approver.page.select(".inline-file")]
    assert (sources, openings(visit, id)) == ([address] if shown_as else [], 0)
    shown = approver.http.get(address)
    if shown_as:
        assert (shown.headers["content-type"], openings(visit, id)) == (shown_as, 1)
    else:
        assert shown.status_code == 404
    assert visit("water-approver").http.get(address).status_code == 404


def test_a_second_round_shows_the_remarks_the_answers_and_what_changed(api, visit):
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    returned = api.record("water-approver", id, "return", stage="parent", reason="too short")
    clerk = visit("north-clerk").open(f"/exercises/{id}/prepare")
    clerk.submit(f"answer-{returned['version']}", {"note": "made longer"})
    assert clerk.response.url.path.endswith("/prepare")
    clerk.submit("prepare", {"days": "2"})
    api.call("north-clerk", "PUT", f"/exercises/{id}/scenario", CONTENT, expect=200)
    api.record("north-clerk", id, "submit")

    before = openings(visit, id)
    approver = visit("north-approver").open(f"/exercises/{id}/decide")
    assert approver.texts(".thread .prose") == ["too short", "made longer"]
    assert "Number of days: from 1 to 2" in approver.text("#changes")
    assert "Newly attached: Scenario" in approver.text("#changes")
    assert (len(approver.texts(".part")) > 10, openings(visit, id)) == (True, before + 1)


def test_signatories_are_remembered_for_the_office_that_signed(api, visit):
    def names_offered(company):
        id = api.draft(company)
        api.record(f"{company}-clerk", id, "submit")
        values = visit(f"{company}-approver").open(f"/exercises/{id}/decide").values("decide")
        return [bool(values[f"signatories.{index}.name"]) for index in (0, 1)]

    api.awaiting_parent()
    assert (names_offered("north"), names_offered("south")) == ([True] * 2, [False] * 2)


def test_a_return_needs_its_reason_and_a_decision_made_meanwhile_loses_no_words(api, visit):
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    approver = visit("water-approver").open(f"/exercises/{id}/decide")
    assert approver.submit("decide", {"action": "return"}, 422).texts("#decide-reason-error")
    api.record("north-clerk", id, "withdraw", reason="علت")
    approver.submit("decide", {"action": "return", "reason": "my long remark"}, 409)
    assert "my long remark" in approver.text()


def test_the_steps_of_a_draft_save_together_and_only_what_changed(api, visit):
    id = api.post("north-clerk", "/exercises", PLAN | {"organisation": "north"})["id"]
    clerk = visit("north-clerk").open(f"/exercises/{id}/prepare")
    ticks = {"checklist.present[]": ALL_ROWS, "checklist.incident_forms": "ten"}
    clerk.submit("prepare", ticks | {"title": "new"}, 422, file=("a.pdf", b"x"))
    assert clerk.page.select_one("[aria-invalid]")["name"] == "checklist.incident_forms"
    assert len(history(api, id)) == 1

    clerk.submit("prepare", {"checklist.incident_forms": "10", "and_submit": "1"})
    assert ("Scenario" in clerk.text("#blocked"), state_of(api, id)) == (True, "draft")
    clerk.submit("prepare", {"and_submit": "1"}, file=("a.pdf", b"x"))
    actions = [event["action"] for event in history(api, id)]
    assert actions == ["register", "revise", "checklist", "attach", "submit"]


def test_a_stale_draft_overwrites_nothing(api, visit):
    id = api.draft()
    clerk = visit("north-clerk").open(f"/exercises/{id}/prepare")
    api.call("north-clerk", "PUT", f"/exercises/{id}/checklist", {"present": [1]}, expect=200)
    clerk.submit("prepare", expect=409)
    assert api.get("admin", f"/exercises/{id}")["checklist"]["present"] == [1]


def test_holding_warns_of_a_flag_once_for_each_day(api, visit, clock):
    id = api.cleared()
    clock.set("1404/09/30")
    clerk = visit("north-clerk").open(f"/exercises/{id}")
    assert clerk.values("hold")["on"] == "1404/09/25"
    for day in ("1404/09/29", "1404/09/30"):
        assert f"held on {day}" in clerk.submit("hold", {"on": day}).text("#hold [role=alert]")
        assert state_of(api, id) == "cleared"
    assert clerk.submit("hold").text("#state") == "Held"


def test_a_dispatch_of_duties_says_what_went_and_the_office_finds_it_ticked(api, visit, clock):
    id = api.cleared()
    clock.set("1404/09/25")
    api.record("north-clerk", id, "hold")
    clerk = visit("north-clerk").open(f"/exercises/{id}")
    clerk.submit("owed", expect=422)
    went = {"send.parent[]": ["final_report"], "send.ministry[]": ["documentation"]}
    clerk.submit("owed", went | {"letter_no": "۹۰"})
    parent = visit("water-clerk").open(f"/exercises/{id}")
    offered = parent.values("owed")
    assert (offered["receive.parent[]"], offered["letter_no"]) == (["final_report"], "۹۰")
    assert parent.submit("owed").text("#duties").count("Received on 1404/09/25") == 1


def test_the_advice_fits_the_office_that_reads_it(api, visit):
    id = api.awaiting_parent(dates=["1404/09/10"])

    def advice(user):
        return visit(user).open(f"/exercises/{id}").text("#flags .muted")

    assert "Deliver it" in advice("north-clerk")
    assert "can remind it" in advice("water-clerk")
    assert "Deliver it" not in advice("water-clerk")
    api.record("north-clerk", id, "send", stage="parent")
    assert "Record the receipt" in advice("water-clerk")


def test_chasing_lists_who_holds_overdue_files_and_prints_a_letter(api, visit, clock, pdf_text):
    api.patch("admin", "/users/north-clerk", {"phone": "021-555"})
    api.draft(title="drought", dates=["1404/09/10"])
    api.draft(title="timely")
    api.draft("lamp", dates=["1404/09/10"])
    clerk = visit("water-clerk").open("/chase")
    [card] = clerk.texts(".late")
    assert [words in card for words in ("021-555", "Not chased yet", "timely")] == [1, 1, 0]
    assert "drought" in pdf_text(clerk.http.get("/chase/north/letter.pdf").content)
    assert clerk.http.get("/chase/lamp/letter.pdf").status_code == 409
    clerk.submit("remind-north")
    clock.set("1404/09/02")
    assert "Last chased on 1404/09/01" in visit("ministry-clerk").open("/chase").text("#late-north")


def test_an_order_is_followed_and_cancelled_on_its_page(api, visit):
    clerk = visit("ministry-clerk").open("/orders")
    clerk.submit("order", {"title": "drought", "dates.0": "1404/12/10"}, 422)
    clerk.submit("order", {"organisations[]": ["north", "south"]})
    order = clerk.response.url.path
    assert visit("water-clerk").open(order).texts("#cancel") == []
    api.record("water-approver", api.ids("north-clerk")[0], "report_uncleared", reason="خبر")
    clerk.open(order).submit("cancel", {"reason": "علت"})
    assert clerk.texts("#progress th") == ["Held", "Cancelled"]


@pytest.fixture
def year(api, clock):
    held, late = api.cleared(title="held"), api.awaiting_parent("south", title="late")
    api.awaiting_parent(title="overdue")
    past = {"title": "declared", "type": "tabletop", "level": 3, "held_on": "1403/02/02"}
    api.post("admin", "/organisations/lamp/past-exercises", past)
    clock.set("1404/09/08")
    api.record("water-clerk", late, "receive", stage="parent")
    clock.set("1404/09/25")
    api.record("north-clerk", held, "hold")


def test_a_figure_has_files_behind_it_just_when_it_counts_any(store, visit, year):
    with store.read() as tx:
        admin = users.find_user_unchecked(tx, "admin")
    with store.read(admin) as tx:
        for office in ("ministry", "water", "north", "lamp"):
            line = figures_with_files(tx, 1404, office)
            for name, column in report_columns(tx.rulebook).items():
                assert bool(column.files(line)) == column.has_files(line), (office, name)
    report = visit("ministry-viewer")
    for figure, titles in (
        ("held", ["held"]),
        ("late", ["late"]),
        ("duties_outstanding", ["held"]),
    ):
        report.open("/reports").follow(f".figures a[href$='ministry&figure={figure}']")
        assert report.texts(TITLES) == titles
    report.open("/reports").follow(".figures a[href$='lamp&figure=earlier-held']")
    assert "declared" in report.text("#declared")
    visit("north-viewer").open("/reports/files?organisation=south", 404)


def test_the_report_sorts_worst_first_and_prints_across_the_page(visit, year, pdf_text):
    def first_company(sort):
        report = visit("water-viewer").open(f"/reports?sort={sort}")
        return report.texts("#lines tr:not(.sum) > th[scope]")[0].split()[-1]

    assert [first_company(sort) for sort in ("held", "duties_outstanding")] == ["جنوب", "شمال"]
    pdf = visit("water-viewer").http.get("/reports/print.pdf").content
    assert b"/MediaBox[0 0 841" in pdf.replace(b"Box [", b"Box[")
    assert "outstanding" in pdf_text(pdf)


def test_the_annexes_print_as_one_packet(api, visit, pdf_text):
    packet = visit("north-clerk").http.get(f"/exercises/{api.draft()}/print/packet.pdf")
    assert [f"Annex {number}" in pdf_text(packet.content) for number in (1, 2, 3)] == [True] * 3


def test_a_stale_row_of_the_post_receives_nothing_of_a_later_round(api, visit):
    id = api.awaiting_parent()
    api.record("north-clerk", id, "send", stage="parent", letter_no="old")
    clerk = visit("water-clerk").open(f"/post?file={id}")
    api.record("north-clerk", id, "withdraw", reason="علت")
    api.record("north-clerk", id, "submit")
    api.record("north-approver", id, "approve", stage="committee")
    clerk.submit("post", {"q": "snow"}).submit("post", {"record": "1"}, 409)
    assert "(آب منطقه‌ای شمال): The file has changed" in clerk.text("[role=alert]")
    assert (clerk.values("post")[f"f{id}.letter_no"], state_of(api, id)) == ("", "awaiting_parent")


def test_two_letters_on_their_way_are_received_one_by_one(api, visit, clock):
    id = api.cleared()
    clock.set("1404/09/30")
    api.record("north-clerk", id, "hold", on="1404/09/25")
    letters = {"first": "evaluation", "second": "final_report"}
    for number, kind in letters.items():
        api.record("north-clerk", id, "send", stage="parent", letter_no=number, documents=[kind])
    for number, kind in letters.items():
        grid = visit("water-clerk").open(f"/exercises/{id}").values("owed")
        assert (grid["letter_no"], grid["receive.parent[]"]) == (number, [kind])
        visit("water-clerk").open(f"/post?file={id}").submit("post", {"record": "1"})
        receipt = history(api, id)[-1]
        assert (receipt["letter_no"], receipt["documents"]) == (number, [kind])


@pytest.mark.parametrize(("count", "status"), [(MOST_AT_ONCE, 404), (MOST_AT_ONCE + 1, 422)])
def test_a_refused_post_keeps_its_form(api, visit, count, status):
    id = api.awaiting_parent()
    clerk = visit("water-clerk").open("/post")
    typed = {"files[]": list(range(id, id + count)), "q": "x" * 501, f"f{id}.letter_no": "7"}
    clerk.submit("post", typed | {"record": "1"}, status)
    assert clerk.values("post")[f"f{id}.letter_no"] == "7"


@pytest.mark.parametrize("language", ["fa", "en"])
@pytest.mark.parametrize(("page", "form"), [("prepare", "prepare"), ("plan", "plan")])
def test_saving_a_stale_draft_again_keeps_a_colleagues_change(api, visit, page, form, language):
    id = api.draft()
    mine = visit("north-clerk", language).open(f"/exercises/{id}/{page}")
    theirs = visit("north-clerk", language).open(f"/exercises/{id}/{page}")
    theirs.submit(form, {"dates.0": "1404/11/20", "days": "2"})
    mine.submit(form, {"title": "mine"}, 409).submit(form)
    stored = api.get("admin", f"/exercises/{id}")
    assert (stored["title"], stored["dates_jalali"], stored["days"]) == ("mine", ["1404/11/20"], 2)


def test_an_order_that_is_overdue_at_once_is_questioned_first(api, visit):
    order = {"title": "drought", "dates.0": "1403/12/10", "organisations[]": ["north"]}
    clerk = visit("ministry-clerk").open("/orders").submit("order", order, 409)
    assert ("overdue at once" in clerk.text("#order"), api.ids("admin")) == (True, [])
    clerk.submit("order", {"though_late": "1"})
    listed = [
        visit(user).open("/orders").texts("#orders a") for user in ("north-clerk", "lamp-clerk")
    ]
    assert listed == [["drought"], []]
