import re
import shutil
import sys
from datetime import UTC, datetime, time, timedelta
from types import SimpleNamespace

import pytest

from language import BadInput
from mohlat.doctor import examine
from mohlat.settings import Settings, read_settings
from secretariat.maintenance import back_up
from tests.postgresql import free_port
from tests.secretariat.test_backups import DAMAGE

NEED_THE_KEY = {"chain", "clock", "worker", "holidays"}


@pytest.fixture
def site(api, store, post, work, clock, tmp_path, monkeypatch):
    """An installation with nothing to mend. Its clock is the real one, as PostgreSQL's is."""
    monkeypatch.setattr(shutil, "disk_usage", lambda _path: SimpleNamespace(free=2**30))
    api.draft()
    clock.now = datetime.now(UTC)
    work()
    back_up(store, tmp_path / "backup.zip")
    post.take()

    def unwell(**changes):
        good = {
            "smtp_url": f"smtp://127.0.0.1:{post.port}",
            "mail_from": "m@example.org",
            "base_url": "https://m.example",
        }
        found = examine(store, Settings(**good | changes))
        assert len(found) == 14
        return {one.name: one.message.text("en") for one in found if not one.ok}

    return unwell


def test_a_sound_installation_passes_and_no_mail_is_sent(site, post):
    assert (site(), post.take()) == ({}, [])


@pytest.mark.parametrize(
    ("setting", "check", "remedy"),
    [
        ({"smtp_url": None}, "mail_server", "Set MOHLAT_SMTP_URL"),
        ({"mail_from": "mohlat@localhost"}, "sender", "Set MOHLAT_MAIL_FROM"),
        ({"base_url": None}, "base_address", "Set MOHLAT_BASE_URL"),
        ({"base_url": "http://127.0.0.1:8000"}, "base_address", "Set MOHLAT_BASE_URL"),
    ],
)
def test_a_missing_setting_is_named(site, setting, check, remedy):
    [(name, message)] = site(**setting).items()
    assert (name, remedy in message) == (check, True)


def test_a_relay_that_refuses_is_found_and_one_wrong_address_is_not_its_fault(site, post):
    post.answers["grid-admin"] = "554 Relay access denied"
    assert "Relay access denied" in site()["mail_server"]
    post.answers["grid-admin"] = "550 no such user"
    assert site() == {}


@pytest.mark.parametrize(
    ("damage", "checks"),
    [
        (DAMAGE["was altered"], {"chain"}),
        (DAMAGE["key"], {"key", *NEED_THE_KEY}),
        (DAMAGE["chain.key"], {"key", *NEED_THE_KEY}),
        (lambda store: store.key_path.chmod(0o604), {"file_modes"}),
        (lambda store: (store.home / "last-backup.json").unlink(), {"backup"}),
    ],
    ids=["altered", "wrong key", "no key", "open key", "no backup"],
)
def test_damage_is_found_by_its_own_check(site, store, damage, checks):
    damage(store)
    assert site().keys() == checks


def test_a_held_lock_and_a_filling_disk_are_found(site, held_lock, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _path: SimpleNamespace(free=2**30 - 1))
    with held_lock():
        assert site().keys() == {"database", "disk"}


@pytest.mark.parametrize(
    ("check", "limit"), [("worker", timedelta(minutes=15)), ("backup", timedelta(days=7))]
)
def test_a_worker_and_a_backup_go_stale(site, clock, check, limit):
    clock.now += limit
    assert check not in site()
    clock.now += timedelta(seconds=1)
    assert check in site()


def test_a_clock_that_is_behind_the_record_or_the_database_is_found(site, clock, server):
    clock.now += timedelta(minutes=10)
    assert ("clock" in site()) is bool(server)
    clock.set("1404/09/01", "09:54")
    assert "The last event was recorded later" in site()["clock"]


def test_holidays_must_be_known_a_year_ahead(site, store, clock):
    with store.read() as tx:
        last = datetime.combine(tx.reference_data.editions[0].holidays.last, time(), UTC)
    clock.now = last - timedelta(days=365)
    assert "holidays" not in site()
    clock.now += timedelta(days=1)
    assert "mohlat upgrade" in site()["holidays"]


def test_only_admins_see_the_page(visit):
    assert "Set MOHLAT_SMTP_URL" in visit("north-admin").open("/doctor").text("#mail_server")
    visit("north-clerk").open("/doctor", 403)


def test_the_estimates_that_are_named_are_those_to_come(store):
    [holidays] = [one for one in examine(store, Settings()) if one.name == "holidays"]
    assert re.search(r"From 140[5-9]/", holidays.message.text("en"))


def test_strict_access_is_advised_and_each_server_that_is_set_is_tried(store, api):
    closed = f"127.0.0.1:{free_port()}"
    settings = Settings(
        ldap_url=f"ldap://{closed}/dc=x",
        oidc_issuer=f"http://{closed}",
        mailboxes=f"water=imap://a:hush@{closed}",
    )
    found = {one.name: (one.ok, one.message.text("en")) for one in examine(store, settings)}
    assert found["strict_access"][0]
    assert "MOHLAT_STRICT_ACCESS=1" in found["strict_access"][1]
    for name in ("ldap", "oidc", "mailboxes"):
        ok, message = found[name]
        assert (ok, closed in message, "hush" in message) == (False, True, False)


@pytest.mark.parametrize(
    ("name", "value", "advice"),
    [
        ("LDAP_URL", "ldaps://host", "the host and the base"),
        ("LDAP_FILTER", "(uid=x)", "{username}"),
        ("LDAP_BIND_DN", "cn=x", "or give neither"),
        ("OIDC_ISSUER", "http://sso.example", "https://"),
        ("MAILBOXES", "water=imaps://a:hush", "CODE=imaps"),
    ],
)
def test_a_wrong_setting_is_refused_with_advice(monkeypatch, name, value, advice):
    monkeypatch.setenv(f"MOHLAT_{name}", value)
    with pytest.raises(BadInput) as refused:
        read_settings()
    assert (advice in str(refused.value), "hush" in str(refused.value)) == (True, False)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "ldap3", None)
    with pytest.raises(ValueError, match=r"install Mohlat with \[ldap\]"):
        Settings(ldap_url="ldaps://host/dc=x")
