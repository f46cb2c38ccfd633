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
_LOST = re.compile(r"\?{3}|[\u0621-\u06cc]\?+[\u0621-\u06cc]")
_READ_AS_WESTERN = re.compile(r"[\xc1-\xed]{4}|(?:[\xd8-\xdb][^\x00-\x7f]){3}")
_UTF_8_READ_AS_ARABIC = re.compile(r"(?:[طظ][^\x00-\x7fطظ]){4}")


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


def garbling(text: str) -> BadInput | None:
    """Say how Persian text was spoilt by a wrong encoding before it was saved, if it was."""
    if _READ_AS_WESTERN.search(text) or _UTF_8_READ_AS_ARABIC.search(text):
        message = Message(
            "The Persian is garbled: the file was opened in the wrong encoding, such as "
            "Windows-1252 for Windows-1256, and saved again. Use the original file."
        )
    elif _LOST.search(text):
        message = Message(
            "Persian letters have become question marks: the file was saved in an encoding that "
            "lacks them, such as ANSI. Save the original as .xlsx, or as CSV in UTF-8."
        )
    else:
        return None
    return BadInput("bad_encoding", message, field="file")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16, every other byte of Latin and Persian text is 00 or 06.
    for high, encoding in ((data[1:400:2], "utf-16-le"), (data[0:400:2], "utf-16-be")):
        if high.count(0) + high.count(6) > len(high) * 0.7:
            return encoding
    return "utf-8"
