"""On these pages a company writes its evaluation forms, and names its evaluators."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from fastapi import APIRouter, Response

import paperwork
from dashboard.forms import Filled
from dashboard.request_context import Member, Post, Visit
from language import Message
from secretariat import Transaction, evaluations
from secretariat.evaluations import CopiedForms, NamedEvaluators, NewForm
from secretariat.exercises import Dossier, as_own_or_paper, check_event, open_dossier
from secretariat.fields import parse
from workflow import Action, EvaluationForm, Event, rulebook_forms

router = APIRouter(prefix="/exercises/{id}/evaluation")


@router.get("/forms")
def arranging_page(id: int, visit: Visit) -> Response:
    with visit.read() as tx:
        dossier = _open_to_arrange(tx, id)
        exercise = dossier.exercise
        named = {
            f"evaluators.{index}.{column}": value
            for index, assignment in enumerate(exercise.evaluators)
            for column, value in asdict(assignment).items()
        }
        own = exercise.forms.values()
        return visit.page(
            "arranging.html",
            dossier=dossier,
            offered=[form for form in rulebook_forms(dossier.rulebook).values() if form not in own],
            earlier=evaluations.earlier_with_forms(tx, dossier),
            has_objectives=bool(paperwork.objectives_of(tx, dossier)),
            users=evaluations.possible_evaluators(tx, dossier),
            evaluators_form=visit.form_for("evaluators", named),
        )


@router.post("/forms/copy")
def copy_forms(id: int, visit: Post) -> Response:
    data = visit.form.data()
    return _attempt(visit, id, lambda tx: evaluations.copy_forms(tx, id, parse(CopiedForms, data)))


@router.post("/forms/remove")
def remove_form(id: int, visit: Post) -> Response:
    key = str(visit.form.values.get("key"))
    return _attempt(visit, id, lambda tx: evaluations.remove_form(tx, id, key))


@router.post("/evaluators")
def name_evaluators(id: int, visit: Post) -> Response:
    data = {"evaluators": [], **visit.form.data()}
    return _attempt(
        visit, id, lambda tx: evaluations.name_evaluators(tx, id, parse(NamedEvaluators, data))
    )


@router.get("/form")
def form_page(id: int, visit: Visit, key: str = "", from_objectives: bool = False) -> Response:
    with visit.read() as tx:
        dossier = _open_to_arrange(tx, id)
        typed: dict[str, Any] = {}
        if key:
            typed = _as_fields(visit, evaluations.form_among(dossier.exercise.forms, key))
        elif from_objectives:
            typed = {"label": Message("Objectives").text(visit.language)}
            for index, objective in enumerate(paperwork.objectives_of(tx, dossier)):
                typed |= {
                    f"criteria.{index}.label": objective.text,
                    f"criteria.{index}.kind": "done",
                }
    return visit.page("form.html", dossier=dossier, key=key, form=visit.form_for("form", typed))


@router.post("/form")
def save_form(id: int, visit: Post, key: str = "") -> Response:
    def save(tx: Transaction) -> str:
        dossier = evaluations.save_form(tx, id, key or None, parse(NewForm, data))
        return key or list(dossier.exercise.forms)[-1]

    visit.form = _without_emptied_criteria(visit)
    data = visit.form.data()
    goes_on = data.pop("and_more", None)
    for criterion in data.get("criteria", []):
        if isinstance(criterion, dict):
            criterion["choices"] = [
                c for c in str(criterion.get("choices", "")).splitlines() if c.strip()
            ]
    then = "form?key={}" if goes_on else "forms"
    return visit.attempt(
        save, f"/exercises/{id}/evaluation/{then}", lambda: form_page(id, visit, key)
    )


def _without_emptied_criteria(visit: Member) -> Filled:
    """A row's number and kind are always posted, so only its wording shows that it is in use."""
    unused = tuple(
        name.removesuffix("label")
        for name, typed in visit.posted.items()
        if name.startswith("criteria.") and name.endswith(".label") and not str(typed[-1]).strip()
    )
    return Filled.posted(
        {n: typed for n, typed in visit.posted.items() if not n.startswith(unused)}
    )


def _as_fields(visit: Member, form: EvaluationForm) -> dict[str, Any]:
    fields = {
        "label": form.label.text(visit.language),
        "unplanned_incidents": form.unplanned_incidents,
    }
    for index, criterion in enumerate(form.criteria):
        fields |= {
            f"criteria.{index}.number": criterion.number,
            f"criteria.{index}.label": criterion.label.text(visit.language),
            f"criteria.{index}.kind": criterion.kind,
            f"criteria.{index}.choices": "\n".join(criterion.choices),
        }
    return fields


def _open_to_arrange(tx: Transaction, id: int) -> Dossier:
    dossier = open_dossier(tx, id)
    trial = Event(Action.NAME_EVALUATORS, dossier.today)
    check_event(tx, dossier, as_own_or_paper(tx, dossier, trial), None)
    return dossier


def _attempt(visit: Member, id: int, act: Callable[[Transaction], object]) -> Response:
    return visit.attempt(
        act, f"/exercises/{id}/evaluation/forms", lambda: arranging_page(id, visit)
    )
