"""These are an exercise's evaluation forms, who fills them in, and what they answer."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import time
from functools import cache
from typing import Literal

from language import Label, Message, Text, fold_tightly
from workflow.rulebook import PlainKind, Rulebook

CriterionKind = Literal[PlainKind, "choice"]


@dataclass(frozen=True)
class Criterion:
    """Whatever its kind, an evaluator may add a remark to it."""

    number: int
    label: Label
    kind: CriterionKind = "grade"
    choices: tuple[str, ...] = ()

    def answers(self, grades: Mapping[int, Label]) -> Mapping[str, Text]:
        """Map each answer that can be picked, as a form posts it, to its name."""
        if self.kind == "grade":
            return {str(grade): name for grade, name in grades.items()}
        if self.kind == "done":
            return {"true": Message("Done"), "false": Message("Not done")}
        return {choice: Label.as_typed(choice) for choice in self.choices}


@dataclass(frozen=True)
class EvaluationForm:
    key: str
    label: Label
    criteria: tuple[Criterion, ...]
    unplanned_incidents: bool = False
    """It also asks for the incidents that nobody had planned."""

    @property
    def by_number(self) -> dict[int, Criterion]:
        return {criterion.number: criterion for criterion in self.criteria}


@dataclass(frozen=True)
class Assignment:
    """An evaluator is named for a site. A site with no name has no evaluator yet."""

    site: str
    name: str | None = None
    username: str | None = None
    """It is None for someone who fills in paper, and has no account."""
    form: str | None = None
    """It is None if they fill in every form."""


@dataclass(frozen=True)
class Answer:
    """An answer holds what a sheet says of one criterion, apart from a grade."""

    criterion: int
    choice: str | None = None
    done: bool | None = None
    positives: str | None = None
    negatives: str | None = None
    remark: str | None = None


@dataclass(frozen=True)
class UnplannedIncident:
    text: str
    injected_by: str | None = None
    at: time | None = None
    remark: str | None = None


def sheet_key(form: str, evaluator: str, site: str | None) -> tuple[str, str]:
    """A later sheet with the same key replaces the earlier one."""
    return form, " ".join(map(fold_tightly, filter(None, [evaluator, site])))


@cache
def rulebook_forms(rulebook: Rulebook) -> Mapping[str, EvaluationForm]:
    return {
        key: EvaluationForm(
            key,
            form.label,
            tuple(Criterion(n, label, form.kind_of(n)) for n, label in form.criteria.items()),
            form.unplanned_incidents,
        )
        for key, form in rulebook.evaluation.forms.items()
    }
