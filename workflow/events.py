"""The facts of an exercise. They are only ever added to, and everything else is derived."""

import datetime as dt
import hashlib
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeVar, dataclass_transform

from workflow.plan import Plan

_T = TypeVar("_T")


class Action(StrEnum):
    REGISTER = "register"
    REVISE = "revise"
    CHECKLIST = "checklist"
    ATTACH = "attach"
    SUBMIT = "submit"
    SEND = "send"
    RECEIVE = "receive"
    APPROVE = "approve"
    RETURN = "return"
    REJECT = "reject"
    FIX_DATE = "fix_date"
    HOLD = "hold"
    REPORT_UNCLEARED = "report_uncleared"
    WITHDRAW = "withdraw"
    CANCEL = "cancel"
    EVALUATE = "evaluate"
    REPORT_FAULT = "report_fault"
    REMEDY = "remedy"
    VOID = "void"
    CORRECT = "correct"
    DEADLINE_MOVED = "deadline_moved"


DECISIONS = (Action.APPROVE, Action.RETURN, Action.REJECT)
STAGED = (Action.SEND, Action.RECEIVE, *DECISIONS)
HOLDINGS = (Action.HOLD, Action.REPORT_UNCLEARED)
LESSONS = (Action.EVALUATE, Action.REPORT_FAULT, Action.REMEDY)
AMENDMENTS = (Action.VOID, Action.CORRECT)


@dataclass(frozen=True)
class Signatory:
    title: str
    name: str


@dataclass(frozen=True)
class Checklist:
    present: tuple[int, ...] = ()
    incident_forms: int = 0


@dataclass(frozen=True)
class File:
    name: str
    size: int
    sha256: str

    @classmethod
    def of(cls, name: str, content: bytes) -> "File":
        return cls(name, len(content), hashlib.sha256(content).hexdigest())


@dataclass(frozen=True)
class Document:
    """An uploaded file, or a reference to paper."""

    kind: str
    file: File | None = None
    reference: str | None = None
    organisation: str | None = None
    """The assisting company that this copy is meant for."""
    structured: bool = False
    """The file is a scenario's content, which Mohlat can read."""


@dataclass(frozen=True)
class Scores:
    form: str
    evaluator: str
    grades: tuple[tuple[int, int], ...]
    """Each criterion that was scored, with its grade."""


@dataclass(frozen=True)
class Fault:
    text: str
    remedy: str
    owner: str
    due: dt.date


@dataclass(frozen=True)
class Move:
    key: str
    old: dt.date
    new: dt.date


@dataclass_transform(frozen_default=True)
def _frozen_for_mypy(cls: type[_T]) -> type[_T]:
    """Freezing at run time makes a class with this many fields ten times as slow to build."""
    return dataclass(unsafe_hash=True)(cls)


@_frozen_for_mypy
class Event:
    action: Action
    on: dt.date
    """The day it happened, which may be before the day it was recorded."""
    number: int = 0
    office: str | None = None
    """The tier of the office that recorded it."""
    from_paper: bool = False
    letter_no: str | None = None
    note: str | None = None

    stage: str | None = None
    documents: tuple[str, ...] = ()
    signatories: tuple[Signatory, ...] = ()
    waiver: str | None = None
    reason: str | None = None
    date: dt.date | None = None
    event: int | None = None
    plan: Plan | None = None
    checklist: Checklist | None = None
    document: Document | None = None
    scores: Scores | None = None
    fault: Fault | None = None
    moves: tuple[Move, ...] = ()

    # Mohlat notes these as it records, so that no later calendar or rulebook rewrites the past.
    rulebook_version: int | None = None
    """On a registration: the version that the exercise keeps."""
    referred: bool = False
    """The receipt was late when recorded, which refers the file to review."""
    holidays_edition: int = 1
    """The table of public holidays by which this fact is judged."""
