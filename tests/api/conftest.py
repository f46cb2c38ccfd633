import pytest

from tests.api.test_letters import SAID


@pytest.fixture
def post(api, clock):
    """Posts a letter, on 1404/09/10."""

    def letter(user="water-clerk", expect=201, **fields):
        clock.set("1404/09/10")
        return api.post(user, "/letters", SAID | {"sender": "دبیرخانه"} | fields, expect)

    return letter
