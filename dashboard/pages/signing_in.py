"""These pages sign a user in and out, and change the language."""

from http import HTTPStatus
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from dashboard.request_context import (
    LANGUAGE,
    SESSION,
    Anyone,
    AnyonesPost,
    Guest,
    Post,
    csrf_of,
    local,
)
from dashboard.unsent_forms import UnsentForm
from language import Chosen, Refusal, UnknownCaller, fold
from secretariat import users

router = APIRouter()
_A_YEAR = 365 * 24 * 60 * 60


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
    try:
        with users.authenticated(visit.store, fold(typed["username"]), typed["password"]) as tx:
            secret = users.begin_session(tx, visit.address)
            if LANGUAGE in visit.request.cookies:
                users.choose_language(tx, visit.chosen)
    except Refusal as refusal:
        visit.refuse(refusal)
        return visit.page("sign_in.html", next=local(typed["next"]), unsent=typed["unsent"])
    response = visit.redirect(local(typed["next"]))
    if unsent := UnsentForm.unpacked(typed["unsent"]):
        response = visit.page("unsent_form.html", unsent=unsent, csrf=csrf_of(visit.store, secret))
    visit.set_cookie(response, SESSION, secret)
    response.delete_cookie(LANGUAGE)  # from here on, the choice is the user's and not the browser's
    return response


@router.post("/sign-out")
def sign_out(visit: Post) -> Response:
    with visit.write() as tx:
        users.end_session(tx, visit.user.username, visit.session)
    response = visit.redirect("/sign-in")
    response.delete_cookie(SESSION)
    return response


@router.post("/language")
def choose_language(visit: AnyonesPost) -> Response:
    language: Chosen = "en" if visit.form.values.get("language") == "en" else "fa"
    response = visit.redirect(visit.page_address)
    if resumed := users.resume_session(visit.store, visit.secret):
        with visit.store.write(resumed[0]) as tx:
            users.choose_language(tx, language)
    else:
        visit.set_cookie(response, LANGUAGE, language, max_age=_A_YEAR)
    return response
