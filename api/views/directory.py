"""The API shows organisations, users and tokens in these views."""

from datetime import date, datetime
from typing import Self

from pydantic import Field

from api.views.base import View, in_jalali
from language import Chosen
from secretariat import storage
from secretariat.storage import Recorded


class Organisation(View):
    code: str = Field(examples=["water-north"])
    name: str = Field(examples=["آب منطقه‌ای نمونه"])
    tier: str = Field(examples=["company"])
    parent: str | None = Field(examples=["water"])
    province: str | None = Field(examples=["IR-01"])
    rulebook: str = Field(examples=["energy"])
    aliases: list[str] = Field([])
    """Registers may also call it these."""
    retired_on: date | None = None
    retired_on_jalali: str | None = in_jalali("retired_on")
    successor: str | None = None

    @classmethod
    def of(cls, organisation: storage.Organisation) -> Self:
        return cls.copied(organisation)


class PastExercise(View):
    id: int
    title: str
    type: str
    level: int
    held_on: date
    held_on_jalali: str = in_jalali("held_on")
    self_declared: bool = True

    @classmethod
    def of(cls, recorded: Recorded[storage.PastExercise]) -> Self:
        return cls.copied(recorded.fact, id=recorded.position)


class Voided(View):
    id: int
    reason: str


class User(View):
    username: str = Field(examples=["north-clerk"])
    name: str
    email: str | None
    organisation: str = Field(examples=["water-north"])
    roles: list[str] = Field(examples=[["clerk"]])
    language: Chosen
    active: bool
    muted: list[str]
    """The topics on which they want no mail."""
    phone: str | None = None

    @classmethod
    def of(cls, user: storage.User) -> Self:
        return cls.copied(user)


class StandIn(View):
    id: int
    absent: str
    stand_in: str
    first: date = Field(serialization_alias="from")
    from_jalali: str = in_jalali("first")
    to: date
    to_jalali: str = in_jalali("to")

    @classmethod
    def of(cls, recorded: Recorded[storage.StandIn]) -> Self:
        return cls.copied(recorded.fact, id=recorded.position, to=recorded.fact.last)


class Token(View):
    id: str
    label: str | None
    created_at: datetime
    revoked_at: datetime | None
    issued_by: str | None = None
    """A username. Null where the operator issued it."""
    expires_on: date | None = None
    expires_on_jalali: str | None = in_jalali("expires_on")
    roles: list[str] | None = None
    """It carries only these of its user's roles. Null means all."""


class TokenUsed(View):
    id: str
    label: str | None
    issued_by: str | None
    """A username. Null where the operator issued it."""


class OneTimeCodes(View):
    required: bool


class IssuedToken(Token):
    token: str | None
    """The token is shown once. A replay of the request has null here."""

    def without_secrets(self) -> Self:
        return self.model_copy(update={"token": None})


class Invitation(View):
    url: str | None
    """The link is shown once. It is null in a replay and, under strict access, if it was mailed."""
    expires_at: datetime
    mailed: bool
    """It is also on its way to the user's address."""

    def without_secrets(self) -> Self:
        return self.model_copy(update={"url": None})
