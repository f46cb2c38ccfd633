"""These pages take the steps that may follow a sign-in: a code, a new password, an enrolment."""

from urllib.parse import urlencode

import segno
from fastapi import APIRouter, Request, Response
from markupsafe import Markup

from dashboard.admission import admit
from dashboard.pages.account import changed_password
from dashboard.request_context import (
    SESSION,
    Arrival,
    ArrivalPost,
    Arriving,
    Guest,
    NotYetIn,
    csrf_of,
    local,
)
from language import Refusal
from secretariat import users

router = APIRouter()
_ADDRESSES: dict[users.StepDue, str] = {
    "code": "/sign-in/code",
    "new_password": "/sign-in/new-password",
    "enrolment": "/account/codes",
}


def ask_for_step(request: Request, waiting: NotYetIn) -> Response:
    guest = Guest(request)
    return guest.redirect(f"{_ADDRESSES[waiting.step]}?{urlencode({'next': guest.page_address})}")


@router.get("/sign-in/code")
def code_page(visit: Arrival) -> Response:
    if visit.step_due != "code":
        return visit.redirect(_next(visit))
    return visit.page("code.html", next=_next(visit), unsent=visit.form.values.get("unsent"))


@router.post("/sign-in/code")
def give_code(visit: ArrivalPost) -> Response:
    typed = visit.form.values
    if visit.step_due != "code":
        return visit.redirect(_next(visit))
    try:
        with users.attempt_at_code(visit.store, visit.user.username, visit.origin) as attempt:
            with visit.write() as tx:
                users.use_code(tx, str(typed.get("code", "")), visit.address)
                secret = users.renew_session(tx, visit.session)
            attempt.has_succeeded = True
    except Refusal as refusal:
        visit.refuse(refusal)
        return code_page(visit)
    return admit(visit, visit.user, secret, _next(visit), str(typed.get("unsent", "")))


@router.get("/sign-in/new-password")
def new_password_page(visit: Arrival) -> Response:
    if visit.step_due != "new_password":
        return visit.redirect(_next(visit))
    return visit.page("new_password.html", next=_next(visit))


@router.post("/sign-in/new-password")
def replace_password(visit: ArrivalPost) -> Response:
    if visit.step_due != "new_password":
        return visit.redirect(_next(visit))
    return changed_password(visit, _next(visit)) or new_password_page(visit)


@router.get("/account/codes")
def enrolment_page(visit: Arrival) -> Response:
    _require_no_earlier_step(visit)
    with visit.read() as tx:
        if users.recovery_codes_left(tx, tx.caller) is not None:
            return visit.redirect("/account")
        offered = users.enrolment(tx, str(visit.form.values.get("seed", "")))
    picture = segno.make(offered.uri).svg_inline(scale=4, light="#fff")
    return visit.page("enrolment.html", offered=offered, picture=Markup(picture), next=_next(visit))


@router.post("/account/codes")
def enrol(visit: ArrivalPost) -> Response:
    """Answer with a page and not with a redirect, since the recovery codes are shown only once."""
    _require_no_earlier_step(visit)
    seed, code = (str(visit.form.values.get(name, "")) for name in ("seed", "code"))
    try:
        with visit.write() as tx:
            recovery = users.start_using_codes(tx, seed, code)
            secret = users.renew_session(tx, visit.session)
    except Refusal as refusal:
        visit.refuse(refusal)
        return enrolment_page(visit)
    visit.csrf = csrf_of(visit.store, secret)
    response = visit.page("recovery_codes.html", codes=recovery, next=_next(visit))
    visit.set_cookie(response, SESSION, secret)
    return response


def _require_no_earlier_step(visit: Arriving) -> None:
    if visit.step_due and visit.step_due != "enrolment":
        raise NotYetIn(visit.step_due)


def _next(visit: Arriving) -> str:
    return local(visit.form.values.get("next") or visit.request.query_params.get("next"))
