"""Letters that come early, twice, with other content, or from the wrong office."""

import pytest

from calendars import jalali, read_date
from formats.ece_in import read_ece
from formats.ece_out import Letterhead, Party, write_receipt
from secretariat.maintenance import rebuild, verify
from tests.api.test_letters import SAID, received_on
from tests.formats.test_ece import LETTER, in_a_mail
from tests.registers.samples import HEADINGS, NORTH

WATER = "مادر تخصصی آب"
ONE_FILE, ANOTHER = ([{"name": "a", "content": content}] for content in ("b25l", "dHdv"))


@pytest.fixture(autouse=True)
def tables_follow_from_the_record(store):
    yield
    with store.write() as tx:
        assert verify(tx).faults == []
        rebuild(tx)
        assert verify(tx).faults == []


@pytest.fixture
def post_receipt(api, clock):
    def receipt(id, number="900", on="1404/09/02", by=WATER, expect=201):
        clock.set("1404/09/10")
        heading = Letterhead(
            "55", read_date("1404/09/01"), Party("x", "x"), Party(by, "water"), "s"
        )
        xml = write_receipt(heading, number, read_date(on), namespace=True)
        path = f"/letters/ece?exercise={id}&stage=parent"
        return api.post("water-clerk", path, expect=expect, content=xml)

    return receipt


@pytest.fixture
def submitted(api):
    id = api.draft(reference="7")
    api.record("north-clerk", id, "submit")
    return id


def now(api, letter):
    return api.get("water-clerk", f"/letters/{letter['id']}")


def approve(api, id, on="1404/09/01"):
    return api.record("north-approver", id, "approve", stage="committee", on=on)


def test_two_receipts_that_quote_one_serial_keep_their_own_days(api, post_receipt):
    north, south = api.awaiting_parent(), api.awaiting_parent("south")
    first, second = post_receipt(north), post_receipt(south, "901", "1404/09/09")
    assert (received_on(api, north), received_on(api, south)) == ("1404/09/02", "1404/09/09")
    assert post_receipt(north, "۹۰۰")["id"] == first["id"] != second["id"]


def test_a_receipt_that_comes_again_with_another_day_is_kept_for_a_clerk(api, post_receipt):
    north, south = api.awaiting_parent(), api.awaiting_parent("south")
    post_receipt(north)
    second = post_receipt(south, on="1404/09/09")
    assert (second["status"], second["registered_on_jalali"]) == ("waiting", "1404/09/09")


@pytest.mark.parametrize("other", [{"files": ANOTHER}, {"subject": "دیگر"}, {"related": ["1"]}])
def test_what_differs_is_refused_under_one_id_and_kept_under_one_number(api, post, other):
    id = api.awaiting_parent()
    first = post(files=ONE_FILE)
    assert post(expect=409, **other)["letter"] == first["id"]
    named = {"id": None, "exercise": id, "stage": "parent"} | other
    second = post(**named)
    assert (second["id"] != first["id"], post(**named)) == (True, second)
    assert (second["status"], "compare the two" in second["reason"]) == ("waiting", True)


def test_an_ece_letter_with_a_known_number_keeps_its_other_file(api):
    api.post("water-clerk", "/letters/ece", content=LETTER.encode())
    second = api.post("water-clerk", "/letters/ece", content=LETTER.replace("+/8+Pw==", "dHdv"))
    assert api.call("water-clerk", "GET", f"/letters/{second['id']}/files/1").content == b"two"


def test_a_repeat_that_leaves_something_out_is_the_same_letter(post):
    assert post(files=ONE_FILE, subject="سناریو")["id"] == post()["id"] == post(id=None)["id"]


def test_an_earlier_day_is_kept_while_a_letter_waits_and_shown_to_a_clerk_afterwards(api, post):
    id = api.awaiting_parent()
    letter = post(id=None, registered_on="1404/09/09")
    post(id=None, registered_on="1404/09/05")
    api.post("water-clerk", f"/letters/{letter['id']}/confirm", {"exercise": id, "stage": "parent"})
    assert received_on(api, id) == "1404/09/05"
    assert post(id=None, registered_on="1404/09/06")["id"] == letter["id"]
    assert post(id=None, registered_on="1404/09/04")["status"] == "waiting"


