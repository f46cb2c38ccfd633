import pytest

TITLES = ".files td:first-child > a"


@pytest.fixture
def pile(api, clock):
    api.awaiting_parent(title="far", dates=["1404/11/20"])
    api.awaiting_parent(title="overdue", dates=["1404/09/23"])
    api.awaiting_parent(title="near", dates=["1404/09/29"])
    sent = api.awaiting_parent(title="sent", dates=["1404/10/01"])
    api.record("north-clerk", sent, "send", stage="parent", letter_no="۱۴۰۴/ص/۷۷۳۱")
    api.cleared(title="cleared يك نيم‌فاصله")
    clock.set("1404/09/05")


def test_the_desk_puts_the_most_urgent_first_with_its_days_and_next_action(visit, pile):
    desk = visit("north-clerk").open("/")
    assert desk.texts(TITLES) == ["overdue", "near", "far"]
    assert desk.texts(".tile b") == ["3", "1", "3", "0"]
    assert "1 working day left" in desk.texts(".files tr")[2]
    assert desk.texts(".files .button") == ["Dispatch to the parent company"] * 3
    assert desk.texts(".folded") == ["Waiting for another office 1"]
    assert desk.follow(".folded").texts(f"#theirs {TITLES}") == ["sent"]
    assert desk.open("/?only=overdue").texts(TITLES) == ["overdue"]


def test_a_file_that_was_sent_waits_for_the_office_that_must_receive_it(visit, pile):
    desk = visit("water-clerk").open("/?only=waiting")
    assert desk.texts(f"{TITLES}, .files .button") == ["sent", "Record the receipt"]


def test_the_search_takes_any_spelling_and_finds_letter_numbers(visit, pile):
    register = visit("ministry-viewer")
    for typed in ("یک", "نیم فاصله", "نيمفاصله"):
        assert register.open(f"/exercises?q={typed}").texts(TITLES) == ["cleared يك نيم‌فاصله"]
    for typed in ("1404/ص/7731", "٧٧٣١", "۷۷۳۱"):
        assert register.open(f"/exercises?q={typed}").texts(TITLES) == ["sent"]


def test_the_next_page_keeps_the_filters(visit, api):
    plan = {"organisation": "north", "title": "t", "level": 3, "dates": ["1404/11/20"]}
    for kind in ["tabletop", "operational", *["tabletop"] * 26]:
        api.post("north-clerk", "/exercises", plan | {"type": kind})
    register = visit("north-clerk").open("/exercises?type=tabletop")
    assert "Exercises found: 27" in register.text()
    register.open(register.page.select_one("[rel=next]")["href"])
    assert [link["href"] for link in register.page.select(TITLES)] == [
        "/exercises/3",
        "/exercises/1",
    ]


def test_the_report_counts_each_company_and_sums_it_upwards(visit, api, clock):
    held, late = api.cleared(), api.awaiting_parent()
    api.record("north-clerk", api.draft(), "cancel", reason="left out")
    clock.set("1404/09/08")
    api.record("water-clerk", late, "receive", stage="parent")
    clock.set("1404/09/10")
    api.record("water-approver", late, "approve", stage="parent", waiver="yes")
    clock.set("1404/09/25")
    api.record("north-clerk", held, "hold")
    report = visit("water-viewer").open("/reports")
    # One came on time and one late, and one is overdue at the ministry.
    figures = ["1", "1", "0", "0", "2", "1", "0", "33%", "–", "0.0", "2.0", "–", "8"]
    apart = ["1", "1", "0", "0", "0", "0", "0", "0", "1", "0", "0", "0"]
    assert report.texts(".figures .sum td") == figures + apart
    assert report.texts(".names li") == ["آب منطقه‌ای جنوب"]
    assert report.open("/reports?year=1403").texts(".tile b")[:2] == ["0", "–"]
