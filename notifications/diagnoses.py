"""These are the checks of `mohlat doctor` on what mail needs."""

from contextlib import suppress
from email.utils import parseaddr
from urllib.parse import urlsplit

from language import Label, Message, Text
from notifications.failures import Failure, Rejected
from notifications.smtp import LOOPBACK, MailServer
from secretariat.maintenance import Diagnosis, diagnose, unwell


def diagnose_mail(
    server: MailServer | None, sender: str, base_url: str | None, recipient: str | None
) -> list[Diagnosis]:
    """`recipient` is any user's address. The server is asked whether it would take mail for it."""
    address = parseaddr(sender)[1]
    return diagnose(
        {
            "mail_server": lambda: _server(server, address, recipient or address),
            "sender": lambda: _sender(address),
            "base_address": lambda: _base_address(base_url),
        }
    )


def _server(server: MailServer | None, sender: str, recipient: str) -> Text:
    if server is None:
        raise unwell(Message("No mail server is set, so no mail is sent. Set MOHLAT_SMTP_URL."))
    try:
        with suppress(Rejected):  # that one address is wrong, and the server is not
            server.try_out(sender, recipient)
    except Failure as failure:
        message = Message(
            "The mail server does not take mail from Mohlat. Check MOHLAT_SMTP_URL and "
            "MOHLAT_MAIL_FROM, and let this machine relay. It says: {cause}",
            cause=Label.as_typed(str(failure)),
        )
        raise unwell(message) from None
    return Message("The mail server {host} takes mail from Mohlat.", host=server.host)


def _sender(address: str) -> Text:
    found = Message("Mail comes from {address}.", address=address)
    if "." not in address.rpartition("@")[2]:
        advice = Message("Most servers refuse that. Set MOHLAT_MAIL_FROM to a full address.")
        raise unwell(found, advice)
    return found


def _base_address(base_url: str | None) -> Text:
    if base_url is None or urlsplit(base_url).hostname in LOOPBACK:
        message = Message(
            "Links in mail open only on this machine. "
            "Set MOHLAT_BASE_URL to the address that users open."
        )
        raise unwell(message)
    return Message("Links in mail start with {address}.", address=base_url)
