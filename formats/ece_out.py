"""Write ECE 1.01 letters and receipts, exactly as their schemas say."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from compatibility import keep_old_names

_NAMESPACE = "http://www.irica.com/ECE/1383-12/{}Schema"
_MOHLAT_GUID = "7f6c1f0e-5b0a-4c55-9d2e-6d6f686c6174"
_ORDINARY = {"Name": "عادی", "Code": "1"}


@dataclass(frozen=True)
class Party:
    name: str
    code: str


@dataclass(frozen=True)
class Letterhead:
    number: str
    date: date
    sender: Party
    receiver: Party
    subject: str


def write_letter(
    heading: Letterhead, text: str, keywords: Sequence[str], *, namespace: bool
) -> bytes:
    root = _root("Send", namespace)
    _party(root, "Sender", heading.sender)
    _party(root, "Receiver", heading.receiver).set("ReceiveType", "Origin")
    _numbered(root, "Letter", heading.number, heading.date)
    SubElement(root, "Subject").text = heading.subject
    SubElement(root, "Priority", _ORDINARY)
    SubElement(root, "Classification", _ORDINARY)
    listed = SubElement(root, "Keywords")
    for keyword in keywords:
        SubElement(listed, "Keyword").text = keyword
    origin = SubElement(
        SubElement(root, "Origins"), "Origin", ContentType="text/plain", Extension="txt"
    )
    origin.text = base64.b64encode(text.encode("utf-8-sig")).decode()
    return _serialised(root)


def write_receipt(
    heading: Letterhead, number: str, registered_on: date, *, namespace: bool
) -> bytes:
    root = _root("Receipt", namespace)
    _numbered(root, "Letter", heading.number, heading.date)
    _party(root, "LetterReceiver", heading.receiver)
    SubElement(root, "SentCode").text = heading.sender.code
    _numbered(root, "Registration", number, registered_on)
    SubElement(root, "Description").text = heading.subject
    return _serialised(root)


def _root(schema: str, namespace: bool) -> Element:
    root = Element("Letter", {"xmlns": _NAMESPACE.format(schema)} if namespace else {})
    SubElement(root, "Protocol", Name="ECE", Version="1.01")
    software = {"SoftwareDeveloper": "Mohlat", "Version": version("mohlat"), "GUID": _MOHLAT_GUID}
    SubElement(root, "Software", software).text = "Mohlat"
    return root


def _party(root: Element, tag: str, party: Party) -> Element:
    return SubElement(root, tag, Organization=party.name, Code=party.code)


def _numbered(root: Element, prefix: str, number: str, day: date) -> None:
    SubElement(root, f"{prefix}No").text = number
    # Only the day is known. At noon, no reader's time zone moves it.
    SubElement(root, f"{prefix}DateTime", ShowAs="jalali").text = f"{day}T12:00:00"


def _serialised(root: Element) -> bytes:
    indent(root)
    return bytes(tostring(root, encoding="UTF-8", xml_declaration=True))


keep_old_names(__name__)
