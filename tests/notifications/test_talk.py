"""Who hears of a comment, a reminder or an order. An internal comment reaches nobody outside."""

import pytest
from sqlalchemy import select

from secretariat.storage import tables
from tests.notifications.conftest import SITE, in_english, text_of

SECRET = "hushhush"


@pytest.fixture
def settled(api, post, work):
    id = api.awaiting_parent(reference="04-77")
    api.record("north-clerk", id, "send", stage="parent", letter_no="9/12")
    work()
    post.take()
    return id


def test_an_internal_comment_leaves_its_office_by_no_way(
    api, store, visit, post, work, settled, pdf_text
):
    def everything_that_is_seen_by(user):
        for path in (f"/exercises/{settled}", f"/exercises/{settled}/events", "/exercises"):
            yield api.call(user, "GET", path, expect=200).text
        yield api.get(user, "/events")["items"]
        yield api.call(user, "GET", f"/exercises?q={SECRET}").text
        yield api.call(user, "GET", "/exports/register?format=csv").text
        visitor = visit(user)
        for address in ("/", "/exercises", f"/exercises/{settled}", "/deliveries"):
            visitor.open(address)
            yield visitor.text(), visitor.page.select("[name=version]")
        yield pdf_text(visitor.http.get(f"/exercises/{settled}/print/packet.pdf").content)

    def queued():
        with store.read() as tx:
            return tx.connection.scalars(select(tables.outbox.c.id)).all()

    outsiders = ("north-clerk", "ministry-admin", "ministry-approver")
    api.post("admin", "/webhooks", {"url": "http://127.0.0.1:9/"})
    for user in outsiders:
        visit(user)
    before, deliveries = [list(everything_that_is_seen_by(u)) for u in outsiders], queued()

    first = api.record("water-clerk", settled, "comment", note=SECRET, internal=True)["version"]
    answer = api.record("water-approver", settled, "comment", note=SECRET, event=first)["version"]
    api.record("water-approver", settled, "void", event=answer, reason=SECRET)

    assert [list(everything_that_is_seen_by(u)) for u in outsiders] == before
    assert queued() == deliveries
    assert SECRET not in api.call("water-admin", "GET", "/events").text
    assert SECRET in visit("water-viewer").open(f"/exercises/{settled}").text("#comments")


def test_a_comment_is_announced_and_not_quoted(api, post, work, settled):
    api.record("water-clerk", settled, "comment", note=SECRET)
    work()
    mails = post.take()
    assert sorted(m["To"].partition("@")[0] for m in mails) == ["north-approver", "north-clerk"]
    assert not any(SECRET in text_of(mail) for mail in mails)


def test_a_reminder_names_the_action_the_numbers_and_the_place(api, visit, post, work):
    id = api.awaiting_parent(reference="04-77")
    api.record("water-clerk", id, "receive", stage="parent", letter_no="9/12")
    in_english(api, "water-approver")
    work()
    post.take()
    api.record("ministry-clerk", id, "remind")
    work()
    [text] = [text_of(mail) for mail in post.take() if mail["To"].startswith("water-approver")]
    place = f"/exercises/{id}/next"
    for words in ("Approve, return or reject the file.", "04-77", "9/12", SITE + place):
        assert words in text
    assert visit("water-approver").open(place).response.url.path == f"/exercises/{id}/decide"
    assert visit("north-viewer").open(place).response.url.path == f"/exercises/{id}"


def test_an_ordered_company_is_told_and_the_log_finds_the_mail(api, visit, post, work):
    order = {"title": "drought", "type": "tabletop", "level": 3, "dates": ["1405/03/10"]}
    api.post("water-clerk", "/orders", order | {"organisations": ["south"]})
    api.cleared(title="flood", dates=["1405/03/10"])
    work()
    assert "south-clerk" in post.readers()
    log = visit("admin").open("/deliveries?status=sent&q=drought")
    assert set(log.texts("tbody td:first-child, tr > td:first-child")) == {
        "An ordered exercise drought"
    }
    assert "No delivery matches." in log.open("/deliveries?q=nothing").text()
