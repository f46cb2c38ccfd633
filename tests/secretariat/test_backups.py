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
