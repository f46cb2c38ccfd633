"""Read the web pages that office systems save as `.xls`. As in Excel, a page is one sheet."""

import email
import re
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import NamedTuple

from formats.cells import (
    MOST_COLUMNS,
    Merge,
    Sheet,
    SheetBuilder,
    refused_if_unsound,
    text_of_runs,
)
from formats.encodings import decode
from language import BadInput, Message

_MARKUP = re.compile(r"\s*(?:<[a-z!?][^>]*>|mime-version:)", re.IGNORECASE)
_CLASS_RULE = re.compile(r"\.([\w-]{1,50})\s{0,20}\{([^{}]{0,2000})\}")
_STRIKING = ("s", "strike", "del")
_LINE_BREAKING = ("br", "p", "div", "li", "h1", "h2", "h3", "h4", "h5", "h6", "caption")
_UNSEEN = ("script", "style", "title", "xml", "select")
_NEVER_CLOSED = ("br", "col", "hr", "img", "input", "link", "meta", "wbr")


def is_web_page(data: bytes) -> bool:
    start = data[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return bool(_MARKUP.match(start.decode("latin-1")))


def read_web_page(data: bytes) -> list[Sheet]:
    with refused_if_unsound():
        sheets = [sheet for page in _pages(data) if (sheet := _Page().read(decode(page)))]
    if not sheets:
        message = Message(
            "This is a web page or XML with no table in it. Open it in Excel and save it as .xlsx."
        )
        raise BadInput("old_workbook", message, field="file")
    if len(sheets) == 1:
        return sheets
    return [Sheet(str(n), s.rows, False, s.hidden_rows) for n, s in enumerate(sheets, 1)]


def _pages(data: bytes) -> list[bytes]:
    """A "single file web page" is a mail, with a part for each sheet."""
    if not data.lstrip()[:13].lower().startswith(b"mime-version"):
        return [data]
    parts = email.message_from_bytes(data.lstrip()).walk()
    pages = (p.get_payload(decode=True) for p in parts if p.get_content_type() == "text/html")
    return [page for page in pages if isinstance(page, bytes)]


class _Open(NamedTuple):
    tag: str
    is_struck: bool
    is_unseen: bool = False


@dataclass
class _Cell:
    down: int
    across: int
    runs: list[tuple[str, bool]] = field(default_factory=list)


class _Page(HTMLParser):
    """Pages leave tags open and nest their tables. So a row ends wherever another could begin."""

    def __init__(self) -> None:
        super().__init__()
        self._builder, self._number, self._has_table = SheetBuilder(), 0, False
        self._open = [_Open("", False)]
        self._classes: dict[str, str] = {}
        self._row: list[_Cell] = []
        self._is_in_row = self._is_hidden = False
        self._covered_until: dict[int, int] = {}
        """A merged cell covers each of these columns down to that row."""

    def read(self, text: str) -> Sheet | None:
        self.feed(text)
        self.close()
        self._end_row()
        return self._builder.sheet(None) if self._has_table else None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        rules = [self._classes.get(name, "") for name in given.get("class", "").split()]
        style = "".join([*rules, given.get("style", "")]).replace(" ", "").lower()
        self._close_what_precedes(tag)
        if tag == "tr":
            self._is_in_row, self._is_hidden = True, "display:none" in style
        elif tag in ("td", "th"):
            self._has_table = self._is_in_row = True
            self._row.append(_Cell(_span(given, "rowspan"), _span(given, "colspan")))
        elif tag in _LINE_BREAKING:
            self._break_line()
        elif tag == "input" and given.get("type", "text").lower() in ("text", "date", "number"):
            self.handle_data(given.get("value", ""))
        if tag not in _NEVER_CLOSED:
            outer = self._open[-1]
            is_struck = outer.is_struck or tag in _STRIKING or "line-through" in style
            # A hidden row, column or tab is read, as in a workbook. A key for sorting is not.
            is_a_hidden_word = tag in ("span", "div") and "display:none" in style and self._row
            is_unseen = outer.is_unseen or tag in _UNSEEN or bool(is_a_hidden_word)
            self._open.append(_Open(tag, is_struck, is_unseen))

    def handle_endtag(self, tag: str) -> None:
        if tag in ("tr", "table"):
            self._end_row()
        elif tag in _LINE_BREAKING:
            self._break_line()
        self._close(tag)

    def handle_data(self, data: str) -> None:
        inner = self._open[-1]
        if inner.tag == "style":
            self._classes |= dict(_CLASS_RULE.findall(data))
        elif not inner.is_unseen:
            if not self._row and data.strip():  # text outside the cells is a row of its own
                self._row.append(_Cell(1, 1))
            if self._row:
                self._row[-1].runs.append((re.sub(r"\s+", " ", data), inner.is_struck))

    def _close_what_precedes(self, tag: str) -> None:
        is_cell = tag in ("td", "th")
        if tag in ("table", "tr") or (is_cell and not self._is_in_row):
            self._end_row()
        if tag == "table":
            self._covered_until.clear()
        elif tag == "tr" or is_cell:
            for unclosed in ("td", "th") if is_cell else ("td", "th", "tr"):
                self._close(unclosed)

    def _close(self, tag: str) -> None:
        """Close the innermost such element of the present table, with all that is open in it."""
        for depth in reversed(range(max(1, len(self._open) - 50), len(self._open))):
            if self._open[depth].tag == tag:
                del self._open[depth:]
                return
            if self._open[depth].tag == "table":
                return

    def _break_line(self) -> None:
        if not self._is_in_row:
            self._end_row()
        elif self._row:
            self._row[-1].runs.append(("\n", False))

    def _end_row(self) -> None:
        if self._row:
            self._number += 1
            self._builder.add_row(self._number, self._laid_out())
            if self._is_hidden:
                self._builder.hidden_rows.add(self._number)
        self._row, self._is_in_row, self._is_hidden = [], False, False

    def _laid_out(self) -> list[object]:
        cells: list[object] = []
        index, number = 0, self._number
        for cell in self._row:
            while self._covered_until.get(index, 0) >= number:
                index += 1
            if any(run.strip() for run, _ in cell.runs):
                self._builder.put(cells, index, text_of_runs(cell.runs))
            if (cell.down, cell.across) != (1, 1) and index < MOST_COLUMNS:
                merge = Merge(number, number + cell.down - 1, index, index + cell.across - 1)
                self._builder.merge(merge)
                self._covered_until |= dict.fromkeys(range(index, merge.right + 1), merge.bottom)
            index += cell.across
        return cells


def _span(attributes: dict[str, str], name: str) -> int:
    typed = attributes.get(name, "").strip()[:6]
    count = max(1, int(typed)) if typed.isdecimal() else 1
    return min(count, MOST_COLUMNS) if name == "colspan" else count
