"""A pytest plugin that changes the source in small ways, and lists the changes that pass.

The tests run once, to learn which of them reach each line. Each mutant then gets a forked process,
in which the tests that reach its line run, quickest first, until one fails. Only as many are
chosen as fit in `--seconds`, so a survivor may still be caught by a slower test. A function whose
result was cached when the tests were imported does not run again, so its mutants survive too.
"""

from __future__ import annotations

import gc
import os
import signal
from collections import Counter
from collections.abc import Sequence
from functools import _lru_cache_wrapper
from itertools import accumulate
from pathlib import Path
from time import monotonic
from types import FunctionType
from typing import cast

import coverage
import pytest
from _pytest.runner import runtestprotocol

from tools.mutants import Mutant, mutants_of

_SECONDS_UNTIL_HUNG = 15
_KEPT_CACHES = ("published_holidays", "read_rulebook")  # they are slow to fill


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--mutate", nargs="+", type=Path, help="the source files to change")
    parser.addoption("--seconds", type=int, default=30, help="of tests, for each mutant")


def pytest_runtestloop(session: pytest.Session) -> bool:
    paths, allowed = session.config.getoption("--mutate"), session.config.getoption("--seconds")
    mutants = [mutant for path in paths for mutant in mutants_of(path)]
    everything = gc.get_objects()
    caches = [
        cache
        for cache in everything
        if type(cache) is _lru_cache_wrapper
        and cache.__module__.partition(".")[0] in {path.parts[0] for path in paths}
        and cache.__name__ not in _KEPT_CACHES
    ]
    functions = {
        (Path(function.__code__.co_filename), function.__code__.co_firstlineno): function
        for function in everything
        if type(function) is FunctionType and "<" not in function.__code__.co_qualname
    }
    seconds, measured = _run_with_coverage(session.items, paths, caches)
    by_line = {path: measured.contexts_by_lineno(str(path.resolve())) for path in paths}
    gc.freeze()

    outcomes: Counter[str] = Counter()
    for mutant in mutants:
        reaching = {name for line in mutant.lines for name in by_line[mutant.path].get(line, ())}
        chosen = _quickest(
            {test: seconds[test] for test in seconds if test.nodeid in reaching}, allowed
        )
        function = functions[mutant.path.resolve(), mutant.first_line]
        outcome = _try(mutant, function, chosen, allowed) if chosen else "not reached"
        outcomes[outcome] += 1
        if outcome != "caught":
            print(f"{outcome}: {mutant}", flush=True)
    print(f"{len(mutants)} mutants: {dict(outcomes)}")
    return True


def _run_with_coverage(
    tests: Sequence[pytest.Item],
    paths: Sequence[Path],
    caches: Sequence[_lru_cache_wrapper[object]],
) -> tuple[dict[pytest.Item, float], coverage.CoverageData]:
    """Return the seconds that each test took, and the lines that it reached."""
    meter = coverage.Coverage(data_file=None, include=[str(path) for path in paths])
    seconds = {}
    meter.start()
    for test in tests:
        meter.switch_context(test.nodeid)
        started = monotonic()
        if not _passes(test):
            pytest.exit(f"{test.nodeid} fails with no mutant.")
        seconds[test] = monotonic() - started
        for cache in caches:  # or only the first test would seem to reach a cached function
            cache.cache_clear()
    meter.stop()
    return seconds, meter.get_data()


def _quickest(seconds: dict[pytest.Item, float], allowed: int) -> list[pytest.Item]:
    """Choose the quickest tests that fit in the time allowed, and at least one."""
    tests = sorted(seconds, key=seconds.__getitem__)
    fitting = sum(total <= allowed for total in accumulate(sorted(seconds.values())))
    return tests[: max(fitting, 1)]


def _try(mutant: Mutant, function: FunctionType, tests: Sequence[pytest.Item], allowed: int) -> str:
    if child := os.fork():
        return "survived" if os.waitpid(child, 0)[1] == 0 else "caught"
    try:
        signal.alarm(2 * allowed + _SECONDS_UNTIL_HUNG)
        function.__code__ = mutant.compiled()
    except Exception:
        os._exit(0)  # a mutant that was not tried must not count as caught
    os._exit(0 if all(map(_passes, tests)) else 1)


def _passes(test: pytest.Item) -> bool:
    # With the session named as what comes next, its fixtures stay up.
    reports = runtestprotocol(test, log=False, nextitem=cast(pytest.Item, test.session))
    return not any(report.failed for report in reports)
