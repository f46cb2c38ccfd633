"""The desk shows a person what to do, job by job."""

from typing import Literal

from fastapi import APIRouter, Response
from pydantic import PositiveInt

from dashboard.progress import next_step
from dashboard.request_context import Member, Post, Visit
from secretariat import evaluations, exercises, letters, onboarding, users
from secretariat.access import standing_in_for
from secretariat.exercises import Job, is_for, job_names
from secretariat.outbox import read_heartbeat
from secretariat.overviews import (
    SHOWN_AT_FIRST,
    SHOWN_OF_A_JOB,
    SOON_WORKING_DAYS,
    Attention,
    read_desk,
    read_workload,
)
from secretariat.paging import Paging

router = APIRouter()
_SHOWN_MORE = 50


@router.get("/")
def desk_page(
    visit: Visit,
    only: Attention | None = None,
    open: Job | Literal["theirs"] | None = None,
    shown: PositiveInt | None = None,
) -> Response:
    if only:
        return _pile_page(visit, only, shown or SHOWN_AT_FIRST)
    mine = [job for job in job_names() if is_for(job, visit.may)]
    opened: list[Job | None] = [*mine] if mine else [*job_names(), None]  # a reader's is all open
    if open:
        opened.append(None if open == "theirs" else open)
    with visit.read() as tx:
        workload = read_workload(tx, opened, shown or SHOWN_OF_A_JOB)
        trays = dict(sorted(workload.jobs.items(), key=lambda pair: pair[0] not in mine))
        next_steps = {d.id: next_step(tx, d) for tray in trays.values() for d in tray.dossiers}
        assisted = exercises.list_assisted(tx, Paging()).items
        waiting = letters.list_letters(tx, letters.LetterFilter(waiting=True, limit=1))
        return visit.page(
            "desk.html",
            counts=workload.counts,
            trays=trays,
            mine=mine,
            job_names=job_names(),
            next_steps=next_steps,
            shown_next=(shown or SHOWN_OF_A_JOB) + _SHOWN_MORE,
            absent=list(users.display_names(tx, [standing_in_for(tx)]).values()),
            letters_wait=bool(waiting.items),
            heartbeat=read_heartbeat(tx),
            setup=onboarding.setup_steps(tx),
            assisted=[(d, exercises.copies_for(tx, d)) for d in assisted if not d.exercise.held_on],
            to_evaluate=evaluations.assigned_to_caller(tx),
            soon=SOON_WORKING_DAYS,
        )


def _pile_page(visit: Member, only: Attention, shown: int) -> Response:
    with visit.read() as tx:
        desk = read_desk(tx, only, shown)
        next_steps = {d.id: next_step(tx, d) for d in desk.ours.dossiers + desk.theirs.dossiers}
    return visit.page(
        "pile.html",
        desk=desk,
        only=only,
        next_steps=next_steps,
        shown_next=shown + _SHOWN_MORE,
        soon=SOON_WORKING_DAYS,
    )


@router.post("/setup/hide")
def hide_setup(visit: Post) -> Response:
    return visit.attempt(onboarding.hide_setup, "/", lambda: desk_page(visit))
