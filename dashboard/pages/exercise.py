"""This page shows one exercise, and takes everything that is done to it."""

from collections.abc import Callable
from typing import Any

from fastapi import APIRouter, Depends, Response

from calendars import InWords, jalali
from dashboard.grids import count_of
from dashboard.progress import available_to_caller, forward_action, milestones, setback
from dashboard.request_context import Member, Post, PostWithFile, Visit
from language import Refusal
from secretariat import Transaction, exercises, users
from secretariat.exercises import (
    Dossier,
    TickedChecklist,
    actor_in,
    open_dossier,
    parse_event,
    read_history,
)
from secretariat.fields import parse
from web import attachment
from workflow import (
    LESSONS,
    Action,
    Checklist,
    Event,
    Flag,
    amendable,
    available_paper_actions,
    effective_events,
    evaluation_results,
    may_void_or_correct,
    paper_warnings,
)

router = APIRouter(prefix="/exercises/{id}")


@router.get("")
def exercise_page(id: int, visit: Visit) -> Response:
    with visit.read() as tx:
        dossier = open_dossier(tx, id)
        exercise, all_available = dossier.exercise, available_to_caller(tx, dossier)
        lines, openings = read_history(tx, dossier), exercises.list_openings(tx, dossier)
        people = [p for e in dossier.entries for p in (e.actor, e.standing_in_for)]
        attached = [attachment.event for attachment in exercise.current_attachments]
        own = [
            f
            for f in effective_events(dossier.events)
            if may_void_or_correct(actor_in(tx, dossier), exercise, f)
        ]
        revising = Event(Action.REVISE, dossier.today, plan=exercise.plan)
        ticking = Event(Action.CHECKLIST, dossier.today, checklist=Checklist())
        relabelling = Event(Action.RELABEL, dossier.today, title=exercise.plan.title)
        striking_out = Event(Action.CANCEL, dossier.today, mistake=True)
        return visit.page(
            "exercise.html",
            dossier=dossier,
            milestones=milestones(dossier),
            setback=setback(dossier),
            all_available=all_available,
            steps=[available for available in all_available if available.action not in LESSONS],
            paper_steps=list(
                available_paper_actions(
                    exercise, actor_in(tx, dossier), dossier.circumstances, dossier.today
                )
            ),
            may_relabel=exercises.is_possible(tx, dossier, relabelling),
            may_strike_out=exercises.is_possible(tx, dossier, striking_out),
            rulebook_change=_rulebook_change(tx, dossier),
            twins=exercises.likely_twins(tx, dossier),
            closures=exercises.closures(tx, dossier),
            results=evaluation_results(exercise),
            next_step=forward_action(dossier, all_available),
            flags=_alike(dossier.assessment.flags),
            proposed={jalali(day): InWords(day) for day in exercise.plan.proposed},
            warnings=paper_warnings(dossier.rulebook, dossier.events, dossier.circumstances),
            count_of=count_of,
            revisable=exercises.is_possible(tx, dossier, revising),
            editable=exercises.is_possible(tx, dossier, ticking),
            documents=[event for event in attached if exercises.may_open(tx, dossier, event)],
            withheld=sum(not exercises.may_open(tx, dossier, event) for event in attached),
            attachable=exercises.attachable(tx, dossier),
            openings=openings,
            history=lines,
            voidable=[fact.number for fact in own if amendable(fact, Action.VOID)],
            correctable=[fact.number for fact in own if amendable(fact, Action.CORRECT)],
            names=users.display_names(tx, [*people, *(opening.reader for opening in openings)]),
        )


@router.post("/events")
def record_event(id: int, visit: Post) -> Response:
    return _attempt(
        visit, id, lambda tx: exercises.record_event(tx, id, parse_event(_event(visit)))
    )


@router.post("/checklist")
def tick_checklist(id: int, visit: Post) -> Response:
    data = visit.form.data()
    return _attempt(
        visit, id, lambda tx: exercises.tick_checklist(tx, id, parse(TickedChecklist, data))
    )


def _require_may_attach(id: int, visit: Visit) -> None:
    visit.check_before_upload(lambda tx: exercises.require_may_attach(tx, id))


@router.post("/documents", dependencies=[Depends(_require_may_attach)])
def attach_document(id: int, visit: PostWithFile) -> Response:
    def attach(tx: Transaction) -> None:
        new = parse(exercises.NewDocument, data)
        exercises.attach_document(tx, id, new, visit.upload)

    data = visit.form.data()
    return _attempt(visit, id, attach)


@router.get("/documents/{number}")
def download_document(id: int, number: int, visit: Visit) -> Response:
    return attachment(*exercises.fetch_document(visit.store, visit.user, id, number))


def _rulebook_change(tx: Transaction, dossier: Dossier) -> Event | None:
    """Return the move to a newer rulebook, with its deadlines, if the caller may make it."""
    try:
        return exercises.preview_rulebook_change(tx, dossier)[0]
    except Refusal:
        return None


def _alike(flags: list[Flag]) -> list[list[Flag]]:
    """Group the flags that have the same remedy."""
    groups: dict[object, list[Flag]] = {}
    for flag in flags:
        groups.setdefault((flag.code, flag.charged_to, flag.remedy.text("en")), []).append(flag)
    return list(groups.values())


def _attempt(visit: Member, id: int, act: Callable[[Transaction], object]) -> Response:
    return visit.attempt(act, f"/exercises/{id}", lambda: exercise_page(id, visit))


def _event(visit: Member) -> dict[str, Any]:
    data = visit.form.data()
    data["from_paper"] = "from_paper" in data
    if data.pop("day_unknown", None):
        data |= {"day_unknown": True, "on": None}
    if data.pop("mistake", None) and not data.get("duplicate_of"):
        data["mistake"] = True
    if data["from_paper"] and isinstance(signed := data.get("signatories"), list):
        data["signatories"] = [s for s in signed if isinstance(s, dict) and s.get("name")]
    return data
