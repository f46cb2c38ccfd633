"""Decode text in the encodings in which Windows and its programs save Persian."""

import codecs
import re

from language import BadInput, Message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_PERSIAN_IN_UTF_8 = re.compile(rb"(?:[\xd8-\xdb][\x80-\xbf]){3}")


def decode(data: bytes) -> str:
    encoding = _encoding(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        if encoding == "utf-8" and not _PERSIAN_IN_UTF_8.search(data):
            return data.removeprefix(codecs.BOM_UTF8).decode("windows-1256")
        message = Message(
            "Line {line} is damaged, or in another encoding than the rest. Save the file as UTF-8.",
            line=data.count(b"\n", 0, error.start) + 1,
        )
        raise BadInput("bad_encoding", message, field="file") from None


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16, every other byte of Latin and Persian text is 00 or 06.
    for high, encoding in ((data[1:400:2], "utf-16-le"), (data[0:400:2], "utf-16-be")):
        if high.count(0) + high.count(6) > len(high) * 0.7:
            return encoding
    return "utf-8"