@pytest.mark.parametrize(("by", "day"), [("مادر  تخصصي آب", "1404/09/02"), ("وزارت نیرو", None)])
def test_only_this_offices_receipt_dates_its_receipt(api, post_receipt, by, day):
    id = api.awaiting_parent()
    assert post_receipt(id, by=by)["registered_on_jalali"] == "1404/09/02"
    assert received_on(api, id) == day


def test_a_clerk_gives_the_day_for_another_offices_receipt(api, visit, post_receipt):
    id, other = api.awaiting_parent(), api.awaiting_parent()
    letter = post_receipt(id, by="وزارت نیرو")
    clerk, form = (
        visit("water-clerk").open(f"/inbox/{letter['id']}"),
        f"confirm-{id}-receive-parent",
    )
    assert "its day is only evidence" in clerk.text()
    clerk.submit(form, expect=422).submit(form, {"on": "1404/09/09"})
    assert received_on(api, id) == "1404/09/09"
    assert outgoing(api, id, 6)[2] == f"{id}-6"
    post_receipt(other, by="وزارت نیرو", expect=409)


def test_a_waiting_letter_keeps_its_reason_and_is_recorded_when_its_file_moves(
    api, post, submitted
):
    letter = post(exercise=submitted, stage="parent")
    assert (letter["status"], bool(letter["reason"]), now(api, letter)) == ("waiting", True, letter)
    persian = api.call(
        "water-clerk", "GET", f"/letters/{letter['id']}", headers={"Accept-Language": "fa"}
    )
    assert not persian.json()["reason"].isascii()
    assert approve(api, submitted)["state"] == "parent_review"
    assert (now(api, letter)["status"], received_on(api, submitted)) == ("recorded", "1404/09/02")
    receipt = api.get("admin", f"/exercises/{submitted}/events")["items"][-1]
    assert (receipt["action"], receipt["actor"]) == ("receive", "water-clerk")


def test_a_waiting_letters_reason_follows_its_file(api, post, submitted):
    letter = post(exercise=submitted, stage="parent")
    approve(api, submitted, on="1404/09/03")
    assert (now(api, letter)["status"], received_on(api, submitted)) == ("waiting", None)
    assert now(api, letter)["reason"] != letter["reason"]
    api.record("north-approver", submitted, "correct", event=5, on="1404/09/01", reason="x")
    assert now(api, letter)["status"] == "recorded"


def test_of_two_waiting_letters_the_earlier_is_recorded(api, post, submitted):
    later = post(id="B", number="2", registered_on="1404/09/05", exercise=submitted, stage="parent")
    post(exercise=submitted, stage="parent")
    approve(api, submitted)
    assert (received_on(api, submitted), now(api, later)["status"]) == ("1404/09/02", "waiting")


def test_an_import_moves_a_file_too(api, post, submitted):
    letter = post(
        "ministry-clerk", registered_on="1404/09/08", exercise=submitted, stage="ministry"
    )
    row = ["7", NORTH, "سیلاب در حوضه", "عملیاتی", "3", "1404/09/25", "1404/09/01", "1404/09/02"]
    api.post("water-clerk", "/imports", content=f"{','.join(HEADINGS[:8])}\n{','.join(row)}")
    after = api.get("ministry-clerk", f"/letters/{letter['id']}")
    assert (letter["status"], after["status"]) == ("waiting", "recorded")


