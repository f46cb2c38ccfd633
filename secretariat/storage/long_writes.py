"""A long import says in the data folder how far it has come, so that other writers can be told.

It cannot say so in the database, where nobody sees its rows before it commits.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from time import time

from language import Busy, Message

PATIENCE_SECONDS = 3.0
"""While an import runs, another writer waits only this long."""

_STALE_SECONDS = 60  # a note that is not renewed was left by a process that died


class LongWrites:
    def __init__(self, home: Path) -> None:
        self._note = home / "import-under-way.txt"

    @contextmanager
    def announced(self) -> Iterator[Callable[[int, int], None]]:
        """Hold this under the write lock. Call what it gives with the rows done, and all rows."""

        def tell(done: int, total: int) -> None:
            with suppress(OSError):  # the others then just wait as usual
                self._note.write_text(str(100 * done // max(1, total)), "ascii")

        try:
            tell(0, 1)
            yield tell
        finally:
            with suppress(OSError):
                self._note.unlink()

    def refusal(self, code: str) -> Busy | None:
        """Return what to tell a writer that cannot have its turn, if an import is why."""
        try:
            if abs(time() - self._note.stat().st_mtime) > _STALE_SECONDS:
                return None
            per_cent = int(self._note.read_text("ascii") or 0)
        except (OSError, ValueError):
            return None
        message = Message(
            "A register is being imported, and {share} per cent of it is done. "
            "Nothing of yours was saved. Try again when it has finished.",
            share=per_cent,
        )
        return Busy(code, message)
