"""The API shows a scenario's content, and the advice on an incident, in these views."""

import datetime as dt
from typing import Self

from pydantic import Field

import incidents
from api.views.base import View, in_jalali
from language import Language
from scenarios import CheckedScenario, Content, Incident, Measure, Severity, derived, planned_units


class Phase(View):
    name: str
    actions: list[str]


class Grade(View):
    grade: str = Field(examples=["E2"])
    colour: str
    indicators: dict[str, str]
    """The grade that each would give by itself."""
    decided_by: list[str] = Field(examples=[["dead"]])
    call_up: dict[str, list[int]]
    """Of `county`, `province` and `national` capacity: the range, in per cent, of the ceiling."""
    command: str | None
    grade_again: str
    note: str
    activation: str = ""
    province_colour: str = ""
    county_colour: str = ""
    """`colour` is the nation's."""
    notes: list[str] = Field([])
    phases: list[Phase] = Field([])
    """What the operations centre does. The phases have no time bands."""

    @classmethod
    def of(cls, toll: incidents.Toll, language: Language) -> Self:
        return cls.model_validate(incidents.grade(toll).in_language(language))


class Need(View):
    any: list[str]
    """Any of these units meets it."""
    count: int


class DispatchKind(View):
    kind: str = Field(examples=["chlorine_leak"])
    label: str
    priority: int
    needs: list[Need]
    alert: list[str]
    note: str | None
    inferred: bool
    """Its name is partly our inference."""


class DispatchProtocol(View):
    items: list[DispatchKind]
    units: dict[str, str]
    bodies: dict[str, str]
    """These two name the keys in `needs` and `alert`."""
    caveat: str | None

    @classmethod
    def of(cls, protocol: incidents.Protocol, asked: str, language: Language) -> Self:
        return cls(
            items=[
                DispatchKind.copied(
                    kind,
                    kind=name,
                    label=kind.label.text(language),
                    note=kind.note and kind.note.text(language),
                )
                for name, kind in protocol.search(asked).items()
            ],
            units={key: name.text(language) for key, name in protocol.units.items()},
            bodies={key: name.text(language) for key, name in protocol.bodies.items()},
            caveat=protocol.caveat.text(language) if protocol.caveat else None,
        )


class IncidentAdvice(View):
    row: int | None
    grade: Grade | None
    shortfall: list[Need] | None
    """It is null unless the incident names a kind that the dispatch protocol has."""
    caveat: str | None = None
    """With a `shortfall`: what the protocol does not cover."""

    @classmethod
    def of(cls, incident: Incident, protocol: incidents.Protocol, language: Language) -> Self:
        toll, kind = incident.figures(), protocol.kind_called(incident.kind or "")
        short = protocol.shortfall(kind, planned_units(incident, protocol)) if kind else None
        needs = None if short is None else [Need(**need.model_dump()) for need in short]
        return cls(
            row=incident.row,
            grade=Grade.of(toll, language) if toll else None,
            shortfall=needs,
            caveat=protocol.caveat.text(language) if kind and protocol.caveat else None,
        )


class Finding(View):
    sheet: str = Field(examples=["actions"])
    row: int | None
    severity: Severity
    """An error keeps a row of the checklist absent."""
    code: str = Field(examples=["unknown_asset"])
    message: str


class EarlierExercise(View):
    held_on: dt.date
    held_on_jalali: str = in_jalali("held_on")
    title: str
    level: int
    threats: list[str]
    bodies: list[str]
    mean_grade: float | None
    faults: int
    self_declared: bool
    damaged: bool = False
    """Its stored scenario cannot be read, so `threats` is empty."""


class Scenario(View):
    content: Content
    """Until the exercise, its `incidents` are empty for all but clerks and approvers."""
    incident_forms: int
    findings: list[Finding]
    present: list[int]
    """The rows of the checklist."""
    earlier_exercises: list[EarlierExercise]
    """These are the rows of the directive's table 2."""
    actions_by_time: list[Measure]
    """These are the rows of the directive's table 7."""
    actions_by_place: list[Measure]
    """These are the rows of the directive's table 8."""
    budget_total: int
    budget_total_in_words: str
    incidents: list[IncidentAdvice]

    @classmethod
    def of(cls, review: CheckedScenario, language: Language) -> Self:
        content, exercise = review.content, review.dossier.exercise
        total = derived.budget_total(content)
        return cls(
            content=content,
            incident_forms=review.incident_forms,
            findings=[
                Finding.copied(found, message=found.message.text(language))
                for found in review.findings
            ],
            present=list(filter(exercise.has_row, exercise.rulebook.checklist)),
            earlier_exercises=[EarlierExercise.copied(row) for row in review.earlier],
            actions_by_time=derived.by_time(content),
            actions_by_place=derived.by_place(content),
            budget_total=total,
            budget_total_in_words=derived.rials_in_words(total).text(language),
            incidents=[
                IncidentAdvice.of(one, review.protocol, language) for one in content.incidents
            ],
        )
