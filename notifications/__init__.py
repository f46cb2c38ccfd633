"""This package words reminders and news, and delivers them by mail and webhook."""

from compatibility import keep_old_names
from notifications.diagnoses import diagnose_mail
from notifications.mail import MailChannel
from notifications.smtp import MailFolder, MailServer
from notifications.worker import Worker

__all__ = ["MailChannel", "MailFolder", "MailServer", "Worker", "diagnose_mail"]

keep_old_names(__name__)
