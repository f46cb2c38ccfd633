"""Every figure of docs/performance.md, with its peers in the same run. Linux only.

python -m benchmarks [step] [start] [due] [check] [first_day] [lists]
"""

import os
import sys
import tempfile
from contextlib import closing
from datetime import datetime, time, timedelta
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter

from benchmarks import commands, sector, steps
from benchmarks.files import user
from benchmarks.servers import Server
from notifications.digests import plan_digests
from secretariat import Store, outbox, users
from secretariat.exercises import NewExercise, register_exercise
from secretariat.maintenance import ADMIN, create_store
from secretariat.offices import NewChange, change_day
from tests.first_day import directory

REQUESTS, CHECKS = 100, 9
LISTS = {
    "Desk": "/",
    "Register": "/exercises",
    "Search": "/exercises?q=نشت كلر",
    "Overdue list": "/exercises?flag=overdue",
    "Overdue list, API": "/api/v1/obligations?status=overdue",
    "Register, API": "/api/v1/exercises",
    "Yearly report": "/reports",
}


def report(work, measured, target="", met=None):
    verdict = {True: "yes", False: "**no**", None: ""}[met]
    print(f"| {work} | {measured} | {target} | {verdict} |", flush=True)


def step(folder):
    ours, unprepared, theirs = steps.step_rates(folder)
    measured = f"{ours:.0f} a second; SpiffWorkflow {theirs:.0f}: {ours / theirs:.2f} times"
    report("An approval step", measured, "1 time, aiming at 2", ours >= theirs)
    cost = 1 - unprepared / ours
    measured = f"{unprepared:.0f} a second: {cost:.0%} fewer"
    report("The same on plain SQLAlchemy", measured, "Over 20% fewer, or use that", cost > 0.2)


def start(folder):
    theirs, *ours = commands.start_seconds(folder)
    for name, seconds in zip(commands.QUICK, ours, strict=True):
        measured = (
            f"{seconds:.2f} s; importing its calendars {theirs:.3f} s: {seconds / theirs:.1f} times"
        )
        report(f"`mohlat {name.split()[0]}`", measured, "8 times", seconds <= 8 * theirs)


def due(_folder):
    ours, theirs = steps.due_date_microseconds()
    measured = f"{ours:.1f} µs; `holidays` {theirs:.0f} µs: {theirs / ours:.0f} times"
    report("A 25-working-day due date", measured, "10 times", theirs / ours >= 10)


def check(folder):
    for suffix in ("csv", "xlsx"):
        path = commands.saved(folder, 10_000, suffix)
        commands.seconds(path)  # which writes the bytecode
        times, peak = [commands.seconds(path) for _ in range(CHECKS)], commands.peak_mb(path)
        seconds, alone = median(times), commands.seconds(path, one_core=True)
        measured = f"{seconds:.1f} s ({min(times):.1f} to {max(times):.1f}), {peak:.0f} MB"
        work, met = f"`check --json`, 10,000 rows of {suffix}", seconds < 5 and peak < 200
        report(work, f"{measured}; {alone:.1f} s on one core", "5 s, 200 MB", met)
        path = commands.saved(folder, 100_000, suffix)
        more, peak = commands.seconds(path), commands.peak_mb(path)
        measured = f"{more:.0f} s: {more / seconds:.1f} times; {peak:.0f} MB"
        report("The same with 100,000", measured, "12 times", more <= 12 * seconds)


def first_day(folder):
    """The time is that of the whole command, on the directory of the first day's browser test."""
    with closing(Store(folder / "new")) as store:
        create_store(store)
    (folder / "directory.xlsx").write_bytes(directory())
    started = perf_counter()
    done = Server(folder / "new").run("import-directory", str(folder / "directory.xlsx"))
    taken = perf_counter() - started
    assert done.returncode == 0
    report("Importing 154 organisations and 450 people", f"{taken:.1f} s", "10 s", taken < 10)


