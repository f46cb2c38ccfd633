"""These pages sign a user in and out, and change the language."""

from http import HTTPStatus
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from dashboard.admission import A_YEAR, admit
from dashboard.request_context import (
    LANGUAGE,
    SESSION,
    Anyone,
    AnyonesPost,
    ArrivalPost,
    Guest,
    known_language,
    local,
)
from dashboard.unsent_forms import UnsentForm
from language import Refusal, UnknownCaller, fold
from secretariat import users

router = APIRouter()


async def ask_to_sign_in(request: Request, _refusal: UnknownCaller) -> Response:
    guest = Guest(request)
    was_posted = request.method == "POST" and request.url.path != "/sign-out"
    if was_posted and (unsent := await UnsentForm.of(guest)):
        status = HTTPStatus.UNAUTHORIZED
        return guest.page("sign_in.html", status, next=unsent.page, unsent=unsent.packed())
    query = {"next": guest.page_address} if guest.page_address != "/" else {}
    query |= {"unsaved": "1"} if was_posted else {}
    return guest.redirect(f"/sign-in?{urlencode(query)}".rstrip("?"))


@router.get("/sign-in")
def sign_in_page(visit: Anyone) -> Response:
    asked = visit.request.query_params
    return visit.page("sign_in.html", next=local(asked.get("next")), unsaved="unsaved" in asked)


@router.post("/sign-in")
def sign_in(visit: AnyonesPost) -> Response:
    typed = {
        name: str(visit.form.values.get(name, ""))
        for name in ("username", "password", "next", "unsent")
    }
    ldap = visit.request.app.state.ldap
    try:
        with users.authenticated(
            visit.store,
            fold(typed["username"]),
            typed["password"],
            origin=visit.origin,
            server=ldap.accepts if ldap else None,
        ) as (tx, method):
            users.end_session_of(tx, visit.secret)
            user, secret = tx.caller, users.begin_session(tx, visit.address, method)
            if visit.cookie(LANGUAGE):
                users.choose_language(tx, visit.chosen)
    except Refusal as refusal:
        visit.refuse(refusal)
        return visit.page("sign_in.html", next=local(typed["next"]), unsent=typed["unsent"])
    return admit(visit, user, secret, typed["next"], typed["unsent"])


@router.post("/sign-out")
def sign_out(visit: ArrivalPost) -> Response:
    with visit.write() as tx:
        users.end_session(tx, visit.user.username, visit.session)
    response = visit.redirect("/sign-in")
    visit.delete_cookie(response, SESSION)
    return response


@router.post("/language")
def choose_language(visit: AnyonesPost) -> Response:
    language = known_language(visit.form.values.get("language")) or "fa"
    response = visit.redirect(visit.page_address)
    if resumed := users.resume_session(visit.store, visit.secret):
        with visit.store.write(resumed[0]) as tx:
            users.choose_language(tx, language)
    else:
        visit.set_cookie(response, LANGUAGE, language, max_age=A_YEAR)
    return response
