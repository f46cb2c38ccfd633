"""Spread work over the machine's cores."""

import gc
import math
import os
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from functools import partial
from multiprocessing import parent_process
from signal import SIG_IGN, SIGINT, signal
from threading import Thread
from typing import Any, TypeVar

from language import Refusal

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

_jobs: list[Callable[[], Any]] = []
"""Each of the pool's processes fills this. A forked one gets the tasks with no pickling."""


def in_processes(
    work: Callable[[_Task], _Result], tasks: Sequence[_Task], most: int
) -> list[_Result]:
    """Do the tasks in at most so many processes, or in this one if the system allows no more.

    `work` must change nothing, since it may be done twice.
    """
    count = min(most, len(tasks), _cores())
    if count > 1:
        try:
            with ProcessPoolExecutor(count, initializer=_begin, initargs=(work, tasks)) as pool:
                at_a_time = math.ceil(len(tasks) / count / 100)
                return list(pool.map(_run, range(len(tasks)), chunksize=at_a_time))
        except Refusal as refusal:
            raise refusal from None  # the pool gives its traceback as the cause
        except (OSError, NotImplementedError, BrokenExecutor):
            pass
    return list(map(work, tasks))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _begin(work: Callable[[Any], Any], tasks: Sequence[Any]) -> None:
    _jobs.extend(partial(work, task) for task in tasks)
    gc.disable()
    signal(SIGINT, SIG_IGN)  # the command answers Ctrl-C for all of them
    Thread(target=_end_with_the_command, daemon=True).start()


def _run(number: int) -> Any:
    return _jobs[number]()


def _end_with_the_command() -> None:
    """Exit when the command does. Were that killed, its pool would wait for work for ever."""
    if command := parent_process():
        command.join()
        os._exit(1)
