"""Read a rulebook from TOML, and refuse one that does not hold together."""

import tomllib
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from importlib.resources import files
from itertools import product

from pydantic import TypeAdapter, ValidationError

from language import BadInput, Message
from workflow.rulebook import Path, Rulebook

_SHAPE = TypeAdapter(Rulebook)


def packaged_source(name: str = "energy") -> str:
    return files("workflow").joinpath("rulebooks", f"{name}.toml").read_text(encoding="utf-8")


@lru_cache(maxsize=32)
def read_rulebook(source: str) -> Rulebook:
    try:
        rulebook = _SHAPE.validate_python(tomllib.loads(source))
        mistakes = list(_mistakes(rulebook))
    except tomllib.TOMLDecodeError as error:
        mistakes = [str(error)]
    except ValidationError as error:
        mistakes = [f"{'.'.join(map(str, e['loc']))}: {e['msg']}" for e in error.errors()]
    if mistakes:
        message = Message("The rulebook has mistakes: {mistakes}", mistakes="; ".join(mistakes))
        raise BadInput("bad_rulebook", message)
    return rulebook


def _mistakes(book: Rulebook) -> Iterator[str]:
    if not book.calendar.weekend_days:
        yield "calendar.weekend: no day is named"
    for number, level in book.levels.items():
        yield from _unknown(f"levels.{number}.after", filter(None, [level.after]), book.levels)
    for name, stage in book.stages.items():
        yield from _unknown(f"stages.{name}.tier", [stage.tier], book.tiers)
        yield from _unknown(f"stages.{name}.signatories", stage.signatories, book.signatories)
        yield from _unknown(f"stages.{name}.resolution", [stage.resolution], book.documents)
    for name, path in book.paths.items():
        yield from _path_mistakes(book, f"paths.{name}", path)
    for name, duty in book.duties.items():
        yield from _unknown("duties", [name], book.documents)
        yield from _unknown(f"duties.{name}.to", duty.to, book.stages)
    for number, row in book.checklist.items():
        yield from _unknown(f"checklist.{number}.types", row.types, book.types)
        yield from _unknown(f"checklist.{number}.levels", row.levels, book.levels)
    for kind in product(book.types, book.levels, book.roles):
        if (count := len(book.paths_for(*kind))) != 1:
            yield "paths: {} fit {}, level {}, {}; exactly one must".format(count, *kind)


def _path_mistakes(book: Rulebook, place: str, path: Path) -> Iterator[str]:
    yield from _unknown(f"{place}.role", [path.role], book.roles)
    yield from _unknown(f"{place}.types", path.types, book.types)
    yield from _unknown(f"{place}.levels", path.levels, book.levels)
    if len({step.stage for step in path.steps}) != len(path.steps) or not path.steps:
        yield f"{place}.steps: a path needs a step, and passes each stage once"
    approved = set()
    for index, step in enumerate(path.steps):
        here = f"{place}.steps.{index}"
        yield from _unknown(f"{here}.stage", [step.stage], book.stages)
        yield from _unknown(f"{here}.documents", step.documents, book.documents)
        if step.receives != bool(step.documents):
            yield f"{here}: working_days and documents go together"
        if not (step.receives or step.approves):
            yield f"{here}: the step neither receives nor approves"
        for document in step.documents:
            if (issuer := book.issuer(document)) and issuer not in approved:
                yield f"{here}.documents: no earlier step issues {document}"
        if step.approves:
            approved.add(step.stage)


def _unknown(place: str, used: Iterable[object], known: Collection[object]) -> Iterator[str]:
    return (f"{place}: unknown {value!r}" for value in used if value not in known)