def lists(folder):
    with closing(Store(folder / "sector")) as store:
        started = perf_counter()
        sector.build(store, 20_000)
        report("Importing 20,000 rows", f"{perf_counter() - started:.0f} s")
        usual = _timed_lists(store, with_upload=True)
        _closure_and_planning(store)
        sector.multiply_history(store, 10)
        tenfold = _timed_lists(store, with_upload=False)
    for name, (ministry, company) in usual.items():
        limit = 500 if name == "Yearly report" else 100
        measured = f"{ministry:.0f} ms as the ministry, {company:.0f} ms as a company"
        report(name, measured, f"{limit} ms", max(ministry, company) < limit)
    for name in (name for name in usual if name not in ("Search", "Yearly report")):
        ratios = [after / before for before, after in zip(usual[name], tenfold[name], strict=True)]
        measured = "{:.2f} and {:.2f} times".format(*ratios)
        report(
            f"{name}, with ten times the closed history", measured, "1.5 times", max(ratios) <= 1.5
        )


def _timed_lists(store, *, with_upload):
    """The 95th percentile in milliseconds, as the ministry and as a company."""
    callers = []
    for name in ("ministry-clerk", "company-0-clerk"):
        with store.write() as tx:
            token = users.issue_token(tx, name, users.NewToken())[1]
        with store.write(user(store, name)) as tx:
            cookie = f"mohlat_session={users.begin_session(tx, '')}"
        callers.append({"Authorization": f"Bearer {token}", "Cookie": cookie})

    def once(path, headers):
        started = perf_counter()
        status, _ = server.ask("GET", path, headers=headers)
        assert status == 200
        return (perf_counter() - started) * 1000

    with closing(server := Server(store.home).start("--no-worker")):
        found = {
            name: [
                quantiles([once(path, h) for _ in range(REQUESTS + 3)][3:], n=20)[-1]
                for h in callers
            ]
            for name, path in LISTS.items()
        }
    if with_upload:
        with store.write(user(store, "company-0-clerk")) as tx:
            plan = {
                "title": "x",
                "type": "tabletop",
                "level": 3,
                "dates": [tx.today + timedelta(90)],
            }
            id = register_exercise(tx, NewExercise(organisation="company-0", **plan)).id
        with closing(server := Server(store.home).start()):
            for path in LISTS.values():
                once(path, callers[0])
            assert server.upload(token, id, 200) == 201
            peak = server.peak_mb()
        report(
            "Peak memory, with the worker, each list and a 200 MB upload",
            f"{peak:.0f} MB",
            "200 MB",
            peak < 200,
        )
    return found


def _closure_and_planning(store):
    with store.read(ADMIN) as tx:
        calendar, today, zone = (
            tx.reference_data.calendar("ministry"),
            tx.today,
            tx.rulebook.calendar.time_zone,
        )
    started = perf_counter()
    with store.write(ADMIN) as tx:
        moved = change_day(
            tx, NewChange(date=calendar.shift(today, 15), working=False, reason="x")
        ).moved
    seconds = perf_counter() - started
    report("A national closure", f"{seconds:.2f} s, moving {len(moved)} files", "2 s", seconds < 2)
    clock, store.clock = (
        store.clock,
        lambda: datetime.combine(calendar.shift(today, 1), time(8), zone),
    )
    with store.read() as tx:
        before = outbox.count_deliveries(tx)["waiting"]
    started = perf_counter()
    plan_digests(store)
    seconds, store.clock = perf_counter() - started, clock
    with store.read() as tx:
        digests = outbox.count_deliveries(tx)["waiting"] - before
    report(
        "A day's reminder planning", f"{seconds:.2f} s, for {digests} digests", "2 s", seconds < 2
    )


if __name__ == "__main__":
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    for part in (step, start, due, check, first_day, lists):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory(prefix="mohlat-benchmark-", dir=os.curdir) as scratch:
                part(Path(scratch).resolve())
