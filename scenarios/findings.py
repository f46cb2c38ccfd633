"""Check a scenario's tables against each other.

An error keeps its table's row of the checklist absent.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from incidents import Protocol
from language import Message, Text
from language import fold_tightly as same
from scenarios.content import (
    TABLES,
    Content,
    Equipment,
    Incident,
    Measure,
    Narrative,
    Skill,
    TableRow,
    headings,
)

Severity = Literal["error", "warning"]


@dataclass(frozen=True)
class Finding:
    sheet: str
    row: int | None
    code: str
    message: Text
    severity: Severity = "error"
    spoils: str | None = None
    """The table that is at fault, where that is not the one whose row shows it."""


def findings(content: Content, protocol: Protocol) -> list[Finding]:
    found = [*_authors(content), *_threats(content), *_assets(content), *_people(content)]
    found += [*_clashes(content), *_supply(content), *_budget(content)]
    found += [finding for incident in content.incidents for finding in _units(incident, protocol)]
    return sorted(found, key=lambda f: (f.severity, list(TABLES).index(f.sheet), f.row or 0))


def sound_parts(content: Content, found: Sequence[Finding]) -> set[str]:
    """Return the parts that are really there, with those that Mohlat itself supplies."""
    spoiled = {f.spoils or f.sheet for f in found if f.severity == "error"}
    parts = {name for name in TABLES if getattr(content, name)} - spoiled
    parts |= {name for name in headings(Narrative) if getattr(content.narrative, name)}
    parts |= {"by_time", "by_place"} if "actions" in parts else set()
    return parts | {"cover", "approvals", "checklist", "earlier", "evaluation_forms"}


def planned_units(incident: Incident, protocol: Protocol) -> Counter[str]:
    planned: Counter[str] = Counter()
    for name, count in incident.units.items():
        planned[protocol.unit_called(name) or name] += count
    return planned


def _at(sheet: str, row: TableRow, code: str, message: Text, spoils: str | None = None) -> Finding:
    return Finding(sheet, row.row, code, message, spoils=spoils)


def _authors(content: Content) -> Iterator[Finding]:
    message = Message("An author needs at least one of the seven qualifications.")
    return (
        _at("authors", a, "unqualified", message) for a in content.authors if not a.qualifications
    )


def _threats(content: Content) -> Iterator[Finding]:
    for threat in content.threats[:1]:
        if not any(other.dominant for other in content.threats):
            yield _at("threats", threat, "no_dominant", Message("No threat is marked as dominant."))
        if not any(other.chosen for other in content.threats):
            yield _at("threats", threat, "none_chosen", Message("No threat is marked as chosen."))


def _assets(content: Content) -> Iterator[Finding]:
    """The rows of tables 4, 5 and 6 match those of table 3 exactly."""
    names: set[str] = set()
    for asset in content.assets:
        if same(asset.name) in names:
            yield _at(
                "assets", asset, "repeated", Message("“{name}” is listed twice.", name=asset.name)
            )
        names.add(same(asset.name))
    for sheet in ("actions", "equipment", "skills"):
        rows: Sequence[Measure | Equipment | Skill] = getattr(content, sheet)
        for row in rows:
            if same(row.asset) not in names:
                message = Message("“{name}” is not among the assets.", name=row.asset)
                yield _at(sheet, row, "unknown_asset", message)
        covered = {same(row.asset) for row in rows}
        for asset in content.assets:
            if same(asset.name) not in covered:
                table = headings(Content)[sheet]
                message = Message("“{name}” has no row in “{sheet}”.", name=asset.name, sheet=table)
                yield _at("assets", asset, "asset_left_out", message, spoils=sheet)


def _people(content: Content) -> Iterator[Finding]:
    needed: Counter[tuple[str, str]] = Counter()
    named = defaultdict(set)
    for person in content.people:
        named[same(person.asset), same(person.skill)].add(same(person.name))
    for skill in content.skills:
        key = same(skill.asset), same(skill.skill)
        needed[key] += skill.count
        if needed[key] > len(named[key]):
            message = Message(
                "“{skill}” needs {needed}, and has {named} named.",
                skill=skill.skill,
                needed=needed[key],
                named=len(named[key]),
            )
            yield _at("skills", skill, "skill_unfilled", message, spoils="people")
    for person in content.people:
        if (same(person.asset), same(person.skill)) not in needed:
            message = Message("This asset and skill are not among the skills.")
            yield _at("people", person, "unknown_skill", message)
        elif not (person.workplace and person.phone):
            message = Message("The workplace or the phone is missing.")
            yield Finding("people", person.row, "no_contact", message, "warning")


def _clashes(content: Content) -> Iterator[Finding]:
    """Find each person who is in two places at once.

    A person belongs to an asset, and so to each of its actions.
    """
    actions = defaultdict(list)
    posts: dict[str, dict[str, TableRow]] = defaultdict(dict)
    for action in content.actions:
        actions[same(action.asset)].append(_Stay.of(action))
    for person in content.people:
        posts[same(person.name)].setdefault(same(person.asset), person)
    names = {same(person.name): person.name for person in content.people}
    for name, assets in posts.items():
        if clash := _first_clash([stay for asset in assets for stay in actions[asset]]):
            message = Message(
                "{name} is at “{one}” and at “{other}” at one time, {time}.",
                name=names[name],
                one=clash[0].place,
                other=clash[1].place,
                time=clash[1].start,
            )
            yield Finding(
                "people", assets[same(clash[1].asset)].row, "in_two_places", message, "warning"
            )


class _Stay(NamedTuple):
    begins: int
    ends: int
    place: str
    action: Measure

    @classmethod
    def of(cls, action: Measure) -> "_Stay":
        return cls(action.begins, action.begins + (action.minutes or 1), same(action.place), action)


def _first_clash(stays: list[_Stay]) -> tuple[Measure, Measure] | None:
    """Until the first clash, all that is under way is in one place. So one pass finds it."""
    last_to_end = None
    for stay in sorted(stays, key=lambda stay: stay.begins):
        if last_to_end and stay.begins < last_to_end.ends and stay.place != last_to_end.place:
            return last_to_end.action, stay.action
        if last_to_end is None or stay.ends > last_to_end.ends:
            last_to_end = stay
    return None


def _supply(content: Content) -> Iterator[Finding]:
    stated = {same(status.item) for status in content.equipment_status}
    for equipment in (row for row in content.equipment if same(row.item) not in stated):
        table = headings(Content)["equipment_status"]
        message = Message("“{name}” has no row in “{sheet}”.", name=equipment.item, sheet=table)
        yield _at("equipment", equipment, "no_status", message, spoils="equipment_status")
    for status in content.equipment_status:
        if status.status == "borrowed" and not status.lender:
            yield _at(
                "equipment_status", status, "no_lender", Message("Say from whom it is borrowed.")
            )


def _budget(content: Content) -> Iterator[Finding]:
    message = Message("Say where the money comes from.")
    return (_at("budget", line, "no_source", message) for line in content.budget if not line.source)


def _units(incident: Incident, protocol: Protocol) -> Iterator[Finding]:
    """Hold an incident against the dispatch protocol. That gives advice, and never an error."""
    if incident.kind is None:
        return
    kind, planned = protocol.kind_called(incident.kind), planned_units(incident, protocol)
    unknown = [name for name in planned if name not in protocol.units] if kind else [incident.kind]
    if unknown:
        message = Message("The dispatch protocol does not know: {names}.", names=unknown)
        yield Finding(
            "incidents", incident.row, "not_in_protocol", protocol.with_caveat(message), "warning"
        )
    if kind and (short := protocol.shortfall(kind, planned)):
        message = Message(
            "Short of the dispatch protocol by: {units}.", units=list(map(protocol.in_words, short))
        )
        yield Finding(
            "incidents", incident.row, "shortfall", protocol.with_caveat(message), "warning"
        )
