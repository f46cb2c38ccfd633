"""This is an office's inbox. A letter can record a dispatch or a receipt, but no decision."""

from dataclasses import replace
from pathlib import Path

from formats.ece_in import EceDocument, read_ece
from language import (
    BadInput,
    Conflict,
    Forbidden,
    Message,
    NotFound,
    fold_tightly,
    nothing_here,
    search_words,
)
from secretariat.access import permissions
from secretariat.exercises import load_dossiers_unchecked, open_dossier, plain_name, still_secret
from secretariat.fields import LARGEST_NUMBER
from secretariat.letters import repeats, steps
from secretariat.letters.filing import FiledLetter, file_letter, own_letters, settle_letter
from secretariat.letters.inputs import (
    Confirmation,
    Dismissal,
    EceCover,
    NamedStep,
    NewLetter,
    from_ece,
)
from secretariat.paging import BY_NUMBER, Page, Paging
from secretariat.storage import (
    Letter,
    LetterHeld,
    LetterOpened,
    LetterSettled,
    Transaction,
    stored_facts,
    tables,
)
from workflow import File, check_day

_letters = tables.letters.c


class LetterFilter(Paging):
    waiting: bool | None = None


def take_letter(
    tx: Transaction,
    new: NewLetter,
    original: bytes | None = None,
    *,
    is_receipt: bool = False,
    enclosures: tuple[str, ...] = (),
) -> FiledLetter:
    """Store a letter, and record the step that it names.

    One that came before is not stored again, though its step is tried again.
    """
    letter = as_letter(tx, new, is_receipt, enclosures)
    if same := repeats.repeated(tx, letter):
        return _take_again(tx, same, new)

    contents = [file.content for file in new.files]
    if original:
        name = "original.xml" if b"<" in original[:16] else "original.eml"
        letter = replace(letter, files=(*letter.files, File.of(name, original)))
        contents.append(original)
    return _follow(tx, file_letter(tx, letter, contents), new)


def as_letter(
    tx: Transaction, new: NewLetter, is_receipt: bool, enclosures: tuple[str, ...]
) -> Letter:
    try:
        check_day(new.registered_on, tx.today)
    except BadInput as refusal:
        raise BadInput(refusal.code, refusal.message, field="registered_on") from None
    return Letter(
        **new.model_dump(include={"id", "number", "date", "registered_on", "sender", "receiver"}),
        subject=new.subject,
        related=tuple(new.related),
        files=tuple(File.of(plain_name(file.name), file.content) for file in new.files),
        exercise=new.exercise,
        is_receipt=is_receipt,
        enclosures=enclosures,
    )


def take_ece(
    tx: Transaction, original: bytes, cover: EceCover, document: EceDocument | None = None
) -> FiledLetter:
    """A server reads `document` from the original beforehand, so that no writer waits for that."""
    document = document or read_ece(original)
    new = from_ece(document, cover, tx.today)
    return take_letter(
        tx, new, original, is_receipt=document.is_receipt, enclosures=document.enclosures
    )


def confirm_letter(tx: Transaction, id: int, confirmation: Confirmation) -> FiledLetter:
    return steps.record_step(tx, _waiting(tx, id), confirmation, confirmation.on)


def dismiss_letter(tx: Transaction, id: int, dismissal: Dismissal) -> FiledLetter:
    return settle_letter(tx, _waiting(tx, id), LetterSettled(id, reason=dismissal.reason))


def list_letters(tx: Transaction, filter: LetterFilter) -> Page[FiledLetter]:
    """List the letters of the caller's office, newest first."""
    conditions = [_letters.id < (filter.after(BY_NUMBER) or LARGEST_NUMBER)]
    if filter.waiting is not None:
        conditions.append(_letters.settled_by.is_(None) == filter.waiting)
    return filter.page(own_letters(tx, *conditions, limit=filter.limit + 1), lambda filed: filed.id)


