"""Store a scenario's content as a document, so that it is frozen and released like any other."""

import logging
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from statistics import fmean

from formats.encodings import decode
from incidents import Protocol, packaged_protocol, read_protocol
from language import Conflict, Label, Message, NotFound, Unavailable
from scenarios.content import Content, headings
from scenarios.findings import Finding, findings, sound_parts
from secretariat import Store, Transaction
from secretariat.exercises import (
    Dossier,
    add_event,
    as_own_or_paper,
    held_before,
    load_dossiers_unchecked,
    may_open,
    may_see_incidents,
    open_dossier,
    require_may_attach,
)
from secretariat.storage import DocumentOpened
from workflow import Action, Checklist, Document, Event, File, evaluation_results

_LATEST_EARLIER = 30
_log = logging.getLogger("mohlat")


@dataclass(frozen=True)
class EarlierExercise:
    """This is a row of table 2."""

    held_on: date
    title: str
    level: int
    threats: tuple[str, ...] = ()
    bodies: tuple[str, ...] = ()
    mean_grade: float | None = None
    faults: int = 0
    self_declared: bool = False
    damaged: bool = False
    """Its stored scenario cannot be read, so its threats are not known."""


@dataclass(frozen=True)
class CheckedScenario:
    dossier: Dossier
    content: Content
    """The incident forms are left out for a caller who may not see them yet."""
    incident_forms: int
    earlier: list[EarlierExercise]
    protocol: Protocol

    @cached_property
    def findings(self) -> list[Finding]:
        return findings(self.content, self.protocol)


@dataclass(frozen=True)
class PreparedContent:
    """This holds all that can be worked out from a scenario before the write begins."""

    data: bytes
    sound_parts: frozenset[str]
    incident_forms: int

    @classmethod
    def of(cls, content: Content, store: Store) -> "PreparedContent":
        content = content.numbered()
        parts = sound_parts(content, findings(content, site_protocol(store)))
        data = content.model_dump_json(exclude_defaults=True).encode()
        return cls(data, frozenset(parts), len(content.incidents))


def require_may_save(tx: Transaction, id: int) -> None:
    """Refuse, before their content is read, a caller who could not save it."""
    dossier = with_content_rules(open_dossier(tx, id))
    require_may_attach(tx, id, [_scenario_kind(dossier)])


def emptied_by(tx: Transaction, id: int, content: Content) -> list[Label]:
    """Name the sheets that the attached scenario has and this content leaves blank.

    If the scenario is attached as a file, only a wholly blank workbook is known to lose anything.
    """
    dossier = with_content_rules(open_dossier(tx, id))
    filled, sheets = content.model_dump(exclude_defaults=True).keys(), headings(Content)
    for attachment in dossier.exercise.current_attachments:
        if (document := attachment.event.document) and document.kind == _scenario_kind(dossier):
            if not document.structured:
                return [] if filled else list(sheets.values())
            with suppress(Unavailable):  # a damaged one has nothing to lose
                stored = _stored(tx.store, attachment.event).model_dump(exclude_defaults=True)
                return [sheets[name] for name in stored if name not in filled]
    return []


def save_content(tx: Transaction, id: int, content: Content | PreparedContent) -> Dossier:
    """Replace the draft's scenario, and fill in the checklist. Findings do not stop that."""
    dossier = with_content_rules(open_dossier(tx, id))
    if isinstance(content, Content):
        content = PreparedContent.of(content, tx.store)
    parts = set(content.sound_parts)
    exercise, rulebook = dossier.exercise, dossier.rulebook
    parts |= {"bodies"} if exercise.plan.bodies else set()
    others = [a.event.document for a in exercise.current_attachments if a.event.document]
    if any(rulebook.documents[other.kind].optional and not other.tables for other in others):
        parts.add("attachments")
    present = tuple(number for number, row in rulebook.checklist.items() if row.part in parts)
    file = File.of("scenario.json", content.data)
    event = Event(
        Action.ATTACH,
        dossier.today,
        document=Document(_scenario_kind(dossier), file, structured=True),
        checklist=Checklist(present, content.incident_forms),
    )
    dossier = add_event(tx, dossier, as_own_or_paper(tx, dossier, event), None)
    tx.store.document_files.save_bytes(content.data)
    return dossier


def open_scenario(tx: Transaction, id: int) -> CheckedScenario:
    """Return the content with its findings. The record notes who opened it."""
    dossier = open_dossier(tx, id)
    note_opening(tx, dossier)
    return checked_scenario(tx, dossier)


def note_opening(tx: Transaction, dossier: Dossier) -> None:
    opening = DocumentOpened(dossier.id, _openable(tx, dossier).number, tx.caller.username, tx.now)
    tx.note_opening(dossier.company.code, opening)


def checked_scenario(tx: Transaction, dossier: Dossier) -> CheckedScenario:
    """Read the content, once its opening is noted. This reads many files, so use no write."""
    whole = _stored(tx.store, _openable(tx, dossier))
    content = (
        whole if may_see_incidents(tx, dossier) else whole.model_copy(update={"incidents": []})
    )
    return CheckedScenario(
        dossier, content, len(whole.incidents), _earlier(tx, dossier), site_protocol(tx.store)
    )


def with_content_rules(dossier: Dossier) -> Dossier:
    frozen = any(kind.frozen for kind in dossier.rulebook.documents.values())
    if not (dossier.rulebook.has_content and frozen):
        message = Message("This exercise's rulebook takes a scenario only as a file.")
        raise Conflict("no_content", message)
    return dossier


def site_protocol(store: Store) -> Protocol:
    own = store.home / "dispatch.toml"
    return read_protocol(decode(own.read_bytes())) if own.is_file() else packaged_protocol()


def _openable(tx: Transaction, dossier: Dossier) -> Event:
    attachment = dossier.exercise.content
    if attachment is None or not may_open(tx, dossier, attachment):
        raise NotFound("not_found", Message("There is no such document."))
    return attachment


def _scenario_kind(dossier: Dossier) -> str:
    return next(kind for kind, rules in dossier.rulebook.documents.items() if rules.frozen)


def _chosen_threats(store: Store, attachment: Event | None) -> tuple[str, ...] | None:
    """Return None if the stored scenario is damaged. That must not hold up a later one."""
    try:
        threats = _stored(store, attachment).threats if attachment else []
    except Unavailable as damage:
        _log.error("An earlier scenario cannot be read: %s", damage)
        return None
    return tuple(threat.name for threat in threats if threat.chosen)


def _stored(store: Store, attachment: Event) -> Content:
    assert attachment.document
    assert attachment.document.file
    path = store.document_files.existing(attachment.document.file.sha256)
    return Content.model_validate_json(path.read_bytes())


def _earlier(tx: Transaction, dossier: Dossier) -> list[EarlierExercise]:
    company, day = dossier.company.code, dossier.exercise.day
    rows = [
        EarlierExercise(past.held_on, past.title, past.level, self_declared=True)
        for _, _, past in tx.reference_data.past_exercises[company]
        if past.held_on < day
    ]
    for other in load_dossiers_unchecked(tx, held_before(tx, company, day, _LATEST_EARLIER)):
        exercise, plan = other.exercise, other.exercise.plan
        threats = _chosen_threats(tx.store, exercise.content)
        means = [result.mean for result in evaluation_results(exercise) if result.mean]
        rows.append(
            EarlierExercise(
                exercise.day,
                plan.title,
                plan.level,
                threats or (),
                tuple(body.name for body in plan.bodies),
                fmean(means) if means else None,
                len(exercise.faults),
                damaged=threats is None,
            )
        )
    return sorted(rows, key=lambda row: row.held_on)
