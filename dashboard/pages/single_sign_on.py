"""These pages send a person to the OpenID provider, and take them back."""

import hmac
import secrets
from typing import NamedTuple
from urllib.parse import quote, unquote

from fastapi import APIRouter, Response

from dashboard.admission import admit
from dashboard.request_context import Anyone, Guest, local
from identities import OpenIdProvider, not_confirmed
from language import Refusal, nothing_here
from secretariat import users
from web import base_url

router = APIRouter(prefix="/sign-in/oidc")
_JOURNEY = "mohlat_journey"
_LASTS_SECONDS = 600


class _Journey(NamedTuple):
    """All three derive from a secret that only the browser which set out has in its cookie."""

    state: str
    nonce: str
    verifier: str

    @classmethod
    def of(cls, visit: Guest, secret: str) -> "_Journey":
        return cls(*(visit.store.key.seal("oidc", name, secret) for name in cls._fields))


@router.get("")
def go_to_provider(visit: Anyone, next: str = "/") -> Response:
    secret, provider = secrets.token_hex(32), _provider(visit)
    try:
        address = provider.address_to_sign_in(_callback(visit), *_Journey.of(visit, secret))
    except Refusal as refusal:
        visit.refuse(refusal)
        return visit.page("sign_in.html", next=local(next))
    response = visit.redirect(address)
    cookie = f"{secret}.{quote(local(next)[:1000], safe='')}"
    visit.set_cookie(response, _JOURNEY, cookie, max_age=_LASTS_SECONDS)
    return response


@router.get("/callback")
def come_back(visit: Anyone, code: str = "", state: str = "", iss: str | None = None) -> Response:
    secret, _, next = unquote(visit.cookie(_JOURNEY) or "").partition(".")
    provider, journey = _provider(visit), _Journey.of(visit, secret)
    try:
        is_ours = secret and hmac.compare_digest(state.encode(), journey.state.encode())
        if not (is_ours and code and iss in (None, provider.issuer)):
            raise not_confirmed()
        now = visit.store.clock().timestamp()
        who = provider.identity(code, _callback(visit), journey.nonce, journey.verifier, now)
        with users.vouched_for(visit.store, who.username, who.subject, visit.origin) as tx:
            users.end_session_of(tx, visit.secret)
            user, session = tx.caller, users.begin_session(tx, visit.address, "oidc")
        response = admit(visit, user, session, next)
    except Refusal as refusal:
        visit.refuse(refusal)
        response = visit.page("sign_in.html", next=local(next))
    visit.delete_cookie(response, _JOURNEY)
    return response


def _provider(visit: Guest) -> OpenIdProvider:
    provider: OpenIdProvider | None = visit.request.app.state.openid
    if provider is None:
        raise nothing_here()
    return provider


def _callback(visit: Guest) -> str:
    return f"{base_url(visit.request)}/sign-in/oidc/callback"
