"""Read rows of cells from any kind of spreadsheet, whichever the bytes turn out to be."""

from collections.abc import Callable, Iterator
from functools import partial

from formats.cells import Sheet, without_styles
from formats.child_process import Cap, in_child_process
from formats.delimited import read_delimited
from formats.html_tables import is_web_page, read_web_page
from formats.ods import is_ods, read_ods
from formats.xlsx.books import read_xlsx
from language import Message, TooLarge

LARGEST_MB = 50

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CAP = Cap(seconds=100, megabytes=1200)
"""The readers of xlsx and CSV keep their own limits. The others run under this cap."""


def read_sheets(data: bytes, is_heading: Callable[[str], bool]) -> Iterator[Sheet]:
    """Read the stored values of the visible sheets."""
    return (without_styles(s) for s in read_styled_sheets(data, is_heading) if not s.is_hidden)


def read_styled_sheets(data: bytes, is_heading: Callable[[str], bool]) -> Iterator[Sheet]:
    """Read every sheet, as a person sees it. Headings tell a CSV file's delimiter."""
    if len(data) > LARGEST_MB * 1024 * 1024:
        message = Message("A file may be at most {limit} MB.", limit=LARGEST_MB)
        raise TooLarge("file_too_large", message, field="file")
    if is_xlsx(data):
        return read_xlsx(data)
    if read := _capped_reader(data):
        return iter(in_child_process(partial(read, data), _CAP))
    return iter([read_delimited(data, is_heading)])


def is_xlsx(data: bytes) -> bool:
    return data.startswith(_ZIP) and not is_ods(data)


def _capped_reader(data: bytes) -> Callable[[bytes], list[Sheet]] | None:
    if data.startswith(_OLD_EXCEL):
        from formats.xls import read_xls  # xlrd is slow to import

        return read_xls
    if data.startswith(_ZIP):
        return read_ods
    return read_web_page if is_web_page(data) else None
