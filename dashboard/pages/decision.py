"""On this page an approver has all that a decision needs in view, and makes it."""

from typing import Any

from fastapi import APIRouter, Response

import scenarios
from dashboard.file_context import file_context
from dashboard.progress import available_to_caller, is_a_decision
from dashboard.request_context import Member, Post, Visit
from secretariat import Transaction, exercises
from secretariat.exercises import Dossier, open_dossier, parse_event
from web import harmless_type
from workflow import Action, Event, changes_since, last_setback

router = APIRouter(prefix="/exercises/{id}/decide")
_ONLY_FOR = {"signatories": Action.APPROVE, "waiver": Action.APPROVE, "to": Action.RETURN}


@router.get("")
def decision_page(id: int, visit: Visit) -> Response:
    with visit.read() as tx:
        dossier = open_dossier(tx, id)
        offers = list(filter(is_a_decision, available_to_caller(tx, dossier)))
        if not (offers or visit.form.refused):
            return visit.redirect(f"/exercises/{id}")
        context = file_context(tx, dossier)
        stage = next((offer.stage for offer in offers if offer.stage), None)
        setback = last_setback(dossier.exercise)
        return visit.page(
            "decision.html",
            **context,
            **_scenario(tx, visit, dossier, context["documents"]),
            stage=stage,
            offers={offer.action: offer for offer in offers if offer.stage in (stage, None)},
            as_last_time=_as_last_time(tx, dossier, stage) if stage else {},
            since=setback,
            changes=changes_since(setback, dossier.exercise, dossier.events) if setback else [],
        )


@router.post("")
def decide(id: int, visit: Post) -> Response:
    """One form holds the fields of all three decisions, and each takes its own."""
    data = visit.form.data()
    action = data.get("action")
    data = {name: value for name, value in data.items() if _ONLY_FOR.get(name, action) == action}
    if action == Action.APPROVE:
        data["conditions"] = data.pop("reason", None)
    return visit.attempt(
        lambda tx: exercises.record_event(tx, id, parse_event(data)),
        "/",
        lambda: decision_page(id, visit),
    )


def _as_last_time(tx: Transaction, dossier: Dossier, stage: str) -> dict[str, str]:
    names = exercises.last_signatories(tx, stage)
    titles = enumerate(dossier.rulebook.stages[stage].signatories)
    return {f"signatories.{index}.name": names[title] for index, title in titles if title in names}


def _scenario(
    tx: Transaction, visit: Member, dossier: Dossier, documents: list[Event]
) -> dict[str, Any]:
    """Find the scenario, and the way to show it. Showing it is noted as an opening."""
    for event in reversed(documents):
        document = event.document
        if document and document.file and dossier.rulebook.documents[document.kind].frozen:
            if document.structured:
                review = scenarios.open_scenario(tx, dossier.id)
                return {"parts": list(scenarios.Printer(review, visit.language).parts())}
            if media_type := harmless_type(tx.store.document_files.path(document.file.sha256)):
                return {"inline": event, "is_picture": media_type.startswith("image/")}
    return {}
