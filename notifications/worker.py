"""A worker does the background work. Any number may run, and any may die at any moment."""

import logging
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from threading import Thread
from time import sleep
from typing import Protocol

from language import Busy
from notifications.digests import plan_digests
from notifications.failures import Deferred, Failure, Gone, Rejected, Unreachable
from notifications.mail import MailChannel
from notifications.mailboxes import Mailbox
from notifications.smtp import MailServer
from notifications.webhooks import WebhookChannel
from secretariat import Store, outbox
from secretariat.maintenance import tidy
from secretariat.outbox import Delivery
from secretariat.users import record_failed_sign_ins

_POLL_SECONDS = 1
_log = logging.getLogger("mohlat.worker")


class Sender(Protocol):
    @property
    def name(self) -> outbox.Channel: ...

    def deliver(self, store: Store, delivery: Delivery) -> None:
        """Send it and settle it, or raise a `Failure`."""


class Worker:
    def __init__(self, store: Store, mail: MailChannel, mailboxes: Sequence[Mailbox] = ()) -> None:
        self.store = store
        self._mailboxes = mailboxes
        self._stopping = False  # not an Event, whose lock a signal handler must not take
        self._mail, self._webhooks = mail, WebhookChannel()
        self._has_mail_server = isinstance(mail.post, MailServer)
        self._last: dict[str, datetime] = {}

    def run(self) -> None:
        """Webhooks and mailboxes have threads of their own, so that neither holds up the mail."""
        webhooks = Thread(target=self._repeat, args=[lambda: self._drain(self._webhooks)])
        webhooks.start()
        # A reader that is cut off loses nothing, so nobody waits for it.
        Thread(target=self._repeat, args=[self._visit_mailboxes], daemon=True).start()
        try:
            self._repeat(self._do_chores_and_mail)
        finally:
            self.stop()
            webhooks.join()

    def stop(self) -> None:
        """Stop once the deliveries in hand are finished, which their deadlines make sure of."""
        self._stopping = True

    def run_once(self) -> None:
        self._visit_mailboxes()
        self._do_chores_and_mail()
        self._drain(self._webhooks)

    def _repeat(self, work: Callable[[], None]) -> None:
        while not self._stopping:
            try:
                work()
            except Busy as busy:
                _log.warning("The worker waits: %s", busy)
            except Exception:
                _log.exception("The worker's round failed. It goes on with the next.")
            sleep(_POLL_SECONDS)

    def _do_chores_and_mail(self) -> None:
        self._beat()
        self._every(timedelta(hours=1), "tidy", lambda: tidy(self.store))
        self._every(timedelta(minutes=5), "plan", lambda: plan_digests(self.store))
        record_failed_sign_ins(self.store)
        self._drain(self._mail)

    def _visit_mailboxes(self) -> None:
        def read_each() -> None:
            for mailbox in self._mailboxes:
                try:
                    mailbox.read_into(self.store, lambda: self._stopping)
                except (Failure, Busy) as failure:
                    _log.warning("The mailbox of %s was not read: %s", mailbox.office, failure)
                except Exception:  # a fault in one mailbox must not hold up the rest
                    _log.exception("The mailbox of %s was not read.", mailbox.office)

        self._every(timedelta(minutes=1), "mailboxes", read_each)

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
            if isinstance(failure, Deferred):
                outbox.pause_webhook(tx, delivery.recipient, failure.wait)
            elif isinstance(failure, Gone):
                outbox.end_webhook_unchecked(tx, int(delivery.recipient))
        return failure

    def _beat(self) -> None:
        def beat() -> None:
            with self.store.write() as tx:
                outbox.record_heartbeat(tx, has_mail_server=self._has_mail_server)

        self._every(timedelta(minutes=1), "beat", beat)

    def _every(self, period: timedelta, name: str, task: Callable[[], None]) -> None:
        now = self.store.clock()
        last = self._last.get(name)
        if last is None or not last <= now < last + period:  # the clock may also have gone back
            self._last[name] = now  # first, so that a task that fails does not starve the others
            task()
