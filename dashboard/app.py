"""Assemble the pages into one application."""

import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress
from http import HTTPStatus
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from dashboard.pages import (
    account,
    arranging,
    arriving,
    audit,
    calendar,
    calendar_feed,
    chase,
    comments,
    dates,
    decision,
    deliveries,
    desk,
    directory,
    doctor,
    duties,
    evaluation,
    exercise,
    imports,
    inbox,
    incident_advice,
    invitations,
    lessons,
    orders,
    organisations,
    planner,
    post,
    preparation,
    prints,
    register,
    reports,
    scenario,
    search,
    sheets,
    signing_in,
    single_sign_on,
    tables,
    users,
    webhooks,
)
from dashboard.request_context import Guest, Member, NotYetIn
from formats.pdf import font_file
from identities import LdapServer, OpenIdProvider
from language import Message, Refusal, Text, Unavailable, UnknownCaller, nothing_here
from secretariat import Store
from secretariat.maintenance import Diagnosis, diagnose_store
from web import status_of

_PAGES = (
    *(signing_in, desk, register, planner, exercise, prints, scenario, evaluation, dates),
    *(calendar, calendar_feed, reports, imports, inbox, organisations, users, account),
    *(deliveries, doctor, directory, invitations),
    *(post, decision, preparation, duties, comments, chase, orders, search),
    *(arriving, single_sign_on, audit, webhooks),
    *(sheets, arranging, tables, lessons, incident_advice),
)
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; "
        "connect-src 'self'; frame-src 'self'; form-action 'self'; frame-ancestors 'none'; "
        "base-uri 'none'"
    ),
}
_log = logging.getLogger("mohlat")


def create_dashboard(
    store: Store,
    base_url: str | None = None,
    *,
    demo: bool = False,
    examine: Callable[[Store], list[Diagnosis]] = diagnose_store,
    ldap: LdapServer | None = None,
    openid: OpenIdProvider | None = None,
) -> FastAPI:
    app = FastAPI(openapi_url=None)
    app.state.store, app.state.base_url, app.state.demo = store, base_url, demo
    app.state.examine, app.state.ldap, app.state.openid = examine, ldap, openid
    for page in _PAGES:
        app.include_router(page.router)
    app.get("/static/font.ttf")(_font)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    app.middleware("http")(_with_headers)
    app.exception_handler(UnknownCaller)(signing_in.ask_to_sign_in)
    app.exception_handler(NotYetIn)(arriving.ask_for_step)
    app.exception_handler(Refusal)(_refused)
    app.exception_handler(HTTPException)(_no_page)
    app.exception_handler(RequestValidationError)(_no_page)
    app.exception_handler(Exception)(_failed)
    return app


def _font() -> Response:
    return FileResponse(font_file(), headers={"Cache-Control": "max-age=2592000"})


async def _with_headers(
    request: Request, handle: Callable[[Request], Awaitable[Response]]
) -> Response:
    response = await handle(request)
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response


def _refused(request: Request, refusal: Refusal) -> Response:
    if isinstance(refusal, Unavailable):
        _log.error("%s %s", refusal, refusal.__cause__ or "")
    return _error_page(request, status_of(refusal), refusal.message)


def _no_page(request: Request, _error: Exception) -> Response:
    with suppress(Refusal):
        request.state.visit = Member(request)
    return _refused(request, nothing_here())


def _failed(request: Request, _error: Exception) -> Response:
    message = Message("Mohlat failed on this request. Its log has the cause.")
    return _error_page(request, HTTPStatus.INTERNAL_SERVER_ERROR, message)


def _error_page(request: Request, status: int, message: Text) -> Response:
    visit = getattr(request.state, "visit", None) or Guest(request)
    return visit.page("error.html", status=status, message=message)
