"""Who is told when an exercise takes another course, and in what words."""

import pytest

from tests.notifications.conftest import in_english, text_of
from tests.registers.samples import NORTH, row, text

ASSISTED = {"bodies": [{"name": "معین", "share": 20, "organisation": "lamp"}]}


@pytest.fixture
def told(api, post, work):
    """Gives the mail since it was last called, by reader. It is early, so no digest is due."""
    offices = ("north", "water", "ministry", "lamp")
    in_english(api, *(f"{office}-{role}" for office in offices for role in ("clerk", "approver")))

    def read():
        work()
        return {mail["To"].partition("@")[0]: text_of(mail) for mail in post.take()}

    return read


def offices(mail):
    return sorted({reader.partition("-")[0] for reader in mail})


@pytest.fixture
def cleared(api, clock, told):
    clock.set("1404/08/03", "06:00")
    id = api.awaiting_parent(**ASSISTED)
    api.record("water-clerk", id, "receive", stage="parent")
    api.record("water-approver", id, "approve", stage="parent")
    api.record("ministry-clerk", id, "receive", stage="ministry")
    told()
    return id


@pytest.mark.parametrize(
    ("user", "action", "fields", "heading", "for_assisting"),
    [
        ("north-clerk", "cancel", {}, "A file was cancelled", "will not be held"),
        ("north-clerk", "withdraw", {}, "A file was withdrawn", "no longer cleared"),
        ("water-approver", "postpone", {"date": "1404/10/02"}, "was postponed", "on 1404/10/02"),
    ],
)
def test_all_who_count_on_an_exercise_are_told_and_no_reason_is_quoted(
    api, cleared, told, user, action, fields, heading, for_assisting
):
    api.record(user, cleared, action, reason="secret", **fields)
    mail = told()
    assert (offices(mail), user in mail) == (["lamp", "ministry", "north", "water"], False)
    assert all(heading in words and "secret" not in words for words in mail.values())
    assert for_assisting in mail["lamp-clerk"]
    assert "/exercises/" not in mail["lamp-clerk"]


@pytest.mark.parametrize(("day", "is_news"), [("1404/09/25", False), ("1404/09/26", True)])
def test_a_holding_is_news_only_on_another_day(api, cleared, told, clock, day, is_news):
    clock.set(day, "06:00")
    api.record("north-clerk", cleared, "hold")
    news = [reader for reader, words in told().items() if "held on another day" in words]
    assert offices(news) == (["lamp", "ministry", "north", "water"] if is_news else [])


@pytest.mark.parametrize("action", ["return", "reject"])
def test_an_office_that_never_had_the_file_is_not_told(api, told, clock, action):
    clock.set("1404/08/03", "06:00")
    id = api.awaiting_parent(**ASSISTED)
    api.record("water-clerk", id, "receive", stage="parent")
    told()
    api.record("water-approver", id, action, stage="parent", reason="x")
    assert sorted(told()) == ["north-approver", "north-clerk", "water-clerk"]


def test_a_voided_decision_is_news(api, told, clock):
    clock.set("1404/08/03", "06:00")
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    approval = api.record("water-approver", id, "approve", stage="parent")["version"]
    told()
    api.record("water-approver", id, "void", event=approval, reason="x")
    assert "A decision was voided" in told()["north-clerk"]


def test_a_request_goes_to_the_approver_and_a_refusal_back_to_the_company(api, cleared, told):
    api.record("north-clerk", cleared, "postpone", date="1404/10/02", reason="x")
    mail = told()
    assert list(mail) == ["water-approver"]
    assert "from 1404/09/25 to 1404/10/02" in mail["water-approver"]
    api.record("water-approver", cleared, "refuse_postponement", reason="x")
    mail = told()
    assert offices(mail) == ["north"]
    assert "The exercise is on 1404/09/25" in mail["north-clerk"]


