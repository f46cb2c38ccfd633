"""One approval step beside SpiffWorkflow's, and one due date beside that of `holidays`."""

import sqlite3
from contextlib import closing
from datetime import date, timedelta
from itertools import pairwise
from statistics import median
from time import perf_counter
from unittest.mock import patch

import holidays
from SpiffWorkflow.bpmn import BpmnWorkflow
from SpiffWorkflow.bpmn.parser import BpmnParser
from SpiffWorkflow.bpmn.serializer import BpmnWorkflowSerializer
from SpiffWorkflow.util.task import TaskState

from benchmarks.files import STEPS, submitted, user
from calendars import Calendar, due_date, published_holidays
from secretariat import Store
from secretariat.exercises import parse_event, record_event
from secretariat.storage import prepared
from tests.sector import found_sector

FILES, ROUNDS = 40, 7


def step_rates(folder):
    """Time ours, ours on plain SQLAlchemy, and SpiffWorkflow's, in turns. Each gets its median."""
    with closing(Store(folder / "steps")) as store, closing(Spiff(folder / "spiff")) as spiff:
        found_sector(store)
        rounds = [(_our_rate(store), _unprepared_rate(store), spiff.rate()) for _ in range(ROUNDS)]
    return [median(rates) for rates in zip(*rounds, strict=True)]


class _Unprepared:
    """A statement that is run in SQLAlchemy's usual way."""

    readers = ()

    def __init__(self, statement, _dialect, _keys):
        self.statement = statement

    def run(self, connection, rows):
        return connection.execute(self.statement, rows)


def _unprepared_rate(store):
    with patch.object(prepared, "_prepare", _Unprepared):
        return _our_rate(store)


def _our_rate(store):
    ids, steps = submitted(store, FILES), [(user(store, name), event) for name, event in STEPS]
    started = perf_counter()
    for caller, event in steps:
        for id in ids:
            with store.write(caller) as tx:
                dossier = record_event(tx, id, parse_event(event))
    rate = FILES * len(STEPS) / (perf_counter() - started)
    assert dossier.exercise.state == "cleared"
    return rate


class Spiff:
    """Five user tasks in a row, each instance stored as the library's own JSON."""

    def __init__(self, path):
        names = ["start", *(f"task{number}" for number in range(len(STEPS))), "end"]
        nodes = '<startEvent id="start"/><endEvent id="end"/>'
        nodes += "".join(f'<userTask id="{name}"/>' for name in names[1:-1])
        flows = "".join(
            f'<sequenceFlow id="to_{b}" sourceRef="{a}" targetRef="{b}"/>'
            for a, b in pairwise(names)
        )
        parser = BpmnParser()
        parser.add_bpmn_str(
            '<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL">'
            f'<process id="approval" isExecutable="true">{nodes}{flows}</process></definitions>'
        )
        self.spec, self.serializer = parser.get_spec("approval"), BpmnWorkflowSerializer()
        self.database = sqlite3.connect(path, isolation_level=None)
        self.database.executescript(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
            "CREATE TABLE instances (id INTEGER PRIMARY KEY, state TEXT)"
        )

    def rate(self):
        run, ids = self.database.execute, []
        for _ in range(FILES):
            workflow = BpmnWorkflow(self.spec)
            workflow.do_engine_steps()
            state = self.serializer.serialize_json(workflow)
            ids.append(run("INSERT INTO instances (state) VALUES (?)", [state]).lastrowid)
        started = perf_counter()
        for _ in STEPS:
            for id in ids:
                run("BEGIN IMMEDIATE")
                [state] = run("SELECT state FROM instances WHERE id = ?", [id]).fetchone()
                workflow = self.serializer.deserialize_json(state)
                workflow.get_next_task(state=TaskState.READY).run()
                workflow.do_engine_steps()
                state = self.serializer.serialize_json(workflow)
                run("UPDATE instances SET state = ? WHERE id = ?", [state, id])
                run("COMMIT")
        rate = FILES * len(STEPS) / (perf_counter() - started)
        assert workflow.is_completed()
        return rate

    def close(self):
        self.database.close()


def due_date_microseconds():
    """Over each day of ten years. `due_date` remembers no answer."""
    days = [date(2021, 3, 21) + timedelta(number) for number in range(3650)]
    ours, theirs = Calendar(published_holidays("IR"), frozenset({3, 4})), holidays.Iran()
    theirs.weekend = {3, 4}

    def each(count):
        started = perf_counter()
        for day in days:
            count(day)
        return (perf_counter() - started) / len(days) * 1e6

    counts = (lambda day: due_date(ours, day, 25), lambda day: theirs.get_nth_working_day(day, -25))
    return [median(each(count) for _ in range(ROUNDS)) for count in counts]
