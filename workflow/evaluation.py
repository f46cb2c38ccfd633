"""Add up the evaluators' sheets."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Literal, NamedTuple

from language import Text, fold_tightly
from workflow.events import Scores
from workflow.exercise import Exercise
from workflow.forms import Assignment, Criterion, EvaluationForm, UnplannedIncident
from workflow.rulebook import EvaluationRules

Tone = Literal["positives", "negatives", "remark"]


@dataclass(frozen=True)
class Observation:
    """An observation is something that an evaluator wrote."""

    sheet: Scores
    text: str
    tone: Tone = "remark"


@dataclass(frozen=True)
class CriterionResult:
    criterion: Criterion
    grades: list[int]
    done: list[bool]
    choices: Counter[str]
    observations: list[Observation]
    is_poor: bool
    """One sheet is enough: a site that failed is not made good by another that did well."""

    @property
    def mean(self) -> float | None:
        return fmean(self.grades) if self.grades else None

    @property
    def is_answered(self) -> bool:
        return bool(self.grades or self.done or self.choices or self.observations)


@dataclass(frozen=True)
class FormResult:
    form: str
    label: Text
    evaluators: int
    """This is the number of sheets. Someone who evaluates two sites has two."""
    counts: Counter[int]
    """How often each grade was given. 1 is the worst."""
    means: dict[int, float]
    """Each criterion that was scored has its mean."""
    criteria: list[CriterionResult] = field(default_factory=list)
    notes: list[Observation] = field(default_factory=list)
    unplanned: list[tuple[Scores, UnplannedIncident]] = field(default_factory=list)

    @property
    def mean(self) -> float | None:
        """Each criterion that was scored weighs the same."""
        return fmean(self.means.values()) if self.means else None

    @property
    def done(self) -> list[bool]:
        return [answer for result in self.criteria for answer in result.done]


def evaluation_results(exercise: Exercise) -> list[FormResult]:
    """Sum up each form that has been filled in, from each evaluator's latest sheet for a site."""
    filled_in = {sheet.form for sheet in exercise.scores.values()}
    return [result_of(exercise, form) for form in exercise.forms.values() if form.key in filled_in]


class ExpectedSheet(NamedTuple):
    named: Assignment
    form: EvaluationForm
    is_in: bool
    """A sheet of that form has been handed in for the site, under that evaluator's name."""


def expected_sheets(exercise: Exercise) -> list[ExpectedSheet]:
    """List each form that is to be filled in at each site. A site with no name takes anyone's."""

    handed_in = {
        (sheet.form, fold_tightly(sheet.site or ""), name)
        for sheet in exercise.scores.values()
        for name in (fold_tightly(sheet.evaluator), "")
    }

    def is_in(named: Assignment, form: EvaluationForm) -> bool:
        return (form.key, fold_tightly(named.site), fold_tightly(named.name or "")) in handed_in

    return [
        ExpectedSheet(named, form, is_in(named, form))
        for named in exercise.evaluators
        for form in exercise.forms.values()
        if named.form in (None, form.key)
    ]


def poor_scores(exercise: Exercise) -> Iterator[tuple[FormResult, CriterionResult]]:
    for result in evaluation_results(exercise):
        yield from ((result, each) for each in result.criteria if each.is_poor)


def result_of(exercise: Exercise, form: EvaluationForm) -> FormResult:
    keyed = {key: sheet for key, sheet in exercise.scores.items() if sheet.form == form.key}
    sheets, rules = list(keyed.values()), exercise.rulebook.evaluation
    criteria = [_of_criterion(rules, criterion, sheets) for criterion in form.criteria]
    notes = [
        Observation(keyed[key], note) for key in keyed if (note := exercise.sheet_notes.get(key))
    ]
    return FormResult(
        form.key,
        form.label,
        len(sheets),
        Counter(grade for result in criteria for grade in result.grades),
        {result.criterion.number: fmean(result.grades) for result in criteria if result.grades},
        criteria,
        notes,
        [(sheet, incident) for sheet in sheets for incident in sheet.unplanned],
    )


def _of_criterion(
    rules: EvaluationRules, criterion: Criterion, sheets: Sequence[Scores]
) -> CriterionResult:
    number = criterion.number
    grades = [grade for sheet in sheets for graded, grade in sheet.grades if graded == number]
    answers = [(sheet, a) for sheet in sheets for a in sheet.answers if a.criterion == number]
    done = [answer.done for _, answer in answers if answer.done is not None]
    observations = []
    for sheet, answer in answers:
        written: dict[Tone, str | None] = {
            "positives": answer.positives,
            "negatives": answer.negatives,
            "remark": answer.remark,
        }
        observations += [Observation(sheet, text, tone) for tone, text in written.items() if text]
    return CriterionResult(
        criterion,
        grades,
        done,
        Counter(answer.choice for _, answer in answers if answer.choice),
        observations,
        is_poor=any(map(rules.is_poor, grades)) or not all(done),
    )
