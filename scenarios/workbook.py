"""The Excel template: a sheet for each table, and one for the narrative."""

import re
from collections.abc import Iterator, Mapping
from datetime import time
from typing import Any

from formats import cells as table_cells
from formats.tables import read_sheets
from formats.workbooks import write_workbook
from incidents import Protocol
from language import LANGUAGES, BadInput, Label, Language, Message, Text, TooLarge
from registers import Remark, as_text, bare, is_total
from scenarios.cells import DEGREES, SUPPLY, YES_OR_NO
from scenarios.content import MOST_ROWS, TABLES, Content, Narrative, TableRow, headings
from secretariat.fields import InvalidFields, parse

LARGEST_MB = 10

_SECTION, _TEXT = Label("بخش", "section"), Label("متن", "text")
_GUIDE = Label("راهنما", "guide")
_WORDED: Mapping[str, Mapping[Any, Label]] = {
    **dict.fromkeys(("likelihood", "severity", "degree"), DEGREES),
    **dict.fromkeys(("dominant", "chosen"), YES_OR_NO),
    "status": SUPPLY,
}


class FaultyWorkbook(BadInput):
    def __init__(self, faults: list[Remark]) -> None:
        self.faults = faults
        message = Message("Nothing was imported. Faults: {count}.", count=len(faults))
        super().__init__("faulty_workbook", message)


def write_template(content: Content, protocol: Protocol, language: Language) -> bytes:
    """Filled in with `content`, which may be empty."""
    names = {name: label.text(language) for name, label in headings(Content).items()}
    sections = headings(Narrative).items()
    sheets: dict[str, list[table_cells.Row]] = {
        names["narrative"]: [
            [_SECTION.text(language), _TEXT.text(language)],
            *([label.text(language), getattr(content.narrative, key)] for key, label in sections),
        ]
    }
    for name, model in TABLES.items():
        columns = headings(model)
        rows = [
            [_as_cell(row, column, language) for column in columns]
            for row in getattr(content, name)
        ]
        sheets[names[name]] = [[label.text(language) for label in columns.values()], *rows]
    sheets[_GUIDE.text(language)] = [
        [part.text(language) for part in row] for row in _guide(protocol)
    ]
    return write_workbook(sheets, right_to_left=language == "fa")


def read_content(data: bytes) -> Content:
    """Every cell that cannot be read is reported at once. Other sheets are left alone."""
    tables: dict[str, Any] = {}
    faults: list[Remark] = []
    for sheet in read_sheets(data, lambda _text: False):
        name = _words(headings(Content)).get(bare(sheet.name or ""))
        if name == "narrative":
            tables[name] = _narrative(sheet, faults)
        elif name:
            tables[name] = list(_rows(sheet, TABLES[name], faults))
    if not tables:
        message = Message("This is not the scenario's template. Download it, and fill that in.")
        raise BadInput("bad_file", message, field="file")
    if faults:
        raise FaultyWorkbook(faults)
    return Content.model_construct(**tables)


def shown(row: TableRow, column: str) -> object:
    """A value as people read it."""
    value = getattr(row, column)
    if isinstance(value, dict):
        return [Message("{count} {unit}", count=count, unit=unit) for unit, count in value.items()]
    return _WORDED[column][value] if column in _WORDED else value


def _as_cell(row: TableRow, column: str, language: Language) -> object:
    match getattr(row, column), shown(row, column):
        case _, Label() as label:
            return label.text(language)
        case time() as moment, _:
            return f"{moment:%H:%M}"
        case dict() as units, _:
            return ", ".join(f"{count} {unit}" for unit, count in units.items())
        case list() as numbers, _:
            return ", ".join(map(str, numbers))
    return getattr(row, column)


