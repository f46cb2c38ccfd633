"""Read a directory: a spreadsheet of organisations and their people."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from calendars import PROVINCES
from formats.cells import Covered, Row
from language import LANGUAGES, BadInput, Label, Language, Message, TooLarge
from registers import cells
from registers.lines import LineReader, overflow
from registers.remarks import NO_ROW, Place, Remark
from registers.tables import (
    Guess,
    HeadedTable,
    SheetContents,
    joined,
    notes_on_layout,
    notes_on_sheet,
    repeated_columns,
    require_legible,
    settle_columns,
    under_the_widest_row,
    visible_contents,
)
from registers.words import bare, keys_by_word, words
from workflow import ROLES

DIRECTORY_COLUMNS = {
    "organisation": Label("سازمان", "organisation"),
    "parent": Label("سازمان بالادست", "parent"),
    "code": Label("کد", "code"),
    "province": Label("استان", "province"),
    "name": Label("نام و نام خانوادگی", "name"),
    "username": Label("نام کاربری", "username"),
    "email": Label("رایانامه", "email"),
    "phone": Label("تلفن", "phone"),
    "roles": Label("نقش‌ها", "roles"),
    "aliases": Label("نام‌های دیگر", "aliases"),
}
LARGEST_DIRECTORY_MB = 10
MOST_DIRECTORY_ROWS = 5000
MOST_ORGANISATIONS = 1000

_REQUIRED = ("organisation", "parent")
_OF_A_PERSON = ("name", "username", "email", "roles")
_BETWEEN_ROLES = re.compile(r"[,،;؛/|+\n]|\s(?:و|and|-|–)\s")


@dataclass(frozen=True)
class DirectoryRow:
    """An empty cell is None, and leaves what is stored as it is."""

    place: Place
    organisation: str
    parent: str | None = None
    code: str | None = None
    province: str | None = None
    aliases: tuple[str, ...] | None = None
    name: str | None = None
    username: str | None = None
    email: str | None = None
    phone: str | None = None
    roles: tuple[str, ...] | None = None

    @property
    def has_a_person(self) -> bool:
        return any(getattr(self, key) for key in _OF_A_PERSON)


@dataclass
class Directory:
    rows: list[DirectoryRow] = field(default_factory=list)
    """A row with a faulty cell is here too, without it, so that no other row fails for that."""
    faults: list[Remark] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)


def read_directory(data: bytes, language: Language = "fa") -> Directory:
    """A remark names a column that the file does not have in `language`."""
    directory = Directory()
    sheets = visible_contents(data, _guess, len(_REQUIRED), directory.notes)
    if not any(contents.tables for contents in sheets):
        sheets[0] = under_the_widest_row(sheets[0], _guess)
    if sum(len(table.lines) for one in sheets for table in one.tables) > MOST_DIRECTORY_ROWS:
        raise _too_large()
    for contents in sheets:
        _read_sheet(contents, directory, language)
    if len({(row.code or row.organisation) for row in directory.rows}) > MOST_ORGANISATIONS:
        raise _too_large()
    return directory


def _too_large() -> TooLarge:
    message = Message(
        "A directory may have at most {rows} rows and {organisations} organisations. Split it.",
        rows=MOST_DIRECTORY_ROWS,
        organisations=MOST_ORGANISATIONS,
    )
    return TooLarge("too_many_rows", message, field="file")


def _guess(heading: str) -> Guess:
    for text in (bare(heading), bare(re.sub(r"\(.*\)", "", heading))):
        if key := _own_headings().get(text):
            return Guess((key,), is_sure=True, is_exact=True)
        if key := keys_by_word("directory", "headings").get(text):
            return Guess((key,), is_sure=True)
    return Guess()


@cache
def _own_headings() -> dict[str, str]:
    return _keys_by_label(DIRECTORY_COLUMNS) | {"surname": "surname"}


def _keys_by_label(labels: dict[str, Label]) -> dict[str, str]:
    return {
        bare(word): key
        for key, label in labels.items()
        for word in (key, *map(label.text, LANGUAGES))
    }


def _read_sheet(contents: SheetContents, directory: Directory, language: Language) -> None:
    if not contents.tables:
        message = Message("This sheet has no headings of a directory, so it is left out.")
        directory.notes.append(Remark(contents.sheet.name, NO_ROW, None, "skipped_sheet", message))
        return
    directory.notes += notes_on_sheet(contents)
    for table in contents.tables:
        settle_columns(table, {}, _REQUIRED)
        directory.headings += [column.heading for column in table.columns]
        place = table.place({key: label.text(language) for key, label in DIRECTORY_COLUMNS.items()})
        if faults := _faults_of_headings(table, place):
            require_legible(table)
            directory.faults += faults
            continue
        unknown = Message("Mohlat does not read this column.")
        unread = [column for column in table.columns if column.heading and not column.key]
        directory.notes += [table.remark(column, "unread_column", unknown) for column in unread]
        directory.notes += notes_on_layout(table)
        _read_rows(table, place, directory)


def _faults_of_headings(table: HeadedTable, place: Place) -> list[Remark]:
    missing = Message("This column is missing.")
    absent = [key for key in _REQUIRED if key not in table.positions]
    return [*repeated_columns(table), *(place.remark(k, "missing_column", missing) for k in absent)]


def _read_rows(table: HeadedTable, headings: Place, directory: Directory) -> None:
    repeatable = ("organisation", "parent", "code", "province", "roles", "phone")
    lines = LineReader(table, directory.notes, with_dittos=repeatable)
    for number, row in table.lines:
        place = Place(headings.sheet, number, headings.headings, headings.positions)
        filled = lines.cells(place, row)
        if filled is None or not any(map(cells.as_text, row)):
            continue
        if _is_aside(row, filled):
            message = Message(
                "“{text}” is no organisation or person, so it is left out.", text=joined(row)
            )
            directory.notes.append(place.remark(None, "skipped_row", message))
            continue
        lines.above = filled
        directory.faults += overflow(table, place, row)
        if found := _read_row(place, filled, directory.faults):
            directory.rows.append(found)


def _is_aside(row: Row, filled: dict[str, object]) -> bool:
    first = next(text for text in map(cells.as_text, row) if text)
    is_a_total = cells.is_total(first)
    is_a_footer = ":" in first and bare(first[:100]).startswith(words("cells")["asides"])
    is_a_band = len(filled) == 1 and any(isinstance(cell, Covered) for cell in row)
    is_a_rule = len(filled) == 1 and not bare(first)
    return not filled or is_a_rule or is_a_total or is_a_footer or is_a_band


def _read_row(place: Place, filled: dict[str, object], faults: list[Remark]) -> DirectoryRow | None:
    values: dict[str, Any] = {}
    for key, cell in filled.items():
        try:
            values[key] = _READERS[key](cell)
        except BadInput as refusal:
            faults.append(place.remark(key, refusal.code, refusal.message))
    if "roles" in filled:
        values.setdefault("roles", ())
    if surname := values.pop("surname", None):
        values["name"] = f"{values.get('name', '')} {surname}".strip()
    if "organisation" not in filled:
        faults.append(place.remark("organisation", "missing_field", Message("This is required.")))
    return DirectoryRow(place, **values) if "organisation" in values else None


def _as_name(cell: object) -> str:
    return " ".join(cells.as_name(cell).split())


def _as_code(cell: object) -> str:
    return unicodedata.normalize("NFKC", cells.as_reference(cell))


def _as_aliases(cell: object) -> tuple[str, ...]:
    names = re.split(r"[;؛|\n]", cells.as_words(cell, 5000))
    return tuple(_as_name(name) for name in names if name.strip())


def _as_province(cell: object) -> str:
    text = cells.as_words(cell, 100)
    name = re.sub("^استان|province$", "", bare(text))
    if province := _keys_by_label(PROVINCES).get(name):
        return province
    raise BadInput("unknown_value", Message("“{value}” is no province of Iran.", value=text))


def _as_email(cell: object) -> str:
    """A mail program copies an address as `Name <address>`, and a link as `mailto:address`."""
    text = cells.with_latin_digits(cells.as_words(cell, 500))
    return re.sub(r"^.*<|>$|^mailto:|;$", "", text).strip()


def _as_phone(cell: object) -> str:
    """As a number, 09121234567 has lost its zero."""
    text = cells.as_reference(cell)
    return f"0{text}" if re.fullmatch(r"[1-9]\d{9}", text) else text


def _as_roles(cell: object) -> tuple[str, ...]:
    known = keys_by_word("directory", "roles") | _keys_by_label(ROLES)
    roles = set()
    for part in _BETWEEN_ROLES.split(cells.as_words(cell, 500)):
        named = [bare(part)] if bare(part) in known else list(map(bare, part.split()))
        if not known.keys() >= set(named):
            message = Message(
                "“{value}” is not one of {known}.", value=part.strip(), known=list(ROLES.values())
            )
            raise BadInput("unknown_value", message)
        roles |= {known[name] for name in named}
    return tuple(role for role in ROLES if role in roles)


_READERS: dict[str, Callable[[object], object]] = {
    **dict.fromkeys(["organisation", "parent", "name", "surname"], _as_name),
    **dict.fromkeys(["code", "username"], _as_code),
    "province": _as_province,
    "aliases": _as_aliases,
    "email": _as_email,
    "phone": _as_phone,
    "roles": _as_roles,
}
