"""Request bodies, read within their limits."""

from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from typing import Any

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute

from formats.forms import BODY_LIMIT, FormReader, body_too_large
from language import BadInput, Message
from secretariat.archive import MEGABYTE, Upload, too_large


@dataclass(frozen=True)
class Form:
    fields: dict[str, list[Any]]
    upload: Upload | None

    def single(self) -> dict[str, Any]:
        for name, values in self.fields.items():
            if len(values) > 1:
                raise BadInput("bad_form", Message("This field is given twice."), field=name[:100])
        return {name: values[0] for name, values in self.fields.items()}


async def read_form(request: Request, upload: Upload | None = None) -> Form:
    if upload and _declared_size(request) > upload.limit_mb * MEGABYTE + BODY_LIMIT:
        raise too_large(upload.limit_mb)
    reader = FormReader(request.headers.get("content-type", ""), upload)
    async for chunk in request.stream():
        await run_in_threadpool(reader.feed, chunk)
    fields = reader.fields()
    if upload and reader.has_file:
        await run_in_threadpool(upload.finish)
    return Form(fields, upload if reader.has_file else None)


class LimitedRoute(APIRoute):
    """FastAPI would read a JSON body of any size into memory."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def limited(request: Request) -> Response:
            return await handle(await _buffered(request) if self.body_field else request)

        return limited


async def _buffered(request: Request) -> Request:
    if _declared_size(request) > BODY_LIMIT:
        raise body_too_large()
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > BODY_LIMIT:
            raise body_too_large()

    async def receive() -> dict[str, Any]:
        return {"type": "http.request", "body": bytes(body)}

    return Request(request.scope, receive)


def _declared_size(request: Request) -> int:
    declared = request.headers.get("content-length", "")
    return int(declared) if declared.isdecimal() else 0
