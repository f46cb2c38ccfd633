"""Read the settings from the environment variables that begin with MOHLAT_."""

import re
from email.utils import parseaddr
from pathlib import Path
from urllib.parse import urlsplit

from pydantic import PositiveInt, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from language import BadInput, Label
from mohlat.settings_file import load_settings_file
from notifications import MailChannel, MailFolder, MailServer, Worker
from secretariat import Store


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="MOHLAT_", env_ignore_empty=True)

    home: Path = Path("~/.mohlat")
    database_url: str | None = None
    upload_limit_mb: PositiveInt = 200
    requests_per_minute: PositiveInt = 30_000
    base_url: str | None = None
    smtp_url: str | None = None
    mail_from: str = "mohlat@localhost"
    webhook_hosts: str = ""

    @field_validator("base_url")
    @classmethod
    def _is_a_site(cls, url: str | None) -> str | None:
        if url and not re.fullmatch(r"https?://[^\s?#]+", url):
            raise ValueError("give an address such as https://mohlat.example")
        if url and urlsplit(url).path.strip("/"):
            raise ValueError("Mohlat cannot be served under a path. Give it a host name of its own")
        return url and url.rstrip("/")

    @field_validator("smtp_url")
    @classmethod
    def _is_a_mail_server(cls, url: str | None) -> str | None:
        return url if url and MailServer.at(url) else None

    @field_validator("mail_from")
    @classmethod
    def _is_an_address(cls, sender: str) -> str:
        if "\n" in sender or not re.fullmatch(r"[!-?A-~]+@[\w.-]+", parseaddr(sender)[1], re.ASCII):
            raise ValueError("give an address such as Mohlat <mohlat@example.org>")
        return sender

    def store(self) -> Store:
        home = self.home.expanduser().resolve()
        hosts = self.webhook_hosts.lower().replace(",", " ").split()
        return Store(
            home, self.database_url, upload_limit_mb=self.upload_limit_mb, webhook_hosts=hosts
        )

    def worker(self, store: Store, address: str = "http://127.0.0.1:8000") -> Worker:
        """Links in mail lead to `address`, unless MOHLAT_BASE_URL is set."""
        post = MailServer.at(self.smtp_url) if self.smtp_url else MailFolder(store.home)
        return Worker(store, MailChannel(post, self.mail_from, self.base_url or address))


def read_settings() -> Settings:
    load_settings_file()
    try:
        return Settings()
    except ValidationError as error:
        faults = [
            f"MOHLAT_{str(e['loc'][0]).upper()}: {e['msg'].removeprefix('Value error, ')}"
            for e in error.errors()
        ]
        raise BadInput("bad_setting", Label.as_typed("; ".join(faults))) from None
