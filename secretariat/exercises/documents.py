"""Attach documents to an exercise, and say who may open which."""

import re
from collections.abc import Iterable
from pathlib import Path

from pydantic import Field

from language import BadInput, Forbidden, Message, NotFound
from secretariat.access import permissions
from secretariat.exercises.assisting import assisted_dossier, copies_for
from secretariat.exercises.dossiers import Dossier, actor_in, open_dossier
from secretariat.exercises.recording import add_event, as_own_or_paper, is_possible
from secretariat.fields import Input, Line, Number, Prose, Word
from secretariat.storage import DocumentOpened, Store, Transaction, Upload, User, stored_facts
from workflow import Action, Document, Event, File, may_record, require_authority, require_one_of

_LONGEST_NAME = 200


class NewDocument(Input):
    kind: Word = Field(examples=["scenario"])
    """`scenario`, `permit`, `assisting_copy`, a resolution, or a document owed afterwards."""
    reference: Line | None = None
    """Where the paper is kept. Give this or `file`."""
    organisation: Word | None = None
    """For an `assisting_copy`, the one company that it is meant for."""
    letter_no: Word | None = None
    note: Prose | None = None
    version: Number | None = None


def attach_document(tx: Transaction, id: int, new: NewDocument, upload: Upload | None) -> Dossier:
    dossier = open_dossier(tx, id)
    require_one_of(dossier.rulebook.documents, new.kind, "kind")
    if (upload is None) == (new.reference is None):
        message = Message("Give either a file or a reference to paper.")
        raise BadInput("file_or_reference", message, field="file")
    if upload and not upload.size:
        raise BadInput("empty_file", Message("The file is empty."), field="file")
    for_assisting = dossier.rulebook.documents[new.kind].for_assisting
    if new.organisation and not (
        for_assisting and new.organisation in dossier.exercise.plan.assisting
    ):
        message = Message("Only a copy for an assisting company names one, from the plan's list.")
        raise BadInput("not_assisting", message, field="organisation")
    file = File(plain_name(upload.name), upload.size, upload.sha256) if upload else None
    document = Document(new.kind, file, new.reference, new.organisation)
    event = Event(
        Action.ATTACH, dossier.today, document=document, letter_no=new.letter_no, note=new.note
    )
    dossier = add_event(tx, dossier, as_own_or_paper(tx, dossier, event), new.version)
    if upload:
        tx.store.document_files.save(upload)
    return dossier


def attachable(tx: Transaction, dossier: Dossier) -> list[str]:
    """Return the kinds that the caller could attach now."""
    return [
        kind
        for kind in dossier.rulebook.documents
        if is_possible(tx, dossier, Event(Action.ATTACH, dossier.today, document=Document(kind)))
    ]


def may_open(tx: Transaction, dossier: Dossier, attachment: Event) -> bool:
    """Say whether the caller may open a document.

    Offices above may only once the file has left the company.
    """
    own = tx.caller.organisation == dossier.company.code
    if attachment.document and dossier.rulebook.documents[attachment.document.kind].restricted:
        return (own and permissions(tx).decide) or _is_named_evaluator(tx, dossier)
    return own or attachment.number in dossier.exercise.released


def _is_named_evaluator(tx: Transaction, dossier: Dossier) -> bool:
    """Only an admin gives the role, so a clerk cannot open a secret by naming themselves."""
    is_named = any(named.username == tx.caller.username for named in dossier.exercise.evaluators)
    return is_named and permissions(tx).evaluate


def may_see_incidents(tx: Transaction, dossier: Dossier) -> bool:
    """Until the exercise, only those who handle the file see its incident forms (§3-2-10)."""
    return dossier.exercise.holding is not None or permissions(tx).handle_files


def is_confidential(dossier: Dossier, document: Document) -> bool:
    """An assisting company's copy is a copy of the scenario."""
    kind = dossier.rulebook.documents[document.kind]
    return kind.confidential or kind.for_assisting


def is_still_secret(tx: Transaction, dossier: Dossier, document: Document) -> bool:
    """Say whether a document that the caller may open must wait for the exercise."""
    if dossier.rulebook.documents[document.kind].restricted:  # `may_open` has chosen its readers
        return False
    return is_confidential(dossier, document) and not may_see_incidents(tx, dossier)


def still_secret() -> Forbidden:
    message = Message("Until the exercise is held, only clerks and approvers open this.")
    return Forbidden("forbidden", message)


def fetch_document(store: Store, caller: User, id: int, number: int) -> tuple[Path, str]:
    """Return a document's path and name. The record notes who opens a confidential one."""
    with store.read(caller) as tx:
        dossier, openable = _openable(tx, id)
        document = next((event.document for event in openable if event.number == number), None)
        if document is None or document.file is None:
            raise NotFound("not_found", Message("There is no such document."))
        return open_document(tx, dossier, number, document), document.file.name


def open_document(tx: Transaction, dossier: Dossier, number: int, document: Document) -> Path:
    """Return the path of a document that `may_open` allows, and note it if it is confidential."""
    assert document.file
    if is_still_secret(tx, dossier, document):
        raise still_secret()
    if is_confidential(dossier, document):
        opening = DocumentOpened(dossier.id, number, tx.caller.username, tx.now)
        tx.note_opening(dossier.company.code, opening)
    return tx.store.document_files.existing(document.file.sha256)


def require_may_attach(tx: Transaction, id: int, kinds: Iterable[str] | None = None) -> None:
    """Refuse, before their file is read, a caller who may attach none of these kinds, or of any."""
    dossier = open_dossier(tx, id)
    actor, exercise = actor_in(tx, dossier), dossier.exercise
    attachments = [
        as_own_or_paper(tx, dossier, Event(Action.ATTACH, dossier.today, document=Document(kind)))
        for kind in kinds or dossier.rulebook.documents
    ]
    if not any(may_record(actor, exercise, attachment) for attachment in attachments):
        require_authority(actor, exercise, attachments[0])


def list_openings(tx: Transaction, dossier: Dossier) -> list[DocumentOpened]:
    companies = tx.reference_data.reorganisations.with_predecessors(dossier.company.code)
    noted = stored_facts(tx.connection, DocumentOpened, companies)
    return [opening.fact for opening in noted if opening.fact.exercise == dossier.id]


def _openable(tx: Transaction, id: int) -> tuple[Dossier, list[Event]]:
    try:
        dossier = open_dossier(tx, id)
    except NotFound:
        dossier = assisted_dossier(tx, id)
        return dossier, copies_for(tx, dossier)
    whole = may_see_incidents(tx, dossier)
    attached = [e for e in dossier.events if e.document and (whole or not e.document.structured)]
    return dossier, [event for event in attached if may_open(tx, dossier, event)]


def plain_name(name: str) -> str:
    """Strip a name of its folder, and of any character that could disguise its extension."""
    last = re.split(r"[/\\]", name)[-1]
    visible = "".join(char for char in last if char.isprintable() or char == "\u200c").strip()
    return visible[-_LONGEST_NAME:] or "document"
