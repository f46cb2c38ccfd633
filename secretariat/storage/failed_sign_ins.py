"""A process counts failed sign-ins in its memory, so that a flood of them takes no write lock."""

from collections.abc import Hashable
from dataclasses import replace
from datetime import datetime, timedelta
from threading import RLock

from secretariat.storage.facts import SignInsFailed

COUNTED_FOR = timedelta(minutes=15)
MOST_RECORDED = 15
"""The record takes at most this many runs of failures in any `COUNTED_FOR`."""
_MOST_ADDRESSES = 5


class FailedSignIns:
    def __init__(self) -> None:
        self.lock = RLock()
        """Hold this to read a count and add to it in one step."""
        self._times: dict[Hashable, list[datetime]] = {}
        self._swept_at: datetime | None = None
        self._unrecorded: dict[str | None, SignInsFailed] = {}
        self._recorded_at: list[datetime] = []

    def count(self, key: Hashable, now: datetime) -> int:
        with self.lock:
            return len(_recent(self._times.get(key, []), now))

    def add(self, key: Hashable, now: datetime) -> None:
        with self.lock:
            if self._swept_at is None or abs(now - self._swept_at) > COUNTED_FOR:
                self._sweep(now)
            self._times.setdefault(key, []).append(now)

    def take_back(self, key: Hashable) -> None:
        with self.lock:
            del self._times.get(key, [])[-1:]

    def forget(self, key: Hashable) -> None:
        with self.lock:
            self._times.pop(key, None)

    def note(self, failures: SignInsFailed) -> None:
        """Add to the run that waits to be recorded for that user."""
        with self.lock:
            if earlier := self._unrecorded.get(failures.username):
                addresses = tuple(dict.fromkeys(earlier.addresses + failures.addresses))
                failures = replace(
                    earlier,
                    count=earlier.count + failures.count,
                    addresses=addresses[:_MOST_ADDRESSES],
                )
            self._unrecorded[failures.username] = failures

    def take_to_record(self, now: datetime) -> list[SignInsFailed]:
        """Take the oldest runs that the record has room for. The others go on counting."""
        with self.lock:
            self._recorded_at = _recent(self._recorded_at, now)
            oldest = list(self._unrecorded)[: MOST_RECORDED - len(self._recorded_at)]
            self._recorded_at += [now] * len(oldest)
            return [self._unrecorded.pop(username) for username in oldest]

    def put_back(self, taken: list[SignInsFailed]) -> None:
        with self.lock:
            del self._recorded_at[len(self._recorded_at) - len(taken) :]
            for failures in taken:
                self.note(failures)

    def _sweep(self, now: datetime) -> None:
        recent = {key: _recent(times, now) for key, times in self._times.items()}
        self._times, self._swept_at = {key: times for key, times in recent.items() if times}, now


def _recent(times: list[datetime], now: datetime) -> list[datetime]:
    """A time from a clock that was far ahead does not count until that day comes."""
    return [time for time in times if abs(now - time) < COUNTED_FOR]
