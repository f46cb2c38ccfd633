"""Read a scenario's content from the Excel template, as its authors have filled it in."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from formats.cells import Row, Sheet
from formats.tables import read_sheets
from language import LANGUAGES, BadInput, Label, Message, Text, TooLarge
from registers import Remark, as_text, bare, is_total
from scenarios.content import MOST_ROWS, TABLES, Content, Narrative, TableRow, headings
from scenarios.template import NARRATIVE_HEADINGS
from secretariat.fields import InvalidFields, parse

LARGEST_MB = 10
_MOST_ROWS_OF_ANY_KIND = 4 * MOST_ROWS
_NUMBERING = re.compile(r"^\d+\W*")  # as in "3. Why it is held"


class FaultyWorkbook(BadInput):
    def __init__(self, faults: list[Remark]) -> None:
        self.faults = faults
        message = Message("Nothing was imported. Faults: {count}.", count=len(faults))
        super().__init__("faulty_workbook", message)


def read_content(data: bytes) -> Content:
    """Read the template's sheets, and leave any other alone. All faults are raised at once."""
    sheet_names = _keys_by_spelling(headings(Content))
    parts: dict[str, Any] = {}
    faults: list[Remark] = []
    for sheet in read_sheets(data, lambda _text: False):
        part = sheet_names.get(bare(sheet.name or ""))
        sheet = Sheet(sheet.name, _few(sheet.rows))
        if part == "narrative":
            parts[part] = _read_narrative(sheet, faults)
        elif part:
            parts[part] = _TableReader(sheet, TABLES[part], faults).read()
    if not parts:
        message = Message("This is not the scenario's template. Download it, and fill that in.")
        raise BadInput("bad_file", message, field="file")
    if faults:
        raise FaultyWorkbook(faults)
    return Content.model_construct(**parts)


def _few(rows: Iterable[tuple[int, Row]]) -> Iterator[tuple[int, Row]]:
    """Limit every sheet, and not only a table's rows under its headings."""
    for count, row in enumerate(rows, 1):
        if count > _MOST_ROWS_OF_ANY_KIND:
            raise _too_many_rows()
        yield row


def _too_many_rows() -> TooLarge:
    message = Message("A sheet may have at most {most} rows.", most=MOST_ROWS)
    return TooLarge("too_many_rows", message, field="file")


class _Column(NamedTuple):
    position: int
    heading: str
    """The heading is kept as the author typed it."""


class _TableReader:
    """This reads one sheet into rows of `model`, and adds what is wrong with it to `faults`."""

    def __init__(self, sheet: Sheet, model: type[TableRow], faults: list[Remark]) -> None:
        self._sheet_name, self._rows = sheet.name, iter(sheet.rows)
        self._model, self._faults = model, faults
        self._fields = _keys_by_spelling(headings(model))
        self._columns: dict[str, _Column] = {}

    def read(self) -> list[TableRow]:
        if not self._read_headings():
            return []
        table = []
        for count, (number, cells) in enumerate(self._rows, 1):
            if count > MOST_ROWS:
                raise _too_many_rows()
            if row := self._read_row(number, cells):
                table.append(row)
        return table

    def _read_headings(self) -> bool:
        """Find the columns, and say whether every required one is there."""
        number, typed = self._skip_to_headings()
        unknown = []
        for position, heading in enumerate(typed):
            if field := self._fields.get(bare(heading)):
                self._columns[field] = _Column(position, heading)
            elif heading:
                unknown.append(heading)

        labels = headings(self._model)
        absent = [field for field in labels if field not in self._columns]
        required = [field for field in absent if self._model.model_fields[field].is_required()]
        missing = Message("This column is missing.")
        for field in required:
            self._fault(number, labels[field].fa, "missing_column", missing)
        if absent:  # an unknown heading may then be one of the template's, reworded
            known = [labels[field] for field in absent]
            question = Message("Is this one of {known}? Give it that heading.", known=known)
            for heading in unknown:
                self._fault(number, heading, "unknown_value", question)
        return not required

    def _skip_to_headings(self) -> tuple[int, list[str]]:
        """Return the first row that has two known headings. The rows above it are titles."""
        for number, cells in self._rows:
            texts = [as_text(cell) for cell in cells]
            if len([text for text in texts if bare(text) in self._fields]) >= 2:
                return number, texts
        return 1, []

    def _read_row(self, number: int, cells: Row) -> TableRow | None:
        values = {
            field: _value_of(cells[column.position])
            for field, column in self._columns.items()
            if column.position < len(cells) and as_text(cells[column.position])
        }
        if all(value == self._columns[field].heading for field, value in values.items()):
            return None  # the row is empty, or repeats the headings
        first_text = next(text for text in map(as_text, cells) if text)
        if is_total(first_text):
            return None
        try:
            return parse(self._model, values | {"row": number})
        except InvalidFields as invalid:
            for fault in invalid.faults:
                field = (fault.field or "").partition(".")[0]  # as in `qualifications.0`
                heading = self._columns[field].heading if field in self._columns else None
                self._fault(number, heading, fault.code, fault.message)
            return None

    def _fault(self, row: int, heading: str | None, code: str, message: Text) -> None:
        self._faults.append(Remark(self._sheet_name, row, heading, code, message))