def _rows(
    sheet: table_cells.Sheet, model: type[TableRow], faults: list[Remark]
) -> Iterator[TableRow]:
    known, rows = _words(headings(model)), iter(sheet.rows)
    number, top = next(
        ((n, r) for n, r in rows if sum(bare(as_text(c)) in known for c in r) > 1), (1, ())
    )
    typed = {index: as_text(cell) for index, cell in enumerate(top)}
    columns = {known[bare(text)]: index for index, text in typed.items() if bare(text) in known}
    required = [name for name, field in model.model_fields.items() if field.is_required()]
    for name in (name for name in required if name not in columns):
        message = Message("This column is missing.")
        faults.append(
            Remark(sheet.name, number, headings(model)[name].fa, "missing_column", message)
        )
    if absent := [label for name, label in headings(model).items() if name not in columns]:
        message = Message("Is this one of {known}? Give it that heading.", known=absent)
        renamed = [text for text in typed.values() if text and bare(text) not in known]
        faults += [Remark(sheet.name, number, text, "unknown_value", message) for text in renamed]
    for count, (number, cells) in enumerate(rows if set(required) <= set(columns) else ()):
        if count >= MOST_ROWS:
            message = Message("A sheet may have at most {most} rows.", most=MOST_ROWS)
            raise TooLarge("too_many_rows", message, field="file")
        filled = {
            k: _value(cells[i]) for k, i in columns.items() if i < len(cells) and as_text(cells[i])
        }
        repeats = all(value == typed[columns[key]] for key, value in filled.items())
        if repeats or is_total(next(filter(None, map(as_text, cells)))):
            continue
        try:
            yield parse(model, filled | {"row": number})
        except InvalidFields as invalid:
            for fault in invalid.faults:
                column = typed.get(columns.get(re.sub(r"\..*", "", fault.field or ""), -1))
                faults.append(Remark(sheet.name, number, column, fault.code, fault.message))


def _narrative(sheet: table_cells.Sheet, faults: list[Remark]) -> Narrative:
    """A row with no section's name goes on with the section above it."""
    known, section = _words(headings(Narrative)), None
    texts: dict[str, str] = {}
    starts: dict[str, int] = {}
    for number, name, text in _paragraphs(sheet):
        if (word := bare(re.sub(r"^\d+\W*", "", name))) in known:
            section = known[word]
        elif not text:
            text = name
        elif name:
            message = Message("There is no section “{name}”.", name=name[:100])
            faults.append(Remark(sheet.name, number, None, "unknown_value", message))
        if section and text:
            texts[section] = f"{texts.get(section, '')}\n{text}".strip()
            starts.setdefault(section, number)
    try:
        return parse(Narrative, texts)
    except InvalidFields as invalid:
        faults += [
            Remark(sheet.name, starts[str(f.field)], None, f.code, f.message)
            for f in invalid.faults
        ]
        return Narrative()


def _paragraphs(sheet: table_cells.Sheet) -> Iterator[tuple[int, str, str]]:
    """Each row's number, section and text. Columns that an author has added are left alone."""
    known, names, added = _words({"section": _SECTION, "text": _TEXT}), 0, set()
    for number, cells in sheet.rows:
        texts = {index: text for index, text in enumerate(map(as_text, cells)) if text}
        found = {known[bare(text)]: index for index, text in texts.items() if bare(text) in known}
        if len(found) == 2:
            names, added = found["section"], texts.keys() - found.values()
        else:
            name = texts.pop(names, "")
            yield number, name, "\n".join(text for i, text in texts.items() if i not in added)


def _value(cell: object) -> object:
    is_whole = isinstance(cell, int) or (isinstance(cell, float) and cell.is_integer())
    return as_text(cell) if is_whole or isinstance(cell, str) else cell


def _words(labels: Mapping[str, Label]) -> dict[str, str]:
    return {
        bare(w): key for key, label in labels.items() for w in (key, *map(label.text, LANGUAGES))
    }


def _guide(protocol: Protocol) -> Iterator[tuple[Text, Text]]:
    def listed(labels: Mapping[Any, Label]) -> Text:
        return Message("{names}", names=list(labels.values()))

    yield Message("Column"), Message("What to write")
    yield (
        Message("Asset"),
        Message("The same name in every sheet. Give each action, item and skill its own row."),
    )
    yield Message("Likelihood, severity, degree"), listed(DEGREES)
    yield Message("Dominant, chosen"), listed(YES_OR_NO)
    yield Message("Status of equipment"), listed(SUPPLY)
    yield Message("Start"), Message("Give a time of day, as in 08:30.")
    yield (
        Message("Planned units"),
        Message(
            "Each with its count, and commas between: {names}.", names=list(protocol.units.values())
        ),
    )
    for kind in protocol.kinds.values():
        yield Message("Kind of incident"), kind.label
