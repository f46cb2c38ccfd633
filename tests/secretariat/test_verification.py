import pytest

from language import Conflict, Unavailable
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
