"""Store all of a register's rows, or none. Of a row that is known, only new days are stored."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date

from sqlalchemy import select

from language import BadInput, Conflict, Message, Refusal, fold_tightly
from registers import (
    Register,
    RegisterRow,
    Remark,
    flags_of_a_register,
    flood_note,
    history_offer,
    in_order,
    likeness,
    repeated_row,
    transcribe,
)
from secretariat import exercises
from secretariat.access import actor_of, require_importer, require_not_retired, scope, sees
from secretariat.exercises import (
    Dossier,
    Entry,
    Twins,
    assemble_dossier,
    first_held,
    next_exercise_id,
    with_rulebook_of_its_time,
)
from secretariat.storage import Organisation, Transaction, tables
from secretariat.transfers.companies import CompanyFinder, UnknownName
from secretariat.transfers.stored_files import StoredFiles
from secretariat.transfers.updates import new_events
from workflow import Event, Exercise, Plan, open_file, replay

Progress = Callable[[int, int], None]
"""It is told how many rows are done, and of how many."""

_BATCH = 500
_exercises = tables.exercises.c
_Addition = tuple[Dossier, list[Entry]]


@dataclass
class ImportOutcome:
    unknown_headings: list[str]
    faults: list[Remark]
    notes: list[Remark] = field(default_factory=list)
    created: int = 0
    updated: int = 0
    unchanged: int = 0
    history: int = 0
    """This many of the new and updated files are kept as history."""
    history_offer: date | None = None
    """A preview proposes to keep the exercises before this day as history."""
    unknown_names: list[UnknownName] = field(default_factory=list)


class FaultyRegister(BadInput):
    def __init__(self, outcome: ImportOutcome) -> None:
        self.outcome = outcome
        count = Message("Nothing was imported. Faults: {count}.", count=len(outcome.faults))
        super().__init__("faulty_register", count)


def _unwatched(_done: int, _rows: int) -> None:
    pass


def preview_import(
    tx: Transaction, register: Register, progress: Progress = _unwatched
) -> ImportOutcome:
    importer = _Importer(tx, register)
    outcome, flagged = importer.outcome, []
    for done, additions in importer.batches():
        earlier = [dossier for dossier, _ in additions if dossier.exercise.day < tx.today]
        flagged += [d.exercise.day for d in earlier if flags_of_a_register(d.assessment)]
        progress(done, len(register.entries))
    has_history = any(entry.is_history for entry in register.entries)
    if offer := None if has_history else history_offer(flagged, tx.rulebook, tx.today):
        outcome.history_offer = offer
        outcome.notes.insert(0, flood_note(flagged, offer))
    return outcome


def import_register(
    tx: Transaction, register: Register, progress: Progress = _unwatched
) -> ImportOutcome:
    """Store the rows. A fault raises, which undoes the transaction and all the rows before it."""
    importer = _Importer(tx, register)
    with tx.store.long_writes.announced() as tell_other_writers:
        tx.quiet = True
        for done in _store(tx, importer, len(register.entries)):
            progress(done, len(register.entries))
            tell_other_writers(done, len(register.entries))
        tx.quiet = False
        for before, after in importer.kept_by_companies:
            exercises.announce_paper(tx, before, after)
        for dossiers in exercises.load_in_batches_unchecked(tx, importer.updated):
            for dossier in dossiers:
                exercises.follow_up(tx, dossier)
    return importer.outcome


def _store(tx: Transaction, importer: "_Importer", rows: int) -> Iterator[int]:
    """Store the events, and then judge the files. Yield the progress, with half for each part."""
    imported, companies = set(), set()
    for done, additions in importer.batches():
        if not importer.outcome.faults:
            exercises.commit_events(tx, additions)
        imported |= {dossier.id for dossier, _ in additions}
        companies |= {dossier.company.code for dossier, _ in additions}
        yield done // 2
    if importer.outcome.faults:
        raise FaultyRegister(importer.outcome)
    # Only now is each company's record whole, which experience and duty forms depend on.
    for index, dossiers in enumerate(exercises.load_in_batches_unchecked(tx, sorted(imported))):
        exercises.save_derived_rows(tx, dossiers)
        yield (rows + index * _BATCH) // 2
    data = tx.reference_data
    merged = {other for code in companies for other in data.reorganisations.merged_with(code)}
    theirs = select(_exercises.id).where(_exercises.organisation.in_(merged))
    others = sorted(set(tx.connection.scalars(theirs)) - imported)
    for start in range(0, len(others), _BATCH):
        exercises.refresh(tx, others[start : start + _BATCH])
        yield rows
    for company in map(data.organisations.__getitem__, sorted(companies)):
        if company.retired_on:
            exercises.pass_on_running_files(tx, company)


class _Importer:
    def __init__(self, tx: Transaction, register: Register) -> None:
        require_importer(tx)
        self.outcome = ImportOutcome(
            register.unknown_headings, list(register.faults), list(register.notes)
        )
        self.kept_by_companies: list[tuple[Dossier, Dossier]] = []
        """The companies' own files to which rows have added, before and after."""
        self.updated: list[int] = []
        self._tx, self._entries, self._actor = tx, register.entries, actor_of(tx)
        self._next_id = next_exercise_id(tx)
        self._companies, self._stored = CompanyFinder(tx), StoredFiles(tx, register.entries)
        self._held, self._twins = first_held(tx, scope(tx)), Twins(tx, scope(tx))
        self._duplicates = _cancelled_duplicates(tx)
        self._rows: dict[object, int] = {}
        """Each file that has been met has its row here."""

    def batches(self) -> Iterator[tuple[int, list[_Addition]]]:
        for start in range(0, len(self._entries), _BATCH):
            entries = self._entries[start : start + _BATCH]
            rows = [row for entry in entries for row in self._identify(entry)]
            batches = exercises.load_in_batches_unchecked(self._tx, [id for *_, id in rows if id])
            stored = {dossier.id: dossier for batch in batches for dossier in batch}
            additions = []
            for entry, company, id in rows:
                try:
                    additions += (
                        self._add_to(stored[id], entry) if id else self._create(company, entry)
                    )
                except Refusal as refusal:
                    self.outcome.faults.append(entry.place.fault(refusal))
            yield start + len(entries), additions
        self.outcome.faults = in_order(self.outcome.faults)
        self.outcome.unknown_names = list(self._companies.unknown.values())

    def _identify(
        self, entry: RegisterRow
    ) -> Iterator[tuple[RegisterRow, Organisation, int | None]]:
        """Yield the row with its company and its stored file's id, unless it is at fault."""
        try:
            company = self._companies.company_of(entry)
        except BadInput as refusal:
            self.outcome.faults.append(entry.place.fault(refusal))
            return
        if not sees(self._tx, company.code):
            message = Message("This company has moved to another office, so its row is left out.")
            self.outcome.notes.append(entry.place.remark("company", "moved_away", message))
            return
        id = self._stored.find(company.code, entry)
        number = (
            (entry.row_number, *likeness(entry.plan)) if entry.row_number else entry.plan.reference
        )
        identity = id or (company.code, fold_tightly(str(number)))
        if identity in self._rows:
            self.outcome.faults.append(repeated_row(entry.place, self._rows[identity]))
        else:
            self._rows[identity] = entry.place.row
            yield entry, company, id

    def _create(self, company: Organisation, entry: RegisterRow) -> list[_Addition]:
        if original := self._duplicates.get(_likeness(company.code, entry.plan)):
            message = Message(
                "Mohlat has this row cancelled as a duplicate of file {number}.", number=original
            )
            self.outcome.notes.append(entry.place.remark("reference", "duplicate", message))
            self.outcome.unchanged += 1
            return []
        code, tx = company.code, self._tx
        entry = self._stored.with_free_reference(code, entry)
        if self._stored.is_taken(code, entry):
            message = Message(
                "The company already has a file {number}.", number=entry.plan.reference
            )
            raise Conflict("already_exists", message, field="reference")
        blank = assemble_dossier(tx, self._next_id, code, [], self._held[code])
        blank = with_rulebook_of_its_time(tx, blank, entry.paper)
        registration, transcription = open_file(
            blank.rulebook, entry.plan, self._actor, blank.circumstances, blank.today
        )
        notes = transcribe(entry, transcription)
        if company.retired_on and not transcription.exercise.is_over:
            notes.append(self._note_on_successor(company, entry))
        self.outcome.notes += notes
        self.outcome.created += 1
        self.outcome.history += entry.is_history
        self._next_id += 1
        self._stored.take(code, entry)
        events = [registration, *transcription.events]
        dossier, entries = self._addition(blank, events, transcription.exercise)
        for twin in self._twins.of(dossier)[:1]:
            self.outcome.notes.append(
                entry.place.remark("exercise_date", "likely_twin", twin.warning)
            )
        self._twins.add(dossier)
        return [(dossier, entries)]

    def _note_on_successor(self, retired: Organisation, entry: RegisterRow) -> Remark:
        heir = exercises.heir_of(self._tx, retired, "company")
        if not sees(self._tx, heir.code):
            require_not_retired(self._tx, retired, "company")
        message = Message(
            "This file is still running, so it goes to {successor}.", successor=heir.name
        )
        return entry.place.remark("company", "to_successor", message)

    def _add_to(self, dossier: Dossier, entry: RegisterRow) -> list[_Addition]:
        events, notes = new_events(dossier, entry, self._actor)
        self.outcome.notes += notes
        if not events:
            self.outcome.unchanged += 1
            return []
        after = replay(dossier.rulebook, [*dossier.events, *events])
        updated, entries = self._addition(dossier, events, after)
        if not after.from_paper:
            self.kept_by_companies.append((dossier, updated))
        self.outcome.updated += 1
        self.outcome.history += after.is_history
        self.updated.append(dossier.id)
        return [(updated, entries)]

    def _addition(self, dossier: Dossier, events: list[Event], after: Exercise) -> _Addition:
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