@pytest.mark.parametrize(
    ("meanwhile", "reason"),
    [
        (
            lambda api, id: api.patch("admin", "/users/water-clerk", {"active": False}),
            "deactivated",
        ),
        (lambda api, id: api.patch("admin", "/users/water-clerk", {"roles": ["viewer"]}), "lerk"),
        (
            lambda api, id: (
                api.record(
                    "north-approver", id, "return", stage="committee", reason="x", on="1404/09/01"
                ),
                api.record("north-clerk", id, "submit", on="1404/09/01"),
            ),
            "was returned",
        ),
    ],
    ids=["deactivated", "demoted", "returned"],
)
def test_a_letter_that_may_no_longer_hold_is_left_to_a_clerk(
    api, post, submitted, meanwhile, reason
):
    letter = post(exercise=submitted, stage="parent")
    meanwhile(api, submitted)
    assert approve(api, submitted)["state"] != "parent_review"
    assert reason in api.get("water-viewer", f"/letters/{letter['id']}")["reason"]


def test_a_letter_that_names_no_file_does_not_fall_on_a_later_one_of_that_id(api, post, clock):
    letter = post(exercise=1, stage="parent")
    clock.set("1404/09/01")
    assert (api.awaiting_parent(), now(api, letter)["status"]) == (1, "waiting")


def test_a_dismissed_letter_is_not_tried_again(api, post, submitted):
    letter = post(exercise=submitted, stage="parent")
    api.post("water-clerk", f"/letters/{letter['id']}/dismiss", {"reason": "x"})
    approve(api, submitted)
    assert received_on(api, submitted) is None


def outgoing(api, id, event):
    receipt = read_ece(
        api.call("water-clerk", "GET", f"/exercises/{id}/events/{event}/ece").content
    )
    return receipt.number, jalali(receipt.date), *receipt.related, jalali(receipt.registered_on)


@pytest.mark.parametrize(("their_id", "own_number"), [("A-1", "A-1"), (None, "1-6")])
def test_an_outgoing_receipt_quotes_its_letter_under_its_own_number(
    api, post, their_id, own_number
):
    id = api.awaiting_parent()
    event = post(id=their_id, exercise=id, stage="parent")["event"]
    assert outgoing(api, id, event) == (SAID["number"], "1404/09/01", own_number, "1404/09/02")


@pytest.mark.parametrize(("typed", "own_number"), [("۵۵", "1-7"), (None, "1-7"), ("900", "900")])
def test_a_receipt_by_hand_never_gives_the_senders_number_as_its_own(api, clock, typed, own_number):
    id = api.awaiting_parent()
    api.record("north-clerk", id, "send", stage="parent", letter_no="55")
    clock.set("1404/09/02")
    api.record("water-clerk", id, "receive", stage="parent", letter_no=typed)
    assert outgoing(api, id, 7) == ("55", "1404/09/01", own_number, "1404/09/02")


def test_a_mail_with_the_same_letter_and_another_attachment_is_kept(api):
    def post_with(*attachments):
        mail = in_a_mail(LETTER.encode(), *attachments)
        return api.post("water-clerk", "/letters/ece", content=mail)["id"]

    assert post_with(b"one") == post_with(b"one") == post_with() != post_with(b"two")


def test_a_voided_receipt_does_not_come_back_from_the_inbox(api, post):
    id = api.awaiting_parent()
    event = api.record("water-clerk", id, "receive", stage="parent")["version"]
    letter = post(exercise=id, stage="parent")
    api.record("water-clerk", id, "void", event=event, reason="x")
    assert (received_on(api, id), "voided" in now(api, letter)["reason"]) == (None, True)


def test_a_letter_that_waits_for_one_file_and_is_recorded_on_another_stays_in_the_inbox(
    api, post, submitted
):
    ready, early = api.awaiting_parent(), api.draft()
    letter = post(exercise=submitted, stage="parent")
    post(exercise=early, stage="parent", expect=409)
    assert post(exercise=ready, stage="parent")["status"] == "recorded"
    post(exercise=ready, stage="parent")
    approve(api, submitted)
    assert f"also named file {submitted}" in now(api, letter)["reason"]
    assert post(exercise=submitted, stage="parent")["status"] == "recorded"
    assert received_on(api, submitted) == received_on(api, ready) == "1404/09/02"
