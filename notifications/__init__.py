"""This package words reminders and news, and delivers them by mail and webhook."""

from compatibility import keep_old_names
from notifications.connections import exchange, tls_context
from notifications.diagnoses import diagnose_mail
from notifications.failures import Failure, Unreachable
from notifications.mail import MailChannel
from notifications.mailboxes import Mailbox
from notifications.smtp import LOOPBACK, MailFolder, MailServer
from notifications.worker import Worker

__all__ = [
    "LOOPBACK",
    "Failure",
    "MailChannel",
    "MailFolder",
    "MailServer",
    "Mailbox",
    "Unreachable",
    "Worker",
    "diagnose_mail",
    "exchange",
    "tls_context",
]

keep_old_names(__name__)
