"""On this page an evaluator fills in one form, on a phone or from a workbook."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict
from functools import partial
from http import HTTPStatus
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Depends, Response

import paperwork
from dashboard.request_context import Member, Post, PostWithFile, Visit
from formats import workbooks
from language import Refusal
from secretariat import Transaction, evaluations, exercises
from secretariat.evaluations import SheetKey
from secretariat.exercises import Dossier, parse_event
from secretariat.fields import Input, Line, parse
from web import WORKBOOK_CAP, read_apart, saved_as
from workflow import Action, EvaluationForm, Event, Scores, sheet_key

router = APIRouter(prefix="/exercises/{id}/evaluation")
_ANSWERS = ("choice", "done", "positives", "negatives", "remark")


class _WhichSheet(Input):
    sheet: Line = ""
    site: Line = ""
    evaluator: Line = ""

    def key(self, visit: Member) -> SheetKey:
        return SheetKey(self.sheet, self.site, self.evaluator or visit.user.name)


@router.get("/sheet")
def sheet_page(id: int, visit: Visit) -> Response:
    return _page(id, visit, parse(_WhichSheet, visit.query(*_WhichSheet.model_fields)).key(visit))


@router.post("")
def score_form(id: int, visit: Post) -> Response:
    def hand_in(tx: Transaction) -> None:
        exercises.record_event(tx, id, parse_event(_as_event(visit)))
        evaluations.drop_draft(tx, id, which)

    which = _posted_sheet(visit)
    return visit.attempt(hand_in, f"/exercises/{id}/evaluation", lambda: _page(id, visit, which))


@router.post("/draft")
def keep_sheet(id: int, visit: Post, quietly: bool = False) -> Response:
    """The page's script calls this `quietly` after each answer, and its button does without."""
    which = _posted_sheet(visit)
    typed = {name: text for name, text in visit.form.values.items() if isinstance(text, str)}

    def keep(tx: Transaction) -> None:
        evaluations.keep_draft(tx, id, which, typed)

    if not quietly:
        return visit.attempt(keep, f"/exercises/{id}/evaluation", lambda: _page(id, visit, which))
    with visit.write() as tx:
        keep(tx)
    return Response(status_code=HTTPStatus.NO_CONTENT)


@router.get("/sheet.xlsx")
def download_sheet(id: int, visit: Visit, sheet: str = "") -> Response:
    with visit.read() as tx:
        dossier, form = _open_form(tx, id, sheet)
    workbook = paperwork.write_sheet(form, dossier.rulebook.evaluation.grades, visit.language)
    return saved_as(f"sheet-{id}.xlsx", workbooks.MEDIA_TYPE, workbook)


def _require_may_score(id: int, visit: Visit) -> None:
    visit.check_before_upload(lambda tx: evaluations.open_to_score(tx, id))


@router.post("/sheet", dependencies=[Depends(_require_may_score)])
def upload_sheet(id: int, visit: PostWithFile) -> Response:
    """Put a workbook's answers into the caller's draft, to be looked over and handed in."""
    which = _posted_sheet(visit)
    with visit.read() as tx:
        dossier, form = _open_form(tx, id, which.form)
    try:
        workbook = visit.uploaded(paperwork.LARGEST_MB).path.read_bytes()
        read = partial(paperwork.read_sheet, workbook, form, dossier.rulebook.evaluation.grades)
        typed = read_apart(read, WORKBOOK_CAP)
    except Refusal as refusal:
        visit.refuse(refusal)
        return _page(id, visit, which)
    with visit.write() as tx:
        evaluations.keep_draft(tx, id, which, typed)
    query = urlencode({"sheet": which.form, "site": which.site, "evaluator": which.evaluator})
    return visit.redirect(f"/exercises/{id}/evaluation/sheet?{query}")


def _page(id: int, visit: Member, which: SheetKey) -> Response:
    """A form that has been removed still shows, so that nothing that was typed in it is lost."""
    with visit.read() as tx:
        dossier = evaluations.open_to_score(tx, id)
        draft = evaluations.own_drafts(tx, id).get(which)
        is_time = exercises.is_possible(tx, dossier, Event(Action.EVALUATE, dossier.today))
    accepted = dossier.exercise.accepted_forms
    forms = {form.key: form for form in (*evaluations.forms_ever(dossier), *accepted.values())}
    typed = draft.typed if draft else _as_handed_in(dossier, which)
    return visit.page(
        "sheet.html",
        dossier=dossier,
        sheet=evaluations.form_among(forms, which.form),
        which=which,
        form=visit.form_for("sheet", {"evaluator": which.evaluator, **typed}),
        draft=draft,
        is_time=is_time,
        is_removed=which.form not in accepted,
    )


def _posted_sheet(visit: Member) -> SheetKey:
    """The evaluator's name may be retyped, so `opened_for` has the one that it began with."""
    fields = {"sheet": "sheet", "site": "site", "evaluator": "opened_for"}
    posted = {name: visit.form.values.get(field) for name, field in fields.items()}
    return parse(_WhichSheet, posted).key(visit)


def _open_form(tx: Transaction, id: int, key: str) -> tuple[Dossier, EvaluationForm]:
    dossier = evaluations.open_to_score(tx, id)
    return dossier, evaluations.form_among(dossier.exercise.accepted_forms, key)


def _as_event(visit: Member) -> dict[str, Any]:
    """A field is named by its kind of answer and its criterion, as in `grade-3` or `remark-3`."""
    values = visit.form.values
    grades: dict[str, str] = {}
    answers: dict[str, dict[str, str]] = defaultdict(dict)
    for name, value in values.items():
        kind, _, number = name.partition("-")
        if value and kind == "grade":
            grades[number] = value
        elif value and kind in _ANSWERS:
            answers[number][kind] = value
    return {
        "action": Action.EVALUATE,
        "form": values.get("sheet"),
        "grades": grades,
        "answers": answers,
        "unplanned": visit.form.data().get("unplanned", []),
        **{name: values.get(name) for name in ("evaluator", "site", "note")},
    }


def _as_handed_in(dossier: Dossier, which: SheetKey) -> Mapping[str, str]:
    """Fill the fields from this evaluator's last sheet, so that it can be put right."""
    exercise, key = dossier.exercise, sheet_key(which.form, which.evaluator, which.site)
    if key not in exercise.scores:
        return {}
    return _as_fields(exercise.scores[key]) | {"note": exercise.sheet_notes[key] or ""}


def _as_fields(sheet: Scores) -> dict[str, str]:
    fields: dict[str, object] = {f"grade-{number}": grade for number, grade in sheet.grades}
    for answer in sheet.answers:
        fields |= {f"{kind}-{answer.criterion}": getattr(answer, kind) for kind in _ANSWERS}
        if answer.done is not None:
            fields[f"done-{answer.criterion}"] = "true" if answer.done else "false"
    for index, incident in enumerate(sheet.unplanned):
        cells = asdict(incident) | {"at": incident.at and f"{incident.at:%H:%M}"}
        fields |= {f"unplanned.{index}.{column}": cell for column, cell in cells.items()}
    return {name: str(value) for name, value in fields.items() if value is not None}
