"""Add up the evaluators' scores."""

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
    """Each criterion that was scored has its mean."""

    @property
    def mean(self) -> float:
        """Each criterion that was scored weighs the same."""
        return fmean(self.means.values())


def evaluation_results(exercise: Exercise) -> list[FormResult]:
    """Sum up each form that has been scored, from each evaluator's latest sheet."""
    results = []
    for name, form in exercise.rulebook.evaluation.forms.items():
        sheets = [dict(sheet.grades) for sheet in exercise.scores.values() if sheet.form == name]
        if not sheets:
            continue
        counts: Counter[int] = Counter()
        means = {}
        for criterion in form.criteria:
            if grades := [sheet[criterion] for sheet in sheets if criterion in sheet]:
                counts.update(grades)
                means[criterion] = fmean(grades)
        results.append(FormResult(name, form.label, len(sheets), counts, means))
    return results


def check_scores(rulebook: Rulebook, scores: Scores) -> None:
    evaluation = rulebook.evaluation
    require_one_of(evaluation.forms, scores.form, "form")
    if not scores.grades:
        raise BadInput("missing_field", Message("Score at least one criterion."), field="grades")
    for criterion, grade in scores.grades:
        require_one_of(evaluation.forms[scores.form].criteria, criterion, "grades")
        require_one_of(evaluation.grades, grade, f"grades.{criterion}")
