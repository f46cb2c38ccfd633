"""Read ECE 1.01 letters and receipts, as leniently as their writers need."""

import datetime as dt
import hashlib
import mimetypes
import re
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from calendars import read_date
from formats.ece_files import decode_file
from formats.mail_parts import read_parts
from formats.xml import read_xml
from language import BadInput, Message, TooLarge

LARGEST_MB = 20

_MEDIA_TYPES = mimetypes.MimeTypes()  # Python's own table, and not the system's
_MAIL_HEADER = re.compile(rb"(\xef\xbb\xbf)?(From |[A-Za-z][\w-]*:)")
_LETTER_ROOT = re.compile(rb"<(\w+:)?letter[\s>]", re.IGNORECASE)


@dataclass(frozen=True)
class EceDocument:
    is_receipt: bool
    number: str
    date: dt.date
    sender: str
    """For a receipt, this is the office that registered the letter."""
    receiver: str | None = None
    subject: str | None = None
    related: tuple[str, ...] = ()
    """For a receipt, this is its own registration number."""
    keywords: tuple[str, ...] = ()
    registered_on: dt.date | None = None
    files: tuple[tuple[str, bytes], ...] = ()
    enclosures: tuple[str, ...] = field(default=(), compare=False)
    """These are the hashes of the other files in the mail that brought it."""


def read_ece(data: bytes) -> EceDocument:
    """Read a letter or a receipt from XML, or from a mail that has the XML attached."""
    if len(data) > LARGEST_MB * 1024 * 1024:
        message = Message("A file may be at most {limit} MB.", limit=LARGEST_MB)
        raise TooLarge("file_too_large", message, field="file")
    xml, enclosures = _unwrapped(data) if _MAIL_HEADER.match(data) else (data, ())
    root = read_xml(xml)
    if any("packetid" in header.attrib for header in root.iter("header")):
        message = Message(
            "This is the other layout called ECE, with Header and PacketID. Mohlat reads ECE 1.01."
        )
        raise BadInput("other_ece", message)
    if root.tag != "letter":
        raise _no_letter()
    is_receipt = any(root.find(name) is not None for name in ("registrationno", "letterreceiver"))
    return replace(_receipt(root) if is_receipt else _letter(root), enclosures=enclosures)


def _letter(root: Element) -> EceDocument:
    parts = [*root.iter("origin"), *root.iter("attachment")]
    files = [(part, decode_file(part.text or "")) for part in parts]
    return EceDocument(
        is_receipt=False,
        number=_required(_text(root, "LetterNo"), "LetterNo"),
        date=_day(root, "LetterDateTime"),
        sender=_required(_party(root, "sender"), "Sender"),
        receiver=_party(root, "receiver"),
        subject=_text(root, "Subject"),
        related=_texts(root, "relatedletterno"),
        keywords=_texts(root, "keyword"),
        files=tuple((_file_name(part), content) for part, content in files if content),
    )


def _receipt(root: Element) -> EceDocument:
    return EceDocument(
        is_receipt=True,
        number=_required(_text(root, "LetterNo"), "LetterNo"),
        date=_day(root, "LetterDateTime"),
        sender=_required(_party(root, "letterreceiver"), "LetterReceiver"),
        subject=_text(root, "Description"),
        related=_texts(root, "registrationno"),
        registered_on=_day(root, "RegistrationDateTime"),
    )


def _unwrapped(data: bytes) -> tuple[bytes, tuple[str, ...]]:
    """Find the XML in a mail by its content, since headers and media types cannot be trusted."""
    parts = read_parts(data.removeprefix(b"\xef\xbb\xbf"))
    found = {
        content for content, _ in parts if _LETTER_ROOT.search(content[:2000].replace(b"\0", b""))
    }
    if len(found) > 1:
        raise BadInput("bad_ece", Message("This mail holds several letters. Send each by itself."))
    if not found:
        raise _no_letter()
    others = [part.content for part in parts if part.is_attachment and part.content not in found]
    return found.pop(), tuple(hashlib.sha256(content).hexdigest() for content in others)


def _text(root: Element, name: str) -> str | None:
    if len(found := _texts(root, name.lower())) > 1:
        raise BadInput("bad_ece", Message("The letter has more than one {name}.", name=name))
    return found[0] if found else None


def _texts(root: Element, name: str) -> tuple[str, ...]:
    return tuple(
        text for part in root.iter(name) if (text := " ".join("".join(part.itertext()).split()))
    )


def _party(root: Element, name: str) -> str | None:
    party = root.find(name)
    names = (
        [party.get(key, "") for key in ("organization", "name", "code")]
        if party is not None
        else []
    )
    return next((" ".join(name.split()) for name in names if name.strip()), None)


def _day(root: Element, name: str) -> dt.date:
    """The year tells Jalali from Gregorian. `ShowAs` says only how to show it."""
    typed = _required(_text(root, name), name)
    try:
        return read_date(typed)
    except BadInput as refusal:
        message = Message("{field}: {fault}", field=name, fault=refusal.message)
        raise BadInput(refusal.code, message) from None


def _file_name(part: Element) -> str:
    guessed = _MEDIA_TYPES.guess_extension(part.get("contenttype", "")) or ""
    extension = (part.get("extension", "").strip() or guessed).lstrip(".")
    name = part.get("description", "").strip() or part.tag
    return name if not extension or name.endswith(f".{extension}") else f"{name}.{extension}"


def _required(value: str | None, name: str) -> str:
    if value is None:
        raise BadInput("bad_ece", Message("The letter has no {name}.", name=name))
    return value


def _no_letter() -> BadInput:
    return BadInput("bad_ece", Message("There is no ECE letter or receipt in this."))