def _read_narrative(sheet: Sheet, faults: list[Remark]) -> Narrative:
    """Read the sections. A row that names none goes on with the section above it."""
    sections = _keys_by_spelling(headings(Narrative))
    paragraphs: dict[str, list[str]] = {}
    first_rows: dict[str, int] = {}
    section = None
    for number, name, text in _narrative_rows(sheet):
        spelling = bare(_NUMBERING.sub("", name))
        if spelling in sections:
            section = sections[spelling]
        elif not text:
            text = name  # the author has written on in the column of names
        elif name:
            message = Message("There is no section “{name}”.", name=name[:100])
            faults.append(Remark(sheet.name, number, None, "unknown_value", message))
        if section and text:
            paragraphs.setdefault(section, []).append(text)
            first_rows.setdefault(section, number)

    try:
        return parse(Narrative, {key: "\n".join(texts) for key, texts in paragraphs.items()})
    except InvalidFields as invalid:
        for fault in invalid.faults:
            number = first_rows[str(fault.field)]
            faults.append(Remark(sheet.name, number, None, fault.code, fault.message))
        return Narrative()


def _narrative_rows(sheet: Sheet) -> Iterator[tuple[int, str, str]]:
    """Yield each row's number, section name and text, without the columns that an author added."""
    known = _keys_by_spelling(NARRATIVE_HEADINGS)
    names_at = 0
    added_columns: set[int] = set()
    for number, cells in sheet.rows:
        texts = {at: text for at, text in enumerate(map(as_text, cells)) if text}
        positions = {known[bare(text)]: at for at, text in texts.items() if bare(text) in known}
        if positions.keys() == NARRATIVE_HEADINGS.keys():  # this is the row of headings
            names_at = positions["section"]
            added_columns = texts.keys() - positions.values()
        else:
            name = texts.pop(names_at, "")
            own_texts = [text for at, text in texts.items() if at not in added_columns]
            yield number, name, "\n".join(own_texts)


def _value_of(cell: object) -> object:
    """Turn a whole number into text, since it may be a phone number. Times and fractions stay."""
    is_whole = isinstance(cell, int) or (isinstance(cell, float) and cell.is_integer())
    return as_text(cell) if is_whole or isinstance(cell, str) else cell


def _keys_by_spelling(labels: Mapping[str, Label]) -> dict[str, str]:
    """Map each key's own spelling, and its label in each language, to that key."""
    keys = {}
    for key, label in labels.items():
        keys[bare(key)] = key
        for language in LANGUAGES:
            keys[bare(label.text(language))] = key
    return keys
