import pytest

from notifications.digests import plan_digests
from secretariat import outbox
from tests.notifications.conftest import SITE, in_english, text_of

NORTH = ["north-approver", "north-clerk"]


@pytest.fixture
def waiting(api, post, work):
    """Due at the parent on 1404/09/11, with its news and first reminder out of the way."""
    id = api.awaiting_parent(type="tabletop")
    work()
    post.take()
    return id


def test_a_digest_says_which_rule_and_date_and_links_to_the_exercise(api, waiting, post, work):
    in_english(api, "north-clerk")
    work("1404/09/09")
    mail = {mail["To"]: mail for mail in post.take()}
    english, persian = mail["north-clerk@example.org"], mail["north-approver@example.org"]
    assert text_of(english).splitlines()[2:6] == [
        "سیلاب در حوضه (آب منطقه‌ای شمال)",
        "- Scenario to the parent company: due on 1404/09/11, in 2 working days.",
        "It must reach the parent company 10 working days before the exercise. (Section 4-1)",
        f"{SITE}/exercises/{waiting}",
    ]
    assert 'dir="rtl"' in persian.get_body(["html"]).get_content()
    assert "۱۴۰۴/۰۹/۱۱" in text_of(persian)
    assert list(persian.iter_attachments()) == []


def test_a_file_that_arrives_after_planning_gets_no_reminder(
    api, store, waiting, post, work, clock
):
    clock.set("1404/09/11")
    plan_digests(store)
    api.record("water-clerk", waiting, "receive", stage="parent")
    work()
    assert {mail["Subject"] for mail in post.take()} == {"پرونده تأیید نهایی شد: سیلاب در حوضه"}


def test_after_a_week_of_downtime_each_person_gets_one_current_digest(
    api, store, waiting, post, work, clock
):
    in_english(api, "north-clerk")
    for day in ("1404/09/09", "1404/09/10"):  # planned, but never sent
        clock.set(day)
        plan_digests(store)
    work("1404/09/17")
    mail = post.mail
    assert post.readers() == [*NORTH, "water-approver", "water-clerk"]
    assert "overdue since 1404/09/11" in text_of(next(m for m in mail if "north-c" in m["To"]))


def test_a_second_file_on_the_same_day_waits_for_tomorrows_digest(api, waiting, post, work):
    work("1404/09/08")
    post.take()
    work("1404/09/09")
    assert post.readers() == NORTH
    api.draft(type="tabletop", dates=["1404/09/20"], title="دومی")
    work()
    assert post.readers() == []
    work("1404/09/10")
    assert "دومی" in text_of(next(mail for mail in post.take() if "north" in mail["To"]))


def test_a_deadline_on_the_readers_day_off_is_told_the_day_before(api, waiting, post, work):
    closure = {"working": False, "reason": "برف", "organisation": "north"}
    for day in ("1404/09/09", "1404/09/10", "1404/09/11"):
        api.post("admin", "/calendar/changes", closure | {"date": day})
    work("1404/09/05")
    post.take()
    work("1404/09/08")
    assert post.readers() == NORTH
    work("1404/09/11")
    assert post.readers() == []


def test_a_provisional_deadline_counts_from_its_safe_day(api, post, work, clock):
    owed = api.owed(api.draft(type="tabletop", dates=["1405/12/19"]), "scenario_to_parent")
    assert (owed["safe_due_jalali"], owed["due_jalali"]) == ("1405/12/03", "1405/12/04")
    work("1405/11/18")
    assert post.readers() == []
    work("1405/11/19")
    assert "تاریخ مطمئن ۱۴۰۵/۱۲/۰۳" in text_of(post.take()[0])


def test_a_user_can_silence_all_but_their_own_overdue_files(api, visit, waiting, post, work):
    api.call("north-clerk", "PUT", "/me/notifications", {"muted": ["overdue"]}, expect=422)
    for user in ("north-clerk", "water-clerk"):
        visit(user).open("/account").submit("notifications", {"topics[]": [""]})
    work("1404/09/11")
    assert post.readers() == ["north-approver"]
    work("1404/09/15")
    assert post.readers() == [*NORTH, "water-approver"]


