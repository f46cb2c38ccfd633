"""Every command loads the service's settings file, so that all of them use the same store."""

import os
import re
import shlex
import sys
from pathlib import Path

from language import BadInput, Label

USUAL_PLACE = Path("/etc/mohlat.env")

_ASSIGNMENT = re.compile(r"(?:export\s+)?(\w+)\s*=\s*(.*)")


def load_settings_file() -> None:
    """Add the file's variables to the environment. One that is set already keeps its value."""
    named = os.environ.get("MOHLAT_SETTINGS_FILE")
    for name, value in (_named_file(Path(named)) if named else _usual_file()).items():
        os.environ.setdefault(name, value)


def _named_file(path: Path) -> dict[str, str]:
    try:
        return _read(path)
    except OSError as error:
        cause = f"MOHLAT_SETTINGS_FILE: cannot read {path}: {error.strerror}."
        raise BadInput("bad_setting", Label.as_typed(cause)) from None


def _usual_file() -> dict[str, str]:
    try:
        values = _read(USUAL_PLACE)
    except FileNotFoundError:
        return {}
    except OSError as error:
        # A systemd unit that sets the data folder itself also reads this file, as root.
        if not {"INVOCATION_ID", "MOHLAT_HOME"} <= os.environ.keys():
            warning = f"{USUAL_PLACE} is not used: {error.strerror}. Let this user read it."
            print(f"mohlat: {warning}", file=sys.stderr)
        return {}
    homes = [home for home in (values.get("MOHLAT_HOME"), os.environ.get("MOHLAT_HOME")) if home]
    is_for_another_store = len({Path(home).expanduser().resolve() for home in homes}) > 1
    return {} if is_for_another_store else values


def _read(path: Path) -> dict[str, str]:
    """Read as systemd does, where `$` and `#` mean nothing in a value. python-dotenv does not."""
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except UnicodeError:
        raise BadInput("bad_setting", Label.as_typed(f"Save {path} as UTF-8.")) from None
    values = {}
    for number, line in enumerate(map(str.strip, lines), 1):
        if not line or line.startswith(("#", ";")):
            continue
        try:
            name, value = _assignment(line)
        except ValueError:
            cause = f"{path}, line {number}: write NAME=value, and close any quotation mark."
            raise BadInput("bad_setting", Label.as_typed(cause)) from None
        values[name] = value
    return values


def _assignment(line: str) -> tuple[str, str]:
    if (match := _ASSIGNMENT.fullmatch(line)) is None:
        raise ValueError
    name, value = match.groups()
    return name, " ".join(shlex.split(value)) if value.startswith(("'", '"')) else value
