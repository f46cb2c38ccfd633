"""Sign in through an OpenID provider, by the authorisation code flow with PKCE."""

import base64
import hashlib
import json
from dataclasses import dataclass, field
from http import HTTPStatus
from http.client import HTTPConnection, HTTPSConnection
from typing import Any
from urllib.parse import quote_plus, urlencode, urlsplit

from identities.failures import out_of_reach
from language import Forbidden, Message
from notifications import LOOPBACK, Unreachable, exchange, tls_context
from secretariat.storage import MEGABYTE, Turns

DEADLINE_SECONDS = 10
_ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512"]
_LEEWAY_SECONDS = 60
_TURNS = Turns(at_once=8, waiting=40)


@dataclass(frozen=True)
class Identity:
    subject: str
    """The issuer and its `sub` stand for one person for good."""
    username: str


@dataclass(frozen=True)
class OpenIdProvider:
    issuer: str
    client_id: str
    client_secret: str | None = field(default=None, repr=False)
    username_claim: str = "preferred_username"

    def address_to_sign_in(self, callback: str, state: str, nonce: str, verifier: str) -> str:
        challenge = base64.urlsafe_b64encode(hashlib.sha256(verifier.encode()).digest())
        query = {
            "response_type": "code",
            "scope": "openid email" if self.username_claim == "email" else "openid profile",
            "client_id": self.client_id,
            "redirect_uri": callback,
            "state": state,
            "nonce": nonce,
            "code_challenge": challenge.decode().rstrip("="),
            "code_challenge_method": "S256",
        }
        endpoint = self._description()["authorization_endpoint"]
        return f"{endpoint}{'&' if '?' in endpoint else '?'}{urlencode(query)}"

    def identity(self, code: str, callback: str, nonce: str, verifier: str, now: float) -> Identity:
        """Exchange the code that the browser has brought back, and check what it gives."""
        described = self._description()
        tokens = self._exchange(described["token_endpoint"], code, callback, verifier)
        claims = self._checked(tokens.get("id_token"), _fetch(described["jwks_uri"]), nonce, now)
        subject = claims["sub"]
        if self.username_claim not in claims and "userinfo_endpoint" in described:
            bearer = {"Authorization": f"Bearer {tokens.get('access_token')}"}
            claims = _fetch(described["userinfo_endpoint"], bearer)
        name = claims.get(self.username_claim)
        if claims.get("sub") != subject or not isinstance(name, str):
            raise out_of_reach(f"It gives no claim {self.username_claim} for this person.")
        if self.username_claim == "email" and claims.get("email_verified") is not True:
            raise not_confirmed()
        return Identity(f"{self.issuer} {subject}", name)

    def try_out(self) -> None:
        _fetch(self._description()["jwks_uri"])

    def _description(self) -> dict[str, Any]:
        described = _fetch(f"{self.issuer.rstrip('/')}/.well-known/openid-configuration")
        if described.get("issuer") != self.issuer:
            raise out_of_reach(f"It calls itself {described.get('issuer')}, not {self.issuer}.")
        for name in ("authorization_endpoint", "token_endpoint", "jwks_uri"):
            if not is_private_channel(str(described.get(name))):
                raise out_of_reach(f"Its {name} is not an https address.")
        return described

    def _exchange(self, endpoint: str, code: str, callback: str, verifier: str) -> dict[str, Any]:
        form = {"grant_type": "authorization_code", "code": code, "redirect_uri": callback}
        form |= {"code_verifier": verifier, "client_id": self.client_id}
        headers = {"Content-Type": "application/x-www-form-urlencoded"}
        if self.client_secret:
            pair = f"{quote_plus(self.client_id)}:{quote_plus(self.client_secret)}"
            headers["Authorization"] = f"Basic {base64.b64encode(pair.encode()).decode()}"
        return _fetch(endpoint, headers, urlencode(form))

    def _checked(self, token: object, keys: Any, nonce: str, now: float) -> dict[str, Any]:
        """Decoding checks only the signature. The claims, the expiry among them, need more."""
        from joserfc import jwt
        from joserfc.errors import JoseError
        from joserfc.jwk import KeySet

        registry = jwt.JWTClaimsRegistry(
            now=int(now),
            leeway=_LEEWAY_SECONDS,
            iss={"essential": True, "value": self.issuer},
            aud={"essential": True, "value": self.client_id},
            azp={"value": self.client_id},
            nonce={"essential": True, "value": nonce},
            sub={"essential": True},
            exp={"essential": True},
        )
        try:
            claims = jwt.decode(str(token), KeySet.import_key_set(keys), _ALGORITHMS).claims
            registry.validate(claims)
        except (JoseError, ValueError, KeyError, TypeError) as error:
            raise out_of_reach(f"Its ID token does not hold: {error!r}") from None
        return claims


def not_confirmed() -> Forbidden:
    return Forbidden(
        "not_confirmed", Message("Single sign-on did not confirm who you are. Try again.")
    )


def is_private_channel(url: str) -> bool:
    try:
        parts = urlsplit(url)
        is_local = parts.scheme == "http" and parts.hostname in LOOPBACK
        return bool(parts.hostname and parts.port != 0 and (parts.scheme == "https" or is_local))
    except ValueError:
        return False


def _fetch(
    url: str, headers: dict[str, str] | None = None, form: str | None = None
) -> dict[str, Any]:
    """Ask the provider for a JSON object, under a deadline, and follow no redirect."""
    if not is_private_channel(url):
        raise out_of_reach(f"{url} is not an https address.")
    parts = urlsplit(url)
    host = str(parts.hostname)
    connection = (
        HTTPSConnection(host, parts.port, timeout=DEADLINE_SECONDS, context=tls_context())
        if parts.scheme == "https"
        else HTTPConnection(host, parts.port, timeout=DEADLINE_SECONDS)
    )
    target = f"{parts.path}?{parts.query}".rstrip("?")
    try:
        with _TURNS.take(DEADLINE_SECONDS), exchange(connection, url, DEADLINE_SECONDS):
            connection.request("POST" if form else "GET", target, form, headers or {})
            with connection.getresponse() as response:
                status, answer = response.status, dict(json.loads(response.read(MEGABYTE)))
    except Unreachable as failure:
        raise out_of_reach(failure) from None
    except (ValueError, TypeError):
        raise out_of_reach(f"{url} does not answer with a JSON object.") from None
    if answer.get("error") == "invalid_grant":
        raise not_confirmed()
    if status != HTTPStatus.OK:
        raise out_of_reach(f"{url} answers {status}: {answer.get('error')}")
    return answer
