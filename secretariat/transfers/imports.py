"""Store all of a register's rows, or none. Of a row that is known, only new days are stored."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from sqlalchemy import select

from language import BadInput, Conflict, Forbidden, Message, Refusal, fold_tightly
from registers import Register, RegisterRow, Remark, bare, transcribe
from secretariat import exercises
from secretariat.access import actor_of, permissions, scope
from secretariat.exercises import (
    Dossier,
    Entry,
    Twins,
    assemble_dossier,
    first_held,
    next_exercise_id,
    with_rulebook_of_its_time,
)
from secretariat.storage import Transaction, tables
from workflow import (
    WAY_UP,
    Actor,
    Event,
    Exercise,
    Plan,
    Transcription,
    may_record,
    open_file,
    replay,
)

Progress = Callable[[int, int], None]
"""It is told how many rows are done, and of how many."""

_BATCH = 500
_exercises = tables.exercises.c


@dataclass
class ImportOutcome:
    unknown_headings: list[str]
    faults: list[Remark]
    notes: list[Remark] = field(default_factory=list)
    created: int = 0
    updated: int = 0
    unchanged: int = 0


class FaultyRegister(BadInput):
    def __init__(self, outcome: ImportOutcome) -> None:
        self.outcome = outcome
        count = Message("Nothing was imported. Faults: {count}.", count=len(outcome.faults))
        super().__init__("faulty_register", count)


def _unwatched(_done: int, _rows: int) -> None:
    pass


def require_importer(tx: Transaction) -> None:
    if not permissions(tx).import_registers:
        message = Message("Only a clerk of an office above the companies imports a register.")
        raise Forbidden("forbidden", message)


def preview_import(
    tx: Transaction, register: Register, progress: Progress = _unwatched
) -> ImportOutcome:
    importer = _Importer(tx, register)
    for done, _ in importer.batches():
        progress(done, len(register.entries))
    return importer.outcome


def import_register(
    tx: Transaction, register: Register, progress: Progress = _unwatched
) -> ImportOutcome:
    """Store the rows. A fault raises, which undoes the transaction and all the rows before it."""
    importer, imported, companies = _Importer(tx, register), set(), set()
    tx.quiet = True
    for done, additions in importer.batches():
        if not importer.outcome.faults:
            exercises.commit_events(tx, additions)
        imported |= {dossier.id for dossier, _ in additions}
        companies |= {dossier.company.code for dossier, _ in additions}
        progress(done // 2, len(register.entries))
    if importer.outcome.faults:
        raise FaultyRegister(importer.outcome)
    # Only now is each company's record whole, which experience and duty forms depend on.
    for index, dossiers in enumerate(exercises.load_in_batches_unchecked(tx, sorted(imported))):
        exercises.save_derived_rows(tx, dossiers)
        progress((len(register.entries) + index * _BATCH) // 2, len(register.entries))
    theirs = select(_exercises.id).where(_exercises.organisation.in_(companies))
    exercises.refresh(tx, sorted(set(tx.connection.scalars(theirs)) - imported))
    tx.quiet = False
    for before, after in importer.kept_by_companies:
        exercises.announce_paper(tx, before, after)
    for id in importer.updated:
        exercises.follow_up(tx, exercises.open_dossier(tx, id))
    return importer.outcome


class _Importer:
    def __init__(self, tx: Transaction, register: Register) -> None:
        require_importer(tx)
        self.outcome = ImportOutcome(register.unknown_headings, list(register.faults))
        self._tx, self._entries, self._actor = tx, register.entries, actor_of(tx)
        self._next_id = next_exercise_id(tx)
        self._companies = defaultdict(set)
        for office in map(tx.reference_data.organisations.__getitem__, scope(tx)):
            if office.tier == tx.rulebook.owner:
                for name in (office.name, office.code):
                    self._companies[bare(name)].add(office.code)
        self.kept_by_companies: list[tuple[Dossier, Dossier]] = []
        """The companies' own files to which rows have added, before and after."""
        self.updated: list[int] = []
        self._held, self._twins = first_held(tx, scope(tx)), Twins(tx, scope(tx))
        stored = select(*_exercises["organisation", "reference", "id"])
        self._ids = {
            (company, reference or f"#{id}"): id
            for company, reference, id in tx.connection.execute(
                stored.where(_exercises.organisation.in_(scope(tx)), ~_exercises.struck_out)
            )
        }
        self._duplicates = _cancelled_duplicates(tx)
        self._rows: dict[tuple[str, str], int] = {}

    def batches(self) -> Iterator[tuple[int, list[tuple[Dossier, list[Entry]]]]]:
        for start in range(0, len(self._entries), _BATCH):
            rows = [
                r for entry in self._entries[start : start + _BATCH] for r in self._identify(entry)
            ]
            ids = [self._ids[identity] for _, identity in rows if identity in self._ids]
            stored = {
                d.id: d
                for batch in exercises.load_in_batches_unchecked(self._tx, ids)
                for d in batch
            }
            additions = []
            for entry, identity in rows:
                try:
                    dossier = stored.get(self._ids.get(identity, 0))
                    additions += (
                        self._add_to(dossier, entry)
                        if dossier
                        else self._create(identity[0], entry)
                    )
                except Refusal as refusal:
                    self.outcome.faults.append(entry.place.fault(refusal))
            yield min(start + _BATCH, len(self._entries)), additions
        self.outcome.faults.sort(key=lambda fault: (fault.sheet or "", fault.row))

    def _identify(self, entry: RegisterRow) -> Iterator[tuple[RegisterRow, tuple[str, str]]]:
        codes = self._companies.get(bare(entry.company), set())
        identity = min(codes, default=""), fold_tightly(str(entry.plan.reference))
        if not codes:
            message = Message(
                "No company under your office is called “{name}”.", name=entry.company
            )
            self.outcome.faults.append(entry.place.remark("company", "not_found", message))
        elif len(codes) > 1:
            message = Message(
                "Several companies have this name. Give one of {known}.", known=sorted(codes)
            )
            self.outcome.faults.append(entry.place.remark("company", "ambiguous", message))
        elif identity in self._rows:
            message = Message(
                "Row {row} has the same company and number.", row=self._rows[identity]
            )
            self.outcome.faults.append(entry.place.remark("reference", "repeated_row", message))
        else:
            self._rows[identity] = entry.place.row
            yield entry, identity

    def _create(self, company: str, entry: RegisterRow) -> list[tuple[Dossier, list[Entry]]]:
        if original := self._duplicates.get(_likeness(company, entry.plan)):
            message = Message(
                "Mohlat has this row cancelled as a duplicate of file {number}.", number=original
            )
            self.outcome.notes.append(entry.place.remark("reference", "duplicate", message))
            self.outcome.unchanged += 1
            return []
        blank = assemble_dossier(self._tx, self._next_id, company, [], self._held[company])
        blank = with_rulebook_of_its_time(self._tx, blank, entry.paper)
        registration, transcription = open_file(
            blank.rulebook, entry.plan, self._actor, blank.circumstances, blank.today
        )
        self.outcome.notes += transcribe(entry, transcription)
        self.outcome.created += 1
        self._next_id += 1
        events = [registration, *transcription.events]
        dossier, entries = self._addition(blank, events, transcription.exercise)
        for twin in self._twins.of(dossier)[:1]:
            self.outcome.notes.append(
                entry.place.remark("exercise_date", "likely_twin", twin.warning)
            )
        self._twins.add(dossier)
        return [(dossier, entries)]

    def _add_to(self, dossier: Dossier, entry: RegisterRow) -> list[tuple[Dossier, list[Entry]]]:
        exercise = dossier.exercise
        _require_same_plan(exercise.plan, entry.plan)
        transcription = Transcription(
            exercise.copy(), dossier.version, self._actor, dossier.circumstances, dossier.today
        )
        self.outcome.notes += transcribe(entry, transcription)
        events = transcription.events
        if not events:
            self.outcome.unchanged += 1
            return []
        if not exercise.from_paper:
            events = _up_to_own_receipt(self._actor, exercise, events)
        after = replay(dossier.rulebook, [*dossier.events, *events])
        updated, entries = self._addition(dossier, events, after)
        if not exercise.from_paper:
            self.kept_by_companies.append((dossier, updated))
        self.outcome.updated += 1
        self.updated.append(dossier.id)
        return [(updated, entries)]

    def _addition(
        self, dossier: Dossier, events: list[Event], after: Exercise
    ) -> tuple[Dossier, list[Entry]]:
        entries = [Entry(event, self._tx.now, self._tx.username) for event in events]
        return dossier.plus(entries, after), entries


