"""These types read what authors write in a scenario's tables, as JSON or in a cell."""

import re
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, FailFast, Field, WithJsonSchema

from language import BadInput, Label, Message, fold, fold_tightly
from secretariat.fields import checked, short_cell

DEGREES = {
    1: Label("خیلی کم", "very low"),
    2: Label("کم", "low"),
    3: Label("متوسط", "medium"),
    4: Label("زیاد", "high"),
    5: Label("خیلی زیاد", "very high"),
}
SUPPLY = {
    "available": Label("موجود", "available"),
    "being_bought": Label("در حال خرید", "being bought"),
    "unobtainable": Label("غیرقابل تأمین", "unobtainable"),
    "borrowed": Label("تأمین موقت", "borrowed"),
}
YES_OR_NO = {True: Label("بله", "yes"), False: Label("خیر", "no")}

_GROUPED = re.compile(r"\d{1,3}([,٬،' ./]\d{3})+")


def _among(labels: Mapping[Any, Label]) -> BeforeValidator:
    words = {
        fold_tightly(str(w)): key
        for key, label in labels.items()
        for w in (key, label.fa, label.en)
    }

    def read(value: object) -> object:
        if (found := words.get(fold_tightly(str(short_cell(value))))) is None:
            message = Message(
                "“{value}” is not one of {known}.",
                value=str(value)[:100],
                known=list(labels.values()),
            )
            raise BadInput("unknown_value", message)
        return found

    return BeforeValidator(checked(read))


def _amount(value: object) -> object:
    short_cell(value)
    if isinstance(value, bool):
        raise BadInput("bad_number", Message("Give a whole number."))
    if not isinstance(value, str):
        return value
    return re.sub(r"\D", "", fold(value)) if _GROUPED.fullmatch(fold(value)) else fold(value)


def _numbers(value: object) -> object:
    """Split a list of numbers, as in «۱ و ۵ و ۶»."""
    if isinstance(value, int | str):
        return re.findall(r"[^\s,،;؛و]+", fold(str(value)).replace("and", ","))
    return value


def _units(value: object) -> object:
    """Read units with their counts, as in "2 fire, 1 hazmat". A name alone counts as one."""
    if not isinstance(value, str):
        return value
    units: dict[str, int] = {}
    for part in filter(str.strip, re.split(r"[,،;؛+\n]|\s(?:و|and)\s(?=\d)", value)):
        count = re.search(r"\d{1,6}", part)
        name = " ".join(re.sub(r"\d{1,6}|واحد|دستگاه", " ", part, count=2).split())
        units[name] = units.get(name, 0) + int(count[0] if count else 1)
    return units


_SHORT = BeforeValidator(checked(short_cell))  # the last validator listed runs first
Degree = Annotated[int, _among(DEGREES), Field(description="From 1 (very low) to 5 (very high).")]
Supply = Annotated[str, _among(SUPPLY), WithJsonSchema({"enum": list(SUPPLY)})]
Yes = Annotated[bool, _among(YES_OR_NO)]
Amount = Annotated[int, Field(ge=0, lt=10**14), BeforeValidator(checked(_amount))]
Count = Annotated[Amount, Field(ge=1, le=100_000)]
Magnitude = Annotated[
    float,
    Field(ge=0, le=10, allow_inf_nan=False),
    BeforeValidator(lambda v: re.sub("[٫/]", ".", fold(v)) if isinstance(v, str) else v),
    _SHORT,
]
Qualifications = Annotated[
    list[Annotated[Amount, Field(ge=1, le=7)]], FailFast(), BeforeValidator(_numbers), _SHORT
]
Units = Annotated[dict[str, Count], Field(max_length=50), BeforeValidator(_units), _SHORT]
