"""Refuse a sheet, a fault or an evaluator that does not fit the exercise's forms."""

from collections.abc import Mapping

from language import BadInput, Conflict, Message
from workflow.events import Action, Event, Scores
from workflow.exercise import Exercise
from workflow.forms import Answer, Criterion, EvaluationForm, rulebook_forms
from workflow.rulebook import Rulebook, require_one_of


def check_against_forms(exercise: Exercise, event: Event) -> None:
    forms = exercise.accepted_forms
    if event.action is Action.SET_FORMS:
        _check_forms(exercise, {form.key: form for form in event.forms})
    if event.scores:
        check_scores(exercise.rulebook, event.scores, forms)
    if event.fault and (event.fault.form or event.fault.criterion is not None):
        require_one_of(forms, event.fault.form, "form")
        require_one_of(forms[str(event.fault.form)].by_number, event.fault.criterion, "criterion")
    for index, assignment in enumerate(event.evaluators):
        if assignment.form:
            require_one_of(forms, assignment.form, f"evaluators.{index}.form")


def check_scores(
    rulebook: Rulebook, scores: Scores, forms: Mapping[str, EvaluationForm] | None = None
) -> None:
    """Hold a sheet to these forms, or else to the rulebook's."""
    forms = rulebook_forms(rulebook) if forms is None else forms
    if not forms:
        raise BadInput("unknown_value", Message("This exercise has no forms yet."), field="form")
    require_one_of(forms, scores.form, "form")
    if not (scores.grades or scores.answers or scores.unplanned):
        raise BadInput("missing_field", Message("Score at least one criterion."), field="grades")
    criteria = forms[scores.form].by_number
    for number, grade in scores.grades:
        require_one_of(criteria, number, "grades")
        if criteria[number].kind != "grade":
            raise _wrong_kind(number, f"grades.{number}")
        require_one_of(rulebook.evaluation.grades, grade, f"grades.{number}")
    for answer in scores.answers:
        require_one_of(criteria, answer.criterion, "answers")
        _check_answer(criteria[answer.criterion], answer)


def _check_answer(criterion: Criterion, answer: Answer) -> None:
    field = f"answers.{criterion.number}"
    given = {
        "choice": answer.choice,
        "done": answer.done,
        "aspects": answer.positives or answer.negatives,
    }
    if any(value is not None and kind != criterion.kind for kind, value in given.items()):
        raise _wrong_kind(criterion.number, field)
    if answer.choice:
        require_one_of(dict.fromkeys(criterion.choices), answer.choice, f"{field}.choice")


def _wrong_kind(number: int, field: str) -> BadInput:
    message = Message("Criterion {number} does not take that kind of answer.", number=number)
    return BadInput("wrong_kind", message, field=field)


def _check_forms(exercise: Exercise, new: Mapping[str, EvaluationForm]) -> None:
    """A criterion that has been answered stays as it is, or the answer would change its meaning."""
    kinds = {criterion.kind for form in new.values() for criterion in form.criteria}
    if "grade" in kinds and not exercise.rulebook.evaluation.grades:
        message = Message("This rulebook has no scale of grades.")
        raise BadInput("no_grades", message, field="criteria")
    old = exercise.accepted_forms
    for key, numbers in exercise.criteria_in_use.items():
        if key not in old:  # a later version of the rulebook has dropped it
            continue
        before, after = old[key].by_number, new[key].by_number if key in new else {}
        if key not in new or any(before.get(n) != after.get(n) for n in numbers):
            message = Message(
                "“{form}” has been filled in. What was answered stays, unless its sheets and "
                "faults are voided.",
                form=old[key].label,
            )
            raise Conflict("form_in_use", message)
