import os
import shutil
import subprocess
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import count
from threading import Thread

import pytest
import uvicorn
from fastapi.testclient import TestClient
from hypothesis import HealthCheck, settings

from mohlat.serving import Site, listen
from mohlat.settings import Settings
from secretariat import Store, open_store, users
from tests import postgresql
from tests.client import Api
from tests.sector import Clock, found_sector
from tests.visitor import Visitor

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
os.environ["MOHLAT_SETTINGS_FILE"] = os.devnull  # never this machine's own


def pytest_addoption(parser):
    parser.addoption("--skip-nothing", action="store_true", help="fail where a part is missing")


@pytest.fixture(scope="session")
def lacking(request):
    """Call it with what this machine lacks."""
    return pytest.fail if request.config.getoption("--skip-nothing") else pytest.skip


@pytest.fixture(scope="session")
def cluster(lacking):
    if postgresql.programs() is None:
        lacking("PostgreSQL's initdb is not installed")
    with postgresql.running_cluster() as cluster:
        yield cluster


@pytest.fixture(scope="session", params=["sqlite", "postgresql"])
def server(request):
    """The PostgreSQL cluster, or None for SQLite."""
    return request.getfixturevalue("cluster") if request.param == "postgresql" else None


@pytest.fixture(scope="session")
def template(server, tmp_path_factory):
    """A store with the test sector in it, made once and copied for each test."""
    home, url = tmp_path_factory.mktemp("template"), server and server.new_database()
    with closing(Store(home, url, clock=Clock())) as store:
        return home, url, found_sector(store)


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def database_url(server, template):
    return server and server.new_database(like=template[1])


@pytest.fixture
def store(template, database_url, clock, tmp_path):
    home = shutil.copytree(template[0], tmp_path / "home")
    with closing(
        Store(home, database_url, upload_limit_mb=2, webhook_hosts=["127.0.0.1"], clock=clock)
    ) as store:
        open_store(store)
        yield store


@pytest.fixture
def held_lock(store, database_url, monkeypatch):
    """Gives a block in which another connection holds the write lock. Writers soon give up."""

    @contextmanager
    def hold():
        with closing(Store(store.home, database_url)) as other, monkeypatch.context() as patch:
            open_store(other)
            patch.setattr(store.database, "patience_seconds", 0.2, raising=False)
            with other.write():
                yield

    return hold


@pytest.fixture
def before_write(store, monkeypatch):
    """Has something happen once, just before the store's nth write from now takes the lock."""

    def arrange(happen, nth=1):
        writing, countdown = store.database.writing, count(nth - 1, -1)

        def interrupted(**options):
            if next(countdown) == 0:
                happen()
            return writing(**options)

        monkeypatch.setattr(store.database, "writing", interrupted)

    return arrange


@pytest.fixture(scope="session")
def app(tmp_path_factory):
    """Building the routes is slow, so one application serves each test's store in turn."""
    return Site(Store(tmp_path_factory.mktemp("unused")), Settings())


@pytest.fixture
def api(app, store, template):
    app.api.state.store = app.dashboard.state.store = store
    with TestClient(app) as http:
        yield Api(http, template[2])


@pytest.fixture
def address(app, api):
    """The same application on a real port."""
    with listen("127.0.0.1", 0) as listener:
        server = uvicorn.Server(uvicorn.Config(app, log_level="warning", ws="none"))
        thread = Thread(target=server.run, args=[[listener]])
        thread.start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.should_exit = True
        thread.join()


@pytest.fixture
def visit(app, api, store):
    """Gives a visitor who is signed in as that user, with no browser."""

    def as_user(username, language="en"):
        with store.write() as tx:
            user = replace(users.find_user_unchecked(tx, username), language=language)
            users.save_user(tx, user)
        with store.write(user) as tx:
            cookies = {"mohlat_session": users.begin_session(tx, "127.0.0.1")}
        return Visitor(TestClient(app, cookies=cookies))

    return as_user


@pytest.fixture
def pdf_text(lacking):
    if not shutil.which("pdftotext"):
        lacking("Poppler's pdftotext is not installed")
    command = ["pdftotext", "-layout", "-", "-"]
    return lambda pdf: subprocess.check_output(command, input=pdf).decode()
