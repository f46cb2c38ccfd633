"""Take a message from an office's mailbox into its inbox, once. It always waits for a clerk."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import select

from formats.ece_in import EceDocument
from language import Message, Refusal, Sentences, Text
from secretariat.letters import repeats, steps
from secretariat.letters.filing import file_letter
from secretariat.letters.inbox import as_letter
from secretariat.letters.inputs import EceCover, NamedStep, from_ece
from secretariat.storage import Letter, Transaction, User, tables
from workflow import File

_mailboxes, _taken = tables.mailboxes.c, tables.mail_taken.c


class Bookmark(NamedTuple):
    """A folder has been read up to this message. Its UIDs hold only under one UIDVALIDITY."""

    uid_validity: int
    last_uid: int
    missed: tuple[int, ...] = ()
    """The server did not give these messages, so each visit asks for them again."""


@dataclass(frozen=True)
class MailedMessage:
    sha256: str
    arrived_at: datetime
    """This is the mail server's own time, which no sender sets."""
    sender: str
    subject: str | None
    original: bytes | None
    content: EceDocument | Text
    """This is the letter in it, or else why none could be read."""


def _reader(tx: Transaction, office: str) -> User:
    """Mohlat itself reads a mailbox, with no name and no right to record a step.

    A retired office's mail goes to its successor.
    """
    return User("", "", None, tx.reference_data.reorganisations.heir(office), ("viewer",), "fa")


def find_bookmark(tx: Transaction, office: str, place: str) -> Bookmark | None:
    query = select(tables.mailboxes).where(
        _mailboxes.organisation == office, _mailboxes.place == place
    )
    row = tx.connection.execute(query).first()
    return (
        Bookmark(row.uid_validity, row.last_uid, tuple(map(int, row.missed.split())))
        if row
        else None
    )


def take_mail(
    tx: Transaction, message: MailedMessage, office: str, place: str, reached: Bookmark
) -> None:
    """Store the message unless it has been taken before, and move the folder's bookmark."""
    is_this = (_taken.organisation == office, _taken.sha256 == message.sha256)
    if not tx.connection.scalar(select(_taken.sha256).where(*is_this)):
        with tx.acting_as(_reader(tx, office)):
            _file(tx, message)
        row = {"organisation": office, "sha256": message.sha256}
        tx.connection.execute(tables.mail_taken.insert(), row)
    folder = (_mailboxes.organisation == office, _mailboxes.place == place)
    tx.connection.execute(tables.mailboxes.delete().where(*folder))
    bookmark = reached._asdict() | {"missed": " ".join(map(str, reached.missed))}
    tx.connection.execute(
        tables.mailboxes.insert(), bookmark | {"organisation": office, "place": place}
    )


def _file(tx: Transaction, message: MailedMessage) -> None:
    day = min(tx.today, tx.rulebook.calendar.day_of(message.arrived_at))
    reason: Text = Message("It came by mail, and a sender's address proves nothing.")
    letter = Letter(
        None, f"mail-{message.sha256[:8]}", day, day, message.sender, None, message.subject
    )
    contents: list[bytes] = []
    if isinstance(document := message.content, EceDocument):
        try:
            new = from_ece(document, EceCover(registered_on=day), day)
            letter = as_letter(tx, new, document.is_receipt, document.enclosures)
            contents = [file.content for file in new.files]
        except Refusal as refusal:
            reason = Sentences(reason, refusal.message)
    else:
        reason = Sentences(reason, document)
    letter = replace(letter, mailed=True)
    known = repeats.repeated(tx, letter)
    if known and known.letter.registered_on <= letter.registered_on:  # an earlier day is news
        return
    if message.original:
        letter = replace(letter, files=(*letter.files, File.of("original.eml", message.original)))
        contents.append(message.original)
    filed = file_letter(tx, letter, contents)
    doubts = filter(None, [steps.doubt_about(letter, tx.office), repeats.doubt_about(tx, filed)])
    steps.hold(tx, filed, NamedStep(), Sentences(reason, *doubts))
