"""A long register is shared among processes. These run real ones, on a short register."""

import json
import multiprocessing
import os
import subprocess
import sys

import pytest

from mohlat.commands import processes
from mohlat.commands.verdicts import as_json
from tests.registers.samples import HEADINGS, NORTH, ROWS, SOUTH, check, row, workbook

_ON_THREE_CORES = """
import multiprocessing, sys
from mohlat.commands import check, processes
multiprocessing.set_start_method(sys.argv.pop(1))
check.ROWS_PER_PROCESS, processes._cores = 2, lambda: 3
"""
# Two spellings of one company, whose later exercise brings the earlier one's duty forms forward.
_COMPANIES = (NORTH, SOUTH, "برق یزد", "برق يزد")
_ROWS = [
    *(
        row(str(n), _COMPANIES[n % 4], "دورمیزی", "3", day, "05/01", "05/04", "05/05", "", "", day)
        for n, day in enumerate(f"07/{day:02}" for day in range(1, 13))
    ),
    row("backwards", SOUTH, "عملیاتی", "3", "09/25", "09/09", "09/01"),
    row("no level", NORTH, "عملیاتی", "", "09/25"),
    *ROWS,
]


@pytest.fixture
def register(tmp_path):
    file = tmp_path / "register.xlsx"
    file.write_bytes(workbook([HEADINGS, *_ROWS[:7]], [HEADINGS, *_ROWS[7:]]))
    return file


def checked(register, start_method, today):
    code = f"{_ON_THREE_CORES}from mohlat.cli import main; main()"
    command = [sys.executable, "-c", code, start_method, "check", register, "--json"]
    return subprocess.run([*command, "--today", today], capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("start_method", multiprocessing.get_all_start_methods())
def test_several_processes_answer_as_one_does(register, start_method):
    run, whole = checked(register, start_method, "1404/09/30"), check(register.read_bytes())
    assert (run.returncode, len(whole.faults), len(whole.notes)) == (2, 2, 12)
    assert json.loads(run.stdout) == {
        "rows": [json.loads(as_json(verdict)) for verdict in whole.verdicts()],
        "errors": [fault.in_language("en") for fault in whole.faults],
        "notes": [note.in_language("en") for note in whole.notes],
        "unknown_headings": [],
    }


def test_a_refusal_in_another_process_is_its_cause_alone(register):
    run = checked(register, multiprocessing.get_all_start_methods()[0], "1490/01/01")
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (2, "", 1)
    assert "Holidays are known from" in run.stderr


def test_no_process_outlives_a_killed_command():
    code = f"""{_ON_THREE_CORES}
processes.in_processes(exec, ["import os, time; os.write(1, b'x'); time.sleep(600)"] * 3, 3)"""
    command = [sys.executable, "-c", code, multiprocessing.get_all_start_methods()[0]]
    with subprocess.Popen(command, stdout=subprocess.PIPE, bufsize=0) as process:
        assert [process.stdout.read(1) for _ in range(3)] == [b"x"] * 3
        process.kill()
        assert process.communicate(timeout=60)[0] == b""  # each held the pipe open


def test_where_no_process_can_start_the_work_is_done_in_this_one(monkeypatch):
    def without_semaphores(*_arguments, **_named):
        raise OSError("Function not implemented")

    monkeypatch.setattr(processes, "ProcessPoolExecutor", without_semaphores)
    monkeypatch.setattr(processes, "_cores", lambda: 3)
    assert processes.in_processes(lambda n: (n, os.getpid()), [1, 2], 2) == [
        (1, os.getpid()),
        (2, os.getpid()),
    ]
