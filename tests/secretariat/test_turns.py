from concurrent.futures import ThreadPoolExecutor, as_completed

import pytest

from language import Busy
from secretariat.storage import Turns


def take(turns, patience):
    with turns.take(patience):
        return "done"


def test_a_wait_ends_and_gives_its_place_back():
    turns = Turns(at_once=2, waiting=1)
    with turns.take(0), turns.take(0):
        for _ in range(3):
            with pytest.raises(Busy):
                take(turns, 0.01)
    assert take(turns, 0) == "done"


def test_one_too_many_is_refused_without_waiting():
    turns = Turns(at_once=1, waiting=1)
    with ThreadPoolExecutor(2) as pool, turns.take(0):
        waiters = [pool.submit(take, turns, 600) for _ in range(2)]
        refused = next(as_completed(waiters))
    assert isinstance(refused.exception(), Busy)
    assert [waiter.result() for waiter in waiters if waiter is not refused] == ["done"]
