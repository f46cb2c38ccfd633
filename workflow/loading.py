"""Read a rulebook from TOML, and refuse one that does not hold together."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files

from pydantic import TypeAdapter, ValidationError

from language import BadInput, Label, Message
from workflow.rulebook import Rulebook, require_one_of
from workflow.validation import find_breaking_changes, find_mistakes

_SHAPE = TypeAdapter(Rulebook)
_FOLDER = files("workflow").joinpath("rulebooks")
_INCLUDE = re.compile(r"""^include *= *["']([^"']*)["'].*\n""", re.MULTILINE)


def packaged_names() -> list[str]:
    return list(_texts(""))


def packaged_source(name: str = "energy") -> str:
    require_one_of(_texts(""), name, "rulebook")
    return whole_source(_texts("")[name])


def whole_source(source: str) -> str:
    """Add the part that a rulebook includes, so that what is stored needs no later release."""
    for name in _INCLUDE.findall(source):
        require_one_of(_texts("parts"), name, "include")
        source = f"{_INCLUDE.sub('', source)}\n{_texts('parts')[name]}"
    return source


@lru_cache(maxsize=64)
def read_rulebook(source: str) -> Rulebook:
    try:
        rulebook = _SHAPE.validate_python(tomllib.loads(source))
        found = find_mistakes(rulebook)
    except tomllib.TOMLDecodeError as error:
        found = [str(error)]
    except ValidationError as error:
        found = [f"{'.'.join(map(str, e['loc']))}: {e['msg']}" for e in error.errors()]
    _refuse(found)
    return rulebook


def require_successor(old: Rulebook, new: Rulebook) -> None:
    _refuse(find_breaking_changes(old, new))


def _refuse(found: Iterable[str]) -> None:
    if listed := "".join(f"\n  {mistake}" for mistake in found):
        message = Message("The rulebook has mistakes: {mistakes}", mistakes=Label.as_typed(listed))
        raise BadInput("bad_rulebook", message)


@cache
def _texts(folder: str) -> dict[str, str]:
    paths = sorted(_FOLDER.joinpath(folder).iterdir(), key=lambda path: path.name)
    return {p.name.removesuffix(".toml"): p.read_text("utf-8") for p in paths if p.is_file()}
