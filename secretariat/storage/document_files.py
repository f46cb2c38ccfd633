"""Uploaded files are kept on disk, each under the hash of its content."""

import errno
import hashlib
import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import IO

from language import DiskFull, Message, NotFound, TooLarge, Unavailable
from secretariat.storage.private_files import FOLDER_MODE, open_private, sync_folder

MEGABYTE = 1024 * 1024

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class Upload:
    """An upload is written and hashed as it arrives, and is never held in memory."""

    def __init__(self, file: IO[bytes], limit_mb: int) -> None:
        self.name = ""
        self.size = 0
        self.path = Path(file.name)
        self.limit_mb = limit_mb
        self._file, self._hash = file, hashlib.sha256()

    @property
    def sha256(self) -> str:
        return self._hash.hexdigest()

    def write(self, chunk: bytes) -> None:
        self.size += len(chunk)
        if self.size > self.limit_mb * MEGABYTE:
            raise too_large(self.limit_mb)
        self._hash.update(chunk)
        self._file.write(chunk)

    def finish(self) -> None:
        self._file.flush()
        os.fsync(self._file.fileno())
        self._file.close()


class DocumentFiles:
    def __init__(self, folder: Path, limit_mb: int) -> None:
        self.limit_mb = limit_mb
        self.folder = folder
        self._incoming = folder / "incoming"

    def path(self, sha256: str) -> Path:
        return self.folder / sha256[:2] / sha256

    def existing(self, sha256: str) -> Path:
        """Return the path of a file that is there, and is still what was uploaded."""
        if not self.path(sha256).is_file():
            message = Message("The file is missing from the documents folder. Run `mohlat verify`.")
            raise Unavailable("document_lost", message)
        if not self.is_intact(sha256):
            message = Message("The stored file is not the one that was sent. Run `mohlat verify`.")
            raise Unavailable("document_altered", message)
        return self.path(sha256)

    @contextmanager
    def receiving(self, *, limited: bool = True) -> Iterator[Upload]:
        """Give an upload to write to. Unless it is saved, it is gone when the block ends."""
        path = self._incoming / secrets.token_hex(16)
        try:
            for folder in (self.folder, self._incoming):
                folder.mkdir(FOLDER_MODE, parents=True, exist_ok=True)
            with open_private(path, "xb") as file:
                yield Upload(file, self.limit_mb if limited else sys.maxsize)
        except OSError as error:
            if error.errno in _NO_ROOM:
                raise DiskFull from error
            raise
        finally:
            path.unlink(missing_ok=True)

    def save(self, upload: Upload, sha256: str | None = None) -> None:
        """Keep an upload.

        Call this before the commit: a file with no event is harmless, and the reverse is not.
        """
        target = self.path(sha256 or upload.sha256)
        target.parent.mkdir(FOLDER_MODE, exist_ok=True)
        upload.path.replace(target)
        sync_folder(target.parent)
        sync_folder(self.folder)

    def paths(self) -> Iterator[Path]:
        return self.folder.glob("??/*")

    def save_bytes(self, content: bytes) -> None:
        with self.receiving() as upload:
            upload.write(content)
            upload.finish()
            self.save(upload)

    def set_aside(self, upload: Upload, name: str) -> None:
        """Keep an upload for a day or so, between a preview and its confirmation."""
        upload.path.replace(self._incoming / name)

    def read_set_aside(self, name: str) -> bytes:
        try:
            return (self._incoming / name).read_bytes()
        except FileNotFoundError:
            raise NotFound("not_found", Message("The upload has expired. Send it again.")) from None

    def is_intact(self, sha256: str) -> bool:
        """Say whether the file is there and unchanged."""
        try:
            with self.path(sha256).open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest() == sha256
        except OSError:
            return False

    def drop_abandoned(self, before: datetime) -> None:
        """Remove the partial uploads that a killed server left."""
        for path in self._incoming.glob("*"):
            try:
                if path.stat().st_mtime < before.timestamp():
                    path.unlink()
            except FileNotFoundError:
                continue  # it finished meanwhile


def too_large(limit_mb: int) -> TooLarge:
    message = Message("A file may be at most {limit} MB.", limit=limit_mb)
    return TooLarge("file_too_large", message, field="file")
