import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass

import pytest

from mohlat.cli import main


@dataclass
class Run:
    status: int
    out: str
    err: str


@pytest.fixture
def home(tmp_path, monkeypatch):
    for name in [name for name in os.environ if name.startswith("MOHLAT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("MOHLAT_SETTINGS_FILE", os.devnull)
    monkeypatch.setenv("MOHLAT_HOME", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture
def mohlat(home, monkeypatch, capfd):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["mohlat", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Run(stop.value.code, *capfd.readouterr())

    return run


@pytest.fixture
def serving(home):
    """Runs a server as its own process, and gives its address and all that it printed first."""

    @contextmanager
    def start(*arguments):
        command = [sys.executable, "-m", "mohlat", *arguments, "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
            try:
                printed = ""
                while "Mohlat is at" not in printed:
                    line = process.stdout.readline()
                    assert line, printed
                    printed += line
                yield printed.split()[-1], printed
            finally:
                process.send_signal(signal.SIGTERM)
                process.communicate()
        assert process.returncode == 0

    return start
