"""Read a worksheet's cells as the values that Excel shows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from string import ascii_uppercase, digits
from typing import NamedTuple
from xml.etree.ElementTree import Element

from formats.cells import (
    MOST_COLUMNS,
    Merge,
    Row,
    Sheet,
    SheetBuilder,
    Struck,
    stored_value,
    text_of_runs,
)
from formats.xlsx.dates import Meaning, format_code, from_iso, from_number, meaning
from formats.xlsx.parts import Part

_YES = ("1", "true")


class RichText(NamedTuple):
    """A text comes in runs. A run with no font of its own is struck through if its cell is."""

    runs: tuple[tuple[str, bool | None], ...]

    def in_cell(self, is_struck: bool) -> str | Struck:
        return text_of_runs([(run, is_struck if own is None else own) for run, own in self.runs])


@dataclass(frozen=True)
class Shared:
    """The sheets of a workbook have these in common. Styles go by their numbers."""

    texts: Sequence[str | RichText]
    date_styles: Mapping[str, Meaning]
    from_1904: bool
    format_codes: Mapping[str, str] = field(default_factory=dict)
    struck_styles: frozenset[str] = frozenset()


def read_shared(texts: Part | None, styles: Part | None, *, from_1904: bool) -> Shared:
    found = _texts(texts) if texts else []
    if styles is None:
        return Shared(found, {}, from_1904)
    own_formats, struck_fonts, cell_styles = {}, set(), {}
    for table in styles.elements("numFmts", "fonts", "cellXfs"):
        if table.tag == styles.tag("numFmts"):
            own_formats = {int(f.attrib["numFmtId"]): f.get("formatCode", "") for f in table}
        elif table.tag == styles.tag("fonts"):
            struck_fonts = {str(n) for n, font in enumerate(table) if _is_struck(font)}
        else:
            cell_styles = {str(n): dict(style.attrib) for n, style in enumerate(table)}
    formats = {n: int(style.get("numFmtId", 0)) for n, style in cell_styles.items()}
    return Shared(
        found,
        {n: meant for n, id in formats.items() if (meant := meaning(id, own_formats))},
        from_1904,
        {n: format_code(id, own_formats) for n, id in formats.items()},
        frozenset(n for n, style in cell_styles.items() if style.get("fontId") in struck_fonts),
    )


def shared_texts(part: Part) -> list[str]:
    """Return the texts of `read_shared`, in the form that programs of release 0.1.0 call."""
    texts = _texts(part)
    return [t if isinstance(t, str) else str(stored_value(t.in_cell(False))) for t in texts]


def date_styles(styles: Part) -> dict[str, Meaning]:
    """Return the date styles of `read_shared`, in the form that programs of release 0.1.0 call."""
    return dict(read_shared(None, styles, from_1904=False).date_styles)


class Worksheet:
    def __init__(self, part: Part, shared: Shared) -> None:
        self._part, self._shared = part, shared
        self._row, self._value, self._formula, self._inline, self._text = map(
            part.tag, ("row", "v", "f", "is", "t")
        )

    def sheet(self, name: str | None, *, is_hidden: bool = False) -> Sheet:
        builder, number = SheetBuilder(), 0
        for element in self._part.elements("row", "mergeCell"):
            if element.tag == self._row:
                number = int(float(element.get("r", number + 1)))
                builder.add_row(number, self._cells(element, builder))
                if element.get("hidden") in _YES:
                    builder.hidden_rows.add(number)
            elif ":" in element.attrib["ref"]:
                (top, left), (bottom, right) = map(_place, element.attrib["ref"].split(":"))
                builder.merge(Merge(top, bottom, left, right))
        return builder.sheet(name, is_hidden=is_hidden)

    def rows(self) -> Iterator[tuple[int, Row]]:
        """Return the rows of `sheet`, in the form that programs of release 0.1.0 call."""
        return iter(self.sheet(None).rows)

    def _cells(self, row: Element, builder: SheetBuilder) -> list[object]:
        cells: list[object] = []
        index = -1
        for cell in row:
            name = cell.get("r")
            index = _column(name.rstrip(digits)) if name else index + 1
            if len(cell) and (value := self._read(cell)) is not None:
                if index == len(cells) < MOST_COLUMNS:
                    cells.append(value)
                else:
                    builder.put(cells, index, value)
        return cells

    def _read(self, cell: Element) -> object:
        style = cell.get("s", "0")
        value, is_struck = self._value_of(cell, style), style in self._shared.struck_styles
        if isinstance(value, RichText):
            return value.in_cell(is_struck)
        return Struck(stored_value(value)) if is_struck and value not in (None, "") else value

    def _value_of(self, cell: Element, style: str) -> object:
        kind, shared = cell.get("t", "n"), self._shared
        if kind == "inlineStr":
            inline = cell.find(self._inline)
            return None if inline is None else _text(inline, self._text)
        saved = cell.findtext(self._value)
        if not saved:
            # A formula that was never computed must not pass for an empty cell.
            formula, gave_nothing = cell.findtext(self._formula), (kind, saved) == ("str", "")
            return None if formula is None or gave_nothing else f"={formula}"
        match kind:
            case "s":
                return shared.texts[int(saved)]
            case "n":
                number = int(saved) if saved.lstrip("-").isdecimal() else float(saved)
                meant, code = shared.date_styles.get(style), shared.format_codes.get(style, "")
                return from_number(number, meant, code, from_1904=shared.from_1904)
            case "b":
                return bool(int(saved))
            case "d":
                return from_iso(saved)
        return saved


def _place(name: str) -> tuple[int, int]:
    """Turn a cell's name into its row's number and its column's index."""
    return int(name.lstrip(ascii_uppercase)), _column(name.rstrip(digits))


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    """Turn a column's letters into its index: A is 0, and AA is 26."""
    if not 1 <= len(letters) <= 3:
        raise ValueError(letters)
    places = enumerate(reversed(letters.upper()))
    return sum((ascii_uppercase.index(letter) + 1) * 26**place for place, letter in places) - 1


def _texts(part: Part) -> list[str | RichText]:
    tag = part.tag("t")
    texts = (_text(item, tag) for item in part.elements("si"))
    return [text.replace("x005F_", "") if isinstance(text, str) else text for text in texts]


def _text(item: Element, tag: str) -> str | RichText:
    """Read a text that may come in runs of several fonts. A phonetic guide (`rPh`) is left out."""
    if len(item) == 1 and item[0].tag == tag:
        return item[0].text or ""
    runs = []
    for run in item:
        if not run.tag.endswith("rPh"):
            font = next((part for part in run if part.tag.endswith("rPr")), None)
            text = "".join(text.text or "" for text in run.iter(tag))
            runs.append((text, None if font is None else _is_struck(font)))
    return RichText(tuple(runs))


def _is_struck(font: Element) -> bool:
    return any(part.tag.endswith("strike") and part.get("val", "1") in _YES for part in font)
