"""Read a worksheet's cells as the values that Excel shows."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from string import ascii_uppercase, digits
from xml.etree.ElementTree import Element

from formats.cells import MOST_ROWS, SPARE_ROWS, Row, too_many_rows
from formats.xlsx.dates import Meaning, from_iso, from_serial, meaning
from formats.xlsx.parts import Part

_MOST_COLUMNS = 200


@dataclass(frozen=True)
class Shared:
    """The sheets of a workbook have these in common."""

    texts: Sequence[str]
    date_styles: Mapping[str, Meaning]
    from_1904: bool


def shared_texts(part: Part) -> list[str]:
    text = part.tag("t")
    return [_text(item, text).replace("x005F_", "") for item in part.elements("si")]


def date_styles(styles: Part) -> dict[str, Meaning]:
    own, format_ids = {}, []
    for table in styles.elements("numFmts", "cellXfs"):
        if table.tag == styles.tag("numFmts"):
            own = {int(one.attrib["numFmtId"]): one.get("formatCode", "") for one in table}
        else:
            format_ids = [int(style.get("numFmtId", 0)) for style in table]
    return {str(n): meant for n, id in enumerate(format_ids) if (meant := meaning(id, own))}


class Worksheet:
    def __init__(self, part: Part, shared: Shared) -> None:
        self._part, self._shared = part, shared
        self._row, self._value, self._formula, self._inline, self._text = map(
            part.tag, ("row", "v", "f", "is", "t")
        )

    def rows(self) -> Iterator[tuple[int, Row]]:
        """Merged cells are listed after the rows, so the whole sheet is read first."""
        rows, number = [], 0
        merged: dict[int, dict[int, int]] = defaultdict(dict)
        for element in self._part.elements("row", "mergeCell"):
            if element.tag == self._row:
                number = int(float(element.get("r", number + 1)))
                if cells := self._cells(element):
                    rows.append((number, cells))
                if len(rows) > MOST_ROWS + SPARE_ROWS:
                    raise too_many_rows()
            elif ":" in element.attrib["ref"]:
                first, last = element.attrib["ref"].split(":")
                top, bottom = int(first.lstrip(ascii_uppercase)), int(last.lstrip(ascii_uppercase))
                merged[top][_column(first.rstrip(digits)) - 1] = bottom
        return _with_merged(rows, merged)

    def _cells(self, row: Element) -> list[object]:
        cells: list[object] = []
        column = 0
        for cell in row:
            name = cell.get("r")
            column = _column(name.rstrip(digits)) if name else column + 1
            if len(cell) and column <= _MOST_COLUMNS and (value := self._read(cell)) is not None:
                if column == len(cells) + 1:
                    cells.append(value)
                else:
                    _put(cells, column - 1, value)
        return cells

    def _read(self, cell: Element) -> object:
        kind = cell.get("t", "n")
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
                return self._shared.texts[int(saved)]
            case "n":
                return self._number(saved, cell.get("s", "0"))
            case "b":
                return bool(int(saved))
            case "d":
                return from_iso(saved)
        return saved

    def _number(self, saved: str, style: str) -> object:
        number = int(saved) if saved.lstrip("-").isdecimal() else float(saved)
        if (meant := self._shared.date_styles.get(style)) is None:
            return number
        try:
            return from_serial(number, meant, from_1904=self._shared.from_1904)
        except (OverflowError, ValueError):
            return "#VALUE!"


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    """Turn a column's letters into its number: A is 1, and AA is 27."""
    if not 1 <= len(letters) <= 3:
        raise ValueError(letters)
    places = enumerate(reversed(letters.upper()))
    return sum((ascii_uppercase.index(letter) + 1) * 26**place for place, letter in places)


def _text(item: Element, tag: str) -> str:
    """Join a text that may come in runs of several fonts. A phonetic guide (`rPh`) is left out."""
    if len(item) == 1 and item[0].tag == tag:
        return item[0].text or ""
    runs = (run for run in item if not run.tag.endswith("rPh"))
    return "".join(text.text or "" for run in runs for text in run.iter(tag))


def _with_merged(
    rows: list[tuple[int, list[object]]], merged: Mapping[int, Mapping[int, int]]
) -> Iterator[tuple[int, Row]]:
    """`merged` gives, by its top row and its column, the row down to which a cell reaches."""
    reaching: dict[int, tuple[object, int]] = {}
    for number, cells in rows:
        for index, (value, bottom) in reaching.items():
            if number <= bottom and cells[index : index + 1] in ([], [None]):
                _put(cells, index, value)
        for index, bottom in merged.get(number, {}).items():
            if index < len(cells):
                reaching[index] = cells[index], bottom
        yield number, cells


def _put(cells: list[object], index: int, value: object) -> None:
    cells += [None] * (index + 1 - len(cells))
    cells[index] = value
