"""What can be wrong with a rulebook of the right shape, each named by its place."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import product

from calendars import known_countries
from language import BadInput
from workflow import states
from workflow.rulebook import Path, Rulebook

_NAME = re.compile(r"[a-z][a-z0-9]*(_(?!to(_|$))[a-z0-9]+)*")  # `_to_` parts an obligation's key


def find_mistakes(book: Rulebook) -> list[str]:
    """What cannot be reached is looked for only once every name is known."""
    named = [*_calendar(book), *_names(book), *_references(book)]
    named += [m for name, path in book.paths.items() for m in _path(book, f"paths.{name}", path)]
    return named or [*_coverage(book), *_unreachable(book)]


def find_breaking_changes(old: Rulebook, new: Rulebook) -> Iterator[str]:
    """What a new version may not change, since stored organisations and exercises rest on it."""
    if new.version <= old.version:
        yield f"version: {old.version} is in force, so raise it"
    if list(new.tiers) != list(old.tiers):
        yield "tiers: they cannot change"
    if new.calendar.country != old.calendar.country:
        yield "calendar.country: it cannot change"
    for part in ("types", "levels", "stages", "documents"):
        gone = [key for key in getattr(old, part) if key not in getattr(new, part)]
        yield from (f"{part}.{key}: earlier exercises use it, so it must stay" for key in gone)


def _calendar(book: Rulebook) -> Iterator[str]:
    yield from _unknown("calendar.country", [book.calendar.country], known_countries())
    try:
        if not book.calendar.weekend_days:
            yield "calendar.weekend: no day is named"
    except BadInput as refusal:
        yield f"calendar.weekend: {refusal}"


def _names(book: Rulebook) -> Iterator[str]:
    if not re.fullmatch(r"[a-z][a-z0-9_-]{0,39}", book.name):
        yield "name: use small Latin letters and digits"
    for part in ("tiers", "types", "levels", "roles", "stages", "documents", "paths"):
        if not getattr(book, part):
            yield f"{part}: there is none"
    for part in ("tiers", "types", "roles", "stages", "documents"):
        odd = [key for key in getattr(book, part) if not _NAME.fullmatch(key)]
        yield from (f"{part}.{key}: use small letters, digits and _, but not _to_" for key in odd)
    if "organiser" not in book.roles:
        yield "roles: organiser is missing"


def _references(book: Rulebook) -> Iterator[str]:
    yield from _unknown("planned_by", [book.planned_by], book.tiers)
    for number, level in book.levels.items():
        yield from _unknown(f"levels.{number}.after", [level.after], book.levels)
    for name, stage in book.stages.items():
        yield from _unknown(f"stages.{name}.tier", [stage.tier], book.tiers)
        yield from _unknown(f"stages.{name}.signatories", stage.signatories, book.signatories)
        yield from _unknown(f"stages.{name}.resolution", [stage.resolution], book.documents)
    for name, document in book.documents.items():
        yield from _unknown(f"documents.{name}.after", [document.after], book.documents)
    for name, duty in book.duties.items():
        yield from _unknown("duties", [name], book.documents)
        yield from _unknown(f"duties.{name}.to", duty.to, book.stages)
        if duty.months and duty.days:
            yield f"duties.{name}: give months or days, not both"
    for number, row in book.checklist.items():
        yield from _unknown(f"checklist.{number}.types", row.types, book.types)
        yield from _unknown(f"checklist.{number}.levels", row.levels, book.levels)
    if book.evaluation.forms and not book.evaluation.grades:
        yield "evaluation.grades: there is none"


def _path(book: Rulebook, place: str, path: Path) -> Iterator[str]:
    yield from _unknown(f"{place}.role", [path.role], book.roles)
    yield from _unknown(f"{place}.types", path.types, book.types)
    yield from _unknown(f"{place}.levels", path.levels, book.levels)
    yield from _unknown(f"{place}.before_submission", path.before_submission, book.documents)
    yield from _unknown(f"{place}.before_holding", path.before_holding, book.documents)
    if len({step.stage for step in path.steps}) != len(path.steps) or not path.steps:
        yield f"{place}.steps: a path needs a step, and passes each stage once"
    approved = set()
    for index, step in enumerate(path.steps):
        here, stuck = f"{place}.steps.{index}", f"so {states.CLEARED} is unreachable"
        yield from _unknown(f"{here}.stage", [step.stage], book.stages)
        yield from _unknown(f"{here}.documents", step.documents, book.documents)
        if sum(map(bool, (step.working_days, step.months, step.days))) != bool(step.documents):
            yield f"{here}: documents go with exactly one of working_days, months and days"
        if not (step.receives or step.approves):
            yield f"{here}: the step neither receives nor approves"
        if index and not step.receives and path.steps[index - 1].receives:
            yield f"{here}: once the file has been sent, each office must receive it"
        for document in step.documents:
            if (issuer := book.issuer(document)) and issuer not in approved:
                yield f"{here}.documents: no earlier step issues {document}, {stuck}"
            if document in book.duties:
                yield f"{here}.documents: {document} exists only after the exercise, {stuck}"
        if step.approves:
            approved.add(step.stage)
    for kind in (*path.before_submission, *path.before_holding):
        issuer, early = book.issuer(kind), kind in path.before_submission
        if kind in book.duties or (issuer and (early or issuer not in approved)):
            yield f"{place}: {kind} cannot exist by then, so {states.HELD} is unreachable"


def _coverage(book: Rulebook) -> Iterator[str]:
    for kind in product(book.types, book.levels, book.roles):
        fitting = [name for name, path in book.paths.items() if path in book.paths_for(*kind)]
        if len(fitting) != 1:
            names = " and ".join(fitting) or "none"
            yield "paths: {} fit {}, level {}, {}; exactly one must".format(names, *kind)


def _unreachable(book: Rulebook) -> Iterator[str]:
    paths = book.paths.values()
    steps = [step for path in paths for step in path.steps]
    visited = {step.stage for step in steps} | {stage for stage, _ in book.owed_after}
    for name in (name for name in book.stages if name not in visited):
        yield f"stages.{name}: no path or duty leads here, so {states.review(name)} is unreachable"
    for name in (name for name, path in book.paths.items() if not (path.types and path.levels)):
        yield f"paths.{name}: it fits no exercise, so its states are unreachable"
    reached = states.reachable(book)
    yield from (
        f"states.{state}: it is unreachable" for state in book.states if state not in reached
    )
    owed = {kind for step in steps for kind in step.documents} | {k for _, k in book.owed_after}
    owed |= {kind for path in paths for kind in (*path.before_submission, *path.before_holding)}
    for name, kind in book.documents.items():
        if not (name in owed or book.issuer(name) or kind.optional or kind.for_assisting):
            yield f"documents.{name}: nobody owes it, and it is not marked optional"
    yield from _circles("levels", {number: level.after for number, level in book.levels.items()})
    yield from _circles("documents", {name: kind.after for name, kind in book.documents.items()})


def _circles(part: str, after: dict[object, object]) -> Iterator[str]:
    for start in after:
        key = start
        if any((key := after.get(key)) == start for _ in after):
            yield f"{part}.{start}.after: it must come after itself, so it is unreachable"


def _unknown(place: str, used: Iterable[object], known: Collection[object]) -> Iterator[str]:
    unknown = [value for value in used if value is not None and value not in known]
    return (f"{place}: unknown {value!r}" for value in unknown)
