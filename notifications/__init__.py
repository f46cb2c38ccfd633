"""Reminders, news and their delivery."""

from notifications.mail import MailChannel
from notifications.post import MailFolder, MailServer
from notifications.worker import Worker

__all__ = ["MailChannel", "MailFolder", "MailServer", "Worker"]
