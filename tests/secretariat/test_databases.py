"""Databases as operators really set them up."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import pytest

from language import Unavailable
from secretariat import Store, create_store, open_store
from secretariat.maintenance import back_up, verify
from tests.postgresql import system_program
from tests.workflow.file import refusal

on_postgresql = pytest.mark.parametrize("server", ["postgresql"], indirect=True)


@pytest.fixture
def serving_from(app, api, store, clock):
    @contextmanager
    def serve(url):
        with closing(Store(store.home, url, clock=clock)) as other:
            open_store(other)
            app.api.state.store = other
            yield other

    return serve


@on_postgresql
def test_all_works_through_pgbouncer_in_transaction_mode(
    api, server, database_url, serving_from, lacking, tmp_path
):
    if not system_program("pgbouncer"):
        lacking("PgBouncer is not installed")
    with server.through_pgbouncer(database_url) as url, serving_from(url) as store:
        with ThreadPoolExecutor(4) as pool:
            assert sorted(pool.map(lambda _: api.cleared(), range(8))) == list(range(1, 9))
        assert back_up(store, tmp_path / "backup.zip") == []


def test_a_read_only_database_answers_503_and_is_not_healthy(app, api, store, server, database_url):
    id = api.draft()
    if server:
        name = database_url.rpartition("/")[2]
        server.execute(f"ALTER DATABASE {name} SET default_transaction_read_only = on")
    read_only = database_url or f"sqlite:///file:{store.home}/mohlat.sqlite3?mode=ro&uri=true"
    with closing(Store(store.home, read_only, clock=store.clock)) as other:
        other.key, app.api.state.store = store.key, other
        assert api.record("north-clerk", id, "submit", 503)["code"] == "database_read_only"
        assert api.http.get("/healthz").json()["code"] == "database_read_only"
        assert api.ids("admin") == [id]


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1", "WIN1256"])
def test_init_names_a_postgresql_encoding_that_is_not_utf_8(cluster, tmp_path, encoding):
    with closing(Store(tmp_path, cluster.new_database(options=f"ENCODING {encoding}"))) as store:
        assert f"encoding is {encoding}" in str(refusal(create_store, store))
    assert list(tmp_path.iterdir()) == []


def test_init_names_a_postgresql_user_who_may_create_no_tables(cluster, tmp_path):
    cluster.execute("CREATE ROLE guest LOGIN")
    url = cluster.new_database()
    with closing(Store(tmp_path, url)) as owner, owner.database.writing() as connection:
        connection.exec_driver_sql("REVOKE CREATE ON SCHEMA public FROM PUBLIC")
    with closing(Store(tmp_path, url.replace("mohlat@", "guest@"))) as store:
        assert refusal(create_store, store).code == "database_forbidden"
    assert list(tmp_path.iterdir()) == []


@on_postgresql
def test_postgresql_frees_the_lock_of_a_host_that_has_gone_silent(
    api, store, database_url, monkeypatch
):
    id = api.draft()
    with closing(Store(store.home, database_url)) as dead:
        open_store(dead)
        with monkeypatch.context() as patch:
            patch.setattr("secretariat.storage.postgresql.IDLE_WRITER_SECONDS", 1)
            silent = dead.write()
            silent.__enter__()
        api.record("north-clerk", id, "submit")
        with pytest.raises(Unavailable):
            silent.__exit__(None, None, None)


@on_postgresql
def test_on_postgresql_a_reader_waits_for_a_locked_table_only_so_long(api, store, monkeypatch):
    monkeypatch.setattr("secretariat.storage.database._READERS_PATIENCE_SECONDS", 0.2)
    with store.database.writing() as connection:
        connection.exec_driver_sql("LOCK TABLE ledger")
        assert api.http.get("/healthz").status_code == 503
        assert "mohlat_store_up 0.0" in api.http.get("/metrics").text
    assert api.http.get("/healthz").status_code == 200


@on_postgresql
@pytest.mark.parametrize("writing", [False, True])
def test_a_frozen_postgresql_is_hung_up_on(store, monkeypatch, writing):
    def freeze_in_a_transaction():
        with store.write() if writing else store.read() as tx:
            frozen.append(tx.connection.exec_driver_sql("SELECT pg_backend_pid()").scalar())
            os.kill(frozen[0], signal.SIGSTOP)
            tx.connection.exec_driver_sql("SELECT 1")

    frozen = []
    with monkeypatch.context() as patch:
        patch.setattr("secretariat.storage.postgresql.ANSWER_SECONDS", 1)
        patch.setattr("secretariat.storage.database._READERS_PATIENCE_SECONDS", 0)
        patch.setattr(store.database, "patience_seconds", 0)
        try:
            assert refusal(freeze_in_a_transaction).code == "database_unavailable"
        finally:
            os.kill(frozen[0], signal.SIGCONT)
    with store.write() as tx:
        assert verify(tx).faults == []
