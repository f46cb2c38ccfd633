"""Time whole commands, each with all the processes that it starts."""

import os
import subprocess
import sys
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from statistics import median
from time import perf_counter, sleep

from benchmarks.sector import register_rows
from formats.delimited import write_delimited
from formats.workbooks import write_workbook

QUICK = ["deadline 1404/09/25 --type operational --level 3", "--help"]


def start_seconds(folder):
    """Time the import of the two calendar libraries, and then each quick command, in turns."""
    commands = [
        ["-c", "import holidays, jdatetime"],
        *(["-m", "mohlat", *q.split()] for q in QUICK),
    ]

    def once(arguments):
        started, command = perf_counter(), [sys.executable, *arguments]
        subprocess.run(command, stdout=subprocess.DEVNULL, env=_with_bytecode(folder), check=True)
        return perf_counter() - started

    _first, *rounds = [[once(arguments) for arguments in commands] for _ in range(22)]
    return [median(times) for times in zip(*rounds, strict=True)]


def saved(folder, rows, suffix):
    table = list(register_rows(rows, datetime.now(UTC).date()))
    as_xlsx = suffix == "xlsx"
    data = write_workbook({"a": table}, right_to_left=True) if as_xlsx else write_delimited(table)
    (path := folder / f"register.{suffix}").write_bytes(data)
    return path


def seconds(path, *, one_core=False):
    started = perf_counter()
    assert _start(path, one_core).wait() == 0
    return perf_counter() - started


def peak_mb(path):
    """Sampled in a run of its own. A page that several processes share counts once."""
    command, peak = _start(path, one_core=False), 0
    while command.poll() is None:
        with suppress(OSError):  # a process may end while it is looked at
            children = Path(f"/proc/{command.pid}/task/{command.pid}/children").read_text().split()
            peak = max(peak, sum(map(_proportional_kb, [command.pid, *children])))
        sleep(0.02)
    assert command.returncode == 0
    return peak / 1024


def _with_bytecode(folder):
    """With compiled bytecode, as an installed package has it, once a first run has written it."""
    environment = os.environ | {"PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return environment


def _start(path, one_core):
    pinned = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0)))] if one_core else []
    with path.with_suffix(".json").open("w") as printed:
        command = [*pinned, sys.executable, "-m", "mohlat", "check", path, "--json"]
        return subprocess.Popen(command, stdout=printed, env=_with_bytecode(path.parent))


def _proportional_kb(pid):
    lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
    return sum(int(line.split()[1]) for line in lines if line.startswith("Pss:"))
