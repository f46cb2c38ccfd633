"""Find the mistakes in a rulebook that has the right shape. Each is named by its place."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import product
from typing import TypeVar

from calendars import known_countries
from language import BadInput
from workflow import states
from workflow.rulebook import Path, Rulebook, Step

_Key = TypeVar("_Key")

_RULEBOOK_NAME = re.compile(r"[a-z][a-z0-9_-]{0,39}")
# A key cannot hold `_to_`, which parts the document from the stage in an obligation's key.
_KEY = re.compile(r"[a-z][a-z0-9]*(_(?!to(_|$))[a-z0-9]+)*")


def find_mistakes(book: Rulebook) -> list[str]:
    """List what is wrong with a rulebook."""
    mistakes = [*_check_calendar(book), *_check_names(book), *_check_references(book)]
    mistakes += _check_evaluation(book)
    for name, path in book.paths.items():
        mistakes += _check_path(book, f"paths.{name}", path)
    if mistakes:
        return mistakes  # the checks below rely on every name being known
    return [
        *_check_one_path_fits(book),
        *_check_all_is_reachable(book),
        *_check_documents_are_owed(book),
        *_check_no_circle("levels", {key: level.after for key, level in book.levels.items()}),
        *_check_no_circle("documents", {key: kind.after for key, kind in book.documents.items()}),
    ]


def find_breaking_changes(old: Rulebook, new: Rulebook) -> Iterator[str]:
    """Yield what a new version has changed, though stored offices and exercises rest on it."""
    if new.version <= old.version:
        yield f"version: {old.version} is in force, so raise it"
    if list(new.tiers) != list(old.tiers):
        yield "tiers: they cannot change"
    if new.calendar.country != old.calendar.country:
        yield "calendar.country: it cannot change"
    for table in ("types", "levels", "stages", "documents"):
        for key in getattr(old, table):
            if key not in getattr(new, table):
                yield f"{table}.{key}: earlier exercises use it, so it must stay"


def _check_calendar(book: Rulebook) -> Iterator[str]:
    yield from _check_known("calendar.country", [book.calendar.country], known_countries())
    try:
        if not book.calendar.weekend_days:
            yield "calendar.weekend: no day is named"
    except BadInput as refusal:
        yield f"calendar.weekend: {refusal}"


def _check_names(book: Rulebook) -> Iterator[str]:
    if not _RULEBOOK_NAME.fullmatch(book.name):
        yield "name: use small Latin letters and digits"
    for table in ("tiers", "types", "levels", "roles", "stages", "documents", "paths"):
        if not getattr(book, table):
            yield f"{table}: there is none"
    for table in ("tiers", "types", "roles", "stages", "documents"):
        for key in getattr(book, table):
            if not _KEY.fullmatch(key):
                yield f"{table}.{key}: use small letters, digits and _, but not _to_"
    if "organiser" not in book.roles:
        yield "roles: organiser is missing"


def _check_references(book: Rulebook) -> Iterator[str]:
    """Each key that one table takes from another must be there."""
    yield from _check_known("planned_by", [book.planned_by], book.tiers)
    for number, level in book.levels.items():
        yield from _check_known(f"levels.{number}.after", [level.after], book.levels)
    for name, stage in book.stages.items():
        yield from _check_known(f"stages.{name}.tier", [stage.tier], book.tiers)
        yield from _check_known(f"stages.{name}.signatories", stage.signatories, book.signatories)
        yield from _check_known(f"stages.{name}.resolution", [stage.resolution], book.documents)
    for name, document in book.documents.items():
        yield from _check_known(f"documents.{name}.after", [document.after], book.documents)
        if document.layout and (document.frozen or book.issuer(name)):
            yield f"documents.{name}.layout: a frozen document or a resolution cannot have one"
    for name, duty in book.duties.items():
        yield from _check_known("duties", [name], book.documents)
        yield from _check_known(f"duties.{name}.to", duty.to, book.stages)
        if duty.months and duty.days:
            yield f"duties.{name}: give months or days, not both"
    for number, row in book.checklist.items():
        yield from _check_known(f"checklist.{number}.types", row.types, book.types)
        yield from _check_known(f"checklist.{number}.levels", row.levels, book.levels)
        yield from _check_known(f"checklist.{number}.document", [row.document], book.layouts)


def _check_evaluation(book: Rulebook) -> Iterator[str]:
    rules = book.evaluation
    yield from _check_known("evaluation.default_forms", rules.default_forms, rules.forms)
    yield from _check_known("evaluation.final_report", [rules.final_report], book.documents)
    for name, form in rules.forms.items():
        for kind, numbers in form.kinds.items():
            yield from _check_known(f"evaluation.forms.{name}.kinds.{kind}", numbers, form.criteria)
    kinds = {form.kind_of(number) for form in rules.forms.values() for number in form.criteria}
    if "grade" in kinds and not rules.grades:
        yield "evaluation.grades: there is none"


def _check_path(book: Rulebook, place: str, path: Path) -> Iterator[str]:
    yield from _check_known(f"{place}.role", [path.role], book.roles)
    yield from _check_known(f"{place}.types", path.types, book.types)
    yield from _check_known(f"{place}.levels", path.levels, book.levels)
    yield from _check_known(f"{place}.before_submission", path.before_submission, book.documents)
    yield from _check_known(f"{place}.before_holding", path.before_holding, book.documents)

    advised = path.advised_before_holding
    yield from _check_known(f"{place}.advised_before_holding", advised, book.documents)
    stages = [step.stage for step in path.steps]
    if not stages or len(set(stages)) < len(stages):
        yield f"{place}.steps: a path needs a step, and passes each stage once"
    for index, step in enumerate(path.steps):
        yield from _check_step(book, f"{place}.steps.{index}", step, earlier=path.steps[:index])

    for kind in (*path.before_submission, *path.before_holding):
        steps_taken = () if kind in path.before_submission else path.steps
        if kind in book.duties or not _is_issued(book, kind, steps_taken):
            yield f"{place}: {kind} cannot exist by then, so {states.HELD} is unreachable"


def _check_step(book: Rulebook, place: str, step: Step, earlier: tuple[Step, ...]) -> Iterator[str]:
    yield from _check_known(f"{place}.stage", [step.stage], book.stages)
    yield from _check_known(f"{place}.documents", step.documents, book.documents)

    periods = [period for period in (step.working_days, step.months, step.days) if period]
    if len(periods) != (1 if step.receives else 0):
        yield f"{place}: documents go with exactly one of working_days, months and days"
    if not step.receives and not step.approves:
        yield f"{place}: the step neither receives nor approves"
    if not step.receives and earlier and earlier[-1].receives:
        yield f"{place}: once the file has been sent, each office must receive it"

    stuck = f"so {states.CLEARED} is unreachable"
    for kind in step.documents:
        if not _is_issued(book, kind, earlier):
            yield f"{place}.documents: no earlier step issues {kind}, {stuck}"
        if kind in book.duties:
            yield f"{place}.documents: {kind} exists only after the exercise, {stuck}"


def _is_issued(book: Rulebook, kind: str, steps_taken: Iterable[Step]) -> bool:
    """A resolution exists once its stage has approved. No other document waits for a step."""
    issuer = book.issuer(kind)
    return issuer is None or any(step.stage == issuer and step.approves for step in steps_taken)


def _check_one_path_fits(book: Rulebook) -> Iterator[str]:
    for type, level, role in product(book.types, book.levels, book.roles):
        fitting = book.paths_for(type, level, role)
        if len(fitting) != 1:
            names = " and ".join(name for name, path in book.paths.items() if path in fitting)
            yield f"paths: {names or 'none'} fit {type}, level {level}, {role}; exactly one must"


def _check_all_is_reachable(book: Rulebook) -> Iterator[str]:
    visited = {step.stage for path in book.paths.values() for step in path.steps}
    visited |= {stage for stage, _ in book.owed_after}
    for stage in book.stages:
        if stage not in visited:
            state = states.review(stage)
            yield f"stages.{stage}: no path or duty leads here, so {state} is unreachable"
    for name, path in book.paths.items():
        if not path.types or not path.levels:
            yield f"paths.{name}: it fits no exercise, so its states are unreachable"
    reachable = states.reachable(book)
    for state in book.states:
        if state not in reachable:
            yield f"states.{state}: it is unreachable"


def _check_documents_are_owed(book: Rulebook) -> Iterator[str]:
    owed = {kind for _, kind in book.owed_after}
    for path in book.paths.values():
        owed.update(path.before_submission, path.before_holding, path.advised_before_holding)
        for step in path.steps:
            owed.update(step.documents)
    for kind, rules in book.documents.items():
        has_a_use = kind in owed or book.issuer(kind) or rules.optional or rules.for_assisting
        if not has_a_use:
            yield f"documents.{kind}: nobody owes it, and it is not marked optional"


def _check_no_circle(table: str, comes_after: Mapping[_Key, _Key | None]) -> Iterator[str]:
    for start in comes_after:
        predecessors = set()
        key = comes_after[start]
        while key is not None and key not in predecessors:
            predecessors.add(key)
            key = comes_after[key]
        if start in predecessors:
            yield f"{table}.{start}.after: it must come after itself, so it is unreachable"


def _check_known(place: str, used: Iterable[object], known: Collection[object]) -> Iterator[str]:
    for value in used:
        if value is not None and value not in known:
            yield f"{place}: unknown {value!r}"
