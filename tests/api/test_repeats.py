"""Requests that come twice, or at once."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Barrier

from sqlalchemy import select

from language import Conflict
from secretariat import Store, open_store
from secretariat.exercises import record_event
from secretariat.exercises.inputs import Objection
from secretariat.maintenance import tidy
from secretariat.storage import tables
from secretariat.users import find_user_unchecked
from tests.client import PLAN
from tests.sector import DIRECTOR

NEW, KEY = PLAN | {"organisation": "north"}, {"Idempotency-Key": "letter-7731"}


def at_once(act, arguments):
    barrier = Barrier(len(arguments))

    def together(argument):
        barrier.wait()
        return act(argument)

    with ThreadPoolExecutor(len(arguments)) as pool:
        return list(pool.map(together, arguments))


def test_of_decisions_sent_at_once_one_wins(api):
    id = api.awaiting_parent()
    version = api.record("water-clerk", id, "receive", stage="parent")["version"]
    decisions = [
        {"action": "approve", "signatories": DIRECTOR},
        {"action": "return", "reason": "table 9"},
        {"action": "reject", "reason": "no"},
    ] * 2

    def decide(decision):
        body = decision | {"stage": "parent", "version": version}
        return api.call("water-approver", "POST", f"/exercises/{id}/events", body).status_code

    assert sorted(at_once(decide, decisions)) == [201, 409, 409, 409, 409, 409]


def test_one_wins_between_separate_servers_too(api, store, database_url):
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")

    def reject(_):
        with closing(Store(store.home, database_url, clock=store.clock)) as own:
            open_store(own)
            with own.read() as tx:
                approver = find_user_unchecked(tx, "water-approver")
            try:
                with own.write(approver) as tx:
                    record_event(tx, id, Objection(action="reject", stage="parent", reason="no"))
            except Conflict:
                return "lost"
            return "won"

    assert sorted(at_once(reject, range(4))) == ["lost", "lost", "lost", "won"]


def test_a_repeated_key_gets_the_first_answer_even_at_once(api):
    answers = at_once(lambda _: api.post("north-clerk", "/exercises", NEW, headers=KEY), range(4))
    api.record("north-clerk", 1, "cancel", reason="changed since")
    assert [api.post("north-clerk", "/exercises", NEW, headers=KEY)] * 4 == answers
    assert api.ids("admin") == [1]


def test_a_key_with_another_body_or_file_gets_422(api):
    api.post("north-clerk", "/exercises", NEW, headers=KEY)
    reused = api.post("north-clerk", "/exercises", NEW | {"level": 2}, 422, headers=KEY)
    assert reused["code"] == "idempotency_key_reused"

    for content, status in ((b"one", 201), (b"one", 201), (b"two", 422)):
        form = {"data": {"kind": "permit"}, "files": {"file": ("a.pdf", content)}}
        api.post(
            "north-clerk",
            "/exercises/1/documents",
            None,
            status,
            headers={"Idempotency-Key": "f"},
            **form,
        )
    assert api.get("admin", "/exercises/1")["version"] == 2


def test_a_key_is_its_users_own_and_a_refusal_does_not_spend_it(api):
    api.post("north-clerk", "/exercises", NEW, headers=KEY)
    api.post("south-clerk", "/exercises", NEW, 404, headers=KEY)
    assert (
        api.post("south-clerk", "/exercises", NEW | {"organisation": "south"}, headers=KEY)["id"]
        == 2
    )


def test_no_secret_is_replayed_or_stored(api, store):
    first = api.post("admin", "/users/north-clerk/tokens", headers=KEY)
    assert api.post("admin", "/users/north-clerk/tokens", headers=KEY) == first | {"token": None}
    with store.read() as tx:
        dump = str(
            [tx.connection.execute(select(t)).all() for t in tables.metadata.tables.values()]
        )
    assert first["id"] in dump
    assert first["token"] not in dump


def test_a_key_is_forgotten_after_thirty_days(api, store, clock):
    ids = []
    for today in ("1404/09/01", "1404/09/30", "1404/10/02"):
        clock.set(today)
        tidy(store)
        ids.append(api.post("north-clerk", "/exercises", NEW, headers=KEY)["id"])
    assert ids == [1, 1, 2]
