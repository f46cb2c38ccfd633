from typing import Literal

from fastapi import APIRouter, Request

from api.views.base import View
from secretariat import Store, pulse

router = APIRouter(tags=["Health"])


class Health(View):
    status: Literal["ok", "degraded"]
    worker: pulse.State
    """`stalled`, which makes the status `degraded`: none has run for 15 minutes."""


@router.get("/healthz")
def get_health(request: Request) -> Health:
    """Needs no token. Answers 503 if the store cannot be read, or does not match its key."""
    store: Store = request.app.state.store
    with store.read() as tx:
        tx.ledger.require_intact()
        worker = pulse.read_pulse(tx).state
    return Health(status="degraded" if worker == "stalled" else "ok", worker=worker)
