"""Store a document's tables as an attachment, so that they are kept, released and voided alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256

from language import BadInput, Conflict, Label, Language, Message, NotFound, nothing_here
from paperwork.reading import read_tables, write_tables
from paperwork.tables import MODELS, MOST_UNREAD, TABLES_OF, Objective, Tables, in_order
from scenarios import headings
from secretariat import Transaction
from secretariat.exercises import (
    Dossier,
    add_event,
    as_own_or_paper,
    check_event,
    may_open,
    open_document,
    open_dossier,
)
from secretariat.fields import Input, parse
from workflow import Action, Document, Event, File, Layout


@dataclass(frozen=True)
class TabledDocument:
    dossier: Dossier
    kind: str
    tables: Tables

    @property
    def is_entered(self) -> bool:
        return self.dossier.exercise.tables_of(self.kind) is not None

    @property
    def label(self) -> Label:
        return self.dossier.rulebook.documents[self.kind].label

    @property
    def layout(self) -> Layout:
        return self.dossier.rulebook.layouts[self.kind]

    @property
    def rows(self) -> dict[str, Sequence[Input]]:
        """Return the tables of its layout, by name."""
        return {name: getattr(self.tables, name) for name in TABLES_OF[self.layout]}

    def row_with(self, table: str, wanted: str | None) -> Input | None:
        """Return the row that has this fingerprint."""
        return next((row for row in self.rows[table] if fingerprint(row) == wanted), None)


def readable_kinds(tx: Transaction, dossier: Dossier) -> list[str]:
    """List the documents with a layout that the caller may open, whether or not they have rows."""
    return [kind for kind in dossier.rulebook.layouts if _may_read(tx, dossier, kind)]


def open_tables(tx: Transaction, id: int, kind: str) -> TabledDocument:
    return tables_in(tx, open_dossier(tx, id), kind)


def tables_in(tx: Transaction, dossier: Dossier, kind: str) -> TabledDocument:
    """The record notes who opens a confidential document."""
    _require_readable(tx, dossier, kind)
    attachment = dossier.exercise.tables_of(kind)
    if attachment is None or attachment.document is None:
        return TabledDocument(dossier, kind, Tables())
    path = open_document(tx, dossier, attachment.number, attachment.document)
    return TabledDocument(dossier, kind, Tables.model_validate_json(path.read_bytes()))


def objectives_of(tx: Transaction, dossier: Dossier) -> list[Objective]:
    """List the exercise's objectives, as far as the caller may read them and they are no secret."""
    rulebook = dossier.rulebook
    return [
        objective
        for kind in readable_kinds(tx, dossier)
        if rulebook.layouts[kind] == "objectives" and not rulebook.documents[kind].confidential
        for objective in tables_in(tx, dossier, kind).tables.objectives
    ]


def require_may_save(tx: Transaction, id: int, kind: str) -> Layout:
    """Refuse, before their file is read, a caller who could not save it. Return its layout."""
    return _open_to_save(tx, id, kind).rulebook.layouts[kind]


def _open_to_save(tx: Transaction, id: int, kind: str) -> Dossier:
    dossier = open_dossier(tx, id)
    _require_readable(tx, dossier, kind)
    trial = Event(Action.ATTACH, dossier.today, document=Document(kind, tables=True))
    check_event(tx, dossier, as_own_or_paper(tx, dossier, trial), None)
    return dossier


def read_document(data: bytes, layout: Layout) -> Tables:
    read = read_tables(data, {name: MODELS[name] for name in TABLES_OF[layout]})
    return parse(Tables, {**read.tables, "unread_sheets": read.unread_sheets[:MOST_UNREAD]})


def write_document(document: TabledDocument, language: Language) -> bytes:
    names = headings(Tables)
    return write_tables(
        [(names[t], MODELS[t], rows) for t, rows in document.rows.items()], language
    )


def save_tables(
    tx: Transaction, id: int, kind: str, new: Tables, *, adding: bool = False
) -> TabledDocument:
    """Replace the tables that `new` names, or add its rows to them. Advice stops nothing."""
    document = tables_in(tx, _open_to_save(tx, id, kind), kind)
    tables = dict(document.rows)
    for name in new.model_fields_set & MODELS.keys():
        rows = getattr(new, name)
        if name in tables and adding:
            tables[name] = [*tables[name], *(row for row in rows if row not in tables[name])]
        elif name in tables:
            tables[name] = rows
        elif rows:
            raise BadInput("unknown_field", Message("There is no such field."), field=name)
    return _store(tx, document, tables, new.unread_sheets)


def change_row(
    tx: Transaction, id: int, kind: str, table: str, row: Input | None, instead_of: str | None
) -> TabledDocument:
    """Add a row, or put it in place of the one with that fingerprint. No row removes that one."""
    if row and not row.model_dump(exclude_none=True):
        raise BadInput("missing_field", Message("Fill in at least one cell."))
    document = tables_in(tx, _open_to_save(tx, id, kind), kind)
    if table not in document.rows:
        raise nothing_here()
    rows = list(document.rows[table])
    if instead_of:
        if (old := document.row_with(table, instead_of)) is None:
            message = Message("Someone has changed or removed that row since you opened it.")
            raise Conflict("stale_version", message)
        index = rows.index(old)
        rows[index : index + 1] = [row] if row else []
    elif row:
        rows.append(row)
    return _store(tx, document, document.rows | {table: rows}, [])


def fingerprint(row: Input) -> str:
    """Name a row by what it holds, since others may add rows before it meanwhile."""
    return sha256(row.model_dump_json().encode()).hexdigest()[:16]


def _store(
    tx: Transaction, old: TabledDocument, rows: dict[str, Sequence[Input]], unread: list[str]
) -> TabledDocument:
    filled = {
        name: in_order([row for row in table if row.model_dump(exclude_none=True)])
        for name, table in rows.items()
    }
    tables = parse(Tables, {**filled, "unread_sheets": unread})
    if tables.model_dump() == old.tables.model_dump():
        return old
    data = tables.model_dump_json(exclude_defaults=True).encode()
    count = int(any(filled.values()))
    if old.layout == "meetings":
        count = sum(1 for meeting in tables.meetings if meeting.minutes)
    document = Document(old.kind, File.of(f"{old.kind}.json", data), tables=True, count=count)
    event = Event(Action.ATTACH, old.dossier.today, document=document)
    dossier = add_event(tx, old.dossier, as_own_or_paper(tx, old.dossier, event), None)
    tx.store.document_files.save_bytes(data)
    return TabledDocument(dossier, old.kind, tables)


def _may_read(tx: Transaction, dossier: Dossier, kind: str) -> bool:
    if attachment := dossier.exercise.tables_of(kind):
        return may_open(tx, dossier, attachment)
    blank = Event(Action.ATTACH, dossier.today, document=Document(kind))
    return not dossier.rulebook.documents[kind].restricted or may_open(tx, dossier, blank)


def _require_readable(tx: Transaction, dossier: Dossier, kind: str) -> None:
    if kind not in dossier.rulebook.layouts or not _may_read(tx, dossier, kind):
        raise NotFound("not_found", Message("There is no such document."))
