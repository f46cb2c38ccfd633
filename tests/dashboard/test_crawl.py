"""Follow the demo's links and send its forms, as each kind of its users. Nothing may fail."""

import re
from contextlib import closing
from itertools import product
from random import Random

from bs4 import BeautifulSoup
from fastapi.testclient import TestClient

from mohlat.demo import build_demo
from secretariat import Store, users
from secretariat.maintenance import verify
from secretariat.overviews import ExerciseFilter, list_exercises
from tests.secretariat.test_random_years import ASIDES, END, PATH, START, live, story
from tests.sector import DUTIES
from tests.visitor import Visitor
from tests.workflow.file import ENERGY
from workflow.states import state_labels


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


def test_no_page_or_form_of_a_generated_file_fails_in_any_state(api, store, clock, visit):
    past = {"title": "x", "type": "tabletop", "level": 2, "held_on": "1400/01/20"}
    api.post("admin", "/organisations/north/past-exercises", past)
    random, by_state = Random(5), {}
    for steps in range(len(PATH) + 1):
        plan = {"type": "operational", "level": 1, "dates": [str(END)]}
        days = [START] * 6 + [END] * 2
        live(
            api,
            clock,
            "north",
            plan,
            [(d, *step) for d, step in zip(days, PATH[:steps], strict=False)],
        )
    live(api, clock, "north", plan, [(START, *step) for step in (*PATH[:3], ASIDES[2])])
    for _ in range(25):
        live(api, clock, "north", *story(random, ASIDES))
    api.record("ministry-clerk", len(PATH) + 1, "receive", stage="ministry", documents=DUTIES)
    for file in api.get("admin", "/exercises", limit=200)["items"]:
        by_state[file["state"]] = file["id"]
    assert by_state.keys() == state_labels(ENERGY).keys()

    forms = []
    for office, role in product(("north", "water", "ministry"), ("clerk", "approver")):
        visitor = visit(f"{office}-{role}", "fa")
        for id, page in product(by_state.values(), ("", "/next", "/decide", "/prepare")):
            response = visitor.http.get(f"/exercises/{id}{page}", follow_redirects=False)
            if response.status_code != 303:
                for form in visitor.show(response).page.select("main form[method=post]"):
                    buttons = [{b["name"]: b["value"]} for b in form.select("button[name]")]
                    values = visitor.values(form["id"]) | {"reason": "علت"}
                    forms += [(visitor, form["action"], values | b) for b in buttons or [{}]]
    for visitor, action, values in random.sample(forms, 150):
        assert visitor.http.post(action, data=values).status_code < 500, (action, values)
    with store.read() as tx:
        assert verify(tx).faults == []
