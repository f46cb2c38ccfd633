"""Every answer of the API is built on these."""

from collections.abc import Callable
from datetime import date
from typing import Any, Generic, Self, TypeVar

from pydantic import BaseModel, ConfigDict, Field

from calendars import jalali
from secretariat import paging

T = TypeVar("T")
S = TypeVar("S")


class View(BaseModel):
    model_config = ConfigDict(
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
        serialize_by_alias=True,
    )

    @classmethod
    def copied(cls, source: object, /, **given: object) -> Self:
        """Fill each field that is not given from the attribute of its name, if `source` has one."""
        same = {name: getattr(source, name) for name in cls.model_fields if hasattr(source, name)}
        return cls.model_validate(same | given, from_attributes=True)

    def without_secrets(self) -> Self:
        """Return the answer as it may be stored for a replay."""
        return self


class Page(View, Generic[T]):
    items: list[T]
    next: str | None = None
    """The cursor of the next page, or null on the last."""


def page_of(page: paging.Page[S], view: Callable[[S], T]) -> Page[T]:
    return Page(items=[view(item) for item in page.items], next=page.next)


def in_jalali(field: str) -> Any:
    """Declare a field that repeats, in Jalali, a date field declared before it."""

    def twin(fields: dict[str, Any]) -> str | list[str] | None:
        value: date | list[date] | None = fields[field]
        if isinstance(value, list):
            return [jalali(day) for day in value]
        return jalali(value) if value else None

    examples: list[Any] = [["1404/09/25"]] if field == "dates" else ["1404/09/25"]
    return Field(default_factory=twin, examples=examples)
