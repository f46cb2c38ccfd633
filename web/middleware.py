"""Every request passes here first, for its id, the limit on the rate, the log and the metrics."""

import logging
import re
import secrets
from collections.abc import Callable
from contextvars import ContextVar
from http import HTTPStatus
from time import monotonic
from typing import cast

from anyio.to_thread import current_default_thread_limiter
from fastapi import FastAPI, Request, Response
from prometheus_client import CollectorRegistry, Counter, Histogram
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.types import Message as Event

from language import Message, Refusal, TooMany
from web.heavy_work import THREADS

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

_METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE")
_A_PROXYS_ID = re.compile(rb"[\w.-]{1,64}")
_STATIC_TYPES = {
    "css": "text/css; charset=utf-8",
    "js": "text/javascript; charset=utf-8",
    "png": "image/png",
    "svg": "image/svg+xml",
    "ttf": "font/ttf",
}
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
        current_default_thread_limiter().total_tokens = THREADS
        method = scope["method"]
        if method == "HEAD":  # the server, which has its own scope, leaves out the body
            scope = {**scope, "method": "GET"}
        given = dict(scope["headers"]).get(b"x-request-id", b"")
        id = given.decode() if _A_PROXYS_ID.fullmatch(given) else secrets.token_hex(8)
        request_id.set(id)
        started, status, client = monotonic(), 500, (scope.get("client") or [""])[0]

        async def with_id(event: Event) -> None:
            nonlocal status
            if event["type"] == "http.response.start":
                status = event["status"]
                event["headers"] = [*event.get("headers", ()), (b"x-request-id", id.encode())]
                _protect(MutableHeaders(scope=event), scope)
                if status == HTTPStatus.OK and (media_type := _static_type(scope["path"])):
                    MutableHeaders(scope=event)["content-type"] = media_type
            await send(event)

        try:
            answer = self._refusal(app, scope) if self._is_too_often(client) else app
            await answer(scope, receive, with_id)
        finally:
            self._note(scope, method, client, status, monotonic() - started)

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

    def _note(self, scope: Scope, method: str, client: str, status: int, seconds: float) -> None:
        """Log and count a request by its route's name. A path or a query may hold a secret."""
        route = getattr(scope.get("route"), "name", "other")
        method = method if method in _METHODS else "other"
        self._answered.labels(method, route, status).inc()
        self._seconds.labels(route).observe(seconds)
        facts = {"method": method, "route": route, "status": status, "ms": round(seconds * 1000, 1)}
        facts |= {"id": scope.get("path_params", {}).get("id"), "client": client}
        _log.info("request", extra={"facts": facts | {"user": scope.get("state", {}).get("user")}})


def _protect(headers: MutableHeaders, scope: Scope) -> None:
    """Keep every answer out of caches, and keep a browser from guessing its type or leaving TLS."""
    is_static = scope["path"].startswith(("/static/", "/static-offline-docs/"))
    headers.setdefault("Cache-Control", "no-cache" if is_static else "no-store")
    headers.setdefault("X-Content-Type-Options", "nosniff")
    headers.setdefault("Content-Security-Policy", "frame-ancestors 'none'")
    headers.setdefault("Referrer-Policy", "same-origin")
    if scope.get("scheme") == "https":
        headers.setdefault("Strict-Transport-Security", "max-age=31536000; includeSubDomains")


def _static_type(path: str) -> str | None:
    """Python would ask the system, and on Windows the registry may call a script plain text."""
    return _STATIC_TYPES.get(path.rpartition(".")[2]) if path.startswith("/static") else None
