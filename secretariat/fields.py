"""These types say what callers may type. The API and the forms both validate through them."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime, time
from itertools import islice
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    WithJsonSchema,
    model_validator,
)
from pydantic.fields import FieldInfo

from calendars import PROVINCES, read_date, read_year
from language import BadInput, Message, Refusal, Sentences, Text, fold, fold_tightly
from registers import means_unknown
from workflow import UNKNOWN, PaperDay, require_one_of

LARGEST_NUMBER = 2**31 - 1
M = TypeVar("M", bound=BaseModel)

_MOST_FAULTS = 20
_LONGEST_CELL = 5000
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_TIME = re.compile(r"(\d{1,2})(?:h|[:h](\d\d))?(?::00)?")
_LINE_BREAKS = re.compile(r"\r\n?|[\x0b\x0c\x85\u2028\u2029]")


def checked(read: Callable[[Any], object]) -> Callable[[Any], object]:
    """Wrap a reader as a validator, so that pydantic reports its refusal beside any others."""

    def validate(value: Any) -> object:
        try:
            return read(value)
        except Refusal as refusal:
            raise ValueError(refusal) from None

    return validate


def _text(value: object) -> object:
    if not isinstance(value, str):
        return value
    if _CONTROLS.search(value):
        raise BadInput("bad_text", Message("The text holds a control character."))
    return _LINE_BREAKS.sub("\n", value).strip()


def _date(value: object) -> date:
    if isinstance(value, date):
        return value
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise BadInput("bad_date", Message("Give a date, as in 1404/09/25."))
    return read_date(str(_text(value)))


def short_cell(value: object) -> object:
    """A cell that is split or folded takes many times its size, so a long one is refused first."""
    if isinstance(value, str | list | dict) and len(value) > _LONGEST_CELL:
        message = Message("Give at most {count}.", count=_LONGEST_CELL)
        raise BadInput("bad_value", message)
    return value


def read_clock_time(value: object) -> time:
    """Read a time of day from a cell, or as it is typed: `8`, `08:30` or `13H00`."""
    short_cell(value)
    only_a_day = isinstance(value, datetime) and value.year > 1904 and value.time() == time()
    if isinstance(value, datetime | time) and not only_a_day:
        return time(value.hour, value.minute)
    typed = _TIME.fullmatch(fold_tightly(value)) if isinstance(value, str) else None
    if typed is None or int(typed[1]) > 23 or int(typed[2] or 0) > 59:
        raise BadInput("bad_time", Message("Give a time of day, as in 08:30."))
    return time(int(typed[1]), int(typed[2] or 0))


def _paper_day(value: object) -> PaperDay | None:
    if _is_blank(value):
        return None
    return UNKNOWN if isinstance(value, str) and means_unknown(value) else _date(value)


def _number(value: object) -> object:
    if isinstance(value, bool):
        raise BadInput("bad_number", Message("Give a whole number."))
    return fold(value) if isinstance(value, str) else value


def _matching(pattern: str, code: str, message: Message) -> AfterValidator:
    def check(value: str) -> str:
        if not re.fullmatch(pattern, value):
            raise BadInput(code, message)
        return value

    return AfterValidator(checked(check))


def _province(code: str) -> str:
    require_one_of(PROVINCES, code.upper(), "province")
    return code.upper()


_clean = BeforeValidator(checked(_text))
Word = Annotated[str, Field(min_length=1, max_length=100), _clean]
Line = Annotated[str, Field(min_length=1, max_length=500), _clean]
Prose = Annotated[str, Field(min_length=1, max_length=5000), _clean]
Essay = Annotated[str, Field(min_length=1, max_length=30_000), _clean]
Number = Annotated[int, Field(ge=0, le=LARGEST_NUMBER), BeforeValidator(checked(_number))]
Province = Annotated[Word, AfterValidator(checked(_province)), Field(examples=["IR-23"])]
Year = Annotated[int, BeforeValidator(checked(lambda value: read_year(str(_text(value)))))]
Date = Annotated[
    date,
    BeforeValidator(checked(_date)),
    WithJsonSchema(
        {
            "type": "string",
            "description": "Jalali or Gregorian, told apart by the year, in any usual spelling.",
            "examples": ["1404/09/25"],
        }
    ),
]
ClockTime = Annotated[
    time,
    BeforeValidator(checked(read_clock_time)),
    WithJsonSchema({"type": "string", "examples": ["08:30"]}),
]
DayOnPaper = Annotated[
    PaperDay | None,
    BeforeValidator(checked(_paper_day)),
    WithJsonSchema(
        {
            "anyOf": [{"type": "string"}, {"type": "null"}],
            "description": "A date, or `unknown` where a later step shows that this one happened.",
            "examples": ["1404/09/04"],
        }
    ),
]
Code = Annotated[
    Word,
    _matching(
        r"[A-Za-z0-9][A-Za-z0-9._@-]*",
        "bad_code",
        Message("Use Latin letters and digits, and after the first also . _ @ or -."),
    ),
]
Email = Annotated[
    Line,
    _matching(
        r"[A-Za-z0-9_%+'-]+(\.[A-Za-z0-9_%+'-]+)*@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*",
        "bad_email",
        Message("This is not an e-mail address."),
    ),
]
Password = Annotated[str, Field(min_length=8, max_length=200)]


class Input(BaseModel):
    """An unknown field is refused, and a blank one counts as left out.

    So does null, except that it tells a change of a user or an office to remove the value.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True)

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, data: object) -> object:
        if not isinstance(data, dict):
            return data
        fields = {field.alias or name: field for name, field in cls.model_fields.items()}
        kept = {
            key: data[key]
            for key, field in fields.items()
            if key in data and not _is_left_out(data[key], field)
        }
        # Each unknown field becomes an error in memory, and only the first few are ever shown.
        unknown = islice((key for key in data if key not in fields), _MOST_FAULTS)
        return kept | {key: data[key] for key in unknown}


