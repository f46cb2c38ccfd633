"""The API shows an exercise's evaluation, and a year's lessons, in these views."""

import datetime as dt
from typing import Self

from pydantic import Field

import workflow
from api.views.base import View, in_jalali
from language import Language
from secretariat import evaluations
from workflow import CriterionKind


class EvaluatorRemark(View):
    evaluator: str
    site: str | None
    text: str
    tone: str = Field(examples=["remark"])
    """`remark`, `positives` or `negatives`."""

    @classmethod
    def of(cls, observation: workflow.Observation) -> Self:
        return cls.copied(observation.sheet, text=observation.text, tone=observation.tone)


class Criterion(View):
    number: int
    label: str
    mean: float | None
    kind: CriterionKind = "grade"
    choices: dict[str, int] = Field({})
    """How often each of its choices was given."""
    done: int = 0
    not_done: int = 0
    poor: bool = False
    """A sheet graded it below the middle of the scale, or found it not done."""
    remarks: list[EvaluatorRemark] = Field([])

    @classmethod
    def of(cls, result: workflow.CriterionResult, language: Language) -> Self:
        criterion = result.criterion
        return cls(
            number=criterion.number,
            label=criterion.label.text(language),
            mean=result.mean,
            kind=criterion.kind,
            choices={choice: result.choices[choice] for choice in criterion.choices},
            done=result.done.count(True),
            not_done=result.done.count(False),
            poor=result.is_poor,
            remarks=list(map(EvaluatorRemark.of, result.observations)),
        )


class UnplannedIncident(View):
    text: str
    injected_by: str | None
    at: dt.time | None
    remark: str | None


class FormResult(View):
    form: str = Field(examples=["general"])
    label: str
    evaluators: int
    """The number of sheets."""
    mean: float | None
    """This is the mean of the form's scored criteria, each weighing the same."""
    counts: dict[int, int]
    """How often each grade was given."""
    criteria: list[Criterion]
    chosen: bool = True
    """The exercise has this form. Any other is the rulebook's, and can be filled in or copied."""
    notes: list[EvaluatorRemark] = Field([])
    unplanned_incidents: list[UnplannedIncident] | None = None
    """It is null if the form does not ask for them, and nobody gave any."""


class Assignment(View):
    site: str
    name: str | None
    username: str | None
    form: str | None


class Evaluation(View):
    grades: dict[int, str]
    forms: list[FormResult]
    """Every form that can be filled in, scored or not."""
    evaluators: list[Assignment] = Field([])

    @classmethod
    def of(cls, exercise: workflow.Exercise, language: Language) -> Self:
        forms, chosen = [], exercise.forms
        for form in exercise.accepted_forms.values():
            result = workflow.result_of(exercise, form)
            unplanned = [UnplannedIncident.copied(incident) for _, incident in result.unplanned]
            forms.append(
                FormResult.copied(
                    result,
                    label=form.label.text(language),
                    criteria=[Criterion.of(each, language) for each in result.criteria],
                    chosen=form.key in chosen,
                    notes=list(map(EvaluatorRemark.of, result.notes)),
                    unplanned_incidents=unplanned or ([] if form.unplanned_incidents else None),
                )
            )
        grades = exercise.rulebook.evaluation.grades
        return cls(
            grades={number: label.text(language) for number, label in grades.items()},
            forms=forms,
            evaluators=list(map(Assignment.copied, exercise.evaluators)),
        )


class Total(View):
    label: str
    exercises: int
    poor: int
    """The number of those exercises that had a poor score."""
    mean: float | None
    done: int
    not_done: int

    @classmethod
    def of(cls, total: evaluations.Total, language: Language, **more: object) -> Self:
        return cls.model_validate(
            {
                "label": total.label.text(language),
                "exercises": len(total.evaluated),
                "poor": len(total.poor),
                "mean": total.mean,
                "done": total.done.count(True),
                "not_done": total.done.count(False),
                **more,
            }
        )


class FormTotal(Total):
    criteria: list[Total]


class CompanyTotal(Total):
    organisation: str


class FoundFault(View):
    exercise: int
    organisation: str
    event: int
    """The number of its report in the exercise's history."""
    text: str
    remedy: str
    owner: str
    due: dt.date
    due_jalali: str = in_jalali("due")
    remedied_on: dt.date | None
    remedied_on_jalali: str | None = in_jalali("remedied_on")

    @classmethod
    def of(cls, found: evaluations.FoundFault) -> Self:
        return cls.copied(
            found.fault,
            exercise=found.dossier.id,
            organisation=found.dossier.company.code,
            event=found.number,
            remedied_on=found.remedied.on if found.remedied else None,
        )


class RecurringFault(View):
    topic: str
    """The criterion that the faults share, or else their wording."""
    faults: list[FoundFault]


class Lessons(View):
    forms: list[FormTotal]
    organisations: list[CompanyTotal]
    open_faults: list[FoundFault]
    """These are of any year."""
    recurring: list[RecurringFault]

    @classmethod
    def of(cls, lessons: evaluations.Lessons, language: Language) -> Self:
        return cls(
            forms=[
                FormTotal.of(
                    form, language, criteria=[Total.of(c, language) for c in form.parts.values()]
                )
                for form in lessons.forms
            ],
            organisations=[
                CompanyTotal.of(total, language, organisation=code)
                for code, total in lessons.companies.items()
            ],
            open_faults=list(map(FoundFault.of, lessons.open_faults)),
            recurring=[
                RecurringFault(
                    topic=same[0].topic.text(language), faults=list(map(FoundFault.of, same))
                )
                for same in lessons.recurring
            ],
        )
