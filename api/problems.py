"""Answer every error as an RFC 9457 problem."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, ConfigDict
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from language import BadInput, Busy, Language, Message, Refusal, Text, Unavailable
from secretariat.fields import InvalidFields
from web import preferred_language, status_of
from workflow import Action

MEDIA_TYPE = "application/problem+json"
_log = logging.getLogger("mohlat")


class FieldFault(BaseModel):
    """In a register, `sheet`, `row` and `column` stand in place of `field`."""

    model_config = ConfigDict(extra="allow")

    field: str | None = None
    code: str
    message: str


class Problem(BaseModel):
    """Some problems add their facts for programs, such as `rows`, `documents` or `readings`."""

    model_config = ConfigDict(extra="allow", use_attribute_docstrings=True)

    type: str
    title: str
    status: int
    code: str
    """Programs branch on this. It never changes."""
    detail: str
    """People read this. It is in the language of `Accept-Language`."""
    field: str | None = None
    errors: list[FieldFault] | None = None
    """Each field at fault."""

    @classmethod
    def of(cls, status: int, code: str, detail: str, **more: Any) -> "Problem":
        title = HTTPStatus(status).phrase
        return cls(type="about:blank", title=title, status=status, code=code, detail=detail, **more)


def install(app: FastAPI) -> None:
    app.exception_handler(Refusal)(refused)
    app.exception_handler(RequestValidationError)(_invalid)
    app.exception_handler(HTTPException)(_not_routed)
    app.exception_handler(ClientDisconnect)(_cut_off)
    app.exception_handler(Exception)(_failed)


def refused(request: Request, refusal: Refusal) -> Response:
    if isinstance(refusal, Unavailable):
        _log.error("%s %s", refusal, refusal.__cause__ or "")
    more = {"field": refusal.field, **refusal.details}
    if isinstance(refusal, InvalidFields):
        language = _language(request)
        more["errors"] = [
            FieldFault(field=fault.field, code=fault.code, message=fault.message.text(language))
            for fault in refusal.faults
        ]
    status = status_of(refusal)
    headers = {"WWW-Authenticate": "Bearer"} if status == HTTPStatus.UNAUTHORIZED else {}
    if isinstance(refusal, Busy):
        headers["Retry-After"] = "5"
    return _answer(request, status, refusal.code, refusal.message, headers, **more)


def _invalid(request: Request, error: RequestValidationError) -> Response:
    if any(fault["loc"][0] == "path" for fault in error.errors()):
        return _not_routed(request, HTTPException(HTTPStatus.NOT_FOUND))
    return refused(request, InvalidFields(map(_as_the_caller_wrote_it, error.errors())))


def _as_the_caller_wrote_it(fault: dict[str, Any]) -> dict[str, Any]:
    """Take FastAPI's `body` off a place, and the tag that pydantic puts before event fields."""
    place = fault["loc"][1:]
    if len(place) > 1 and place[0] in list(Action):
        place = place[1:]
    match fault["type"]:
        case "union_tag_not_found":
            return {"type": "missing", "loc": ("action",)}
        case "union_tag_invalid":
            return fault | {"loc": ("action",)}
        case "json_invalid":
            return fault | {"loc": ()}
        case "missing" if not place:
            return {"type": "model_type", "loc": ()}
    return fault | {"loc": place}


def _not_routed(request: Request, error: HTTPException) -> Response:
    if error.status_code == HTTPStatus.BAD_REQUEST:  # FastAPI could not decode the body
        return refused(request, BadInput("bad_value", Message("The body is not valid JSON.")))
    if error.status_code == HTTPStatus.METHOD_NOT_ALLOWED:
        message = Message("This address does not take that method.")
        return _answer(request, error.status_code, "method_not_allowed", message, error.headers)
    return _answer(request, error.status_code, "not_found", Message("There is nothing here."))


def _cut_off(request: Request, _error: ClientDisconnect) -> Response:
    return refused(request, BadInput("bad_form", Message("The upload was cut off before its end.")))


def _failed(request: Request, _error: Exception) -> Response:
    message = Message("Mohlat failed on this request. Its log has the cause.")
    return _answer(request, HTTPStatus.INTERNAL_SERVER_ERROR, "internal_error", message)


def _answer(
    request: Request,
    status: int,
    code: str,
    message: Text,
    headers: Mapping[str, str] | None = None,
    **more: Any,
) -> Response:
    language = _language(request)
    # What the caller sent may be quoted, and may hold half a surrogate pair.
    detail = message.text(language).encode(errors="replace").decode()
    body = Problem.of(status, code, detail, **more).model_dump_json(exclude_none=True)
    return Response(body, status, {**(headers or {}), "Content-Language": language[:2]}, MEDIA_TYPE)


def _language(request: Request) -> Language:
    """A caller who is known is answered in their own authority's words."""
    call = getattr(request.state, "call", None)
    return call.language if call else preferred_language(request.headers.get("accept-language"))
