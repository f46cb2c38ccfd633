"""This page shows one exercise, and takes everything that is done to it."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any

from fastapi import APIRouter, Depends, Response

import paperwork
from calendars import InWords, jalali
from dashboard.duty_grid import duty_grid
from dashboard.edited_forms import edited_form
from dashboard.file_context import file_context
from dashboard.grids import count_of
from dashboard.progress import (
    address_of,
    available_to_caller,
    forward_action,
    is_a_decision,
    is_a_duty,
    milestones,
    next_step,
)
from dashboard.request_context import Member, Post, PostWithFile, Visit
from language import Refusal
from secretariat import Transaction, exercises
from secretariat.exercises import (
    Dossier,
    TickedChecklist,
    actor_in,
    open_dossier,
    parse_event,
)
from secretariat.fields import parse
from web import attachment, shown_inline
from workflow import (
    LESSONS,
    Action,
    Event,
    Flag,
    amendable,
    available_paper_actions,
    effective_events,
    evaluation_results,
    may_void_or_correct,
)

router = APIRouter(prefix="/exercises/{id}")


@router.get("")
def exercise_page(id: int, visit: Visit) -> Response:
    return _page(id, visit)


@router.get("/next")
def go_to_next_step(id: int, visit: Visit) -> Response:
    """A mail links here, since its reader may come when the file has moved on."""
    with visit.read() as tx:
        dossier = open_dossier(tx, id)
        return visit.redirect(address_of(dossier, next_step(tx, dossier)))


def _page(id: int, visit: Member, coming_flags: Sequence[Flag] = ()) -> Response:
    with visit.read() as tx:
        dossier = open_dossier(tx, id)
        exercise, today, actor = dossier.exercise, dossier.today, actor_in(tx, dossier)
        offers = available_to_caller(tx, dossier)
        own = [
            f for f in effective_events(dossier.events) if may_void_or_correct(actor, exercise, f)
        ]

        def may(action: Action, **particulars: Any) -> bool:
            return exercises.is_possible(tx, dossier, Event(action, today, **particulars))

        return visit.page(
            "exercise.html",
            **file_context(tx, dossier),
            milestones=milestones(dossier),
            all_available=offers,
            next_step=forward_action(dossier, offers),
            may_decide=any(map(is_a_decision, offers)),
            steps=[
                offer
                for offer in offers
                if not (
                    offer.action in LESSONS or is_a_decision(offer) or is_a_duty(dossier, offer)
                )
            ],
            paper_steps=list(
                available_paper_actions(exercise, actor, dossier.circumstances, today)
            ),
            duties=duty_grid(dossier, offers),
            coming_flags=coming_flags,
            checklist_form=edited_form(visit, "checklist", asdict(exercise.checklist)),
            may_relabel=may(Action.RELABEL, title=exercise.plan.title),
            may_strike_out=may(Action.CANCEL, mistake=True),
            may_remind=may(Action.REMIND),
            revisable=may(Action.REVISE, plan=exercise.plan),
            rulebook_change=_rulebook_change(tx, dossier),
            results=evaluation_results(exercise),
            tabled_kinds=paperwork.readable_kinds(tx, dossier),
            proposed={jalali(day): InWords(day) for day in exercise.plan.proposed},
            count_of=count_of,
            voidable=[fact.number for fact in own if amendable(fact, Action.VOID)],
            correctable=[fact.number for fact in own if amendable(fact, Action.CORRECT)],
        )


@router.post("/events")
def record_event(id: int, visit: Post) -> Response:
    data = _event(visit)
    if flags := _unwarned_flags(id, visit, data):
        return _page(id, visit, flags)
    return _attempt(visit, id, lambda tx: exercises.record_event(tx, id, parse_event(data)))


def _unwarned_flags(id: int, visit: Member, data: dict[str, Any]) -> list[Flag]:
    """If the form asks for a warning, list the flags that its day would leave on the file."""
    if data.pop("warned_of", data.get("on")) == data.get("on"):
        return []
    try:
        with visit.read() as tx:
            return exercises.flags_raised_by(tx, id, parse_event(data))
    except Refusal:
        return []  # recording it gives the refusal


@router.post("/checklist")
def tick_checklist(id: int, visit: Post) -> Response:
    data = visit.form.data()
    return _attempt(
        visit, id, lambda tx: exercises.tick_checklist(tx, id, parse(TickedChecklist, data))
    )


def check_may_attach(id: int, visit: Visit) -> None:
    visit.check_before_upload(lambda tx: exercises.require_may_attach(tx, id))


@router.post("/documents", dependencies=[Depends(check_may_attach)])
def attach_document(id: int, visit: PostWithFile) -> Response:
    def attach(tx: Transaction) -> None:
        new = parse(exercises.NewDocument, data)
        exercises.attach_document(tx, id, new, visit.upload)

    data = visit.form.data()
    return _attempt(visit, id, attach)


@router.get("/documents/{number}")
def download_document(id: int, number: int, visit: Visit) -> Response:
    return attachment(*exercises.fetch_document(visit.store, visit.user, id, number))


@router.get("/documents/{number}/view")
def show_document(id: int, number: int, visit: Visit) -> Response:
    return shown_inline(*exercises.fetch_document(visit.store, visit.user, id, number))


def _rulebook_change(tx: Transaction, dossier: Dossier) -> Event | None:
    """Return the move to a newer rulebook, with its deadlines, if the caller may make it."""
    try:
        return exercises.preview_rulebook_change(tx, dossier)[0]
    except Refusal:
        return None


def _attempt(visit: Member, id: int, act: Callable[[Transaction], object]) -> Response:
    return visit.attempt(act, f"/exercises/{id}", lambda: exercise_page(id, visit))


def _event(visit: Member) -> dict[str, Any]:
    data = visit.form.data()
    data["from_paper"] = "from_paper" in data
    if data.get("action") == "send" and not data.get("documents"):
        data.pop("documents", None)  # a dispatch need not say what went
    if data.pop("day_unknown", None):
        data |= {"day_unknown": True, "on": None}
    if data.pop("mistake", None) and not data.get("duplicate_of"):
        data["mistake"] = True
    if data["from_paper"] and isinstance(signed := data.get("signatories"), list):
        data["signatories"] = [s for s in signed if isinstance(s, dict) and s.get("name")]
    return data
