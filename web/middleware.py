"""Every request passes here first, for its id, the limit on the rate, the log and the metrics."""

import logging
import re
import secrets
from collections.abc import Callable
from contextvars import ContextVar
from time import monotonic
from typing import cast

from fastapi import FastAPI, Request, Response
from prometheus_client import CollectorRegistry, Counter, Histogram
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.types import Message as Event

from language import Message, Refusal, TooMany

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

_METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE")
_A_PROXYS_ID = re.compile(rb"[\w.-]{1,64}")
_log = logging.getLogger("mohlat.request")


class RequestMiddleware:
    def __init__(self, requests_per_minute: int) -> None:
        self.limit = requests_per_minute
        self.metrics = CollectorRegistry()
        self._answered = Counter(
            "mohlat_requests", "Requests.", ["method", "route", "status"], registry=self.metrics
        )
        self._seconds = Histogram(
            "mohlat_request_seconds", "Time to answer.", ["route"], registry=self.metrics
        )
        self._minute = -1
        self._counts: dict[str, int] = {}

    async def admit(self, app: FastAPI, scope: Scope, receive: Receive, send: Send) -> None:
        given = dict(scope["headers"]).get(b"x-request-id", b"")
        id = given.decode() if _A_PROXYS_ID.fullmatch(given) else secrets.token_hex(8)
        request_id.set(id)
        started, status, client = monotonic(), 500, (scope.get("client") or [""])[0]

        async def with_id(event: Event) -> None:
            nonlocal status
            if event["type"] == "http.response.start":
                status = event["status"]
                event["headers"] = [*event.get("headers", ()), (b"x-request-id", id.encode())]
            await send(event)

        try:
            answer = self._refusal(app, scope) if self._is_too_often(client) else app
            await answer(scope, receive, with_id)
        finally:
            self._note(scope, client, status, monotonic() - started)

    def _is_too_often(self, client: str) -> bool:
        if (minute := int(monotonic() // 60)) != self._minute:
            self._minute, self._counts = minute, {}
        self._counts[client] = self._counts.get(client, 0) + 1
        return self._counts[client] > self.limit

    def _refusal(self, app: FastAPI, scope: Scope) -> ASGIApp:
        message = Message(
            "At most {limit} {limit:request a minute is|requests a minute are} answered.",
            limit=self.limit,
        )
        refuse = cast(Callable[[Request, Refusal], Response], app.exception_handlers[Refusal])
        response = refuse(Request({**scope, "app": app}), TooMany("too_many_requests", message))
        response.headers["Retry-After"] = str(60 - int(monotonic() % 60))
        return response

    def _note(self, scope: Scope, client: str, status: int, seconds: float) -> None:
        """Log and count a request by its route's name. A path or a query may hold a secret."""
        route = getattr(scope.get("route"), "name", "other")
        method = scope["method"] if scope["method"] in _METHODS else "other"
        self._answered.labels(method, route, status).inc()
        self._seconds.labels(route).observe(seconds)
        facts = {"method": method, "route": route, "status": status, "ms": round(seconds * 1000, 1)}
        facts |= {"id": scope.get("path_params", {}).get("id"), "client": client}
        _log.info("request", extra={"facts": facts | {"user": scope.get("state", {}).get("user")}})
