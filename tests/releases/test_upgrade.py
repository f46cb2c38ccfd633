"""A store that release 0.1.0 made, with a file in every state, upgraded in either database."""

import shutil
from contextlib import closing
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import MetaData, select

import migrations
from secretariat import Store, upgrade_store
from secretariat.maintenance import verify
from tests.client import Api
from tests.releases.test_promises import as_far_as, kept

FOLDER = Path(__file__).parent / "0.1.0"
SAMPLE = kept(FOLDER, "files")


def copy_rows(source, target):
    """Into the tables of format 0001, as the first migration makes them."""
    with source.database.reading() as old, target.database.writing() as new:
        migrations.upgrade(new, "0001")
        old_tables, new_tables = MetaData(), MetaData()
        old_tables.reflect(old)
        new_tables.reflect(new)
        for table in new_tables.sorted_tables:
            rows = old.execute(select(old_tables.tables[table.name])).mappings().all()
            if rows and table.name != "alembic_version":
                new.execute(table.insert(), rows)


@pytest.fixture
def old_store(server, clock, tmp_path):
    clock.set(SAMPLE["today"])
    shutil.unpack_archive(FOLDER / "every-state.zip", tmp_path)
    with closing(Store(tmp_path, server and server.new_database(), clock=clock)) as store:
        if server:
            with closing(Store(tmp_path)) as sqlite:
                copy_rows(sqlite, store)
        yield store


def count(store, table):
    with store.database.reading() as connection:
        return connection.exec_driver_sql(f"SELECT count(*) FROM {table}").scalar()


def verdicts(file):
    return sorted((flag["code"], flag["charged_to"]) for flag in file["flags"])


def test_files_keep_their_states_and_history_and_only_unfair_verdicts_change(old_store, app):
    queued = count(old_store, "outbox")
    done = upgrade_store(old_store)
    assert (done.migrated, count(old_store, "outbox")) == (True, queued)

    app.api.state.store = old_store
    api, changed = Api(TestClient(app), SAMPLE["tokens"]), {}
    for was in SAMPLE["files"]:
        now = api.get("admin", f"/exercises/{was['id']}")
        history = api.get("admin", f"/exercises/{was['id']}/events")["items"]
        assert (now["state"], now["rulebook_version"]) == (was["state"], 1)
        assert as_far_as(history, was["history"]) == was["history"]
        if was["id"] in done.verdicts_changed:
            changed[now["title"]] = verdicts(now)
        else:
            assert verdicts(now) == verdicts(was)
            assert [o["due"] for o in now["obligations"]] == [o["due"] for o in was["obligations"]]
    assert changed == {
        "returned after a month": [
            ("date_passed", None),
            ("overdue", "parent"),
            ("overdue", "parent"),
        ],
        "late, and held later": [("held_on_other_day", None), ("late", "company")],
        "its parent moved": [],
        "never sent": [("held_without_clearance", None)],
    }
    assert (
        api.get("admin", "/reports/1404", organisation="south")["items"][0]["never_received"] == 1
    )
    with old_store.read() as tx:
        assert verify(tx).faults == []
    assert upgrade_store(old_store).verdicts_changed == []
