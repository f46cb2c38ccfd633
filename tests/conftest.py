import json
import os
import shutil
import subprocess
from contextlib import closing, contextmanager
from dataclasses import asdict, replace
from itertools import count, product
from threading import Thread

import pytest
import uvicorn
from fastapi.testclient import TestClient
from hypothesis import HealthCheck, settings

from mohlat.serving import Site, listen
from mohlat.settings import Settings
from secretariat import Store, open_store, users
from secretariat.maintenance import verify
from secretariat.offices import NewTree, add_tree
from tests import postgresql
from tests.client import Api
from tests.sector import Clock, found_sector
from tests.visitor import Visitor
from web import heavy_work
from workflow import packaged_source, read_rulebook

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
def tree(api, store):
    """Plants one with an office in each tier, named after it, and a user there for each role."""

    def plant(rulebook):
        with store.write() as tx:
            stored = tx.reference_data.latest.get(rulebook)
            root, *tiers = (stored or read_rulebook(packaged_source(rulebook))).tiers
            api.tokens["root"] = add_tree(tx, NewTree(code=root, rulebook=rulebook)).token
        for above, tier in zip([root, *tiers], tiers, strict=False):
            office = {"code": tier, "name": tier, "tier": tier, "parent": above}
            api.post("root", "/organisations", office)
        for office, role in product((root, *tiers), ("clerk", "approver", "evaluator", "viewer")):
            name = f"{office}-{role}"
            user = {"username": name, "name": name, "organisation": office, "roles": [role]}
            api.post("root", "/users", user)
            api.tokens[name] = api.post("root", f"/users/{name}/tokens")["token"]

    yield plant
    with store.read() as tx:
        assert verify(tx).faults == []


@pytest.fixture
def livex(api, tree):
    """A Portuguese live exercise on 2025-12-16 that is being planned. Gives its id."""
    tree("portuguese")
    bodies = [{"name": "Bombeiros", "share": 40}, {"name": "GNR", "share": 10}]
    plan = {
        "title": "Cheia",
        "type": "livex",
        "level": 1,
        "dates": ["2025-12-16"],
        "bodies": bodies,
    }
    id = api.post("service-clerk", "/exercises", plan | {"organisation": "service"})["id"]
    api.attach("service-clerk", id, b"x", kind="planning_directive")
    api.record("service-clerk", id, "submit")
    api.record("service-clerk", id, "receive", stage="direction")
    return id


@pytest.fixture
def last_print(monkeypatch):
    """Gives the words that the last PDF was set from, since Persian does not survive extraction."""
    printed, really = [], heavy_work.in_child_process

    def noting(work, cap):
        if cap is heavy_work.PRINT_CAP:
            printed.append(json.dumps(list(map(asdict, work.args)), ensure_ascii=False))
        return really(work, cap)

    monkeypatch.setattr(heavy_work, "in_child_process", noting)
    return printed.pop


@pytest.fixture
def pdf_text(lacking):
    if not shutil.which("pdftotext"):
        lacking("Poppler's pdftotext is not installed")
    command = ["pdftotext", "-layout", "-", "-"]
    return lambda pdf: subprocess.check_output(command, input=pdf).decode()
