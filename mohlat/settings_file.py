"""Every command loads the service's settings file, so that all of them use the same store."""

import os
import sys
from pathlib import Path

from dotenv import dotenv_values

from language import BadInput, Label

USUAL_PLACE = Path("/etc/mohlat.env")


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
        if "INVOCATION_ID" not in os.environ:  # under systemd, which has read it as root
            warning = f"{USUAL_PLACE} is not used: {error.strerror}. Let this user read it."
            print(f"mohlat: {warning}", file=sys.stderr)
        return {}
    homes = [home for home in (values.get("MOHLAT_HOME"), os.environ.get("MOHLAT_HOME")) if home]
    is_for_another_store = len({Path(home).expanduser().resolve() for home in homes}) > 1
    return {} if is_for_another_store else values


def _read(path: Path) -> dict[str, str]:
    """As for systemd, `$` has no meaning in a value."""
    try:
        with path.open(encoding="utf-8-sig") as file:
            values = dotenv_values(stream=file, interpolate=False)
    except UnicodeError:
        raise BadInput("bad_setting", Label.as_typed(f"Save {path} as UTF-8.")) from None
    return {name: value for name, value in values.items() if value is not None}
