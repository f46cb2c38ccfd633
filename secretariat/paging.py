"""Lists come a page at a time. A cursor names the last item seen, so no item shifts under it."""

import base64
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Any, Generic, TypeVar

from pydantic import AwareDatetime, Field, TypeAdapter
from pydantic_core import to_json

from language import BadInput, Message
from secretariat.fields import Input, Line, Number
from secretariat.storage import Recorded

T = TypeVar("T")
K = TypeVar("K")


@dataclass(frozen=True)
class Page(Generic[T]):
    items: list[T]
    next: str | None = None


class Paging(Input):
    cursor: Line | None = None
    """Give the `next` of the page before."""
    limit: Annotated[Number, Field(ge=1, le=200)] = 50

    def after(self, key: TypeAdapter[K]) -> K | None:
        """Return the sort key that the cursor stands for."""
        if self.cursor is None:
            return None
        try:
            return key.validate_json(base64.urlsafe_b64decode(self.cursor + "=="))
        except ValueError:
            message = Message("This is not a cursor of this list.")
            raise BadInput("bad_cursor", message, field="cursor") from None

    def page(self, found: Sequence[T], key: Callable[[T], Any]) -> Page[T]:
        """Cut a page from what follows the cursor.

        `found` exceeds `limit` if there is a next page.
        """
        items = list(found[: self.limit])
        if len(found) <= self.limit:
            return Page(items)
        return Page(items, cursor_of(key(items[-1])))

    def of_recorded(self, facts: Sequence[Recorded[K]]) -> Page[Recorded[K]]:
        after = self.after(BY_NUMBER) or 0
        return self.page([f for f in facts if f.position > after], lambda fact: fact.position)

    def slice(self, items: Sequence[T]) -> Page[T]:
        """Cut a page from a list that is in memory already, and that only grows at its end."""
        start = self.after(BY_NUMBER) or 0
        numbered = self.page(list(enumerate(items, 1))[start:], key=lambda pair: pair[0])
        return Page([item for _, item in numbered.items], numbered.next)


def cursor_of(key: object) -> str:
    return base64.urlsafe_b64encode(to_json(key)).decode().rstrip("=")


BY_NUMBER: TypeAdapter[int] = TypeAdapter(Number)
BY_NAME: TypeAdapter[str] = TypeAdapter(Line)
BY_INSTANT: TypeAdapter[tuple[datetime, str]] = TypeAdapter(tuple[AwareDatetime, Line])