def test_a_stand_in_is_reminded_and_a_departed_user_is_not(api, waiting, post, work):
    days = {"absent": "north-approver", "from": "1404/09/09", "to": "1404/09/09"}
    api.post("north-approver", "/stand-ins", days | {"stand_in": "north-viewer"})
    api.call("admin", "PATCH", "/users/north-clerk", {"active": False}, expect=200)
    work("1404/09/09")
    assert post.readers() == ["north-approver", "north-viewer"]
    work("1404/09/10")
    assert post.readers() == ["north-approver"]


def test_a_decision_past_its_target_is_reminded_weekly_and_not_escalated(api, post, work):
    id = api.awaiting_parent(dates=["1404/12/20"])
    api.record("water-clerk", id, "receive", stage="parent")
    reminded = []
    for day in range(1, 25):
        work(f"1404/09/{day}", "12:00")
        reminded += [(day, reader) for reader in post.readers()]
    water = ("water-approver", "water-clerk")
    assert reminded == [(1, water[0]), *((day, name) for day in (10, 17, 24) for name in water)]


def test_a_closure_is_one_mail_however_many_deadlines_it_moves(api, post, work, clock):
    in_english(api, "north-clerk")
    clock.set("1404/09/06")  # a Thursday: news does not wait for a working day
    for title in ("one", "two"):
        api.draft(title=title, dates=["1404/11/20"])
    api.post(
        "admin", "/calendar/changes", {"date": "1404/11/12", "working": False, "reason": "smog"}
    )
    work()
    mail = next(mail for mail in post.mail if "clerk" in mail["To"])
    assert (post.readers(), mail["Subject"]) == (NORTH, "Deadlines have moved. Files: 2")
    assert "The calendar has changed: smog" in text_of(mail)


def test_a_return_is_told_at_once_without_its_reason(api, waiting, post, work):
    api.record("water-clerk", waiting, "receive", stage="parent", documents=["scenario"])
    api.record("water-approver", waiting, "return", stage="parent", reason="محرمانه")
    work()
    assert {mail["Subject"] for mail in post.mail} == {"پرونده عودت داده شد: سیلاب در حوضه"}
    assert "محرمانه" not in text_of(post.mail[0])
    assert post.readers() == [*NORTH, "water-clerk"]


def test_a_step_that_fails_to_commit_queues_nothing(api, store, monkeypatch):
    id = api.draft()
    monkeypatch.setattr("secretariat.storage.idempotency.remember_answer", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        api.post(
            "north-clerk",
            f"/exercises/{id}/events",
            {"action": "submit"},
            headers={"Idempotency-Key": "k"},
        )
    assert outbox.claim_delivery(store, "mail") is None


@pytest.mark.parametrize("words", range(3, 60, 7))
def test_a_long_persian_subject_arrives_unchanged(api, post, work, words):
    title = " ".join(["سیلاب", "در", "حوضهٔ", "تصفیه‌خانه", "B-12"][n % 5] for n in range(words))
    api.record("north-clerk", api.draft(title=title, dates=["1405/03/10"]), "submit")
    work()
    assert [mail["Subject"] for mail in post.take()] == [f"پرونده‌ای در انتظار شماست: {title}"]


def test_a_title_with_a_line_break_or_markup_stays_text(api, post, work):
    title = "x\r\nBcc: other@example.org\n<b>=?utf-8?q?y?="
    api.record("north-clerk", api.draft(title=title, dates=["1405/03/10"]), "submit")
    work()
    [mail] = post.take()
    assert mail["Bcc"] is None
    assert mail["Subject"].endswith(": x Bcc: other@example.org <b>=?utf-8?q?y?=")
    assert "&lt;b&gt;" in mail.get_body(["html"]).get_content()
    assert "<b>" not in mail.get_body(["html"]).get_content()


def test_a_correction_is_reminded_and_escalated_without_quoting_its_fault(api, post, work, clock):
    id = api.cleared()
    clock.set("1404/09/25")
    api.record("north-clerk", id, "hold")
    fault = {"fault": "نقص محرمانه", "remedy": "r", "owner": "تأسیسات", "due": "1404/09/26"}
    api.record("north-clerk", id, "report_fault", **fault)
    work("1404/09/30")
    assert all("تأسیسات" in text_of(mail) and "محرمانه" not in text_of(mail) for mail in post.mail)
    assert post.readers() == [*NORTH, "water-approver", "water-clerk"]
