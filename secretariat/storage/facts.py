"""These facts belong to no exercise. They, and exercises' events, are stored as JSON."""

import datetime as dt
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

from calendars import ONE_DAY, Change, Holidays, WorkingWeek, days_between
from language import Chosen, Label
from workflow import File, Plan

T = TypeVar("T")


@dataclass(frozen=True)
class Organisation:
    code: str
    name: str
    tier: str
    parent: str | None
    province: str | None
    rulebook: str
    aliases: tuple[str, ...] = ()
    """Registers may also call it these."""
    retired_on: date | None = None
    successor: str | None = None


@dataclass(frozen=True)
class OrganisationMoved:
    """From that day on, an organisation is under another parent."""

    on: date
    from_parent: str
    to_parent: str


@dataclass(frozen=True)
class OrganisationRetired:
    reason: str


@dataclass(frozen=True)
class ImportAnswers:
    """An office has said what its registers' headings and names of companies stand for."""

    headings: dict[str, str] = field(default_factory=dict)
    companies: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class SetupHidden:
    """An admin has put away the list of what a new installation has still to do."""


@dataclass(frozen=True)
class User:
    username: str
    name: str
    email: str | None
    organisation: str
    roles: tuple[str, ...]
    language: Chosen
    active: bool = True
    muted: tuple[str, ...] = ()
    """The topics on which they want no mail."""
    phone: str | None = None


@dataclass(frozen=True)
class TokenInUse:
    """What is recorded through a token is sealed with this."""

    id: str
    label: str | None = None
    issued_by: str | None = None
    """It is None for a token from the operator."""
    roles: tuple[str, ...] | None = None
    """It carries only these of its user's roles."""
    expires_on: date | None = None
    earlier_issuers: tuple[str, ...] = ()
    """It was issued through a token, or a chain of tokens, that these people had issued."""

    @property
    def issuers(self) -> tuple[str, ...]:
        """Name each person behind it once, beginning with its own issuer."""
        return tuple(dict.fromkeys(filter(None, (self.issued_by, *self.earlier_issuers))))


@dataclass(frozen=True, kw_only=True)
class Bearer(User):
    """A bearer is a user who calls through a token."""

    token: TokenInUse


@dataclass(frozen=True)
class SignedIn:
    method: str
    address: str


@dataclass(frozen=True)
class SignInsFailed:
    """A run of failures is one fact. A name that is no user's is not kept: it may be a password."""

    username: str | None
    count: int
    since: datetime
    addresses: tuple[str, ...]


@dataclass(frozen=True)
class CodesRequired:
    """An office says whether its approvers and admins must use one-time codes."""

    required: bool


@dataclass(frozen=True)
class Exported:
    name: str
    rows: int


@dataclass(frozen=True)
class Credential:
    """A way to sign in or call was given or ended. No secret is in the record."""

    username: str
    change: str
    token: str | None = None


@dataclass(frozen=True)
class StandIn:
    """From `first` to `last`, one user decides in the place of an absent approver."""

    absent: str
    stand_in: str
    first: date
    last: date


@dataclass(frozen=True)
class StandInEnded:
    id: int


@dataclass(frozen=True)
class CalendarChange:
    change: Change
    province: str | None = None
    until: date | None = None
    """The last day, where the change covers several."""
    provinces: tuple[str, ...] = ()
    """In place of `province`, where it covers several."""

    @property
    def all_provinces(self) -> tuple[str, ...]:
        """Return the provinces. There are none if the change is national, or one office's own."""
        return (self.province,) if self.province else self.provinces

    @property
    def each_day(self) -> list[Change]:
        days = days_between(self.change.day, (self.until or self.change.day) + ONE_DAY)
        return [replace(self.change, day=day) for day in days]


@dataclass(frozen=True)
class DecreedWeek:
    """A working week was decreed for some provinces or, with none, for the country."""

    week: WorkingWeek
    provinces: tuple[str, ...] = ()
    reason: str | None = None


@dataclass(frozen=True)
class CalendarVoided:
    """A calendar change or a working week was a mistake, and counts as never made."""

    id: int
    reason: str