def test_news_that_is_undone_before_it_is_sent_is_dropped(api, cleared, told):
    asked = api.record("north-clerk", cleared, "postpone", date="1404/10/02", reason="x")
    api.record("north-clerk", cleared, "void", event=asked["version"], reason="x")
    assert told() == {}


def test_the_mail_says_that_there_are_conditions_and_not_what_they_are(api, told, clock):
    clock.set("1404/08/03", "06:00")
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    told()
    api.record("water-approver", id, "approve", stage="parent", conditions="secret")
    words = told()["north-clerk"]
    assert "The approval by the parent company has conditions." in words
    assert "secret" not in words


@pytest.mark.parametrize("by_import", [False, True])
def test_the_company_is_told_of_its_step_from_paper(api, told, clock, by_import):
    clock.set("1404/08/03", "06:00")
    id = api.draft(reference="1", title="سیل, یک")
    api.record("north-clerk", id, "submit")
    told()
    if by_import:
        register = text([row("1", NORTH, "عملیاتی", "3", "09/25", "08/03", "08/03")])
        api.post("water-clerk", "/imports", content=register.encode())
    else:
        api.record("water-clerk", id, "approve", stage="committee", from_paper=True)
    words = told()["north-clerk"]
    assert "entered this from paper" in words
    assert "once the company's clerk confirms" in words


@pytest.mark.parametrize(
    ("closure", "is_told"),
    [
        ({"date": "1404/09/25", "province": "IR-01"}, True),
        ({"date": "1404/09/24", "until": "1404/09/26", "organisation": "north"}, True),
        ({"date": "1404/09/26", "province": "IR-01"}, False),
        ({"date": "1404/09/25", "province": "IR-23"}, False),
    ],
)
def test_a_company_is_told_of_a_closure_on_its_exercises_day(api, cleared, told, closure, is_told):
    api.post("admin", "/calendar/changes", closure | {"working": False, "reason": "برف"})
    news = [reader for reader, words in told().items() if "closed on 1404/09/25: برف" in words]
    assert offices(news) == (["north"] if is_told else [])


def test_only_the_office_that_can_act_is_advised(api, told, clock):
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    told()
    clock.set("1404/09/15", "06:00")
    api.record("water-approver", id, "return", stage="parent", reason="x")
    mail = told()
    assert "The draft has to be finished" in mail["north-clerk"]
    assert "The draft has to be finished" not in mail["water-clerk"]
    assert f"The file is with {NORTH}." in mail["water-clerk"]


def test_a_voided_postponement_gives_the_day_that_stands_again(api, cleared, told):
    moved = api.record("water-approver", cleared, "postpone", date="1404/10/02", reason="x")
    api.record("water-approver", cleared, "void", event=moved["version"], reason="x")
    assert "The exercise is on 1404/09/25" in told()["ministry-clerk"]


@pytest.mark.parametrize(("today", "is_told"), [("1404/09/25", True), ("1404/09/26", False)])
def test_a_closure_is_news_until_its_day_has_passed(api, cleared, told, clock, today, is_told):
    clock.set(today, "06:00")
    api.post("admin", "/calendar/changes", {"date": "1404/09/25", "working": False, "reason": "x"})
    assert any("closed on 1404/09/25" in words for words in told().values()) is is_told


def test_a_return_that_lets_a_postponement_through_gives_the_new_day(api, told, clock):
    clock.set("1404/09/15", "06:00")
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    api.record("water-approver", id, "approve", stage="parent", waiver="x")
    api.record("ministry-clerk", id, "receive", stage="ministry")
    api.record("north-clerk", id, "postpone", date="1404/09/26", reason="x")
    told()
    api.record("ministry-approver", id, "return", stage="ministry", to="parent", reason="x")
    assert "The exercise is on 1404/09/26" in told()["north-clerk"]


def test_the_cancelling_of_a_duplicate_does_not_call_the_exercise_off(api, cleared, told):
    api.record("water-approver", cleared, "cancel", duplicate_of=api.draft(), reason="x")
    assert "opened twice or by mistake" in told()["lamp-clerk"]
