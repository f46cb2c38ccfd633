"""Commands find the same store as the service does, and say which it is."""

import os

import pytest

from mohlat import settings_file
from mohlat.settings import read_settings


@pytest.fixture
def service_file(home, tmp_path, monkeypatch):
    """The file in the usual place. What it adds to the environment is dropped afterwards."""
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(settings_file, "USUAL_PLACE", tmp_path / "mohlat.env")
    del os.environ["MOHLAT_SETTINGS_FILE"]
    os.environ.pop("INVOCATION_ID", None)
    return tmp_path / "mohlat.env"


def test_a_command_uses_the_postgresql_of_the_settings_file_and_never_a_stale_file(
    mohlat, home, service_file, cluster, tmp_path
):
    mohlat("init")
    url = cluster.new_database()
    service_file.write_text(f"MOHLAT_DATABASE_URL={url.replace('@', ':hunter2@')}\n")
    mohlat("init")
    del os.environ["MOHLAT_DATABASE_URL"]
    run = mohlat("backup", tmp_path / "right.zip")
    assert (run.status, f"from PostgreSQL {url}." in run.out) == (0, True)

    service_file.unlink()
    del os.environ["MOHLAT_DATABASE_URL"]
    run = mohlat("backup", tmp_path / "stale.zip")
    assert (run.status, url in run.err, (tmp_path / "stale.zip").exists()) == (1, True, False)


@pytest.mark.parametrize(
    "command", ["verify", "rebuild", "upgrade", "token admin", "worker --once"]
)
def test_a_command_names_its_database(mohlat, home, command):
    mohlat("init")
    run = mohlat(*command.split())
    assert f"Database: SQLite {home}/mohlat.sqlite3" in run.out + run.err


def test_the_file_is_read_as_systemd_reads_it_and_the_environment_wins(service_file):
    service_file.write_text(
        "\ufeff# a comment\r\nMOHLAT_MAIL_FROM=مهلت <m@example.org>\r\nMOHLAT_UPLOAD_LIMIT_MB=1\n"
        "MOHLAT_SMTP_URL=smtps://me:a #b${HOME}@mail.example\nMOHLAT_BASE_URL='https://m.example'\n"
    )
    os.environ["MOHLAT_UPLOAD_LIMIT_MB"] = "2"
    settings = read_settings()
    assert (settings.mail_from, settings.base_url) == ("مهلت <m@example.org>", "https://m.example")
    assert (settings.smtp_url, settings.upload_limit_mb) == (
        "smtps://me:a #b${HOME}@mail.example",
        2,
    )


@pytest.mark.parametrize(("folder", "limit"), [("data", 1), ("another", 200)])
def test_the_file_is_only_for_the_store_that_it_names(service_file, tmp_path, folder, limit):
    service_file.write_text(f"MOHLAT_HOME={tmp_path / folder}\nMOHLAT_UPLOAD_LIMIT_MB=1\n")
    assert read_settings().upload_limit_mb == limit


def test_a_file_that_cannot_be_read_is_named_except_under_systemd(mohlat, service_file):
    service_file.mkdir()
    assert f"{service_file} is not used" in mohlat("init").err
    os.environ["INVOCATION_ID"] = "1"
    assert "is not used" not in mohlat("verify").err
    os.environ["MOHLAT_SETTINGS_FILE"] = str(service_file)
    assert mohlat("verify").status == 2


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SMTP_URL", "smtps://me:hunter2#x@mail.example:port"),
        ("SMTP_URL", "smtps://me:hunter2"),
        ("DATABASE_URL", "postgresql://me:x@hunter2@127.0.0.1:9/mohlat"),
        ("BASE_URL", "https://example.org/mohlat"),
    ],
)
def test_a_setting_that_cannot_work_is_refused_without_its_password(
    mohlat, monkeypatch, name, value
):
    monkeypatch.setenv(f"MOHLAT_{name}", value)
    run = mohlat("init")
    assert (run.status, "hunter2" in run.err) == (2, False)


@pytest.mark.parametrize("line", ["MOHLAT_DATABASE_URL='postgresql://me:hunter2@x/y", "hunter2"])
def test_a_line_that_cannot_be_read_stops_the_command(mohlat, home, service_file, line):
    service_file.write_text(f"\n{line}\n")
    run = mohlat("init")
    assert (run.status, "line 2" in run.err, "hunter2" in run.err) == (2, True, False)
    assert not home.exists()
