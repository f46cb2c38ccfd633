"""Write the Excel template: a sheet for the narrative, one for each table, and a guide."""

from collections.abc import Mapping, Sequence
from datetime import time
from typing import Any

from formats.cells import Row
from formats.workbooks import write_workbook
from incidents import Protocol
from language import Label, Language, Message, Text
from scenarios.cells import DEGREES, SUPPLY, YES_OR_NO
from scenarios.content import TABLES, Content, Narrative, TableRow, headings

NARRATIVE_HEADINGS = {"section": Label("بخش", "section"), "text": Label("متن", "text")}
_GUIDE = Label("راهنما", "guide")
_CHOICES: Mapping[str, Mapping[Any, Label]] = {
    "likelihood": DEGREES,
    "severity": DEGREES,
    "degree": DEGREES,
    "dominant": YES_OR_NO,
    "chosen": YES_OR_NO,
    "status": SUPPLY,
}


def write_template(content: Content, protocol: Protocol, language: Language) -> bytes:
    """Write the workbook, filled in with `content`, which may be empty."""
    names = {part: label.text(language) for part, label in headings(Content).items()}
    sheets = {names["narrative"]: _narrative_sheet(content.narrative, language)}
    for part, model in TABLES.items():
        sheets[names[part]] = _table_sheet(model, getattr(content, part), language)
    sheets[_GUIDE.text(language)] = [
        [column.text(language), advice.text(language)] for column, advice in _guide(protocol)
    ]
    return write_workbook(sheets, right_to_left=language == "fa")


def shown(row: TableRow, column: str) -> object:
    """Return a value as people read it: a choice by its label, and units with their counts."""
    value = getattr(row, column)
    if isinstance(value, dict):
        return [Message("{count} {unit}", count=count, unit=unit) for unit, count in value.items()]
    return _CHOICES[column][value] if column in _CHOICES else value


def _narrative_sheet(narrative: Narrative, language: Language) -> list[Row]:
    sheet: list[Row] = [[label.text(language) for label in NARRATIVE_HEADINGS.values()]]
    for section, label in headings(Narrative).items():
        sheet.append([label.text(language), getattr(narrative, section)])
    return sheet


def _table_sheet(model: type[TableRow], rows: Sequence[TableRow], language: Language) -> list[Row]:
    columns = headings(model)
    sheet: list[Row] = [[label.text(language) for label in columns.values()]]
    for row in rows:
        sheet.append([_as_cell(column, getattr(row, column), language) for column in columns])
    return sheet


def _as_cell(column: str, value: object, language: Language) -> object:
    if column in _CHOICES:
        return _CHOICES[column][value].text(language)
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, dict):
        return ", ".join(f"{count} {unit}" for unit, count in value.items())
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return value


def _guide(protocol: Protocol) -> list[tuple[Text, Text]]:
    """Say what to write in each column that is not plain text."""
    one_name = Message(
        "The same name in every sheet. Give each action, item and skill its own row."
    )
    units = Message(
        "Each with its count, and commas between: {names}.", names=list(protocol.units.values())
    )
    return [
        (Message("Column"), Message("What to write")),
        (Message("Asset"), one_name),
        (Message("Likelihood, severity, degree"), _listed(DEGREES)),
        (Message("Dominant, chosen"), _listed(YES_OR_NO)),
        (Message("Status of equipment"), _listed(SUPPLY)),
        (Message("Start"), Message("Give a time of day, as in 08:30.")),
        (Message("Planned units"), units),
        *((Message("Kind of incident"), kind.label) for kind in protocol.kinds.values()),
    ]


def _listed(choices: Mapping[Any, Label]) -> Text:
    return Message("{names}", names=list(choices.values()))
