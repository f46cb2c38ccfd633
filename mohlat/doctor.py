"""Run every check on an installation, for `mohlat doctor` and for the admins' page."""

from contextlib import suppress
from copy import copy

from language import Refusal
from mohlat.settings import Settings
from notifications import MailServer, diagnose_mail
from secretariat import Store, open_store
from secretariat.maintenance import Diagnosis, diagnose_store


def examine(store: Store, settings: Settings) -> list[Diagnosis]:
    server = MailServer.at(settings.smtp_url) if settings.smtp_url else None
    mail = diagnose_mail(server, settings.mail_from, settings.base_url, _a_recipient(copy(store)))
    return [*diagnose_store(store), *mail]


def _a_recipient(store: Store) -> str | None:
    with suppress(Refusal):  # the store's own checks say why
        open_store(store)
        with store.read() as tx:
            users = tx.reference_data.users.values()
            return next((user.email for user in users if user.active and user.email), None)
    return None
