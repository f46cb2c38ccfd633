"""These routes tell an operator whether Mohlat is well."""

from contextlib import suppress
from typing import Literal

from fastapi import APIRouter, Request, Response
from prometheus_client import (
    CONTENT_TYPE_LATEST,
    REGISTRY,
    CollectorRegistry,
    Gauge,
    generate_latest,
)

from api.views.base import View
from language import Unavailable
from secretariat import Store, outbox, users

router = APIRouter(tags=["Health"])


class Health(View):
    status: Literal["ok", "degraded"]
    worker: outbox.WorkerState
    """It is `stalled`, and the status is `degraded`, if no worker has run for 15 minutes."""


@router.get("/healthz")
def get_health(request: Request) -> Health:
    """Answer 503 if the store cannot be read or written. No token is needed."""
    store: Store = request.app.state.store
    with store.read() as tx:
        tx.ledger.require_intact()
        worker = outbox.read_heartbeat(tx).state
    store.database.require_writable()
    return Health(status="degraded" if worker == "stalled" else "ok", worker=worker)


@router.get("/metrics", include_in_schema=False)
def get_metrics(request: Request) -> Response:
    """Give Prometheus its figures, which say nothing of any exercise.

    They need a token only under strict access.
    """
    store: Store = request.app.state.store
    if store.strict_access:
        with store.read() as tx:
            users.user_of_token(tx, request.headers.get("authorization", "").partition(" ")[2])
    now = CollectorRegistry()
    up = Gauge("mohlat_store_up", "Whether the store can be read and written.", registry=now)
    with suppress(Unavailable), store.read() as tx:
        Gauge("mohlat_events", "Events in the record.", registry=now).set(tx.ledger.head.position)
        deliveries = Gauge("mohlat_deliveries", "In the outbox.", ["status"], registry=now)
        for status, count in outbox.count_deliveries(tx).items():
            deliveries.labels(status).set(count)
        if ran_at := outbox.read_heartbeat(tx).ran_at:
            age = Gauge("mohlat_worker_age_seconds", "Since a worker last ran.", registry=now)
            age.set((tx.now - ran_at).total_seconds())
        tx.ledger.require_intact()
        store.database.require_writable()
        up.set(1)
    text = b"".join(map(generate_latest, (REGISTRY, request.app.state.metrics, now)))
    return Response(text, media_type=CONTENT_TYPE_LATEST)
