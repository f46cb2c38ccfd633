"""Read an office's IMAP mailbox into its inbox. Nothing in the mailbox is changed or deleted."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email import policy
from email.parser import BytesHeaderParser
from functools import partial
from typing import Any, Self
from urllib.parse import unquote, urlsplit

from formats.child_process import Cap, in_child_process
from formats.ece_in import LARGEST_MB, EceDocument, read_ece
from language import Message, Refusal, Text
from notifications.connections import exchange, tls_context
from notifications.failures import Unreachable
from notifications.smtp import LOOPBACK
from secretariat import Store, letters
from secretariat.letters import Bookmark, MailedMessage
from secretariat.storage import MEGABYTE

TIMEOUT_SECONDS = 20
DEADLINE_SECONDS = 120
"""A visit to a mailbox ends then, and the next goes on from where it stopped."""

_PORTS = {"imap": 143, "imaps": 993}
_CAP = Cap(seconds=15, megabytes=500)
_LONGEST_HEADER = 20_000


@dataclass(frozen=True)
class Mailbox:
    office: str
    scheme: str
    host: str
    port: int
    username: str
    password: str = field(repr=False)
    folder: str

    @classmethod
    def at(cls, setting: str) -> Self:
        """The login is split off first, so that no error can show a part of the password."""
        office, _, url = setting.partition("=")
        scheme, _, rest = url.partition("://")
        login, _, place = rest.rpartition("@")
        username, _, password = map(unquote, login.partition(":"))
        with suppress(ValueError):
            parts = urlsplit(f"//{place}")
            if office and scheme in _PORTS and parts.hostname and username and password:
                port, folder = parts.port or _PORTS[scheme], unquote(parts.path[1:]) or "INBOX"
                return cls(office, scheme, parts.hostname, port, username, password, folder)
        raise ValueError("give each as CODE=imaps://USER:PASSWORD@HOST, with spaces between")

    @property
    def place(self) -> str:
        return f"{self.username}@{self.host}:{self.port}/{self.folder}"

    def read_into(self, store: Store, should_stop: Callable[[], bool]) -> None:
        with store.read() as tx:
            if self.office not in tx.reference_data.organisations:
                raise Unreachable(f"{self.place}: There is no organisation {self.office}.")
            bookmark = letters.find_bookmark(tx, self.office, self.place)
        with self._opened() as (client, uid_validity):
            if bookmark is None or bookmark.uid_validity != uid_validity:
                bookmark = Bookmark(uid_validity, 0)
            for uid in _unread(client, bookmark):
                if should_stop():
                    return
                missed = set(bookmark.missed) - {uid}
                if (message := _fetched(client, uid, store)) is None:
                    missed.add(uid)
                    message = _not_given(uid, f"{self.place} {uid_validity}", store)
                bookmark = Bookmark(uid_validity, max(uid, bookmark.last_uid), tuple(missed))
                with store.write() as tx:
                    letters.take_mail(tx, message, self.office, self.place, bookmark)

    def try_out(self) -> None:
        with self._opened():
            pass

    @contextmanager
    def _opened(self) -> Iterator[tuple[Any, int]]:
        """Log in, and open the folder for reading alone. Give the client and the UIDVALIDITY."""
        from imapclient import IMAPClient
        from imapclient.exceptions import IMAPClientError

        line = _Line()
        try:
            with exchange(line, self.place, DEADLINE_SECONDS):
                is_tls = self.scheme == "imaps"
                client = line.client = IMAPClient(
                    self.host,
                    self.port,
                    ssl=is_tls,
                    ssl_context=tls_context(),
                    timeout=TIMEOUT_SECONDS,
                )
                client.normalise_times = False
                if not is_tls and self.host not in LOOPBACK:
                    client.starttls(tls_context())
                if client.has_capability("AUTH=PLAIN"):  # LOGIN takes no Persian password
                    client.plain_login(self.username, self.password)
                else:
                    client.login(self.username, self.password)
                yield client, client.select_folder(self.folder, readonly=True)[b"UIDVALIDITY"]
        except IMAPClientError as error:
            raise Unreachable(f"{self.place}: {error}") from None


class _Line:
    """This lets `exchange` hang up on a client that has yet to be made."""

    client: Any = None

    @property
    def sock(self) -> Any:
        return self.client and self.client.socket()

    def close(self) -> None:
        if self.client:
            with suppress(OSError):
                self.client.shutdown()


def _unread(client: Any, bookmark: Bookmark) -> list[int]:
    """A range that begins past the last message still gives that last one."""
    asked = ",".join([*map(str, bookmark.missed), f"{bookmark.last_uid + 1}:*"])
    found = client.search(["UID", asked])
    return sorted(uid for uid in found if uid > bookmark.last_uid or uid in bookmark.missed)


def _not_given(uid: int, folder: str, store: Store) -> MailedMessage:
    reason = Message(
        "The mail server did not give message {uid}. Mohlat goes on asking for it.", uid=uid
    )
    return MailedMessage(
        _sha256(f"{folder} {uid}".encode()), store.clock(), "?", None, None, reason
    )


def _fetched(client: Any, uid: int, store: Store) -> MailedMessage | None:
    """A message that cannot be read still gets an entry, which says why."""
    from imapclient.exceptions import IMAPClientAbortError, IMAPClientError

    try:
        about = client.fetch([uid], ["RFC822.SIZE", "INTERNALDATE"])[uid]
        is_too_large = about[b"RFC822.SIZE"] > LARGEST_MB * MEGABYTE
        part = "[HEADER]" if is_too_large else "[]"
        data = client.fetch([uid], [f"BODY.PEEK{part}"])[uid][f"BODY{part}".encode()] or b""
    except IMAPClientAbortError:
        raise
    except (IMAPClientError, KeyError):
        return None
    arrived_at: datetime = about[b"INTERNALDATE"] or store.clock().astimezone(UTC)
    sender, subject = _header(data, "From") or "?", _header(data, "Subject")
    if is_too_large:
        reason = Message("It is over {limit} MB, so it is only in the mailbox.", limit=LARGEST_MB)
        return MailedMessage(_sha256(data), arrived_at, sender, subject, None, reason)
    return MailedMessage(_sha256(data), arrived_at, sender, subject, data, _letter_in(data))


def _letter_in(message: bytes) -> EceDocument | Text:
    try:
        return in_child_process(partial(read_ece, message), _CAP)
    except Refusal as refusal:
        return refusal.message
    except RuntimeError:
        return Message("There is no ECE letter or receipt in this.")


def _header(message: bytes, name: str) -> str | None:
    """Python's parser of headers fails in many ways on what a stranger may write."""
    with suppress(Exception):
        headers = BytesHeaderParser(policy=policy.default).parsebytes(message[:_LONGEST_HEADER])
        value = str(headers[name] or "")[:300]
        return "".join(char for char in value if char.isprintable() or char == "\u200c") or None
    return None


def _sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
