"""Send mail to an SMTP server or, if none is set, write it into a folder."""

import email
import email.policy
import smtplib
import ssl
from contextlib import closing, suppress
from dataclasses import dataclass, field
from email.message import Message as Mail
from pathlib import Path
from urllib.parse import unquote, urlsplit

from notifications.failures import Failure, Rejected, Unreachable

_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}
_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_PATIENCE_SECONDS = 20
_NEEDS_LOGIN = 530


@dataclass(frozen=True)
class MailServer:
    scheme: str
    host: str
    port: int
    login: tuple[str, str] | None = field(repr=False)

    @classmethod
    def at(cls, url: str) -> "MailServer":
        parts = urlsplit(url)
        if parts.scheme not in _PORTS or not parts.hostname:
            raise ValueError("give smtp://HOST, smtp+starttls://HOST or smtps://HOST")
        login = (unquote(parts.username), unquote(parts.password or "")) if parts.username else None
        if login and parts.scheme == "smtp" and parts.hostname not in _LOOPBACK:
            raise ValueError("a password needs smtp+starttls:// or smtps://")
        return cls(parts.scheme, parts.hostname, parts.port or _PORTS[parts.scheme], login)

    def send(self, _id: str, mail: Mail) -> None:
        """Only an answer about this recipient or this mail can be final. The rest can be mended."""
        try:
            with closing(self._connect()) as server:
                if self.scheme == "smtp+starttls":
                    server.starttls(context=ssl.create_default_context())
                if self.login:
                    server.login(*self.login)
                server.send_message(mail)
                with suppress(OSError):  # the mail is accepted already
                    server.quit()
        except smtplib.SMTPRecipientsRefused as refused:
            raise _answered(*next(iter(refused.recipients.values()))) from None
        except smtplib.SMTPDataError as refused:
            raise _answered(refused.smtp_code, refused.smtp_error) from None
        except (OSError, UnicodeError) as error:
            raise Unreachable(f"{self.host}:{self.port}: {error}") from None

    def _connect(self) -> smtplib.SMTP:
        if self.scheme != "smtps":
            return smtplib.SMTP(self.host, self.port, timeout=_PATIENCE_SECONDS)
        context = ssl.create_default_context()
        return smtplib.SMTP_SSL(self.host, self.port, timeout=_PATIENCE_SECONDS, context=context)


@dataclass(frozen=True)
class MailFolder:
    home: Path

    def send(self, id: str, mail: Mail) -> None:
        path = self._path(id)
        try:
            path.parent.mkdir(exist_ok=True)
            path.with_suffix(".part").write_bytes(mail.as_bytes())
            path.with_suffix(".part").replace(path)
        except OSError as error:
            raise Unreachable(str(error)) from None

    def holds(self, id: str) -> bool:
        return self._path(id).is_file()

    def html(self, id: str) -> str:
        mail = email.message_from_bytes(self._path(id).read_bytes(), policy=email.policy.default)
        return "".join(p.get_content() for p in mail.walk() if p.get_content_subtype() == "html")

    def _path(self, id: str) -> Path:
        return self.home / "mail" / f"{id}.eml"


def _answered(code: int, text: bytes | str) -> Failure:
    answer = f"{code} {text.decode(errors='replace') if isinstance(text, bytes) else text}"
    return Rejected(answer) if code >= 500 and code != _NEEDS_LOGIN else Failure(answer)
