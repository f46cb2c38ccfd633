from typing import Literal

from fastapi import APIRouter, Request

from api.views.base import View
from secretariat import Store

router = APIRouter(tags=["Health"])


class Health(View):
    status: Literal["ok"]


@router.get("/healthz")
def get_health(request: Request) -> Health:
    """Needs no token. Answers 503 if the store cannot be read, or does not match its key."""
    store: Store = request.app.state.store
    with store.read() as tx:
        tx.ledger.require_intact()
    return Health(status="ok")
