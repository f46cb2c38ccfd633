"""The API shows an exercise in these views: to its own offices, and to an assisting company."""

import datetime as dt
from dataclasses import asdict
from typing import Any, Self

from pydantic import Field

import workflow
from api.views.base import View, in_jalali
from api.views.verdicts import Action, Caution, Flag, Obligation
from language import Language
from secretariat import Transaction, exercises
from secretariat.exercises import Dossier, actor_in, likely_twins, may_open


class Window(View):
    first: dt.date = Field(serialization_alias="from")
    from_jalali: str = in_jalali("first")
    to: dt.date
    to_jalali: str = in_jalali("to")


class Body(View):
    name: str
    share: int
    organisation: str | None


class Dates(View):
    title: str = Field(examples=["سیلاب در حوضه بالادست"])
    dates: list[dt.date]
    dates_jalali: list[str] = in_jalali("dates")
    window: Window | None
    days: int = 1
    """How many days the exercise lasts."""


class Plan(Dates):
    type: str = Field(examples=["operational"])
    level: int = Field(examples=[3])
    role: str = Field(examples=["organiser"])
    reference: str | None = Field(examples=["04-101"])
    bodies: list[Body]


def plan_fields(plan: workflow.Plan) -> dict[str, Any]:
    window = Window(first=plan.window.first, to=plan.window.last) if plan.window else None
    return asdict(plan) | {"window": window}


class Checklist(View):
    present: list[int]
    incident_forms: int


class Document(View):
    id: int
    """The number of the event that attached it."""
    kind: str = Field(examples=["scenario"])
    name: str | None = Field(None, examples=["سناریو.pdf"])
    size: int | None = None
    sha256: str | None = None
    reference: str | None
    """Where the paper is, for a document with no file."""
    organisation: str | None
    """The assisting company that this copy is meant for."""
    structured: bool
    """It is a scenario's content: see `GET /exercises/{id}/scenario`."""
    tables: bool = False
    """It was entered as tables: see `GET /exercises/{id}/tables/{kind}`."""

    @classmethod
    def of(cls, attachment: workflow.Event) -> Self:
        document = attachment.document
        assert document
        file = asdict(document.file) if document.file else {}
        return cls.copied(document, id=attachment.number, **file)


class Experience(View):
    title: str
    level: int
    held_on: dt.date
    held_on_jalali: str = in_jalali("held_on")
    self_declared: bool


class Holder(View):
    code: str
    name: str
    tier: str


class Condition(View):
    stage: str = Field(examples=["parent"])
    conditions: str


class PostponementRequest(View):
    event: int
    """Its number in the history."""
    date: dt.date
    date_jalali: str = in_jalali("date")
    waits_for: str = Field(examples=["parent"])
    """The stage whose approver allows or refuses it."""

    @classmethod
    def of(cls, exercise: workflow.Exercise) -> Self | None:
        asked, stage = exercise.open_request, exercise.highest_approval
        if asked is None or asked.date is None or stage is None:
            return None
        return cls(event=asked.number, date=asked.date, waits_for=stage)


