"""The desk shows an office what is waiting for it."""

from fastapi import APIRouter, Response
from pydantic import PositiveInt

from dashboard.progress import next_step
from dashboard.request_context import Post, Visit
from secretariat import exercises, letters, onboarding
from secretariat.outbox import read_heartbeat
from secretariat.overviews import SHOWN_AT_FIRST, SOON_WORKING_DAYS, Attention, read_desk
from secretariat.paging import Paging

router = APIRouter()
_SHOWN_MORE = 100


@router.get("/")
def desk_page(
    visit: Visit, only: Attention | None = None, shown: PositiveInt = SHOWN_AT_FIRST
) -> Response:
    with visit.read() as tx:
        found = read_desk(tx, only, shown)
        listed = found.ours.dossiers + found.theirs.dossiers
        next_steps = {dossier.id: next_step(tx, dossier) for dossier in listed}
        assisted = exercises.list_assisted(tx, Paging()).items
        copies = [(d, exercises.copies_for(tx, d)) for d in assisted if not d.exercise.held_on]
        waiting = letters.list_letters(tx, letters.LetterFilter(waiting=True, limit=1))
        heartbeat, setup = read_heartbeat(tx), onboarding.setup_steps(tx)
    return visit.page(
        "desk.html",
        desk=found,
        letters_wait=bool(waiting.items),
        heartbeat=heartbeat,
        setup=setup,
        only=only,
        shown_next=shown + _SHOWN_MORE,
        next_steps=next_steps,
        assisted=copies,
        soon=SOON_WORKING_DAYS,
    )


@router.post("/setup/hide")
def hide_setup(visit: Post) -> Response:
    return visit.attempt(onboarding.hide_setup, "/", lambda: desk_page(visit))
