"""Heavy requests take turns, so that a burst of them leaves memory and threads for the rest."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from typing import TypeVar

from formats.child_process import Cap, in_child_process
from formats.ece_in import EceDocument, read_ece
from formats.pdf import Printout, render_pdf
from secretariat.storage import MEGABYTE, Turns

T = TypeVar("T")

THREADS = 600
"""A request that waits keeps its thread. This is more than may wait, here and in the store."""

PRINT_CAP = Cap(seconds=60, megabytes=1500)
LETTER_CAP = Cap(seconds=15, megabytes=500)
WORKBOOK_CAP = Cap(seconds=15, megabytes=500)
REGISTER_CAP = Cap(seconds=120, megabytes=1500)

_PATIENCE_SECONDS = 20
_LARGE_BODIES = Turns(at_once=4, waiting=40)
_LONG_READS = Turns(at_once=4, waiting=40)
_READERS = Turns(at_once=2, waiting=40)
_PRINTERS = Turns(at_once=2, waiting=40)


def holding_a_large_body() -> AbstractContextManager[None]:
    return _LARGE_BODIES.take(_PATIENCE_SECONDS)


def reading_at_length() -> AbstractContextManager[None]:
    """Hold this around a read that judges many files, such as an export or a preview."""
    return _LONG_READS.take(_PATIENCE_SECONDS)


def read_apart(read: Callable[[], T], cap: Cap) -> T:
    """Read a user's file in a child process."""
    with _READERS.take(_PATIENCE_SECONDS):
        return in_child_process(read, cap)


def read_letter(original: bytes) -> EceDocument:
    """A small letter is read in less time than a process takes to start."""
    if len(original) <= MEGABYTE:
        return read_ece(original)
    return read_apart(partial(read_ece, original), LETTER_CAP)


def print_apart(sheet: Printout, *more: Printout) -> bytes:
    """Make one PDF of the sheets in a child process."""
    with _PRINTERS.take(_PATIENCE_SECONDS):
        return in_child_process(partial(render_pdf, sheet, *more), PRINT_CAP)