class Exercise(Plan):
    id: int
    version: int
    """The number of the last event that the caller may read."""
    round: int
    state: str = Field(examples=["awaiting_parent"])
    state_label: str
    organisation: str = Field(examples=["water-north"])
    holder: Holder | None
    """Whose move it is. Null once the file has ended."""
    date: dt.date
    """The day held, or else the fixed date, or else the first proposed."""
    date_jalali: str = in_jalali("date")
    counted_from: dt.date = Field(default_factory=lambda fields: fields["date"])
    """The day that deadlines count from. Holding it later than announced does not move it."""
    counted_from_jalali: str = in_jalali("counted_from")
    fixed_date: dt.date | None
    fixed_date_jalali: str | None = in_jalali("fixed_date")
    held_on: dt.date | None
    held_on_jalali: str | None = in_jalali("held_on")
    earliest_date: dt.date | None
    """For a late or overdue file, the earliest lawful exercise date."""
    earliest_date_jalali: str | None = in_jalali("earliest_date")
    from_paper: bool
    rulebook: str = Field(examples=["energy"])
    rulebook_version: int
    checklist: Checklist
    documents: list[Document]
    """The caller may open these documents."""
    experience: list[Experience]
    """The earlier exercises that meet the experience test."""
    obligations: list[Obligation]
    flags: list[Flag]
    """The most urgent flag comes first."""
    warnings: list[Caution]
    """The guards that facts from paper did not meet. The answer to a new plan adds likely twins."""
    actions: list[Action]
    """What this caller can do next."""
    paper_actions: list[Action] = Field([])
    """On a file that the company keeps, the lower offices' steps that the caller can enter."""
    postponed: bool = False
    """`fixed_date` comes of a postponement."""
    postponement_request: PostponementRequest | None = None
    conditions: list[Condition] = Field([])
    """This round's approvals carry these conditions."""
    struck_out: bool = False
    """It was cancelled as a duplicate or a mistake, and is in no report."""
    history: bool = False
    """It is from before Mohlat. It counts as held and as experience, and is not judged."""
    order: int | None = None
    """The id of the order that opened it."""

    @classmethod
    def newly_planned(cls, tx: Transaction, dossier: Dossier, language: Language) -> Self:
        view = cls.of(tx, dossier, language)
        view.warnings += [
            Caution(code="likely_twin", message=twin.warning.text(language), exercise=twin.id)
            for twin in likely_twins(tx, dossier)
        ]
        return view

    @classmethod
    def of(cls, tx: Transaction, dossier: Dossier, language: Language) -> Self:
        exercise, assessment, rulebook = dossier.exercise, dossier.assessment, dossier.rulebook
        attached = [attachment.event for attachment in exercise.current_attachments]
        warnings = workflow.paper_warnings(rulebook, dossier.events, dossier.circumstances)
        actor = actor_in(tx, dossier)
        own = workflow.available_actions(exercise, actor, dossier.circumstances, dossier.today)
        from_paper = workflow.available_paper_actions(
            exercise, actor, dossier.circumstances, dossier.today
        )
        return cls(
            **plan_fields(exercise.plan),
            id=dossier.id,
            version=dossier.version_for(tx.office),
            round=exercise.round.number,
            state=exercise.state,
            state_label=dossier.state_label.text(language),
            organisation=dossier.company.code,
            holder=Holder.copied(dossier.holder) if dossier.holder else None,
            date=exercise.day,
            counted_from=exercise.notice_day,
            fixed_date=exercise.round.fixed_date,
            held_on=exercise.held_on,
            earliest_date=assessment.earliest_date,
            from_paper=exercise.from_paper,
            rulebook=rulebook.name,
            rulebook_version=rulebook.version,
            checklist=Checklist.copied(exercise.checklist),
            documents=[Document.of(event) for event in attached if may_open(tx, dossier, event)],
            experience=[
                Experience.copied(other, held_on=other.day)
                for other in dossier.circumstances.experience(exercise) or ()
            ],
            obligations=[Obligation.of(dossier, owed, language) for owed in assessment.obligations],
            flags=[Flag.of(dossier, flag, language) for flag in assessment.flags],
            warnings=[Caution(code=code, message=text.text(language)) for code, text in warnings],
            actions=[Action.of(dossier, available, language) for available in own],
            paper_actions=[Action.of(dossier, available, language) for available in from_paper],
            postponed=exercise.round.postponement is not None,
            postponement_request=PostponementRequest.of(exercise),
            conditions=[
                Condition(stage=stage, conditions=approval.conditions)
                for stage, approval in exercise.round.approvals.items()
                if approval.conditions
            ],
            struck_out=exercise.is_struck_out,
            history=exercise.is_history,
            order=dossier.events[0].order,
        )


class AssistedExercise(Dates):
    id: int
    organiser: str
    """The name of the company that holds it."""
    date: dt.date
    date_jalali: str = in_jalali("date")
    documents: list[Document]
    """The copies meant for the caller's company."""

    @classmethod
    def of(cls, tx: Transaction, dossier: Dossier) -> Self:
        plan = plan_fields(dossier.exercise.plan)
        return cls(
            **{name: plan[name] for name in ("title", "dates", "window", "days")},
            id=dossier.id,
            organiser=dossier.company.name,
            date=dossier.exercise.day,
            documents=[Document.of(copy) for copy in exercises.copies_for(tx, dossier)],
        )