def search_waiting_letters(tx: Transaction, typed: str) -> list[FiledLetter]:
    """Find the office's waiting letters by their numbers, sender or subject."""
    words = search_words(typed)

    def matches(letter: Letter) -> bool:
        texts = (letter.number, *letter.related, letter.sender, letter.subject or "")
        text = " ".join(map(fold_tightly, texts))
        return all(any(word in text for word in spellings) for spellings in words)

    waiting = own_letters(tx, _letters.settled_by.is_(None))
    return [filed for filed in waiting if matches(filed.letter)]


def find_letter(tx: Transaction, id: int) -> FiledLetter:
    if not (found := own_letters(tx, _letters.id == id) if 0 < id <= LARGEST_NUMBER else []):
        raise nothing_here()
    return found[0]


def fetch_letter_file(tx: Transaction, id: int, number: int) -> tuple[Path, str]:
    """Return a file's path and name. It may be a scenario, so the record notes who opened it."""
    files = dict(enumerate(find_letter(tx, id).letter.files, 1))
    if number not in files:
        raise NotFound("not_found", Message("There is no such document."))
    if not may_open_letter_files(tx, id):
        raise still_secret()
    tx.note_opening(tx.office.code, LetterOpened(id, number))
    return tx.store.document_files.existing(files[number].sha256), files[number].name


def may_open_letter_files(tx: Transaction, id: int) -> bool:
    """Any of them may be a scenario, so they are secret until the letter's exercises are held."""
    if permissions(tx).handle_files:
        return True
    settlings = [s.fact for s in stored_facts(tx.connection, LetterSettled, [tx.office.code])]
    about = [s.exercise for s in settlings if s.id == id and s.exercise]
    are_held = [dossier.exercise.holding for dossier in load_dossiers_unchecked(tx, about)]
    return bool(find_letter(tx, id).settled and are_held and all(are_held))


def _follow(tx: Transaction, filed: FiledLetter, named: NamedStep) -> FiledLetter:
    """Record a waiting letter's step, if it names one and nothing is in doubt."""
    if doubt := steps.doubt_about(filed.letter, tx.office) or repeats.doubt_about(tx, filed):
        return steps.hold(tx, filed, named, doubt)
    return filed if named.exercise is None else steps.record_or_hold(tx, filed, named)


def _take_again(tx: Transaction, filed: FiledLetter, new: NewLetter) -> FiledLetter:
    """One letter may cover two files, so it may come again with another step."""
    if filed.settled:
        is_further = filed.settled.event and _is_new_step(tx, filed, new)
        return _record_too(tx, filed, new) if is_further else filed
    if filed.held and _waits_for_another_step(filed.held, new):
        if not _is_new_step(tx, filed, new):
            return filed
        recorded = _record_too(tx, filed, new)
        steps.keep_open(tx, filed, filed.held)
        return recorded

    is_earlier = new.registered_on < filed.letter.registered_on
    if new.exercise is None and not is_earlier:
        return filed
    filed = filed.registered_by(new.registered_on)
    if new.exercise is None:  # only the earlier day is new, and it must be kept
        return steps.keep_waiting(tx, filed)
    return _follow(tx, filed, new)


def _record_too(tx: Transaction, filed: FiledLetter, named: NamedStep) -> FiledLetter:
    if doubt := steps.doubt_about(filed.letter, tx.office):
        raise Conflict("wrong_state", doubt)
    return steps.record_step(tx, filed, named)


def _waits_for_another_step(held: LetterHeld, named: NamedStep) -> bool:
    is_another = named.exercise not in (None, held.exercise)
    return is_another and bool(held.awaits_version or held.has_other_steps)


def _is_new_step(tx: Transaction, filed: FiledLetter, named: NamedStep) -> bool:
    """A step that was voided does not come back with a retry."""
    if named.exercise is None:
        return False
    events = open_dossier(tx, named.exercise).events
    return not any((e.letter_no, e.stage) == (filed.letter.number, named.stage) for e in events)


def _waiting(tx: Transaction, id: int) -> FiledLetter:
    filed = find_letter(tx, id)
    if not permissions(tx).handle_post:
        raise Forbidden("forbidden", Message("Only a clerk says what a letter means."))
    if filed.settled:
        raise Conflict("wrong_state", Message("This letter has been dealt with."))
    return filed
