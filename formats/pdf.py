"""Typst sets A4 pages here. Text reaches it as JSON strings, so none is taken for markup."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

import fontpkg
import typst

from compatibility import keep_old_names
from language import Language, Message, TooLarge

FONT = "Noto Sans Arabic"
# Typst takes about 1 KB of memory for each character, and 100 KB for each row.
MOST_CHARACTERS = 1_000_000
MOST_PRINTED_ROWS = 10_000


@dataclass(frozen=True)
class Cover:
    above: str
    title: str
    kind: str = "cover"


@dataclass(frozen=True)
class Heading:
    text: str
    kind: str = "heading"


@dataclass(frozen=True)
class Subheading:
    text: str
    kind: str = "subheading"


@dataclass(frozen=True)
class Paragraph:
    text: str
    kind: str = "paragraph"


@dataclass(frozen=True)
class Table:
    rows: Sequence[Sequence[str | bool]]
    """A boolean is a box, ticked or empty."""
    widths: Sequence[int]
    """The widths count in proportion to each other."""
    headings: Sequence[str] = ()
    """If there are no headings, the first column holds the labels."""
    shaded: Sequence[int] = ()
    padding: float = 7
    """This many points are left above and below each cell's text."""
    whole: bool = False
    """The table is kept on one page, if it fits on one."""
    kind: str = "table"


@dataclass(frozen=True)
class Bars:
    rows: Sequence[tuple[str, float, str]]
    """Each bar has its label, its length from 0 to 1, and its figure."""
    kind: str = "bars"


@dataclass(frozen=True)
class PageBreak:
    kind: str = "break"


Block = Cover | Heading | Subheading | Paragraph | Table | Bars | PageBreak


@dataclass(frozen=True)
class Printout:
    language: Language
    issuer: str
    title: str
    annex: str
    footer: str
    blocks: Sequence[Block]
    stamp: str = ""
    """This is written across every page, as on the print of a cancelled file."""
    landscape: bool = False


def font_file() -> Path:
    return Path(fontpkg.path(FONT))


def require_printable(rows: int, characters: int) -> None:
    if rows > MOST_PRINTED_ROWS or characters > MOST_CHARACTERS:
        message = Message(
            "A print may have at most {rows} rows and {characters} characters. Shorten the text.",
            rows=MOST_PRINTED_ROWS,
            characters=MOST_CHARACTERS,
        )
        raise TooLarge("print_too_large", message)


def render_pdf(sheet: Printout, *more: Printout) -> bytes:
    """Set the pages. A server calls this in a child process, which may run out of memory."""
    blocks = [block for each in (sheet, *more) for block in each.blocks]
    rows = [row for block in blocks if isinstance(block, Table) for row in block.rows]
    rows += [[block.text] for block in blocks if isinstance(block, Paragraph)]
    require_printable(len(rows), sum(len(str(cell)) for row in rows for cell in row))
    template = files("formats").joinpath("sheet.typ").read_bytes()
    content = json.dumps([asdict(each) for each in (sheet, *more)])
    inputs = {"sheets": content, "font": FONT}
    return typst.compile(template, font_paths=_fonts(), sys_inputs=inputs)


@cache
def _fonts() -> typst.Fonts:
    """Use the packaged fonts alone, so that a print looks the same on every machine."""
    return typst.Fonts(include_system_fonts=False, font_paths=[str(font_file().parent)])


keep_old_names(__name__)
