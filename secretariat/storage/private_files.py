"""Write files that only their owner can read, and that appear whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

FILE_MODE, FOLDER_MODE = 0o600, 0o700
PART_SUFFIX = ".mohlat-part"

_OWN_DESCRIPTORS = Path("/proc/self/fd")


def open_private(path: Path, mode: str) -> IO[bytes]:
    return open(path, mode, opener=lambda name, flags: os.open(name, flags, FILE_MODE))


@contextmanager
def appearing_whole(target: Path) -> Iterator[IO[bytes]]:
    """Give a file to write. It takes the place of `target` when the block ends without error.

    Where the system allows it, the file has no name until then, so even a kill leaves nothing.
    """
    part = target.with_name(secrets.token_hex(8) + PART_SUFFIX)
    try:
        nameless = _nameless_file(target.parent)
        with nameless or open_private(part, "xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
            if nameless:
                # With `src_dir_fd`, Python calls linkat, which can follow the link in /proc.
                os.link(_OWN_DESCRIPTORS / str(file.fileno()), part, src_dir_fd=file.fileno())
        part.replace(target)
        sync_folder(target.parent)
    except OSError as error:
        if error.filename == str(part):
            error.filename = str(target)  # the name that the caller knows
        raise
    finally:
        part.unlink(missing_ok=True)


def sync_folder(folder: Path) -> None:
    if os.name == "posix":  # Windows cannot open a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _nameless_file(folder: Path) -> IO[bytes] | None:
    """Only Linux has such files, and not on every file system."""
    if not (hasattr(os, "O_TMPFILE") and _OWN_DESCRIPTORS.is_dir()):
        return None
    try:
        return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_WRONLY, FILE_MODE), "wb")
    except OSError:
        return None
