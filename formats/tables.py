"""Read rows of cells from a CSV file or an xlsx workbook, whichever the bytes turn out to be."""

from collections.abc import Callable, Iterator

from formats.cells import Sheet
from formats.delimited import read_delimited
from formats.xlsx.books import read_workbook
from language import BadInput, Message, TooLarge

LARGEST_MB = 50

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_MARKUP = (b"<html", b"<!doctype", b"<?xml", b"<table", b"mime-version")


def read_sheets(data: bytes, is_heading: Callable[[str], bool]) -> Iterator[Sheet]:
    """Read each sheet's rows before asking for the next. Headings tell a CSV file's delimiter."""
    if len(data) > LARGEST_MB * 1024 * 1024:
        message = Message("A file may be at most {limit} MB.", limit=LARGEST_MB)
        raise TooLarge("file_too_large", message, field="file")
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data)
    if data.startswith(_OLD_EXCEL) or data[:99].lstrip(b"\xef\xbb\xbf \r\n").lower().startswith(
        _MARKUP
    ):
        message = Message(
            "This is an old .xls file, a saved web page, or a workbook with a password. "
            "Open it in Excel and save it as .xlsx, with no password."
        )
        raise BadInput("old_workbook", message, field="file")
    return iter([read_delimited(data, is_heading)])
