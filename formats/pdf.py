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
from language import Language

FONT = "Noto Sans Arabic"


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
class PageBreak:
    kind: str = "break"


Block = Cover | Heading | Paragraph | Table | PageBreak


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


def font_file() -> Path:
    return Path(fontpkg.path(FONT))


def render_pdf(sheet: Printout) -> bytes:
    template = files("formats").joinpath("sheet.typ").read_bytes()
    content = json.dumps(asdict(sheet) | {"font": FONT})
    return typst.compile(template, font_paths=_fonts(), sys_inputs={"sheet": content})


@cache
def _fonts() -> typst.Fonts:
    """Use the packaged fonts alone, so that a print looks the same on every machine."""
    return typst.Fonts(include_system_fonts=False, font_paths=[str(font_file().parent)])


keep_old_names(__name__)
