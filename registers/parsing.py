"""Read a register's rows as plans and paper, and name every fault by its row and column."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

from formats.cells import MOST_ROWS, SPARE_ROWS, Row, Sheet, too_many_rows
from formats.tables import read_sheets
from language import BadInput, Language, Message, Refusal, Text, fold_tightly
from registers import cells
from registers.columns import NOT_YET, REQUIRED, VERDICTS, bare, columns, means_unknown, vocabulary
from workflow import UNKNOWN, Paper, PaperDay, Plan, Rulebook, all_paper_steps, require_one_of

_FEWEST_HEADINGS = 3


@dataclass(frozen=True)
class Remark:
    """A remark is a fault, or a note of what was left out."""

    sheet: str | None
    row: int
    column: str | None
    """The column is named by its heading, as the file has it."""
    code: str
    message: Text

    @property
    def text(self) -> Text:
        where = [self.sheet, Message("Row {row}", row=self.row), self.column]
        return Message("{field}: {fault}", field=list(filter(None, where)), fault=self.message)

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

    def remark(self, key: str | None, code: str, message: Text) -> Remark:
        return Remark(self.sheet, self.row, self.headings.get(str(key), key), code, message)

    def fault(self, refusal: Refusal) -> Remark:
        key = refusal.field and refusal.field.removeprefix("from_paper.")
        key = "exercise_date" if key in ("dates", "window") else key
        return self.remark(key, refusal.code, refusal.message)


@dataclass(frozen=True)
class RegisterRow:
    place: Place
    company: str
    plan: Plan
    paper: Paper


@dataclass
class Register:
    entries: list[RegisterRow] = field(default_factory=list)
    faults: list[Remark] = field(default_factory=list)
    unknown_headings: list[str] = field(default_factory=list)


def read_mapping(pairs: Iterable[str]) -> dict[str, str]:
    mapping = {}
    for pair in pairs:
        heading, equals, column = pair.rpartition("=")
        if not equals:
            message = Message("Write a column as HEADING=COLUMN.")
            raise BadInput("bad_value", message, field="columns")
        mapping[heading] = column
    return mapping


def read_register(data: bytes, rulebook: Rulebook, mapping: Mapping[str, str]) -> Register:
    """Read every sheet. `mapping` names the column of each heading that is not a usual one."""
    known = dict(vocabulary(rulebook, "headings"))
    for heading, column in mapping.items():
        key = str(vocabulary(rulebook, "headings").get(bare(column), column))
        require_one_of(columns(rulebook), key, "columns")
        known = {word: k for word, k in known.items() if k != key} | {bare(heading): key}
    reader, others = _Reader(rulebook, known), []
    for sheet in read_sheets(data, lambda text: bare(text[:200]) in known):
        rows = iter(sheet.rows)
        top = list(islice(rows, SPARE_ROWS))
        sheet = Sheet(sheet.name, chain(top, rows))
        if any(reader.is_heading(row) for _, row in top):
            reader.read(sheet, reader.is_heading)
        elif top:
            others.append(Sheet(sheet.name, top))
    if not reader.found_headings:
        if not others:
            raise BadInput("empty_file", Message("The file is empty."), field="file")
        widest = max((row for _, row in others[0].rows), key=lambda r: sum(map(bool, r)))
        reader.read(others[0], lambda row: row is widest)
    else:
        reader.register.faults += [f for sheet in others for f in _headless(sheet, rulebook)]
    return reader.register


class _Reader:
    def __init__(self, rulebook: Rulebook, known: Mapping[str, object]) -> None:
        self.register, self.found_headings = Register(), False
        self._known, self._rulebook, self._rows = known, rulebook, 0
        self._steps = all_paper_steps(rulebook)
        self._seen: dict[tuple[str, str], int] = {}
        self._readers: dict[str, Callable[[object], object]] = {
            "reference": cells.as_reference,
            "company": lambda cell: cells.as_words(cell, 500),
            "title": lambda cell: cells.as_words(cell, 500),
            "type": lambda cell: cells.as_term(cell, rulebook, "type"),
            "level": lambda cell: cells.as_term(cell, rulebook, "level"),
            "role": lambda cell: cells.as_term(cell, rulebook, "role"),
            "exercise_date": cells.as_proposal,
            "days": cells.as_number_of_days,
        } | {key: _day_or_not_yet if s.document else _day for key, s in self._steps.items()}

    def is_heading(self, row: Row) -> bool:
        return sum(bare(cells.as_text(c)[:200]) in self._known for c in row) >= _FEWEST_HEADINGS

    def read(self, sheet: Sheet, is_heading: Callable[[Row], bool]) -> None:
        rows, self.found_headings = iter(sheet.rows), True
        number, headings = next((n, row) for n, row in rows if is_heading(row))
        typed = [cells.as_text(cell) for cell in headings]
        usual = {key: name.text("fa") for key, name in columns(self._rulebook).items()}
        indexes, faults = self._locate(typed)
        names = usual | {key: typed[index] for key, index in indexes.items()}
        self.register.faults += [Place(sheet.name, number, names).fault(f) for f in faults]
        repeated = {key: headings[index] for key, index in indexes.items()}
        if faults:
            return
        for number, row in rows:
            filled = {
                k: row[i] for k, i in indexes.items() if i < len(row) and cells.as_text(row[i])
            }
            if not (_is_total_or_title(filled) or filled.items() <= repeated.items()):
                self._read_row(Place(sheet.name, number, names), filled, row[len(typed) :])

    def _locate(self, headings: list[str]) -> tuple[dict[str, int], list[Refusal]]:
        indexes: dict[str, int] = {}
        faults: list[Refusal] = []
        for index, heading in enumerate(headings):
            key = self._known.get(bare(heading[:200]))
            if not isinstance(key, str):
                unknown = self.register.unknown_headings
                if heading and heading[:200] not in unknown:
                    unknown.append(heading[:200])
            elif key in indexes:
                message = Message("Two columns mean this. Rename one of them.")
                faults.append(BadInput("repeated_column", message, field=key))
            elif key not in VERDICTS:
                indexes[key] = index
        message = Message("This column is missing. Add it, or say which heading stands for it.")
        faults += [
            BadInput("missing_column", message, field=k) for k in REQUIRED if k not in indexes
        ]
        return indexes, faults

    def _read_row(self, place: Place, filled: dict[str, object], beyond: Row) -> None:
        self._rows += 1
        if self._rows > MOST_ROWS:
            raise too_many_rows()
        values: dict[str, Any] = {}
        faults = list(_missing(place, filled, beyond))
        for key, cell in filled.items():
            try:
                values[key] = self._readers[key](cell)
            except BadInput as refusal:
                faults.append(place.remark(key, refusal.code, refusal.message))
        if "company" in values and "reference" in values:
            identity = bare(values["company"]), fold_tightly(values["reference"])
            if identity in self._seen:
                message = Message(
                    "Row {row} has the same company and number.", row=self._seen[identity]
                )
                faults.append(place.remark("reference", "repeated_row", message))
            self._seen.setdefault(identity, place.row)
        self.register.faults += faults
        if not faults:
            dates, window = values["exercise_date"]
            plan = Plan(
                title=values["title"],
                type=values["type"],
                level=values["level"],
                role=values.get("role", "organiser"),
                dates=dates,
                window=window,
                reference=values["reference"],
                days=values.get("days", 1),
            )
            paper = {key: day for key, day in values.items() if key in self._steps}
            self.register.entries.append(RegisterRow(place, values["company"], plan, paper))


def _headless(sheet: Sheet, rulebook: Rulebook) -> Iterator[Remark]:
    """A sheet of notes is left alone, but not one on which the register goes on."""
    for number, row in sheet.rows:
        texts = [bare(text[:200]) for text in map(cells.as_text, row) if text]
        if len(texts) >= len(REQUIRED) and vocabulary(rulebook, "type").keys() & texts:
            message = Message("This sheet has exercises and no headings. Copy the headings to it.")
            yield Remark(sheet.name, number, None, "missing_column", message)
            return


def _is_total_or_title(filled: Mapping[str, object]) -> bool:
    if "exercise_date" in filled:
        return False
    first = cells.as_text(next(iter(filled.values()), None))
    return cells.is_total(first) or (len(filled) == 1 and cells.is_year_title(first))


def _missing(place: Place, filled: Mapping[str, object], beyond: Row) -> Iterator[Remark]:
    for key in REQUIRED:
        if key not in filled:
            yield place.remark(key, "missing_field", Message("This is required."))
    if place.sheet is None and any(map(cells.as_text, beyond)):
        message = Message("This row has more cells than headings. Put its text in quotation marks.")
        yield place.remark(None, "bad_row", message)


def _day(cell: object) -> PaperDay:
    return (
        UNKNOWN
        if isinstance(cell, str) and means_unknown(cells.as_text(cell))
        else cells.as_day(cell)
    )


def _day_or_not_yet(cell: object) -> PaperDay | None:
    is_not_yet = bare(cells.as_text(cell)) in (bare(NOT_YET.fa), bare(NOT_YET.en))
    return None if is_not_yet else _day(cell)
