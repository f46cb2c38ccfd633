import json
import os
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from mohlat.serving import listen


def test_init_prints_its_secrets_once_and_never_overwrites(mohlat, home):
    assert set(json.loads(mohlat("init", "--json").out)) == {"token", "password"}
    assert (home / "chain.key").stat().st_mode & 0o077 == 0
    again = mohlat("init", "--json")
    assert (again.status, again.out) == (1, "")


@pytest.mark.parametrize("command", ["serve", "verify", "upgrade", "rebuild"])
def test_with_no_store_a_command_says_what_to_do_and_makes_none(mohlat, home, command):
    run = mohlat(command)
    assert (run.status, "mohlat init" in run.err, home.exists()) == (1, True, False)


def test_the_operator_lets_in_an_admin_who_is_locked_out(mohlat, monkeypatch):
    monkeypatch.setenv("MOHLAT_BASE_URL", "https://m.example")
    mohlat("init")
    assert mohlat("invite", "admin", "--reset-codes").out.startswith(
        "https://m.example/invitations/"
    )
    assert "no user" in mohlat("invite", "nobody").err


def test_verify_fails_on_an_altered_event(mohlat, home):
    mohlat("init")
    assert mohlat("token", "admin").out.startswith("mohlat_")
    assert mohlat("verify").status == 0
    with closing(sqlite3.connect(home / "mohlat.sqlite3")) as database, database:
        database.execute("UPDATE events SET day = 'never' WHERE position = 4")
    run = mohlat("verify")
    assert (run.status, "altered" in run.out) == (1, True)


@pytest.mark.parametrize(
    ("name", "value"),
    [("UPLOAD_LIMIT_MB", "lots"), ("DATABASE_URL", "mysql://x"), ("DATABASE_URL", "?")],
)
def test_a_bad_setting_is_bad_input(mohlat, monkeypatch, name, value):
    monkeypatch.setenv(f"MOHLAT_{name}", value)
    assert mohlat("init").status == 2


def test_a_taken_port_is_named(mohlat):
    with listen("127.0.0.1", 0) as taken:
        run = mohlat("demo", "--port", taken.getsockname()[1])
    assert (run.status, "Choose another --port" in run.err) == (1, True)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("MOHLAT_SMTP_URL", "mail.example"),
        ("MOHLAT_SMTP_URL", "smtp://me:hunter2@mail.example"),
        ("MOHLAT_MAIL_FROM", "nobody"),
        ("MOHLAT_BASE_URL", "mohlat.example"),
    ],
)
def test_a_bad_setting_is_named_and_its_password_is_not(mohlat, monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    run = mohlat("worker", "--once")
    assert (run.status, name in run.err, "hunter2" in run.err) == (2, True, False)


def test_an_upgrade_says_how_many_verdicts_changed(mohlat, home):
    """Which ones depends on the day, but a holding on another day is judged anew on any."""
    shutil.unpack_archive(Path(__file__).parents[1] / "releases/0.1.0/every-state.zip", home)
    count, files = re.search(r"Verdicts changed: (\d+)\. (.*)", mohlat("upgrade").out).groups()
    assert (len(re.findall(r"\d+", files)), "14" in files) == (int(count), True)
    assert mohlat("upgrade").out == "The store is up to date.\n"


def test_a_faulty_backup_gives_status_1_and_is_restored_only_when_asked(
    mohlat, home, tmp_path, monkeypatch
):
    mohlat("init")
    with closing(sqlite3.connect(home / "mohlat.sqlite3")) as database, database:
        database.execute("UPDATE events SET day = 'never' WHERE position = 5")
    run = mohlat("backup", tmp_path / "backup.zip")
    assert (run.status, "was altered" in run.err) == (1, True)
    monkeypatch.setenv("MOHLAT_HOME", str(tmp_path / "new"))
    run = mohlat("restore", tmp_path / "backup.zip")
    assert (run.status, "--despite-faults" in run.err) == (2, True)
    run = mohlat("restore", tmp_path / "backup.zip", "--despite-faults")
    assert (run.status, "Restored" in run.out, "Event 5 was removed" in run.out) == (1, True, True)


def test_nothing_that_mohlat_writes_is_open_to_others(mohlat, home, tmp_path, monkeypatch):
    umask = os.umask(0)
    try:
        shutil.unpack_archive(Path(__file__).parents[1] / "releases/0001/store.zip", home)
        mohlat("upgrade")
        assert (home / "mohlat.sqlite3").stat().st_mode & 0o007 == 0
        (new := tmp_path / "new").mkdir()
        mohlat("backup", new / "backup.zip")
        monkeypatch.setenv("MOHLAT_HOME", str(new))
        for command in (
            ["restore", new / "backup.zip"],
            ["export", new / "r.csv"],
            ["worker", "--once"],
        ):
            assert mohlat(*command).status == 0
    finally:
        os.umask(umask)
    assert {path.stat().st_mode & 0o077 for path in new.rglob("*")} == {0}


def test_doctor_answers_with_or_without_a_store_and_makes_none(mohlat, home):
    def checks():
        run = mohlat("doctor", "--json")
        assert run.status == 1
        return {
            check["name"]: (check["ok"], check["message"])
            for check in json.loads(run.out)["checks"]
        }

    ok, message = checks()["database"]
    assert (ok, "Run `mohlat init`" in message, home.exists()) == (False, True, False)
    mohlat("init")
    assert [checks()[name][0] for name in ("database", "chain", "backup")] == [True, True, False]
    assert re.search(r"FAULT +backup +No backup", mohlat("doctor").out)
