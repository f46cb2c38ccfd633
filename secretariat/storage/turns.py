"""Costly work takes turns, so that a burst of it cannot use up the memory or the threads."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Semaphore

from language import Busy


class Turns:
    """So many run at once, and so many wait. Any more are refused, and so is a wait that lasts."""

    def __init__(self, *, at_once: int, waiting: int, code: str = "busy") -> None:
        self._running = Semaphore(at_once)
        self._admitted = Semaphore(at_once + waiting)
        self._code = code

    @contextmanager
    def take(self, patience_seconds: float) -> Iterator[None]:
        with self._holding(self._admitted, 0), self._holding(self._running, patience_seconds):
            yield

    @contextmanager
    def _holding(self, places: Semaphore, patience_seconds: float) -> Iterator[None]:
        if not places.acquire(timeout=patience_seconds):
            raise Busy(self._code)
        try:
            yield
        finally:
            places.release()
