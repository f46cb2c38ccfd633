"""What the evaluators' scores add up to."""

from collections import Counter
from dataclasses import dataclass
from statistics import fmean

from language import BadInput, Message, Text
from workflow.events import Scores
from workflow.exercise import Exercise
from workflow.rulebook import Rulebook, require_one_of


@dataclass(frozen=True)
class FormResult:
    form: str
    label: Text
    evaluators: int
    counts: Counter[int]
    """How often each grade was given. 1 is the worst."""
    means: dict[int, float]
    """By criterion."""

    @property
    def mean(self) -> float:
        """Each criterion that was scored weighs the same."""
        return fmean(self.means.values())


def evaluation_results(exercise: Exercise) -> list[FormResult]:
    """For each form that has been scored, from each evaluator's latest sheet."""
    results = []
    for name, form in exercise.rulebook.evaluation.forms.items():
        sheets = [dict(sheet.grades) for sheet in exercise.scores.values() if sheet.form == name]
        given = {n: [sheet[n] for sheet in sheets if n in sheet] for n in form.criteria}
        counts = Counter(grade for grades in given.values() for grade in grades)
        means = {number: fmean(grades) for number, grades in given.items() if grades}
        results += [FormResult(name, form.label, len(sheets), counts, means)] * bool(sheets)
    return results


def check_scores(rulebook: Rulebook, scores: Scores) -> None:
    evaluation = rulebook.evaluation
    require_one_of(evaluation.forms, scores.form, "form")
    if not scores.grades:
        raise BadInput("missing_field", Message("Score at least one criterion."), field="grades")
    for criterion, grade in scores.grades:
        require_one_of(evaluation.forms[scores.form].criteria, criterion, "grades")
        require_one_of(evaluation.grades, grade, f"grades.{criterion}")
