"""Signing in through a real OpenID provider."""

import re
import shutil
import subprocess
import sys
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import httpx2
import pytest
from fastapi.testclient import TestClient

from identities import OpenIdProvider
from language import Forbidden, Unavailable
from tests import servers
from tests.postgresql import free_port
from tests.sector import PASSWORD, give_password
from tests.visitor import Visitor

LIBRARY = Path(sys.prefix) / "node" / "node_modules" / "oidc-provider" / "lib" / "index.js"
CALLBACK = "http://testserver/sign-in/oidc/callback"
VERIFIER = "v" * 43


@pytest.fixture(scope="module")
def provider(lacking):
    if not (shutil.which("node") and LIBRARY.exists()):
        lacking("oidc-provider is not installed: run `make node-tools`")
    port = free_port()
    command = ["node", Path(__file__).with_name("provider.mjs"), LIBRARY, str(port), CALLBACK]
    with servers.running(command, port, stdout=subprocess.DEVNULL):
        yield OpenIdProvider(f"http://127.0.0.1:{port}", "mohlat", "a secret: 100%")


def at_the_provider(address, login):
    """Sign in and consent there. Give the address that the browser is sent back to."""
    with httpx2.Client(trust_env=False) as browser:
        answer = browser.get(address)
        while not answer.headers.get("location", "").startswith(CALLBACK):
            if answer.is_redirect:
                answer = browser.get(answer.url.join(answer.headers["location"]))
            else:
                [prompt] = re.findall('name="prompt" value="(\\w+)"', answer.text)
                form = {"prompt": prompt, "login": login, "password": "x"}
                answer = browser.post(answer.url, data=form)
    return answer.headers["location"]


@pytest.fixture
def journey(app, api, clock, provider, monkeypatch):
    """Gives a visitor, and the address to which the provider has sent them back."""
    clock.now = datetime.now(UTC)  # the provider has only the real clock

    def set_out(login, through=provider):
        monkeypatch.setitem(app.dashboard.state._state, "openid", through)
        visitor = Visitor(TestClient(app, cookies={"mohlat_language": "en"})).open("/reports")
        link = visitor.page.select_one("a.primary")["href"]
        there = visitor.http.get(link, follow_redirects=False).headers["location"]
        return visitor, at_the_provider(there, login)

    return set_out


def come_back(journey, login, expect=200, **options):
    visitor, back = journey(login, **options)
    return visitor.open(back, expect)


def test_a_person_signs_in_though_the_id_token_holds_no_name(journey, api):
    visitor = come_back(journey, "1:North-Clerk")
    assert visitor.response.url.path == "/reports"
    [entry] = api.get("admin", "/audit", kind="sign_in")["items"]
    assert (entry["actor"], entry["details"]["method"]) == ("north-clerk", "oidc")


@pytest.mark.parametrize("name", ["stranger", "admin", "lamp-clerk"])
def test_a_stranger_a_local_admin_and_a_deactivated_user_get_nothing(journey, api, name):
    api.patch("admin", "/users/lamp-clerk", {"active": False})
    assert "no account" in come_back(journey, f"1:{name}", 403).text()
    assert len(api.get("admin", "/audit", kind="sign_in_failed")["items"]) == 1


def test_a_name_that_passes_to_another_person_opens_nothing(journey, api):
    come_back(journey, "1:north-clerk")
    come_back(journey, "2:north-clerk", 403)
    for active in (False, True):
        api.patch("admin", "/users/north-clerk", {"active": active})
    come_back(journey, "2:north-clerk")


def test_an_address_counts_only_if_the_provider_has_verified_it(journey, provider):
    by_address = replace(provider, username_claim="email")
    come_back(journey, "1:north-clerk", 403, through=by_address)
    come_back(journey, "1:north-clerk:verified", through=by_address)


def test_the_way_back_works_once_and_only_in_the_browser_that_set_out(journey):
    (visitor, back), (another, _) = journey("1:north-clerk"), journey("2:south-clerk")
    another.open(back, 403)
    cookies = dict(visitor.http.cookies)
    visitor.open(back)
    Visitor(TestClient(visitor.http.app, cookies=cookies)).open(back, 403)


def test_an_answer_in_another_issuers_name_is_refused(journey):
    visitor, back = journey("1:north-clerk")
    visitor.open(re.sub("iss=[^&]*", "iss=http://127.0.0.1:9", back), 403)


def test_an_expired_id_token_is_refused(journey, clock, caplog):
    clock.now += timedelta(hours=2)
    come_back(journey, "1:north-clerk", 503)
    assert "Expired" in caplog.text


def test_a_wrong_secret_is_refused(journey, provider, caplog):
    come_back(journey, "1:north-clerk", 503, through=replace(provider, client_secret="wrong"))
    assert "invalid_client" in caplog.text


@pytest.mark.parametrize(
    ("nonce", "verifier", "refusal"), [("n", "w" * 43, Forbidden), ("m", VERIFIER, Unavailable)]
)
def test_a_wrong_verifier_or_nonce_is_refused(provider, nonce, verifier, refusal):
    def identity(nonce, verifier):
        back = at_the_provider(provider.address_to_sign_in(CALLBACK, "s", "n", VERIFIER), "1:a")
        [code] = parse_qs(urlsplit(back).query)["code"]
        return provider.identity(code, CALLBACK, nonce, verifier, datetime.now(UTC).timestamp())

    assert identity("n", VERIFIER).username == "a"
    with pytest.raises(refusal):
        identity(nonce, verifier)


def test_a_provider_with_another_name_is_refused(provider):
    with pytest.raises(Unavailable):
        replace(provider, issuer=provider.issuer + "/").try_out()


def test_a_local_admin_gets_in_while_the_provider_is_down(app, api, store, monkeypatch):
    down = OpenIdProvider(f"http://127.0.0.1:{free_port()}", "mohlat")
    monkeypatch.setitem(app.dashboard.state._state, "openid", down)
    give_password(store, "admin")
    visitor = Visitor(TestClient(app)).open("/sign-in/oidc", 503)
    visitor.submit("sign-in", {"username": "admin", "password": PASSWORD})
    assert visitor.response.url.path == "/"
