"""Read the settings from the environment variables that begin with MOHLAT_."""

import re
from dataclasses import replace
from datetime import timedelta
from email.utils import parseaddr
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlsplit

from pydantic import Field, PositiveInt, ValidationError, ValidationInfo, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from identities import USUAL_FILTER, LdapServer, OpenIdProvider, is_private_channel
from language import BadInput, Label
from mohlat.settings_file import load_settings_file
from notifications import Mailbox, MailChannel, MailFolder, MailServer, Worker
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
    mailboxes: str = Field("", repr=False)
    strict_access: bool = False
    session_idle_minutes: int = Field(120, ge=1, le=720)
    ldap_url: str | None = None
    ldap_filter: str = USUAL_FILTER
    ldap_bind_dn: str | None = None
    ldap_bind_password: str | None = Field(None, repr=False, validate_default=True)
    oidc_issuer: str | None = None
    oidc_client_id: str = "mohlat"
    oidc_client_secret: str | None = Field(None, repr=False)
    oidc_username_claim: str = "preferred_username"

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

    @field_validator("mailboxes")
    @classmethod
    def _are_mailboxes(cls, settings: str) -> str:
        if [Mailbox.at(setting) for setting in settings.split()]:
            _require_extra("imap", "imapclient")
        return settings

    @field_validator("ldap_url")
    @classmethod
    def _is_an_ldap_server(cls, url: str | None) -> str | None:
        if url and LdapServer.at(url):
            _require_extra("ldap", "ldap3")
        return url

    @field_validator("ldap_filter")
    @classmethod
    def _names_the_user(cls, filter: str) -> str:
        if "{username}" not in filter:
            raise ValueError("give a filter such as (uid={username})")
        return filter

    @field_validator("ldap_bind_password")
    @classmethod
    def _goes_with_its_name(cls, password: str | None, info: ValidationInfo) -> str | None:
        if bool(password) != bool(info.data.get("ldap_bind_dn")):
            raise ValueError("give it together with MOHLAT_LDAP_BIND_DN, or give neither")
        return password

    @field_validator("oidc_issuer")
    @classmethod
    def _is_an_issuer(cls, url: str | None) -> str | None:
        if url and not is_private_channel(url):
            raise ValueError("give an address such as https://sso.example")
        if url:
            _require_extra("oidc", "joserfc")
        return url

    def store(self) -> Store:
        return Store(
            self.home.expanduser().resolve(),
            self.database_url,
            upload_limit_mb=self.upload_limit_mb,
            webhook_hosts=self.webhook_hosts.lower().replace(",", " ").split(),
            strict_access=self.strict_access,
            idle_limit=timedelta(minutes=self.session_idle_minutes),
        )

    def ldap_server(self) -> LdapServer | None:
        if self.ldap_url is None:
            return None
        return replace(
            LdapServer.at(self.ldap_url),
            filter=self.ldap_filter,
            bind_dn=self.ldap_bind_dn,
            bind_password=self.ldap_bind_password,
        )

    def openid_provider(self) -> OpenIdProvider | None:
        if self.oidc_issuer is None:
            return None
        return OpenIdProvider(
            self.oidc_issuer, self.oidc_client_id, self.oidc_client_secret, self.oidc_username_claim
        )

    def each_mailbox(self) -> list[Mailbox]:
        return [Mailbox.at(setting) for setting in self.mailboxes.split()]

    def worker(self, store: Store, address: str = "http://127.0.0.1:8000") -> Worker:
        """Links in mail lead to `address`, unless MOHLAT_BASE_URL is set."""
        post = MailServer.at(self.smtp_url) if self.smtp_url else MailFolder(store.home)
        mail = MailChannel(post, self.mail_from, self.base_url or address)
        return Worker(store, mail, self.each_mailbox())


def _require_extra(extra: str, module: str) -> None:
    if find_spec(module) is None:
        raise ValueError(f"this needs the package {module}: install Mohlat with [{extra}]")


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
