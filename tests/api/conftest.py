import pytest

from tests.api.test_letters import SAID
from tests.registers.samples import text


@pytest.fixture
def post(api, clock):
    """Posts a letter, on 1404/09/10."""

    def letter(user="water-clerk", expect=201, **fields):
        clock.set("1404/09/10")
        return api.post(user, "/letters", SAID | {"sender": "دبیرخانه"} | fields, expect)

    return letter


@pytest.fixture
def load(api, clock):
    clock.set("1404/09/30")

    def post(data=None, user="ministry-clerk", path="/imports", expect=201, **more):
        files = {"file": ("دفتر.csv", data or text())}
        return api.post(user, path, expect=expect, files=files, **more)

    return post
