"""Deliveries, and where they go."""

import datetime as dt
from typing import Self

from pydantic import Field

from api.views.base import View
from secretariat import outbox


class Delivery(View):
    id: str
    """Also a mail's Message-ID, before its @, and a webhook's `webhook-id`."""
    channel: outbox.Channel
    recipient: str
    """A username, or a webhook's id."""
    kind: str = Field(examples=["digest"])
    status: outbox.Status
    """`dropped`: what it had to say was no longer true."""
    attempts: int
    created_at: dt.datetime
    next_at: dt.datetime
    """When it is tried next, or else when it was last tried."""
    error: str | None

    @classmethod
    def of(cls, delivery: outbox.Delivery) -> Self:
        return cls.model_validate(vars(delivery))


class CalendarFeed(View):
    url: str | None
    """Null in a replayed answer."""

    def without_secrets(self) -> Self:
        return self.model_copy(update={"url": None})
