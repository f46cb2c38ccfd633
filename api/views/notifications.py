"""The API shows deliveries, webhooks and feeds in these views."""

import datetime as dt
from typing import Self

from pydantic import Field

from api.views.base import View
from secretariat import outbox, storage
from secretariat.storage import Recorded


class Delivery(View):
    id: str
    """The id is also a mail's Message-ID, up to its @, and a webhook's `webhook-id`."""
    channel: outbox.Channel
    recipient: str
    """A username, or a webhook's id."""
    kind: str = Field(examples=["digest"])
    status: outbox.DeliveryStatus
    """A delivery is `dropped` if what it had to say was no longer true."""
    attempts: int
    created_at: dt.datetime
    next_at: dt.datetime
    """When it is tried next, or else when it was last tried."""
    error: str | None

    @classmethod
    def of(cls, delivery: outbox.Delivery) -> Self:
        return cls.copied(delivery)


class Replayed(View):
    count: int
    """This many deliveries wait again."""


class CalendarFeed(View):
    url: str | None
    """It is null in a replayed answer."""

    def without_secrets(self) -> Self:
        return self.model_copy(update={"url": None})


class Webhook(View):
    id: int
    organisation: str
    url: str

    @classmethod
    def of(cls, webhook: Recorded[storage.Webhook]) -> "Webhook":
        return Webhook(id=webhook.position, organisation=webhook.organisation, url=webhook.fact.url)


class IssuedWebhook(Webhook):
    secret: str | None
    """The secret is shown once. It is null in a replayed answer."""

    @classmethod
    def issued(cls, webhook: Recorded[storage.Webhook], secret: str) -> Self:
        return cls(**dict(Webhook.of(webhook)), secret=secret)

    def without_secrets(self) -> Self:
        return self.model_copy(update={"secret": None})


class Happening(View):
    position: int
    """It grows with each event, and leaps after a restore. Webhooks may come out of order."""
    exercise: int
    event: int
    """Its number in the exercise's history."""
    organisation: str


class FeedItem(View):
    type: str = Field(examples=["exercise.receive"])
    timestamp: dt.datetime
    data: Happening


class FeedPage(View):
    items: list[FeedItem]
    next: str
    """It is never null. The end has come when `items` is empty."""
