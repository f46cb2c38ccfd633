"""Run a function in a process of its own, under a cap on memory and time.

A small file can ask a reader or a typesetter for gigabytes, or for hours. Here that ends in a
refusal, and the server goes on. The function, its arguments and its result must all pickle.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from language import Message, Refusal, TooLarge

T = TypeVar("T")

_OUT_OF_MEMORY = 3


@dataclass(frozen=True)
class Cap:
    seconds: int
    megabytes: int

    def refusal(self) -> TooLarge:
        message = Message(
            "This needs more than the {seconds} seconds or {megabytes} MB of memory that one "
            "request may take. Make it smaller.",
            seconds=self.seconds,
            megabytes=self.megabytes,
        )
        return TooLarge("too_costly", message)


def in_child_process(work: Callable[[], T], cap: Cap) -> T:
    """Return what `work` returns, or raise the refusal that it raises."""
    command = [sys.executable, "-P", "-m", __name__, str(cap.seconds), str(cap.megabytes)]
    try:
        child = subprocess.run(
            command,
            input=pickle.dumps(work),
            capture_output=True,
            timeout=cap.seconds,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        )
    except subprocess.TimeoutExpired:
        raise cap.refusal() from None
    if child.returncode == 1:  # Python's status for an exception
        raise RuntimeError(f"The child process failed:\n{child.stderr.decode(errors='replace')}")
    if child.returncode:  # native code aborts when it gets no memory
        raise cap.refusal()
    outcome: T | Refusal = pickle.loads(child.stdout)
    if isinstance(outcome, Refusal):
        raise outcome
    return outcome


def _limit_this_process(cap: Cap) -> None:
    """The limit on processor time also ends a child whose server has been killed."""
    if sys.platform == "linux":
        import resource

        limits = {
            resource.RLIMIT_DATA: cap.megabytes * 2**20,
            resource.RLIMIT_CPU: cap.seconds * (os.cpu_count() or 1),
            resource.RLIMIT_CORE: 0,
        }
        for kind, limit in limits.items():
            inherited, _ = resource.getrlimit(kind)
            if inherited == resource.RLIM_INFINITY or limit < inherited:
                resource.setrlimit(kind, (limit, limit))


def _work_as_the_child(cap: Cap) -> None:
    _limit_this_process(cap)
    try:
        outcome = pickle.dumps(pickle.load(sys.stdin.buffer)())
    except Refusal as refusal:
        outcome = pickle.dumps(refusal)
    except MemoryError:
        os._exit(_OUT_OF_MEMORY)
    sys.stdout.buffer.write(outcome)


if __name__ == "__main__":
    _work_as_the_child(Cap(*map(int, sys.argv[1:])))