@dataclass(frozen=True)
class HolidaysEdition:
    country: str
    holidays: Holidays


@dataclass(frozen=True)
class RulebookSource:
    source: str


@dataclass(frozen=True)
class PastExercise:
    """The company says that it held this exercise before Mohlat."""

    title: str
    type: str
    level: int
    held_on: date


@dataclass(frozen=True)
class PastExerciseVoided:
    id: int
    reason: str


@dataclass(frozen=True)
class Order:
    """An office has ordered one exercise from several companies. Each has a file of its own."""

    plan: Plan
    exercises: tuple[int, ...]
    letter_no: str | None = None


@dataclass(frozen=True)
class DocumentOpened:
    """Someone opened a confidential document."""

    exercise: int
    document: int
    reader: str
    at: datetime


@dataclass(frozen=True)
class Letter:
    """This is a letter as the office's correspondence system registered it."""

    id: str | None
    number: str
    date: dt.date
    registered_on: dt.date
    sender: str
    receiver: str | None = None
    subject: str | None = None
    related: tuple[str, ...] = ()
    files: tuple[File, ...] = ()
    exercise: int | None = None
    """The letter says that it is about this exercise."""
    is_receipt: bool = False
    enclosures: tuple[str, ...] = ()
    """These are the hashes of the other files in its original mail, which holds them."""
    mailed: bool = False
    """Mohlat took it from the office's mailbox, so nobody has vouched for it."""


@dataclass(frozen=True)
class LetterHeld:
    """A letter's step was not recorded. This keeps the step as it was named, and the reason."""

    id: int
    reason: Label
    registered_on: date
    """This is the earliest day of registration that the letter has come with."""
    posted_by: str
    exercise: int | None = None
    stage: str | None = None
    action: str | None = None
    documents: tuple[str, ...] = ()
    awaits_version: int | None = None
    """Only the file's state, at this version, was in the way. So its next step may clear it."""
    has_other_steps: bool = False
    """The letter covers several files, and another's step is recorded."""
    token: TokenInUse | None = None


@dataclass(frozen=True)
class LetterSettled:
    """A letter became an event of an exercise, or was dismissed with a reason."""

    id: int
    exercise: int | None = None
    event: int | None = None
    reason: str | None = None


@dataclass(frozen=True)
class LetterOpened:
    id: int
    file: int


@dataclass(frozen=True)
class Webhook:
    url: str


@dataclass(frozen=True)
class WebhookEnded:
    id: int


ACTIONS: dict[type, str] = {
    Organisation: "organisation",
    OrganisationMoved: "organisation_moved",
    OrganisationRetired: "organisation_retired",
    ImportAnswers: "import_answers",
    SetupHidden: "setup_hidden",
    User: "user",
    Credential: "credential",
    SignedIn: "sign_in",
    SignInsFailed: "sign_in_failed",
    CodesRequired: "codes_required",
    Exported: "export",
    StandIn: "stand_in",
    StandInEnded: "stand_in_ended",
    CalendarChange: "calendar_change",
    WorkingWeek: "working_week",
    DecreedWeek: "decreed_week",
    CalendarVoided: "calendar_voided",
    HolidaysEdition: "holidays",
    RulebookSource: "rulebook",
    PastExercise: "past_exercise",
    PastExerciseVoided: "past_exercise_voided",
    Order: "order",
    DocumentOpened: "reading",
    Letter: "letter",
    LetterHeld: "letter_held",
    LetterSettled: "letter_settled",
    LetterOpened: "letter_opened",
    Webhook: "webhook",
    WebhookEnded: "webhook_ended",
}


INTERNAL = "internal"
"""The ledger has this action for an entry that only one office reads. No feed carries it."""


def encode_fact(fact: object) -> str:
    """Defaults are left out, so a default is part of the stored format and can never change."""
    kind: type = type(fact)
    return _adapter(kind).dump_json(fact, exclude_defaults=True).decode()


def decode_fact(kind: type[T], data: str) -> T:
    cached_by: type = kind
    fact: T = _adapter(cached_by).validate_json(data)
    return fact


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)
