"""Carry a form through the sign-in page, if it was posted after the sign-in had ended."""

import json
import re
from dataclasses import asdict, dataclass

from pydantic import TypeAdapter, ValidationError

from dashboard.request_context import SESSION, Guest, local
from language import Refusal

_LONGEST = 200_000  # with its escapes, it must fit in the form of the sign-in page
_OUR_OWN = ("once", "form", "page", "as_shown")
_CODE = re.compile(r"[a-z0-9_.:-]*")


@dataclass(frozen=True)
class UnsentForm:
    address: str
    fields: dict[str, list[str]]

    @classmethod
    async def of(cls, guest: Guest) -> "UnsentForm | None":
        """Return the posted form, if one of our pages sent it, and it has no file or password."""
        request = guest.request
        is_plain = "urlencoded" in request.headers.get("content-type", "")
        if not (is_plain and guest.cookie(SESSION)):
            return None
        try:
            if member := getattr(request.state, "visit", None):  # it ended during this request
                guest.posted = member.posted
            else:
                await guest.take_form()
        except Refusal:
            return None
        fields = {
            name: [*map(str, given)] for name, given in guest.posted.items() if name != "csrf"
        }
        form = cls(f"{request.url.path}?{request.url.query}".rstrip("?"), fields)
        has_a_password = any("password" in name and any(fields[name]) for name in fields)
        return None if has_a_password or not fields or len(form.packed()) > _LONGEST else form

    @classmethod
    def unpacked(cls, text: str) -> "UnsentForm | None":
        try:
            form = TypeAdapter(cls).validate_json(text)
        except ValidationError:
            return None
        return cls(local(form.address), form.fields)

    def packed(self) -> str:
        return json.dumps(asdict(self))

    @property
    def page(self) -> str:
        """Return the address of the page that held it."""
        return local(next(iter(self.fields.get("page", ())), None))

    @property
    def typed(self) -> list[str]:
        """List what the person has written, without the codes of what they have chosen."""
        own = (given for name, given in self.fields.items() if name not in _OUR_OWN)
        return [value for given in own for value in given if not _CODE.fullmatch(value)]
