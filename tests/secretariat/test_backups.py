import os
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from secretariat import Store
from secretariat.maintenance import back_up, restore, verify
from tests.workflow.file import refusal


@pytest.fixture
def backup(api, store, tmp_path):
    api.cleared()
    back_up(store, tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


@pytest.fixture(params=["into sqlite", "into postgresql"])
def empty(request, tmp_path, clock):
    url = (
        request.getfixturevalue("cluster").new_database() if "postgresql" in request.param else None
    )
    with closing(Store(tmp_path / "restored", url, clock=clock)) as store:
        yield store


def test_a_backup_restores_into_either_database_and_work_goes_on(app, api, store, backup, empty):
    before = api.get("admin", "/exercises/1"), api.get("admin", "/exercises/1/events")
    with store.read() as tx:
        assert restore(empty, backup) == verify(tx)
    app.api.state.store = empty
    assert (api.get("admin", "/exercises/1"), api.get("admin", "/exercises/1/events")) == before
    assert api.call("water-clerk", "GET", "/exercises/1/documents/3").content == b"the scenario"
    assert api.cleared() == 2


def test_a_backup_taken_under_writes_is_consistent(api, store, tmp_path):
    with ThreadPoolExecutor(2) as pool:
        writes = [pool.submit(api.cleared) for _ in range(8)]
        writes[0].result()
        back_up(store, tmp_path / "backup.zip")
    with closing(Store(tmp_path / "restored")) as restored:
        assert restore(restored, tmp_path / "backup.zip").faults == []


def test_neither_a_store_nor_a_backup_is_ever_overwritten(
    api, store, database_url, backup, tmp_path
):
    saved = backup.read_bytes()
    api.draft()
    assert refusal(back_up, store, backup).code == "already_exists"
    assert refusal(restore, store, backup).code == "already_exists"
    with closing(
        Store(tmp_path / "other", database_url or f"sqlite:///{store.home}/mohlat.sqlite3")
    ) as shared:
        assert refusal(restore, shared, backup).code == "already_exists"
    assert (backup.read_bytes(), api.ids("admin")) == (saved, [2, 1])


@pytest.mark.parametrize(
    "spoiled", ["documents/", "tables/events", "tables/users", "chain.key", "cut"]
)
def test_a_damaged_backup_restores_nothing(backup, tmp_path, spoiled):
    damaged = tmp_path / "damaged.zip"
    with zipfile.ZipFile(backup) as sound, zipfile.ZipFile(damaged, "w") as copy:
        for name in sound.namelist():
            copy.writestr(name, sound.read(name)[: -9 if name.startswith(spoiled) else None])
    if spoiled == "cut":
        damaged.write_bytes(backup.read_bytes()[:-100])
    with closing(Store(tmp_path / "restored")) as restored:
        assert refusal(restore, restored, damaged).code == "bad_backup"
        assert restore(restored, backup).faults == []


def test_a_backup_of_a_broken_chain_is_not_restored(api, store, tmp_path):
    api.draft()
    with store.database.writing() as connection:
        connection.exec_driver_sql("UPDATE events SET actor = 'admin' WHERE number = 1")
    back_up(store, tmp_path / "backup.zip")
    with closing(Store(tmp_path / "restored")) as restored:
        assert refusal(restore, restored, tmp_path / "backup.zip").code == "bad_backup"
        assert (restored.key_path.exists(), list(restored.archive.paths())) == (False, [])


def run_sql(statement):
    def damage(store):
        with store.database.writing() as connection:
            connection.exec_driver_sql(statement)

    return damage


DAMAGE = {
    "was altered": run_sql("UPDATE events SET actor = 'admin' WHERE number = 1"),
    "was removed": run_sql("DELETE FROM events WHERE position = (SELECT position FROM ledger)"),
    "out of its place": run_sql(
        "UPDATE events SET seal = 'x' WHERE position = (SELECT position FROM ledger)"
    ),
    "key": lambda store: store.key_path.write_text("00" * 32),
    "chain.key": lambda store: store.key_path.unlink(),
    "Document 3": lambda store: next(store.document_files.paths()).unlink(),
}


@pytest.mark.parametrize("fault", DAMAGE)
def test_a_damaged_store_is_copied_and_restored_with_its_faults_named(
    app, api, store, clock, tmp_path, fault
):
    api.draft(), api.draft()
    DAMAGE[fault](store)
    assert fault in " ".join(back_up(store, tmp_path / "backup.zip"))
    with closing(Store(tmp_path / "restored", clock=clock)) as restored:
        verdict = restore(restored, tmp_path / "backup.zip", despite_faults=True)
        assert fault in " ".join(verdict.faults)
        app.api.state.store = restored
        assert api.ids("admin") == [2, 1]
        api.record("north-clerk", 1, "submit", 503 if "key" in fault else 201)


def test_a_backup_with_a_wrong_key_is_sound_beside_the_right_one(store, tmp_path):
    right = store.key_path.read_text()
    DAMAGE["key"](store)
    back_up(store, tmp_path / "backup.zip")
    with closing(Store(tmp_path / "restored")) as restored:
        assert "--despite-faults" in str(refusal(restore, restored, tmp_path / "backup.zip"))
        restored.key_path.write_text("11" * 32)
        assert refusal(restore, restored, tmp_path / "backup.zip").code == "already_exists"
        restored.key_path.write_text(right)
        assert restore(restored, tmp_path / "backup.zip").faults == []


@pytest.mark.parametrize("spoiled", ["documents/", "tables/flags", "tables/events"])
def test_despite_faults_a_damaged_file_gives_what_it_holds(backup, tmp_path, spoiled):
    with zipfile.ZipFile(backup) as sound, zipfile.ZipFile(tmp_path / "bad.zip", "w") as copy:
        for name in sound.namelist():
            copy.writestr(
                name, sound.read(name)[:-9] + b"?" if name.startswith(spoiled) else sound.read(name)
            )
    with closing(Store(tmp_path / "restored")) as restored:
        faults = restore(restored, tmp_path / "bad.zip", despite_faults=True).faults
        assert (spoiled in faults[0], len(faults) > 1) == (True, True)


def killed_at(function, work, store, database_url, file):
    """Runs a backup or a restore in a process that dies, as by SIGKILL, when it calls that."""
    program = f"""
import os, pathlib, zipfile, migrations, secretariat
{function} = lambda *_, **__: os._exit(9)
store = secretariat.Store(pathlib.Path({str(store.home)!r}), {database_url!r})
secretariat.maintenance.{work}(store, pathlib.Path({str(file)!r}))
"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 9


def test_a_killed_backup_leaves_nothing(api, store, database_url, tmp_path):
    api.draft()
    (folder := tmp_path / "backups").mkdir()
    killed_at("zipfile.ZipFile.writestr", "back_up", store, database_url, folder / "b.zip")
    assert list(folder.iterdir()) == []


def test_where_a_part_needs_a_name_it_has_no_key_and_a_later_backup_removes_it(
    api, store, database_url, tmp_path
):
    api.draft()
    (folder := tmp_path / "backups").mkdir()
    function = "del os.O_TMPFILE; type(secretariat.Store(pathlib.Path()).document_files).paths"
    killed_at(function, "back_up", store, database_url, folder / "b.zip")
    [part] = folder.iterdir()
    assert store.key_path.read_bytes() not in part.read_bytes()
    back_up(store, folder / "b.zip")
    assert part.exists()  # another backup may be writing it
    os.utime(part, (0, 0))
    back_up(store, folder / "c.zip")
    assert sorted(path.name for path in folder.iterdir()) == ["b.zip", "c.zip"]


def test_a_killed_restore_can_be_run_again(server, backup, tmp_path):
    url = server and server.new_database()
    with closing(Store(tmp_path / "restored", url)) as restored:
        killed_at("secretariat.storage.Key.event_seal", "restore", restored, url, backup)
        assert restored.key_path.exists()
        assert restore(restored, backup).faults == []


@pytest.mark.parametrize("table", ["exercises", "users", "organisations"])
def test_despite_faults_a_lost_table_is_derived_from_the_events(
    app, api, backup, empty, tmp_path, table
):
    before = api.get("admin", "/exercises/1")
    with zipfile.ZipFile(backup) as sound, zipfile.ZipFile(tmp_path / "bad.zip", "w") as copy:
        for name in sound.namelist():
            copy.writestr(name, b"?" if name == f"tables/{table}.jsonl" else sound.read(name))
    restore(empty, tmp_path / "bad.zip", despite_faults=True)
    app.api.state.store = empty
    assert api.get("admin", "/exercises")["items"] == [before]
    with empty.read() as tx:
        assert verify(tx).faults == []


@pytest.mark.parametrize("server", ["sqlite"], indirect=True)
def test_text_that_is_no_longer_utf_8_does_not_cost_the_backup(api, store, tmp_path):
    api.draft()
    run_sql("UPDATE events SET data = CAST(x'ff41' AS TEXT) WHERE number = 2")(store)
    assert "entry 2 of exercise 1" in back_up(store, tmp_path / "backup.zip")[0]