def _cancelled_duplicates(tx: Transaction) -> dict[tuple[object, ...], int]:
    """Map each cancelled duplicate to its original's id, since a register may bring it again."""
    struck_out = _exercises.struck_out & _exercises.organisation.in_(scope(tx))
    ids = tx.connection.scalars(select(_exercises.id).where(struck_out)).all()
    return {
        _likeness(dossier.company.code, dossier.exercise.plan): cancellation.duplicate_of
        for dossiers in exercises.load_in_batches_unchecked(tx, ids)
        for dossier in dossiers
        if (cancellation := dossier.exercise.cancellation) and cancellation.duplicate_of
    }


def _likeness(company: str, plan: Plan) -> tuple[object, ...]:
    return company, fold_tightly(plan.reference or ""), plan.type, plan.proposed[0]


def _up_to_own_receipt(actor: Actor, exercise: Exercise, events: list[Event]) -> list[Event]:
    """A company's own file takes the importer's receipts, and the steps that led to them."""
    entered = []
    for event in events:
        own = replace(event, from_paper=False)
        is_own_receipt = event.documents and event.day and may_record(actor, exercise, own)
        entered.append(own if is_own_receipt else event)
    below = [event for event in entered if event.from_paper]
    lead_up = all(e.action in WAY_UP and may_record(actor, exercise, e) for e in below)
    if entered[-1].from_paper or not lead_up:
        message = Message("The company keeps this file in Mohlat. Record its new steps there.")
        raise Conflict("conflict", message, field="reference")
    return entered


def _require_same_plan(stored: Plan, typed: Plan) -> None:
    for column, same, value in (
        ("title", bare(stored.title) == bare(typed.title), stored.title),
        ("type", stored.type == typed.type, stored.type),
        ("level", stored.level == typed.level, stored.level),
        ("role", stored.role == typed.role, stored.role),
        ("days", typed.days in (1, stored.days), stored.days),
        ("exercise_date", set(typed.proposed) <= set(stored.proposed), stored.proposed),
    ):
        if not same:
            message = Message("Mohlat has {value} for this. Correct one or the other.", value=value)
            raise Conflict("conflict", message, field=column)
