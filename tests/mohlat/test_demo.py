import re
from contextlib import closing

import httpx2
import pytest

from mohlat.demo import build_demo
from secretariat import Store
from secretariat.maintenance import ADMIN, verify
from secretariat.overviews import ExerciseFilter, list_exercises
from workflow import states

UNTIDY = {"postpone", "allow_postponement", "return", "waive", "write_off", "relabel", "correct"}


@pytest.mark.parametrize("today", ["1404/12/12", "1405/09/30", "1406/01/02", "1408/06/06"])
def test_on_any_day_the_demo_has_files_in_every_state(tmp_path, clock, today):
    clock.set(today, "00:30")
    with closing(Store(tmp_path, clock=clock)) as store:
        build_demo(store)
        with store.read(ADMIN) as tx:
            files = list_exercises(tx, ExerciseFilter(limit=200)).items
            assert verify(tx).faults == []
            assert len(tx.reference_data.organisations) == 48
            assert {file.exercise.state for file in files} == set(states.state_labels(tx.rulebook))
    flags = {flag.code for file in files for flag in file.assessment.flags}
    assert flags >= {"at_risk", "overdue", "late", "missing_document", "missing_section"}
    assert flags >= {"held_without_clearance", "held_on_other_day"}
    assert {event.action for file in files for event in file.events} >= UNTIDY
    assert any(file.exercise.is_struck_out for file in files)
    assert any(file.exercise.open_request for file in files)


def test_the_demo_serves_with_the_tokens_that_it_prints_and_leaves_the_real_store_alone(
    serving, home
):
    with serving("demo") as (address, printed):
        token = re.search(r"parent-clerk +(\S+)", printed)[1]
        me = httpx2.get(
            f"{address}/api/v1/me", headers={"Authorization": f"Bearer {token}"}, trust_env=False
        )
    assert (me.json()["organisation"], home.exists()) == ("water", False)
