"""A remark says what is wrong in a spreadsheet or was left out of it, and where."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from language import Language, Message, Refusal, Text

NO_ROW = 0
"""A remark on a whole sheet, or on the whole file, has this for its row."""


@dataclass(frozen=True)
class Remark:
    """A remark is a fault, or a note of what was left out."""

    sheet: str | None
    row: int
    column: str | None
    """The column is named by its heading, as the file has it."""
    code: str
    message: Text
    position: int | None = None
    """This is the column's index, if the file has that column."""

    @property
    def text(self) -> Text:
        row = None if self.row == NO_ROW else Message("Row {row}", row=self.row)
        if where := list(filter(None, [self.sheet, row, self.column])):
            return Message("{field}: {fault}", field=where, fault=self.message)
        return self.message

    def in_language(self, language: Language) -> dict[str, object]:
        return {
            "sheet": self.sheet,
            "row": self.row,
            "column": self.column,
            "code": self.code,
            "message": self.message.text(language),
        }


@dataclass(frozen=True)
class Place:
    sheet: str | None
    row: int
    headings: Mapping[str, str]
    positions: Mapping[str, int] = field(default_factory=dict)
    """These are the columns that the row's table has, by their keys."""

    def remark(self, key: str | None, code: str, message: Text) -> Remark:
        heading, position = self.headings.get(str(key), key), self.positions.get(str(key))
        return Remark(self.sheet, self.row, heading, code, message, position)

    def fault(self, refusal: Refusal) -> Remark:
        key = refusal.field and refusal.field.removeprefix("from_paper.")
        key = "exercise_date" if key in ("dates", "window") else key
        return self.remark(key, refusal.code, refusal.message)


@dataclass(frozen=True)
class Cause:
    """These remarks say the same of one column, apart from the values that they quote."""

    remarks: list[Remark]

    @property
    def first(self) -> Remark:
        return self.remarks[0]


def by_cause(remarks: Iterable[Remark]) -> list[Cause]:
    """Group remarks, with the commonest cause first."""
    groups = defaultdict(list)
    for remark in remarks:
        sentence = remark.message.english if isinstance(remark.message, Message) else None
        groups[remark.code, remark.column, sentence].append(remark)
    return [Cause(alike) for alike in sorted(groups.values(), key=len, reverse=True)]


def in_order(remarks: Iterable[Remark]) -> list[Remark]:
    return sorted(remarks, key=lambda remark: (remark.sheet or "", remark.row))
