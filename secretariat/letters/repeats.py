"""Tell a letter that has come again from another with the same number."""

from sqlalchemy import or_

from language import Conflict, Message, Text, fold_tightly
from secretariat.letters.filing import FiledLetter, identity, own_letters
from secretariat.storage import Letter, Transaction, tables

_letters = tables.letters.c


def repeated(tx: Transaction, letter: Letter) -> FiledLetter | None:
    """Return the earlier letter that holds all that this one does.

    One id cannot stand for two letters, so a letter that differs under the same id is refused.
    """
    earlier = _namesakes(tx, letter)
    for filed in earlier:
        if letter.id and letter.id == filed.letter.id:
            if letter.registered_on != filed.letter.registered_on or _adds(letter, filed.letter):
                message = Message(
                    "A letter with this id has come before, with other particulars or files."
                )
                raise Conflict("already_exists", message, field="id", letter=filed.id)
            return filed
    for filed in earlier:
        if not (_adds(letter, filed.letter) or _disputes_the_day(letter, filed)):
            return filed
    return None


def doubt_about(tx: Transaction, filed: FiledLetter) -> Text | None:
    """A letter that differs from an older one of its number records nothing by itself."""
    if all(other.id >= filed.id for other in _namesakes(tx, filed.letter)):
        return None
    return Message(
        "An earlier letter in this inbox has the same number, but this one differs from it. "
        "A clerk must compare the two."
    )


def _namesakes(tx: Transaction, letter: Letter) -> list[FiledLetter]:
    """Return the office's letters that have this one's id or, lacking an id, its number.

    A mail that waits for a clerk has no say over a letter that the office itself has registered.
    """
    alike = _letters.identity == identity(letter)
    if letter.id:
        alike = or_(_letters.their_id == letter.id, alike & _letters.their_id.is_(None))
    found = own_letters(tx, alike)
    return [f for f in found if letter.mailed or f.settled or not f.letter.mailed]


def _disputes_the_day(letter: Letter, filed: FiledLetter) -> bool:
    """A letter that waits takes an earlier day. Once it has dated a step, a clerk must look."""
    day, known = letter.registered_on, filed.letter.registered_on
    if letter.is_receipt:
        return day != known
    return day < known and (filed.settled is not None or day < letter.date <= known)


def _adds(letter: Letter, earlier: Letter) -> bool:
    return not _particulars(letter) <= _particulars(earlier)


def _particulars(letter: Letter) -> set[tuple[str, str]]:
    texts = [
        ("number", letter.number),
        ("date", str(letter.date)),
        ("sender", letter.sender),
        ("receiver", letter.receiver),
        ("subject", letter.subject),
        *(("related", number) for number in letter.related),
        *(("file", file.sha256) for file in letter.files),
        *(("file", sha256) for sha256 in letter.enclosures),
    ]
    return {(name, fold_tightly(text)) for name, text in texts if text}
