"""Read request bodies within their limits."""

import asyncio
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import AbstractAsyncContextManager, asynccontextmanager, nullcontext
from dataclasses import dataclass
from io import BytesIO
from typing import Any

from fastapi import Request, Response
from fastapi.concurrency import contextmanager_in_threadpool, run_in_threadpool
from fastapi.routing import APIRoute

from formats.forms import BODY_LIMIT, FormReader, body_too_large
from formats.json_size import MOST_VALUES, require_few_values
from language import BadInput, Message, TooLarge
from secretariat.storage import MEGABYTE, Upload, too_large
from web.heavy_work import holding_a_large_body

SILENCE_SECONDS = 60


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
    async for chunk in _chunks(request):
        await run_in_threadpool(reader.feed, chunk)
    fields = reader.fields()
    if upload and reader.has_file:
        await run_in_threadpool(upload.finish)
    return PostedForm(fields, upload if reader.has_file else None)


@asynccontextmanager
async def file_in_memory(request: Request, limit_mb: int) -> AsyncIterator[bytes]:
    """Give what `read_file` returns. Only a few large files are in memory at one time."""
    async with _room_for(request, limit_mb):
        yield await read_file(request, limit_mb)


async def read_file(request: Request, limit_mb: int) -> bytes:
    """Return the body or, if that is a multipart form, its field `file`."""
    body = await _within(request, limit_mb, too_large(limit_mb))
    if not (content_type := request.headers.get("content-type", "")).startswith("multipart/form-"):
        return body
    file = _InMemory()
    reader = FormReader(content_type, file)
    await run_in_threadpool(reader.feed, body)
    for name in reader.fields():
        message = Message("The form holds only `file`. Give the rest in the address.")
        raise BadInput("unknown_field", message, field=name[:100])
    return file.getvalue()


class _InMemory(BytesIO):
    name = ""


class LimitedRoute(APIRoute):
    """This route limits its JSON body, which FastAPI would parse before it asks who sent it."""

    limit_mb = BODY_LIMIT // MEGABYTE

    async def admit(self, request: Request) -> None:
        """A subclass refuses a caller here, before any of the body is read."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def limited(request: Request) -> Response:
            if not self.body_field:
                return await handle(request)
            await self.admit(request)
            async with _room_for(request, self.limit_mb):
                body = await _within(request, self.limit_mb, body_too_large(self.limit_mb))
                if len(body) > MOST_VALUES:
                    await run_in_threadpool(require_few_values, body)

                async def receive() -> dict[str, Any]:
                    return {"type": "http.request", "body": body}

                return await handle(Request(request.scope, receive))

        return limited


def may_be_large(request: Request) -> bool:
    return "transfer-encoding" in request.headers or _declared_size(request) > BODY_LIMIT


def _room_for(request: Request, limit_mb: int) -> AbstractAsyncContextManager[None]:
    """A body waits for its turn, unless it is small, or is about to be refused."""
    limit = limit_mb * MEGABYTE
    if may_be_large(request) and limit > BODY_LIMIT and _declared_size(request) <= limit:
        return contextmanager_in_threadpool(holding_a_large_body())
    return nullcontext()


async def _chunks(request: Request) -> AsyncIterator[bytes]:
    """Yield the body as it comes. A sender that has died must not keep its turn for ever."""
    stream = request.stream()
    try:
        while chunk := await asyncio.wait_for(anext(stream), SILENCE_SECONDS):
            yield chunk
    except TimeoutError:
        raise BadInput("bad_form", Message("The upload was cut off before its end.")) from None


async def _within(request: Request, limit_mb: int, refusal: TooLarge) -> bytes:
    if _declared_size(request) > limit_mb * MEGABYTE:
        raise refusal
    body = BytesIO()
    async for chunk in _chunks(request):
        if body.write(chunk) and body.tell() > limit_mb * MEGABYTE:
            raise refusal
    return body.getvalue()


def _declared_size(request: Request) -> int:
    declared = request.headers.get("content-length", "")
    return int(declared) if declared.isdecimal() else 0
