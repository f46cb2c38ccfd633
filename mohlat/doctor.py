"""Run every check on an installation, for `mohlat doctor` and for the admins' page."""

from collections.abc import Callable
from contextlib import suppress
from copy import copy
from functools import partial

from language import Label, Message, Refusal, Text, Unavailable
from mohlat.settings import Settings
from notifications import Failure, Mailbox, MailServer, diagnose_mail
from secretariat import Store, open_store
from secretariat.maintenance import Diagnosis, diagnose, diagnose_store, unwell


def examine(store: Store, settings: Settings) -> list[Diagnosis]:
    server = MailServer.at(settings.smtp_url) if settings.smtp_url else None
    mail = diagnose_mail(server, settings.mail_from, settings.base_url, _a_recipient(copy(store)))
    checks: dict[str, Callable[[], Text]] = {"strict_access": partial(_strict_access, store)}
    if ldap := settings.ldap_server():
        checks["ldap"] = partial(_answers, ldap.try_out, ldap.host)
    if provider := settings.openid_provider():
        checks["oidc"] = partial(_answers, provider.try_out, provider.issuer)
    if mailboxes := settings.each_mailbox():
        checks["mailboxes"] = partial(_mailboxes, copy(store), mailboxes)
    return [*diagnose_store(store), *mail, *diagnose(checks)]


def _strict_access(store: Store) -> Text:
    """It is advice and no fault, since turning it on may break a program that works today."""
    if store.strict_access:
        return Message("Strict access is on.")
    return Message(
        "Strict access is off, so an admin can decide in an approver's name. "
        "Set MOHLAT_STRICT_ACCESS=1 once your programs allow it."
    )


def _answers(try_out: Callable[[], None], server: str) -> Text:
    try:
        try_out()
    except Unavailable as down:
        raise _check_settings(down.details.get("cause", down)) from None
    return Message("{server} answers.", server=server)


def _mailboxes(store: Store, mailboxes: list[Mailbox]) -> Text:
    open_store(store)
    with store.read() as tx:
        offices = tx.reference_data.organisations
    for mailbox in mailboxes:
        if mailbox.office not in offices:
            raise unwell(Message("There is no organisation “{code}”.", code=mailbox.office))
        try:
            mailbox.try_out()
        except Failure as failure:
            raise _check_settings(failure) from None
    return Message("Mailboxes that open: {count}.", count=len(mailboxes))


def _check_settings(cause: object) -> Unavailable:
    message = Message(
        "Check the server and its settings. The cause: {cause}", cause=Label.as_typed(str(cause))
    )
    return unwell(message)


def _a_recipient(store: Store) -> str | None:
    with suppress(Refusal):  # the store's own checks say why
        open_store(store)
        with store.read() as tx:
            users = tx.reference_data.users.values()
            return next((user.email for user in users if user.active and user.email), None)
    return None
