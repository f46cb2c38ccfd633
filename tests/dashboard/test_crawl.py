"""Follow the demo's links and send its forms, as each kind of its users. Nothing may fail."""

import re
from contextlib import closing

from bs4 import BeautifulSoup
from fastapi.testclient import TestClient

from mohlat.demo import build_demo
from secretariat import Store, users
from secretariat.maintenance import verify
from secretariat.overviews import ExerciseFilter, list_exercises
from tests.visitor import Visitor


def kind_of(address):
    """Addresses that differ only in an id, a code or a query's values are of one kind."""
    return re.sub(
        r"\d+|(?<==)[^&]*|(?<=^/users/)[^/]+|(?<=^/organisations/)[^/]+|\w{20,}", "", address
    )


def crawl(visitor, first_addresses):
    """Open one address of each kind, and return one form of each kind, as it stands."""
    waiting, seen, forms = list(first_addresses), set(), {}
    while waiting:
        response = visitor.http.get(address := waiting.pop())
        assert response.status_code < 500, address
        if response.headers["content-type"].startswith("text/html"):
            visitor.page = BeautifulSoup(response.text, "html.parser")
            for link in visitor.page.select("a[href^='/']"):
                if (kind := kind_of(link["href"].split("#")[0])) not in seen:
                    seen.add(kind)
                    waiting.append(link["href"])
            for form in visitor.page.select("main form[method=post][id]"):
                kind = kind_of(form["action"]), kind_of(form["id"])
                if kind not in forms and "session" not in form["action"]:
                    forms[kind] = form["action"], visitor.values(form["id"])
    return list(forms.values())


def test_no_link_or_form_of_the_demo_fails(app, tmp_path, clock):
    clock.set("1405/09/30")
    with closing(Store(tmp_path, clock=clock)) as store:
        build_demo(store)
        app.api.state.store = app.dashboard.state.store = store
        with store.read() as tx:
            data = tx.reference_data
        kinds = {
            (
                data.organisations[u.organisation].rulebook,
                data.organisations[u.organisation].tier,
                u.roles,
            ): u
            for u in reversed(data.users.values())
        }
        sent = 0
        for user in kinds.values():
            with store.write(user) as tx:
                cookies = {"mohlat_session": users.begin_session(tx, "127.0.0.1")}
                by_state = {
                    file.exercise.state: file.id
                    for file in list_exercises(tx, ExerciseFilter(limit=200)).items
                }
            visitor = Visitor(TestClient(app, cookies=cookies, raise_server_exceptions=False))
            for action, values in crawl(
                visitor, ["/", *(f"/exercises/{id}" for id in by_state.values())]
            ):
                assert visitor.http.post(action, data=values).status_code < 500, (
                    user.username,
                    action,
                )
                sent += 1
        assert sent > 10 * len(kinds) > 50
        with store.read() as tx:
            assert verify(tx).faults == []
