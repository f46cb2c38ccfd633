"""The API shows a scenario's content, an incident's grade and the evaluation in these views."""

import datetime as dt
from typing import Self

from pydantic import Field

import incidents
import workflow
from api.views.base import View, in_jalali
from language import Language
from scenarios import CheckedScenario, Content, Incident, Measure, Severity, derived, planned_units


class Grade(View):
    grade: str = Field(examples=["E2"])
    colour: str
    indicators: dict[str, str]
    """The grade that each would give by itself."""
    decided_by: list[str] = Field(examples=[["dead"]])
    call_up: dict[str, list[int]]
    """Of `county`, `province` and `national` capacity: the least and the most, in per cent."""
    command: str | None
    grade_again: str
    note: str

    @classmethod
    def of(cls, toll: incidents.Toll, language: Language) -> Self:
        return cls.model_validate(incidents.grade(toll).in_language(language))


class Need(View):
    any: list[str]
    """Any of these units meets it."""
    count: int


class IncidentAdvice(View):
    row: int | None
    grade: Grade | None
    shortfall: list[Need] | None
    """It is null unless the incident names a kind that the dispatch protocol has."""

    @classmethod
    def of(cls, incident: Incident, protocol: incidents.Protocol, language: Language) -> Self:
        toll, kind = incident.figures(), protocol.kind_called(incident.kind or "")
        short = protocol.shortfall(kind, planned_units(incident, protocol)) if kind else None
        needs = None if short is None else [Need(**need.model_dump()) for need in short]
        return cls(
            row=incident.row, grade=Grade.of(toll, language) if toll else None, shortfall=needs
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


class Criterion(View):
    number: int
    label: str
    mean: float | None


class FormResult(View):
    form: str = Field(examples=["communications"])
    label: str
    evaluators: int
    mean: float | None
    """This is the mean of the form's scored criteria, each weighing the same."""
    counts: dict[int, int]
    """How often each grade was given."""
    criteria: list[Criterion]


class Evaluation(View):
    grades: dict[int, str]
    forms: list[FormResult]
    """Every form of the rulebook, scored or not."""

    @classmethod
    def of(cls, exercise: workflow.Exercise, language: Language) -> Self:
        rules = exercise.rulebook.evaluation
        results = {result.form: result for result in workflow.evaluation_results(exercise)}
        forms = []
        for name, form in rules.forms.items():
            result = results.get(name)
            means = result.means if result else {}
            criteria = [
                Criterion(number=number, label=label.text(language), mean=means.get(number))
                for number, label in form.criteria.items()
            ]
            forms.append(
                FormResult(
                    form=name,
                    label=form.label.text(language),
                    evaluators=result.evaluators if result else 0,
                    mean=result.mean if result else None,
                    counts=result.counts if result else {},
                    criteria=criteria,
                )
            )
        grades = {number: label.text(language) for number, label in rules.grades.items()}
        return cls(grades=grades, forms=forms)
