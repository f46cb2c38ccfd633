"""Read request bodies within their limits."""

from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from io import BytesIO
from typing import Any

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute

from formats.forms import BODY_LIMIT, FormReader, body_too_large
from language import BadInput, Message, TooLarge
from secretariat.storage import MEGABYTE, Upload, too_large


@dataclass(frozen=True)
class PostedForm:
    fields: dict[str, list[Any]]
    upload: Upload | None

    def single(self) -> dict[str, Any]:
        for name, values in self.fields.items():
            if len(values) > 1:
                raise BadInput("bad_form", Message("This field is given twice."), field=name[:100])
        return {name: values[0] for name, values in self.fields.items()}


async def read_form(request: Request, upload: Upload | None = None) -> PostedForm:
    if upload and _declared_size(request) > upload.limit_mb * MEGABYTE + BODY_LIMIT:
        raise too_large(upload.limit_mb)
    reader = FormReader(request.headers.get("content-type", ""), upload)
    async for chunk in request.stream():
        await run_in_threadpool(reader.feed, chunk)
    fields = reader.fields()
    if upload and reader.has_file:
        await run_in_threadpool(upload.finish)
    return PostedForm(fields, upload if reader.has_file else None)


async def read_file(request: Request, limit_mb: int) -> bytes:
    """Return the body or, if that is a multipart form, its field `file`."""
    body = await _within(request, limit_mb, too_large(limit_mb))
    if not (content_type := request.headers.get("content-type", "")).startswith("multipart/form-"):
        return body
    file = _InMemory()
    reader = FormReader(content_type, file)
    reader.feed(body)
    for name in reader.fields():
        message = Message("The form holds only `file`. Give the rest in the address.")
        raise BadInput("unknown_field", message, field=name[:100])
    return file.getvalue()


class _InMemory(BytesIO):
    name = ""


class LimitedRoute(APIRoute):
    """This route limits its JSON body, which FastAPI would read into memory whatever its size."""

    limit_mb = BODY_LIMIT // MEGABYTE

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def limited(request: Request) -> Response:
            if not self.body_field:
                return await handle(request)
            body = await _within(request, self.limit_mb, body_too_large(self.limit_mb))

            async def receive() -> dict[str, Any]:
                return {"type": "http.request", "body": body}

            return await handle(Request(request.scope, receive))

        return limited


async def _within(request: Request, limit_mb: int, refusal: TooLarge) -> bytes:
    if _declared_size(request) > limit_mb * MEGABYTE:
        raise refusal
    body = BytesIO()
    async for chunk in request.stream():
        if body.write(chunk) and body.tell() > limit_mb * MEGABYTE:
            raise refusal
    return body.getvalue()


def _declared_size(request: Request) -> int:
    declared = request.headers.get("content-length", "")
    return int(declared) if declared.isdecimal() else 0
