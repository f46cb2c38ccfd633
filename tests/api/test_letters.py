import pytest

from formats.ece_in import read_ece
from secretariat.maintenance import rebuild, verify
from tests.formats.test_ece import LETTER, in_a_mail

SAID = {"id": "A-1", "number": "۱۴۰۴/ص/۷۷", "date": "1404/09/01", "registered_on": "1404/09/02"}


def received_on(api, id):
    return api.owed(id, "scenario_to_parent")["received_on_jalali"]


def test_a_letter_that_names_its_step_is_recorded_once_dated_by_its_registration(api, post, store):
    id = api.awaiting_parent()
    named = {
        "exercise": id,
        "stage": "parent",
        "files": [{"name": "../a.txt", "content": "dGVzdA=="}],
    }
    first, second = post(**named), post(**named)
    assert (first["status"], first, received_on(api, id)) == ("recorded", second, "1404/09/02")
    assert api.call("water-clerk", "GET", f"/letters/{first['id']}/files/1").content == b"test"
    assert post(number="2", expect=409)["code"] == "already_exists"
    with store.write() as tx:
        assert (verify(tx).faults, rebuild(tx), verify(tx).faults) == ([], 1, [])


@pytest.mark.parametrize(
    ("user", "action"),
    [
        ("water-viewer", None),
        ("north-clerk", "receive"),
        ("grid-clerk", None),
        ("water-approver", "approve"),
        ("water-clerk", "approve"),
    ],
)
def test_a_letter_waits_unless_its_token_may_record_its_step(api, post, user, action):
    id = api.awaiting_parent()
    letter = post(user, exercise=id, stage="parent", action=action)
    assert (letter["status"], bool(letter["reason"]), received_on(api, id)) == (
        "waiting",
        True,
        None,
    )
    assert bool(letter["suggestions"]) is (user != "grid-clerk")


def test_a_clerk_confirms_a_waiting_letter_once_and_it_keeps_its_date(api, post, visit):
    id = api.draft()
    api.record("north-clerk", id, "submit")
    letter = post(exercise=id)
    clerk = visit("water-clerk")
    assert "Letters wait in the inbox" in clerk.open("/").text()
    assert "The letter can wait here" in clerk.open(f"/inbox/{letter['id']}").text()
    api.record("north-approver", id, "approve", stage="committee", on="1404/09/01")
    clerk.open(f"/inbox/{letter['id']}").submit(f"confirm-{id}-receive-parent")
    assert (received_on(api, id), clerk.text(".empty")) == (
        "1404/09/02",
        "There is no letter here.",
    )
    api.post(
        "water-clerk", f"/letters/{letter['id']}/confirm", {"exercise": id, "stage": "parent"}, 409
    )


def test_suggestions_rank_a_number_above_a_title_above_a_reversed_number(api, post):
    reverse, titled, exact, _ = (
        api.awaiting_parent(title=t) for t in ("یک", "زلزله", "سه", "چهار")
    )
    api.record("north-clerk", exact, "send", stage="parent", letter_no="1404/ص/ 77")
    api.record("north-clerk", reverse, "send", stage="parent", letter_no="77/ص/1404")
    letter = post(subject="سناریوی زلزله")
    assert [found["exercise"] for found in letter["suggestions"]] == [exact, titled, reverse]
    assert received_on(api, exact) is None


def test_an_inbox_is_its_own_offices_alone(api, post):
    id = post(files=[{"name": "a", "content": "dGVzdA=="}])["id"]
    for user in ("north-clerk", "grid-clerk", "ministry-clerk"):
        assert api.get(user, "/letters")["items"] == []
        api.get(user, f"/letters/{id}/files/1", 404)
    api.post("water-viewer", f"/letters/{id}/dismiss", {"reason": "x"}, 403)
    assert (
        api.post("water-clerk", f"/letters/{id}/dismiss", {"reason": "x"})["status"] == "dismissed"
    )


def test_an_ece_letter_is_kept_byte_for_byte_and_once_by_any_door(api, visit):
    mail = in_a_mail(LETTER.encode())
    letter = api.post("water-clerk", "/letters/ece", content=mail)
    assert api.call("water-clerk", "GET", f"/letters/{letter['id']}/files/2").content == mail
    retyped = LETTER.replace("۱۴۰۴/ص/۷۷", "1404/ص/77").encode()
    clerk = visit("water-clerk", "fa").open("/inbox").submit("ece", file=("a.xml", retyped))
    assert clerk.response.url.path == f"/inbox/{letter['id']}"


def test_an_ece_receipt_in_the_senders_hands_is_only_evidence(api, clock):
    first, second = api.awaiting_parent(), api.awaiting_parent()
    api.record("north-clerk", first, "send", stage="parent", letter_no="55")
    clock.set("1404/09/05")
    api.record("water-clerk", first, "receive", stage="parent", on="1404/09/02")
    receipt = api.call(
        "water-clerk", "GET", f"/exercises/{first}/events/7/ece?namespace=false"
    ).content
    assert (read_ece(receipt).number, b"xmlns" in receipt) == ("55", False)
    path = f"/letters/ece?exercise={second}&stage=parent"
    assert api.post("north-clerk", path, content=receipt)["status"] == "waiting"
    assert api.post("water-clerk", path, content=receipt)["status"] == "recorded"
    assert received_on(api, second) == "1404/09/02"


def test_a_letter_posted_again_counts_from_its_earlier_registration(api, post):
    id = api.awaiting_parent()
    post(id=None, registered_on="1404/09/09")
    post(id=None, exercise=id, stage="parent")
    assert received_on(api, id) == "1404/09/02"


def test_a_letter_registered_before_its_date_waits(api, post):
    letter = post(date="1404/09/05", exercise=api.awaiting_parent(), stage="parent")
    assert (letter["status"], "before its own date" in letter["reason"]) == ("waiting", True)


def test_a_letter_can_go_to_another_file_and_a_retry_brings_back_no_voided_step(api, post, store):
    wrong, right, draft = api.awaiting_parent(), api.awaiting_parent(), api.draft()
    event = post(exercise=wrong, stage="parent")["event"]
    api.record("water-clerk", wrong, "void", event=event, reason="x")
    assert post(exercise=right, stage="parent")["exercise"] == right
    post(exercise=wrong, stage="parent")
    assert (received_on(api, wrong), received_on(api, right)) == (None, "1404/09/02")
    assert post(exercise=draft, stage="parent", expect=409)["code"] == "wrong_state"
    with store.read() as tx:
        assert verify(tx).faults == []
