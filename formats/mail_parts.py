"""Read the parts of a mail from outside, within limits that keep Python's parser quick."""

import email
from email.message import Message as Mail
from itertools import count
from typing import Any, NamedTuple

from language import Message, TooLarge

MOST_PARTS = 200
DEEPEST = 10
MOST_LINES = 500_000
_LONGEST_CONTENT_TYPE = 10_000
_HEADERS = ("content-type", "content-transfer-encoding", "content-disposition")


class MailPart(NamedTuple):
    content: bytes
    is_attachment: bool


def read_parts(data: bytes) -> list[MailPart]:
    """Return each part that holds no others."""
    if max(data.count(b"\n"), data.count(b"\r")) > MOST_LINES:
        raise _too_intricate()
    attached = count(1)

    class Part(Mail):
        depth = 0

        def attach(self, payload: Any) -> None:
            payload.depth = self.depth + 1
            if next(attached) > MOST_PARTS or payload.depth > DEEPEST:
                raise _too_intricate()
            super().attach(payload)

        def set_raw(self, name: str, value: Any) -> None:
            if name.lower() == "content-type" and len(value) > _LONGEST_CONTENT_TYPE:
                raise _too_intricate()
            # The parser searches the headers once for each part, so no others are kept.
            if name.lower() in _HEADERS and name not in self:
                super().set_raw(name, value)

    parts = []
    for part in email.message_from_bytes(data, Part).walk():
        if isinstance(content := part.get_payload(decode=True), bytes):
            is_text = part.get_content_maintype() == "text"
            is_attachment = part.get_content_disposition() == "attachment" or not is_text
            parts.append(MailPart(content, is_attachment))
    return parts


def _too_intricate() -> TooLarge:
    message = Message(
        "A mail may have at most {parts} parts, {deepest} levels and {lines} lines. "
        "Send the letter's file by itself.",
        parts=MOST_PARTS,
        deepest=DEEPEST,
        lines=MOST_LINES,
    )
    return TooLarge("mail_too_large", message, field="file")
