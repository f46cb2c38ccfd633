import subprocess
import sys
import tomllib

import pytest

from tests import ROOT


def test_the_version_is_the_projects(mohlat):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    run = mohlat("--version")
    assert (run.status, run.out) == (0, f"mohlat {project['version']}\n")


@pytest.mark.parametrize(
    "arguments", ["--help", "deadline 1404/09/25 --type tabletop --level 3 --json"]
)
def test_a_quick_command_loads_neither_the_server_nor_the_database(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "mohlat", *arguments.split()]
    timings = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in timings.splitlines()}
    assert "typer" in imported
    assert imported.isdisjoint({"fastapi", "sqlalchemy", "openpyxl", "typst"})
