"""Signing in against a real slapd."""

import base64
import socket
from dataclasses import replace

import pytest
from fastapi.testclient import TestClient

from identities import LdapServer, ldap
from language import Unavailable
from tests import servers
from tests.postgresql import free_port
from tests.sector import PASSWORD, give_password
from tests.visitor import Visitor

BASE = "dc=example,dc=org"
THEIRS = "رمز‌شبکه ۱۲ abc"  # SASLprep would refuse its mixed directions, and drop its half-space


def person(uid, name=None):
    secret = base64.b64encode(THEIRS.encode()).decode()
    return (
        f"dn: cn={name or uid},{BASE}\nobjectClass: inetOrgPerson\ncn: {name or uid}\nsn: x\n"
        f"uid: {uid}\nuserPassword:: {secret}\n"
    )


@pytest.fixture(scope="module")
def elsewhere():
    """A referral points here. Nobody may call."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setblocking(False)
        yield listener


@pytest.fixture(scope="module")
def slapd(lacking, elsewhere):
    if not servers.program("slapd"):
        lacking("slapd is not installed")
    entries = [
        f"dn: {BASE}\nobjectClass: dcObject\nobjectClass: organization\ndc: example\no: x\n",
        *map(person, ("north-clerk", "stranger", "admin", "searcher")),
        person("south-clerk", "one"),
        person("south-clerk", "another"),
        f"dn: ou=far,{BASE}\nobjectClass: referral\nobjectClass: extensibleObject\nou: far\n"
        f"ref: ldap://127.0.0.1:{elsewhere.getsockname()[1]}/ou=far,{BASE}\n",
    ]
    with (
        servers.folder_with_certificate() as folder,
        servers.slapd(folder, "\n".join(entries)) as ports,
    ):
        yield folder, *ports


@pytest.fixture
def directory(slapd):
    return LdapServer.at(f"ldap://127.0.0.1:{slapd[1]}/{BASE}")


@pytest.fixture
def sign_in(app, api, directory, monkeypatch):
    def attempt(username, password, expect=200, through=directory):
        monkeypatch.setitem(app.dashboard.state._state, "ldap", through)
        visitor = Visitor(TestClient(app, cookies={"mohlat_language": "en"})).open("/sign-in")
        return visitor.submit("sign-in", {"username": username, "password": password}, expect)

    return attempt


def test_the_server_proves_who_and_mohlat_gives_the_office_and_the_roles(sign_in, api):
    assert "آب منطقه‌ای شمال" in sign_in("North-Clerk", THEIRS).text(".who")
    [entry] = api.get("admin", "/audit", kind="sign_in")["items"]
    assert (entry["actor"], entry["details"]["method"]) == ("north-clerk", "ldap")


@pytest.mark.parametrize(
    ("username", "password"),
    [
        ("north-clerk", "wrong"),
        ("north-clerk", ""),  # it binds, as a guest
        ("lamp-clerk", THEIRS),  # with no entry there is no name, and then any password binds
        ("stranger", THEIRS),  # Mohlat does not know them
        ("south-clerk", THEIRS),  # two entries have that name
        ("admin", THEIRS),  # Mohlat's own admin is not the server's
    ],
)
def test_anyone_else_gets_nothing(sign_in, username, password):
    assert "username or password is wrong" in sign_in(username, password, 422).text()


def test_a_deactivated_user_gets_nothing(sign_in, api):
    api.patch("admin", "/users/north-clerk", {"active": False})
    sign_in("north-clerk", THEIRS, 422)


@pytest.mark.parametrize("name", ["north-c*", "x)(uid=north-clerk", "north-clerk\0"])
def test_a_name_is_never_part_of_the_filter(directory, name):
    assert not directory.accepts(name, THEIRS)


def test_a_certificate_is_checked(slapd, directory, monkeypatch):
    folder, _, tls_port = slapd
    over_tls = replace(directory, scheme="ldaps", port=tls_port)
    monkeypatch.setattr(ldap, "LOOPBACK", ())  # so that the plain port needs StartTLS
    for server in (over_tls, directory):
        with pytest.raises(Unavailable) as refused:
            server.accepts("north-clerk", THEIRS)
        assert "certificate" in refused.value.details["cause"]
    monkeypatch.setenv("SSL_CERT_FILE", str(folder / "authority.pem"))
    assert [server.accepts("north-clerk", THEIRS) for server in (over_tls, directory)] == [True] * 2
    with pytest.raises(Unavailable):
        replace(over_tls, host="localhost").accepts("north-clerk", THEIRS)


def test_no_referral_is_followed(directory, elsewhere):
    searcher = replace(directory, bind_dn=f"cn=searcher,{BASE}", bind_password=THEIRS)
    assert searcher.accepts("north-clerk", THEIRS)
    with pytest.raises(Unavailable):
        replace(searcher, base=f"ou=far,{BASE}").accepts("north-clerk", THEIRS)
    with pytest.raises(BlockingIOError):
        elsewhere.accept()


def test_a_wrong_password_of_the_searcher_is_the_operators_fault(sign_in, directory):
    broken = replace(directory, bind_dn=f"cn=searcher,{BASE}", bind_password="wrong")
    assert "Tell the operator" in sign_in("north-clerk", THEIRS, 503, broken).text()


def test_a_silent_server_is_given_up_on(directory, monkeypatch):
    monkeypatch.setattr(ldap, "TIMEOUT_SECONDS", 1)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(Unavailable):
        replace(directory, port=silent.getsockname()[1]).accepts("north-clerk", THEIRS)


def test_a_local_admin_gets_in_while_the_server_is_down(sign_in, store, directory):
    give_password(store, "admin")
    down = replace(directory, port=free_port())
    for name in ("north-clerk", "nobody") * 16:
        sign_in(name, THEIRS, 503, down)
    assert sign_in("admin", PASSWORD, through=down).text("h1") == "My desk"
