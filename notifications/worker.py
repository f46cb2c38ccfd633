"""A worker does the background work. Any number may run, and any may die at any moment."""

import logging
from collections.abc import Callable
from datetime import datetime, timedelta
from time import sleep
from typing import Protocol

from notifications.digests import plan_digests
from notifications.failures import Failure, Rejected, Unreachable
from notifications.mail import MailChannel
from notifications.smtp import MailServer
from notifications.webhooks import WebhookChannel
from secretariat import Store, outbox
from secretariat.maintenance import tidy
from secretariat.outbox import Delivery

_POLL_SECONDS = 1
_log = logging.getLogger("mohlat.worker")


class Sender(Protocol):
    @property
    def name(self) -> outbox.Channel: ...

    def deliver(self, store: Store, delivery: Delivery) -> None:
        """Send it and settle it, or raise a `Failure`."""


class Worker:
    def __init__(self, store: Store, mail: MailChannel) -> None:
        self.store = store
        self._stopping = False  # not an Event, whose lock a signal handler must not take
        self._channels: list[Sender] = [mail, WebhookChannel()]
        self._has_mail_server = isinstance(mail.post, MailServer)
        self._last: dict[str, datetime] = {}

    def run(self) -> None:
        while not self._stopping:
            try:
                self.run_once()
            except Exception:
                _log.exception("The worker's round failed. It goes on with the next.")
            sleep(_POLL_SECONDS)

    def stop(self) -> None:
        """Stop once the delivery in hand is finished."""
        self._stopping = True

    def run_once(self) -> None:
        self._beat()
        self._every(timedelta(minutes=5), "plan", lambda: plan_digests(self.store))
        for channel in self._channels:
            self._drain(channel)
        self._every(timedelta(hours=1), "tidy", lambda: tidy(self.store))

    def _drain(self, channel: Sender) -> None:
        unreachable: set[str] = set()
        while not self._stopping:
            delivery = outbox.claim_delivery(self.store, channel.name, but_for=unreachable)
            if delivery is None:
                return
            if isinstance(self._attempt(channel, delivery), Unreachable):
                if channel.name == "mail":  # all of it goes through one server
                    return
                unreachable.add(delivery.recipient)
            self._beat()

    def _attempt(self, channel: Sender, delivery: Delivery) -> Failure | None:
        try:
            channel.deliver(self.store, delivery)
        except Failure as refused:
            _log.warning("Delivery %s to %s failed: %s", delivery.id, delivery.recipient, refused)
            failure = refused
        except Exception as error:  # a fault in one delivery must not hold up the rest
            _log.exception("Delivery %s failed.", delivery.id)
            failure = Failure(f"{type(error).__name__}: see the log")
        else:
            return None
        with self.store.write() as tx:
            status: outbox.DeliveryStatus = "failed" if isinstance(failure, Rejected) else "waiting"
            outbox.settle_delivery(tx, delivery, status, str(failure))
        return failure

    def _beat(self) -> None:
        def beat() -> None:
            with self.store.write() as tx:
                outbox.record_heartbeat(tx, has_mail_server=self._has_mail_server)

        self._every(timedelta(minutes=1), "beat", beat)

    def _every(self, period: timedelta, name: str, task: Callable[[], None]) -> None:
        now = self.store.clock()
        if name not in self._last or abs(now - self._last[name]) >= period:
            self._last[name] = now  # first, so that a task that fails does not starve the others
            task()
