"""The clock runs ahead for one round, and is then set right."""

from datetime import timedelta

import pytest

from language import BadInput
from secretariat import users
from tests.client import PLAN
from tests.notifications.test_delivery import BOTH


@pytest.mark.parametrize("ahead", ["1405/09/01", "1404/09/02"])
def test_reminders_go_on_and_the_day_itself_still_gets_its_own(api, post, work, ahead):
    api.draft()
    work(ahead)
    too_early = post.readers()
    work("1404/09/01")
    assert post.readers() == BOTH
    work(ahead)
    assert post.readers() == too_early != []


def test_mail_that_failed_during_the_jump_is_tried_again(api, closed_post, new_worker, clock):
    api.cleared(dates=["1470/03/10"])
    worker = new_worker()
    clock.now += timedelta(days=365)
    worker.run_once()
    clock.now -= timedelta(days=365)
    closed_post.open()
    worker.run_once()
    assert closed_post.readers() == BOTH


def test_a_heartbeat_from_the_future_is_no_sign_of_life(api, post, work, clock):
    work("1405/09/01")
    clock.set("1404/09/01")
    assert api.http.get("/healthz").json()["worker"] == "stalled"


def test_no_bar_and_no_session_lasts_until_that_day(api, store, visit, clock):
    clock.set("1405/09/01")
    clerk = visit("north-clerk")
    for attempt in range(6):
        clock.set("1405/09/01" if attempt < 5 else "1404/09/01")
        with pytest.raises(BadInput):  # and not TooMany
            users.authenticate(store, "north-clerk", "wrong")
    assert clerk.open("/account").response.url.path == "/sign-in"


@pytest.mark.parametrize("ahead", ["1404/09/05", "1405/09/01"])
def test_the_jump_signs_nobody_out_and_forgets_no_answer(api, visit, post, work, clock, ahead):
    def register():
        plan = PLAN | {"organisation": "north"}
        return api.post("north-clerk", "/exercises", plan, headers={"Idempotency-Key": "k"})["id"]

    clerk, first = visit("north-clerk"), register()
    work(ahead)
    clock.set("1404/09/01")
    assert (clerk.open("/account").response.url.path, register()) == ("/account", first)


def test_a_digest_that_the_jump_made_look_stale_still_goes_out_on_its_day(api, closed_post, work):
    api.draft()
    work("1404/09/01")
    closed_post.open()
    work("1405/09/01")
    closed_post.take()
    work("1404/09/01", "09:00")
    assert closed_post.readers() == BOTH
