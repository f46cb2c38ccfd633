import pytest

from language import Conflict, Unavailable
from mohlat.demo.content import CONTENT
from secretariat import open_store
from secretariat.maintenance import rebuild, verify

LAST = "(SELECT max(position) FROM events)"
SUBMISSION = "exercise_id = 1 AND number = 4"


@pytest.fixture(autouse=True)
def records(api):
    api.awaiting_parent()


def tamper(store, *statements):
    with store.database.writing() as connection:
        for statement in statements:
            connection.exec_driver_sql(statement)


def faults(store):
    with store.read() as tx:
        return " ".join(verify(tx).faults)


def test_an_untouched_store_is_sound_on_any_later_day(store, clock):
    clock.set("1409/01/01")
    assert faults(store) == ""


@pytest.mark.parametrize(
    ("statements", "found"),
    [
        ([f"UPDATE events SET day = '2025-11-01' WHERE {SUBMISSION}"], "entry 4 of exercise 1"),
        ([f"UPDATE events SET actor = 'admin' WHERE {SUBMISSION}"], "altered"),
        ([f"UPDATE events SET data = 'x' WHERE {SUBMISSION}"], "altered"),
        ([f"DELETE FROM events WHERE {SUBMISSION}"], "was removed"),
        ([f"DELETE FROM events WHERE position = {LAST}"], "was removed"),
        (
            [
                f"DELETE FROM events WHERE position = {LAST}",
                f"UPDATE ledger SET position = {LAST}, "
                f"seal = (SELECT seal FROM events WHERE position = {LAST})",
            ],
            "head does not match",
        ),
        (
            [
                "UPDATE events SET position = -position WHERE position IN (7, 8)",
                "UPDATE events SET position = 15 + position WHERE position < 0",
            ],
            "out of its place",
        ),
        (["UPDATE users SET roles = 'approver' WHERE username = 'admin'"], "User admin differs"),
        (["UPDATE organisations SET parent = 'grid' WHERE code = 'north'"], "north differs"),
    ],
)
def test_tampering_with_the_record_is_found(store, statements, found):
    tamper(store, *statements)
    assert found in faults(store)


@pytest.mark.parametrize(
    "damage", [lambda path: path.write_bytes(b"other"), lambda path: path.unlink()]
)
def test_a_changed_or_missing_document_is_found(store, damage):
    damage(next((store.home / "documents").glob("??/*")))
    assert "Document 3 of exercise 1 is changed or missing" in faults(store)


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE exercises SET state = 'cleared'",
        "UPDATE obligations SET due = '2030-01-01'",
        "DELETE FROM flags",
    ],
)
def test_current_state_that_differs_from_the_events_is_found_and_rebuilt(store, statement):
    tamper(store, statement)
    assert "Exercise 1 differs" in faults(store)
    with store.write() as tx:
        assert rebuild(tx) == 1
    assert faults(store) == ""


def test_nothing_is_rebuilt_from_a_broken_chain(store):
    tamper(store, f"DELETE FROM events WHERE {SUBMISSION}")
    with pytest.raises(Conflict, match="chain is broken"), store.write() as tx:
        rebuild(tx)


def test_with_another_key_nothing_is_written(api, store):
    store.key_path.write_text("00" * 32)
    open_store(store)
    assert api.record("north-clerk", 1, "cancel", 503, reason="x")["code"] == "broken_chain"
    assert api.http.get("/healthz").status_code == 503
    store.key_path.unlink()
    with pytest.raises(Unavailable, match="missing or unreadable"):
        open_store(store)


def test_with_its_last_event_gone_a_serving_store_says_so_and_writes_nothing(api, store):
    tamper(store, f"DELETE FROM events WHERE position = {LAST}")
    assert api.record("north-clerk", 1, "cancel", 503, reason="x")["code"] == "broken_chain"
    assert api.http.get("/healthz").status_code == 503
    assert "mohlat_store_up 0.0" in api.http.get("/metrics").text


def test_an_altered_file_is_not_given_out(api, store):
    said = {"number": "1", "date": "1404/09/01", "registered_on": "1404/09/01", "sender": "x"}
    letter = api.post(
        "north-clerk", "/letters", said | {"files": [{"name": "a", "content": "b25l"}]}
    )
    for path in store.home.glob("documents/??/*"):
        path.write_bytes(path.read_bytes().upper())
    for path in ("/exercises/1/documents/3", f"/letters/{letter['id']}/files/1"):
        assert api.get("north-clerk", path, 503)["code"] == "document_altered"


@pytest.mark.parametrize("secret", ["", "\n", "00" * 15])
def test_an_empty_or_short_key_is_refused(store, secret):
    store.key_path.write_text(secret)
    with pytest.raises(Unavailable, match="empty or cut short"):
        open_store(store)


@pytest.mark.parametrize(
    "damage", [lambda path: path.write_bytes(b"{"), lambda path: path.unlink()]
)
def test_a_damaged_earlier_scenario_is_marked_and_holds_up_no_later_one(api, store, damage):
    earlier = api.draft(dates=["1404/08/20"])
    api.call("north-clerk", "PUT", f"/exercises/{earlier}/scenario", CONTENT, expect=200)
    api.record("water-approver", earlier, "report_uncleared", reason="خبر")
    for path in store.home.glob("documents/??/*"):
        damage(path)
    later = api.call("north-clerk", "PUT", f"/exercises/{api.draft()}/scenario", {}, expect=200)
    [row] = later.json()["earlier_exercises"]
    assert (row["threats"], row["damaged"]) == ([], True)
    api.get("north-clerk", f"/exercises/{earlier}/scenario", 503)


@pytest.mark.parametrize("damage", ["DELETE FROM events", "UPDATE events SET data = 'x'"])
def test_a_history_with_a_hole_gives_no_verdict(api, store, damage):
    tamper(store, f"{damage} WHERE {SUBMISSION}")
    assert "file 1 is damaged" in api.get("admin", "/exercises/1", 503)["detail"]
