"""The routes that take a document of an exercise as tables begin with these steps."""

import re
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from fastapi import Request
from fastapi.concurrency import run_in_threadpool

from language import BadInput, Language, nothing_here
from scenarios import FaultyWorkbook
from web import WORKBOOK_CAP, file_in_memory, read_apart

_Read = TypeVar("_Read")


def exercise_id(request: Request) -> int:
    """Read the path's id, for a check that comes before FastAPI has parsed it."""
    if not re.fullmatch("[0-9]{1,10}", id := request.path_params["id"]):
        raise nothing_here()
    return int(id)


async def read_upload(
    request: Request, limit_mb: int, read: Callable[[bytes], _Read], language: Language
) -> _Read:
    """Read the request's workbook in a child process. A refusal lists each of its faults."""
    try:
        async with file_in_memory(request, limit_mb) as data:
            return await run_in_threadpool(read_apart, partial(read, data), WORKBOOK_CAP)
    except FaultyWorkbook as faulty:
        errors = [fault.in_language(language) for fault in faulty.faults]
        raise BadInput(faulty.code, faulty.message, errors=errors) from None
