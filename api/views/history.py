"""The entries of an exercise's history."""

import datetime as dt
from typing import Self

from pydantic import Field

import workflow
from api.views.base import View, in_jalali
from api.views.calendar import DeadlineMove
from api.views.exercises import Checklist, Document, Plan, plan_fields
from language import Language
from secretariat.exercises import HistoryLine


class Signatory(View):
    title: str = Field(examples=["director_general"])
    name: str


class Scores(View):
    form: str
    evaluator: str
    grades: dict[int, int]


class Fault(View):
    text: str
    remedy: str
    owner: str
    due: dt.date
    due_jalali: str = in_jalali("due")


class Event(View):
    number: int
    action: str = Field(examples=["receive"])
    """One that callers record, or `register`, `revise`, `checklist`, `attach`, `deadline_moved`."""
    label: str
    stage: str | None = Field(examples=["parent"])
    on: dt.date | None
    """The day it happened, as first recorded. Null for a step from paper whose day is unknown."""
    on_jalali: str | None = in_jalali("on")
    corrected_on: dt.date | None
    """The day that stands instead, after a correction."""
    corrected_on_jalali: str | None = in_jalali("corrected_on")
    voided: bool
    recorded_at: dt.datetime
    actor: str | None
    """A username. Null where the operator or Mohlat itself acted."""
    standing_in_for: str | None
    from_paper: bool
    letter_no: str | None
    corrected_letter_no: str | None = None
    """The number that stands instead, after a correction."""
    note: str | None
    reason: str | None
    waiver: str | None
    documents: list[str]
    signatories: list[Signatory]
    date: dt.date | None
    date_jalali: str | None = in_jalali("date")
    event: int | None
    """The entry that this one voids, corrects or remedies."""
    plan: Plan | None
    checklist: Checklist | None
    document: Document | None
    """Null while the caller may not open it."""
    scores: Scores | None
    fault: Fault | None
    moves: list[DeadlineMove]
    """On a postponement that waits or was refused, those that it would have moved."""
    to: str | None = None
    conditions: str | None = None
    title: str | None = None
    reference: str | None = None
    duplicate_of: int | None = None
    mistake: bool = False
    rulebook_version: int | None = None

    @classmethod
    def of(cls, line: HistoryLine, language: Language) -> Self:
        event = line.event
        return cls.model_validate(
            vars(event)
            | line.entry._asdict()
            | {
                "event": event.event,
                "label": line.name.text(language),
                "on": event.day,
                "corrected_on": line.corrected_on,
                "corrected_letter_no": line.corrected_letter_no,
                "voided": line.voided,
                "signatories": [vars(signatory) for signatory in event.signatories],
                "plan": plan_fields(event.plan) if event.plan else None,
                "checklist": vars(event.checklist) if event.checklist else None,
                "document": Document.of(event) if event.document else None,
                "scores": event.scores
                and vars(event.scores) | {"grades": dict(event.scores.grades)},
                "fault": event.fault and vars(event.fault),
                "moves": [DeadlineMove.of(move) for move in event.moves],
            }
        )


class RulebookChange(View):
    """What `change_rulebook` would do to a file."""

    rulebook_version: int
    state: str
    moves: list[DeadlineMove]

    @classmethod
    def of(cls, change: workflow.Event, after: workflow.Exercise) -> Self:
        moves = [DeadlineMove.of(move) for move in change.moves]
        return cls(rulebook_version=after.rulebook.version, state=after.state, moves=moves)
