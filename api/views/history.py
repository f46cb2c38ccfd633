"""The API shows the entries of an exercise's history in these views."""

import datetime as dt
from typing import Self

from pydantic import Field

import workflow
from api.views.base import View, in_jalali
from api.views.calendar import DeadlineMove
from api.views.directory import TokenUsed
from api.views.evaluations import UnplannedIncident
from api.views.exercises import Checklist, Document, Plan, plan_fields
from language import Language
from secretariat.exercises import HistoryLine


class Signatory(View):
    title: str = Field(examples=["director_general"])
    name: str


class Answer(View):
    criterion: int
    choice: str | None
    done: bool | None
    positives: str | None
    negatives: str | None
    remark: str | None


class Scores(View):
    form: str
    evaluator: str
    grades: dict[int, int]
    site: str | None = None
    answers: list[Answer] = Field([])
    unplanned: list[UnplannedIncident] = Field([])


class Fault(View):
    text: str
    remedy: str
    owner: str
    due: dt.date
    due_jalali: str = in_jalali("due")
    form: str | None = None
    criterion: int | None = None


class Event(View):
    number: int
    action: str = Field(examples=["receive"])
    """It is an action that callers record, or `register`, `revise`, `checklist`, `attach`,
    `set_forms`, `name_evaluators` or `deadline_moved`.
    """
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
    """The entry that this one voids, corrects, remedies or answers."""
    plan: Plan | None
    checklist: Checklist | None
    document: Document | None
    """It is null while the caller may not open the document."""
    scores: Scores | None
    fault: Fault | None
    moves: list[DeadlineMove]
    """If a postponement waits or was refused, these are the deadlines that it would have moved."""
    to: str | None = None
    conditions: str | None = None
    title: str | None = None
    reference: str | None = None
    duplicate_of: int | None = None
    mistake: bool = False
    rulebook_version: int | None = None
    from_office: str | None = None
    to_office: str | None = None
    """On a `transfer`, the one office has taken the other's place. On `remind`, it is told."""
    token: TokenUsed | None = None
    """The entry was made through this token."""
    row: int | None = None
    """A comment is about this row of the checklist."""
    internal: bool = False
    """Only the caller's office reads this entry. In other offices' lists, its number is skipped."""

    @classmethod
    def of(cls, line: HistoryLine, language: Language) -> Self:
        event, scores = line.event, line.event.scores
        return cls.copied(
            event,
            label=line.name.text(language),
            on=event.day,
            corrected_on=line.corrected_on,
            corrected_letter_no=line.corrected_letter_no,
            voided=line.voided,
            token=line.token,
            internal=event.internal_to is not None,
            recorded_at=line.entry.recorded_at,
            actor=line.entry.actor,
            standing_in_for=line.entry.standing_in_for,
            plan=plan_fields(event.plan) if event.plan else None,
            document=Document.of(event) if event.document else None,
            scores=Scores.copied(scores, grades=dict(scores.grades)) if scores else None,
        )


class RulebookChange(View):
    """This is what `change_rulebook` would do to a file."""

    rulebook_version: int
    state: str
    moves: list[DeadlineMove]

    @classmethod
    def of(cls, change: workflow.Event, after: workflow.Exercise) -> Self:
        moves = [DeadlineMove.of(move) for move in change.moves]
        return cls(rulebook_version=after.rulebook.version, state=after.state, moves=moves)
