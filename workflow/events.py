"""Events are the facts of an exercise. They are only added to, and all else is derived."""

import datetime as dt
import hashlib
from dataclasses import dataclass
from enum import StrEnum

from workflow.forms import Answer, Assignment, EvaluationForm, UnplannedIncident
from workflow.plan import Plan


class Action(StrEnum):
    REGISTER = "register"
    REVISE = "revise"
    RELABEL = "relabel"
    CHECKLIST = "checklist"
    ATTACH = "attach"
    SUBMIT = "submit"
    SEND = "send"
    RECEIVE = "receive"
    APPROVE = "approve"
    RETURN = "return"
    REJECT = "reject"
    WAIVE = "waive"
    CONFIRM = "confirm"
    FIX_DATE = "fix_date"
    POSTPONE = "postpone"
    ALLOW_POSTPONEMENT = "allow_postponement"
    REFUSE_POSTPONEMENT = "refuse_postponement"
    HOLD = "hold"
    REPORT_UNCLEARED = "report_uncleared"
    WITHDRAW = "withdraw"
    CANCEL = "cancel"
    SET_FORMS = "set_forms"
    NAME_EVALUATORS = "name_evaluators"
    EVALUATE = "evaluate"
    REPORT_FAULT = "report_fault"
    REMEDY = "remedy"
    WRITE_OFF = "write_off"
    CHANGE_RULEBOOK = "change_rulebook"
    KEEP_AS_HISTORY = "keep_as_history"
    TRANSFER = "transfer"
    COMMENT = "comment"
    REMIND = "remind"
    VOID = "void"
    CORRECT = "correct"
    DEADLINE_MOVED = "deadline_moved"


DECISIONS = (Action.APPROVE, Action.RETURN, Action.REJECT)
STAGED = (Action.SEND, Action.RECEIVE, *DECISIONS, Action.WAIVE, Action.WRITE_OFF)
WAY_UP = (Action.SUBMIT, Action.RECEIVE, Action.APPROVE)
"""These steps take a file up its path. A later one shows that the earlier ones were taken."""
HOLDINGS = (Action.HOLD, Action.REPORT_UNCLEARED)
LESSONS = (Action.EVALUATE, Action.REPORT_FAULT, Action.REMEDY)
ARRANGEMENTS = (Action.SET_FORMS, Action.NAME_EVALUATORS)
"""These prepare the evaluation. Each replaces the one before it."""
AMENDMENTS = (Action.VOID, Action.CORRECT)
TALK = (Action.COMMENT, Action.REMIND)
"""These are said about a file, and change nothing in it."""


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
    """A document is an uploaded file, or a reference to paper."""

    kind: str
    file: File | None = None
    reference: str | None = None
    organisation: str | None = None
    """The assisting company that this copy is meant for."""
    structured: bool = False
    """The file is a scenario's content, which Mohlat can read."""
    tables: bool = False
    """The file holds the document as tables. It replaces any earlier tables of its kind."""
    count: int = 1
    """It stands for this many documents, as a table of meetings does for their minutes."""


@dataclass(frozen=True)
class Scores:
    form: str
    evaluator: str
    grades: tuple[tuple[int, int], ...]
    """Each criterion that was scored, with its grade."""
    site: str | None = None
    answers: tuple[Answer, ...] = ()
    unplanned: tuple[UnplannedIncident, ...] = ()


@dataclass(frozen=True)
class Fault:
    text: str
    remedy: str
    owner: str
    due: dt.date
    form: str | None = None
    criterion: int | None = None
    """The fault was found under this criterion of that form."""


@dataclass(frozen=True)
class Move:
    """A move is an obligation's deadline, before and after something moved it."""

    key: str
    old: dt.date
    new: dt.date
    old_status: str | None = None
    new_status: str | None = None


@dataclass(frozen=True)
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
    """On a registration or a change of rulebook: the version that the exercise follows."""
    referred: bool = False
    """The receipt was late when recorded, which refers the file to review."""
    holidays_edition: int = 1
    """The table of public holidays by which this fact is judged."""
    restores: bool = False
    """The deadlines moved back, because a calendar change was voided."""

    day_unknown: bool = False
    """Paper shows that it happened, and not when. `on` is then only the day it was entered."""
    to: str | None = None
    """On a return: the stage that takes the file back, while the round goes on."""
    conditions: str | None = None
    title: str | None = None
    reference: str | None = None
    duplicate_of: int | None = None
    mistake: bool = False
    from_office: str | None = None
    to_office: str | None = None
    """On a transfer: the codes of the office that had a part in the file, and of its successor.

    A reminder has `to_office` alone.
    """
    row: int | None = None
    """On a comment: the row of the checklist that it is about."""
    internal_to: str | None = None
    """The code of the only office that may read this comment, or its voiding."""
    order: int | None = None
    """On a registration: the id of the order by which an office above opened the file."""
    forms: tuple[EvaluationForm, ...] = ()
    evaluators: tuple[Assignment, ...] = ()

    @property
    def day(self) -> dt.date | None:
        """Return the day it happened, if that is known."""
        return None if self.day_unknown else self.on

    @property
    def strikes_out(self) -> bool:
        """Say whether it cancels a file that should never have been opened."""
        return self.mistake or self.duplicate_of is not None

    def is_readable_at(self, office: str) -> bool:
        return self.internal_to in (None, office)

    def is_after(self, day: dt.date) -> bool:
        """Say whether it is known to have happened after that day."""
        return not self.day_unknown and self.on > day
