import shutil
from contextlib import closing
from dataclasses import replace

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

import migrations
from calendars import Holiday, published_holidays, read_date
from language import Conflict, Label, Unavailable
from secretariat import Store, create_store, open_store, upgrade_store
from secretariat.maintenance import installation, restore
from secretariat.maintenance.installation import Upgrade
from secretariat.storage import tables
from tests.workflow.file import NEXT_VERSION, energy_source


def test_the_migrations_build_the_declared_schema(store):
    with store.database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


def test_a_second_init_changes_nothing(api, store):
    key = store.key_path.read_bytes()
    with pytest.raises(Conflict):
        create_store(store)
    assert (store.key_path.read_bytes(), api.get("admin", "/me")["roles"]) == (key, ["admin"])


def test_a_store_from_a_newer_version_is_refused(store):
    with store.database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    for act in (open_store, upgrade_store):
        with pytest.raises(Unavailable, match="newer than this Mohlat"):
            act(store)


def test_an_upgrade_with_nothing_new_does_nothing(store):
    assert upgrade_store(store) == Upgrade(False, [], [], 0)


def test_an_exercise_keeps_the_rulebook_that_it_began_with(api, store, monkeypatch):
    old = api.draft()
    source = energy_source(NEXT_VERSION).replace("working_days = 15", "working_days = 16")
    monkeypatch.setattr(installation, "packaged_source", lambda _name: source)
    upgrade_store(store)
    dues = [api.owed(id, "scenario_to_parent")["due_jalali"] for id in (old, api.draft())]
    assert dues == ["1404/09/04", "1404/09/02"]


def test_newer_holidays_move_open_deadlines_on_record_and_alter_no_verdict(api, store, monkeypatch):
    judged, waiting = api.cleared(), api.awaiting_parent(type="tabletop")
    holidays, new = published_holidays("IR"), Holiday(read_date("1404/09/15"), Label("نو", "New"))
    newer = replace(holidays, entries=(*holidays.entries, new))
    monkeypatch.setattr(installation, "published_holidays", lambda _country: newer)

    assert upgrade_store(store) == Upgrade(False, [], ["IR"], 1)
    dues = [api.owed(id, "scenario_to_parent")["due_jalali"] for id in (judged, waiting)]
    assert dues == ["1404/09/11", "1404/09/10"]
    assert (
        api.get("admin", f"/exercises/{waiting}/events")["items"][-1]["action"] == "deadline_moved"
    )


@pytest.fixture
def newer_mohlat(tmp_path, monkeypatch):
    """One whose next format adds a column."""
    folder = shutil.copytree(migrations._FOLDER, tmp_path / "migrations")
    (folder / "versions" / "next.py").write_text(
        "from alembic import op\nimport sqlalchemy as sa\n"
        f"revision, down_revision = 'next', {migrations.latest()!r}\n"
        "def upgrade(): op.add_column('pulse', sa.Column('host', sa.Text))\n"
    )
    monkeypatch.setattr(migrations, "_FOLDER", folder)
    monkeypatch.setattr(migrations, "_revisions", migrations._revisions.__wrapped__)


def test_an_older_store_is_refused_until_upgraded_after_a_backup(store, newer_mohlat, tmp_path):
    with pytest.raises(Unavailable, match="Run `mohlat upgrade`"):
        open_store(store)
    done = upgrade_store(store)
    open_store(store)
    assert (done.migrated, bool(done.backup)) == (True, store.database.is_sqlite)
    if done.backup:
        with closing(Store(tmp_path / "restored")) as restored:
            assert restore(restored, done.backup).faults == []
            open_store(restored)