def _is_left_out(value: object, field: FieldInfo) -> bool:
    return field.default is not None if value is None else _is_blank(value)


def _is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not fold(value.strip()[:100]))


def parse(model: type[M], data: Mapping[str, object]) -> M:
    try:
        return model.model_validate(dict(data))
    except ValidationError as error:
        raise InvalidFields(error.errors()) from None


class InvalidFields(BadInput):
    """This refusal holds one of its own for every field at fault."""

    def __init__(self, errors: Iterable[Mapping[str, Any]]) -> None:
        self.faults = [_fault(error) for error in islice(errors, _MOST_FAULTS)]
        parts = [
            Message("{field}: {fault}", field=f.field, fault=f.message) if f.field else f.message
            for f in self.faults
        ]
        super().__init__(self.faults[0].code, Sentences(*parts), field=self.faults[0].field)


def _fault(error: Mapping[str, Any]) -> Refusal:
    field = ".".join(map(str, error["loc"]))[:100] or None
    context = error.get("ctx", {})
    if error["type"] == "value_error":
        refusal: Refusal = context["error"].args[0]
        return BadInput(refusal.code, refusal.message, field=field, **refusal.details)
    code = {"missing": "missing_field", "extra_forbidden": "unknown_field"}
    return BadInput(code.get(error["type"], "bad_value"), _why(error["type"], context), field=field)


def _why(kind: str, context: Mapping[str, Any]) -> Text:
    match kind:
        case "missing":
            return Message("This is required.")
        case "extra_forbidden":
            return Message("There is no such field.")
        case "string_too_short":
            return Message(
                "Give at least {count} {count:character|characters}.", count=context["min_length"]
            )
        case "string_too_long":
            return Message(
                "Give at most {count} {count:character|characters}.", count=context["max_length"]
            )
        case "too_short":
            return Message("Give at least {count}.", count=context["min_length"])
        case "too_long":
            return Message("Give at most {count}.", count=context["max_length"])
        case "greater_than_equal":
            return Message("Give at least {count}.", count=context["ge"])
        case "less_than_equal":
            return Message("Give at most {count}.", count=context["le"])
        case "literal_error" | "union_tag_invalid":
            known = re.findall(r"'(\w+)'", context.get("expected") or context["expected_tags"])
            return Message("Give one of {known}.", known=known)
    expected = {
        "int": Message("Give a whole number."),
        "bool": Message("Give true or false."),
        "string": Message("Give text."),
        "list": Message("Give a list."),
        "json": Message("The body is not valid JSON."),
    }
    return expected.get(kind.split("_")[0], Message("Give a JSON object, as application/json."))
