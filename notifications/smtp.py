"""Send mail to an SMTP server or, if none is set, write it into a folder."""

import base64
import email
import email.policy
import re
import smtplib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from email.message import Message as Mail
from pathlib import Path
from urllib.parse import unquote, urlsplit

from notifications.connections import exchange, tls_context
from notifications.failures import Failure, Rejected, Unreachable
from secretariat.storage import private_files

DEADLINE_SECONDS = 30

_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}
LOOPBACK = ("localhost", "127.0.0.1", "::1")
_LOGGED_IN, _GO_ON = 235, 334
_FINAL_AT_RCPT = (550, 551, 552, 553)
_FINAL_AT_DATA = (550, 552, 554)
_OUR_OWN_SETUP = re.compile(
    r"\b5\.([57]\.\d+|3\.[1235]|1\.[78])\b|relay(?! recipient table)|sender|client|helo|authenti|"
    r"policy|rcpthosts|blocked|not (allowed|permitted)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class MailServer:
    scheme: str
    host: str
    port: int
    login: tuple[str, str] | None = field(repr=False)

    @classmethod
    def at(cls, url: str) -> "MailServer":
        """The login is split off first, so that no error can show a part of the password."""
        scheme, _, rest = url.strip().partition("://")
        credentials, _, place = rest.rpartition("@")
        try:
            parts = urlsplit(f"//{place}")
            scheme, host, port = scheme.lower(), parts.hostname, parts.port
        except ValueError:
            host = port = None
        if scheme not in _PORTS or not host:
            raise ValueError("give smtp://HOST, smtp+starttls://HOST or smtps://HOST")
        username, _, password = credentials.partition(":")
        login = (unquote(username), unquote(password)) if username else None
        if login and scheme == "smtp" and host not in LOOPBACK:
            raise ValueError("a password needs smtp+starttls:// or smtps://")
        return cls(scheme, host, port or _PORTS[scheme], login)

    def send(self, _id: str, mail: Mail) -> None:
        """Only an answer about this recipient or this mail can be final. The rest can be mended."""
        with self._session() as server:
            try:
                server.send_message(mail)
            except smtplib.SMTPRecipientsRefused as refused:
                [(code, text)] = refused.recipients.values()
                raise _answered(code, text, _FINAL_AT_RCPT) from None
            except smtplib.SMTPDataError as refused:
                raise _answered(refused.smtp_code, refused.smtp_error, _FINAL_AT_DATA) from None

    def try_out(self, sender: str, recipient: str) -> None:
        """Go as far as naming the recipient, and send nothing. A refusal raises a `Failure`."""
        with self._session() as server:
            server.ehlo_or_helo_if_needed()
            code, text = server.mail(sender)
            if code >= 400:
                raise _answered(code, text, ())
            code, text = server.rcpt(recipient)
            if code >= 400:
                raise _answered(code, text, _FINAL_AT_RCPT)

    @contextmanager
    def _session(self) -> Iterator[smtplib.SMTP]:
        if self.scheme == "smtps":
            server: smtplib.SMTP = smtplib.SMTP_SSL(timeout=DEADLINE_SECONDS, context=tls_context())
        else:
            server = smtplib.SMTP(timeout=DEADLINE_SECONDS)
        # The constructor would set this name for TLS, but it would also connect with no deadline.
        server._host = self.host  # type: ignore[attr-defined]
        with exchange(server, f"{self.host}:{self.port}", DEADLINE_SECONDS):
            code, greeting = server.connect(self.host, self.port)
            if code != 220:
                raise smtplib.SMTPConnectError(code, greeting)
            if self.scheme == "smtp+starttls":
                server.starttls(context=tls_context())
            if self.login:
                _log_in(server, *self.login)
            yield server
            with suppress(OSError):  # the mail is accepted already
                server.quit()


@dataclass(frozen=True)
class MailFolder:
    home: Path

    def send(self, id: str, mail: Mail) -> None:
        path = self._path(id)
        try:
            path.parent.mkdir(private_files.FOLDER_MODE, exist_ok=True)
            with private_files.appearing_whole(path) as file:
                file.write(mail.as_bytes())
        except OSError as error:
            raise Unreachable(str(error)) from None

    def holds(self, id: str) -> bool:
        return self._path(id).is_file()

    def html(self, id: str) -> str:
        mail = email.message_from_bytes(self._path(id).read_bytes(), policy=email.policy.default)
        return "".join(p.get_content() for p in mail.walk() if p.get_content_subtype() == "html")

    def _path(self, id: str) -> Path:
        return self.home / "mail" / f"{id}.eml"


def _log_in(server: smtplib.SMTP, username: str, password: str) -> None:
    """smtplib takes only ASCII, where RFC 4616 says UTF-8."""
    if f"{username}{password}".isascii():
        server.login(username, password)
        return

    def encoded(text: str) -> str:
        return base64.b64encode(text.encode()).decode()

    server.ehlo_or_helo_if_needed()
    if "PLAIN" in server.esmtp_features.get("auth", "").upper().split():
        code, text = server.docmd("AUTH PLAIN", encoded(f"\0{username}\0{password}"))
    else:
        code, text = server.docmd("AUTH LOGIN")
        for answer in (username, password):
            if code == _GO_ON:
                code, text = server.docmd(encoded(answer))
    if code != _LOGGED_IN:
        raise smtplib.SMTPAuthenticationError(code, text)


def _answered(code: int, text: bytes | str, final_codes: tuple[int, ...]) -> Failure:
    """Postfix refuses a relay, a sender or a client at RCPT, so only its words tell the cause."""
    words = text.decode(errors="replace") if isinstance(text, bytes) else text
    without_addresses = re.sub(r"\S+@\S+", "", words)
    is_final = code in final_codes and not _OUR_OWN_SETUP.search(without_addresses)
    return (Rejected if is_final else Failure)(f"{code} {words}")
