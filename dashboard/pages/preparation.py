"""On this page a clerk completes a draft: its plan, checklist and documents save together."""

from typing import Any

from fastapi import APIRouter, Depends, Response

from dashboard.edited_forms import edited_form
from dashboard.file_context import file_context
from dashboard.pages.exercise import check_may_attach
from dashboard.plans import companies_of_the_tree, plan_as_fields, proposal_in
from dashboard.progress import available_to_caller
from dashboard.request_context import Member, PostWithFile, Visit
from secretariat import Transaction, exercises
from secretariat.exercises import Dossier, NewDocument, Revision, TickedChecklist, open_dossier
from secretariat.fields import parse
from workflow import Action, AvailableAction, Event

router = APIRouter(prefix="/exercises/{id}/prepare")


@router.get("")
def preparation_page(id: int, visit: Visit) -> Response:
    with visit.read() as tx:
        dossier = open_dossier(tx, id)
        submission = _submission(tx, dossier)
        if submission is None and not visit.form.refused:
            return visit.redirect(f"/exercises/{id}")
        stored = plan_as_fields(dossier) | {
            "checklist.present": dossier.exercise.checklist.present,
            "checklist.incident_forms": dossier.exercise.checklist.incident_forms or None,
        }
        return visit.page(
            "preparation.html",
            **file_context(tx, dossier),
            form=edited_form(visit, "prepare", stored),
            blocked=submission and submission.blocked,
            companies=companies_of_the_tree(visit, retired_too=True),
        )


@router.post("", dependencies=[Depends(check_may_attach)])
def save_preparation(id: int, visit: PostWithFile) -> Response:
    """Save what has changed. A file that cannot be submitted yet is saved all the same."""

    def save(tx: Transaction) -> str:
        data = proposal_in(visit)
        checklist, document = data.pop("checklist", None), data.pop("document", None)
        submits = data.pop("and_submit", None)
        _save_plan(tx, id, parse(Revision, data))
        if isinstance(checklist, dict):
            _save_checklist(tx, id, parse(TickedChecklist, checklist))
        if isinstance(document, dict):
            _attach(tx, id, visit, document)
        submission = _submission(tx, open_dossier(tx, id))
        if not (submits and submission and not submission.blocked):
            return "/prepare"
        exercises.record_event(tx, id, exercises.parse_event({"action": "submit"}))
        return ""

    return visit.attempt(save, f"/exercises/{id}{{}}", lambda: preparation_page(id, visit))


def _submission(tx: Transaction, dossier: Dossier) -> AvailableAction | None:
    offers = available_to_caller(tx, dossier)
    return next((o for o in offers if o.action is Action.SUBMIT and not o.from_paper), None)


def _save_plan(tx: Transaction, id: int, revision: Revision) -> None:
    """Even with its plan unchanged, a form must not be older than the file."""
    dossier = open_dossier(tx, id)
    if revision.plan() != dossier.exercise.plan:
        exercises.revise_plan(tx, id, revision)
    else:
        unchanged = Event(Action.REVISE, dossier.today, plan=revision.plan())
        exercises.check_event(tx, dossier, unchanged, revision.version)


def _save_checklist(tx: Transaction, id: int, ticked: TickedChecklist) -> None:
    stored = open_dossier(tx, id).exercise.checklist
    if (set(ticked.present), ticked.incident_forms) != (set(stored.present), stored.incident_forms):
        exercises.tick_checklist(tx, id, ticked)


def _attach(tx: Transaction, id: int, visit: Member, document: dict[str, Any]) -> None:
    if visit.upload or str(document.get("reference", "")).strip():
        exercises.attach_document(tx, id, parse(NewDocument, document), visit.upload)
