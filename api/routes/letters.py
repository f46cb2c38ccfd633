"""These routes take letters in, file them, and make the outgoing ones."""

import hashlib
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from api.dependencies import AuthenticatedRoute, Call, IdempotentCall
from api.routes.bodies import file_body
from api.views.base import Page
from api.views.letters import Letter
from formats.ece_in import LARGEST_MB
from language import Language
from secretariat import Transaction, letters
from secretariat.letters import Confirmation, Dismissal, EceCover, NewLetter
from web import attachment, file_in_memory, read_letter, saved_as


class LetterRoute(AuthenticatedRoute):
    limit_mb = LARGEST_MB


router = APIRouter(tags=["Letters"], route_class=LetterRoute)


@router.post("/letters", status_code=201, response_model=Letter)
def post_letter(new: NewLetter, call: IdempotentCall) -> Response:
    """Put a letter into the inbox of the caller's office.

    If it names a step that the caller may record, that is recorded at once, dated by the
    registration. The same letter is stored only once.
    """
    files = " ".join(hashlib.sha256(file.content).hexdigest() for file in new.files)
    return call.once(new, lambda tx: _view(tx, letters.take_letter(tx, new), call.language), files)


@router.post(
    "/letters/ece",
    status_code=201,
    response_model=Letter,
    openapi_extra={"requestBody": file_body("application/xml", "message/rfc822")},
)
async def post_ece(
    cover: Annotated[EceCover, Query()], request: Request, call: IdempotentCall
) -> Response:
    """Take an ECE 1.01 letter or receipt, as XML or in a mail.

    Send it as the body, or as a form's `file`.
    """

    def take(original: bytes) -> Response:
        document = read_letter(original)
        return call.once(
            cover,
            lambda tx: _view(tx, letters.take_ece(tx, original, cover, document), call.language),
            hashlib.sha256(original).hexdigest(),
        )

    async with file_in_memory(request, LARGEST_MB) as original:
        return await run_in_threadpool(take, original)


@router.get("/letters")
def list_letters(filter: Annotated[letters.LetterFilter, Query()], call: Call) -> Page[Letter]:
    """List the letters of the caller's own office, newest first."""
    with call.read() as tx:
        page = letters.list_letters(tx, filter)
        return Page(items=Letter.of_each(tx, page.items, call.language), next=page.next)


@router.get("/letters/{id}")
def get_letter(id: int, call: Call) -> Letter:
    """Show a letter. While it waits, the answer suggests the exercises that it may be about."""
    with call.read() as tx:
        return _view(tx, letters.find_letter(tx, id), call.language)


@router.post("/letters/{id}/confirm", status_code=201, response_model=Letter)
def confirm_letter(id: int, confirmation: Confirmation, call: IdempotentCall) -> Response:
    """Record the step that a waiting letter stands for, dated by its registration or `on`."""
    return call.once(
        confirmation,
        lambda tx: _view(tx, letters.confirm_letter(tx, id, confirmation), call.language),
    )


@router.post("/letters/{id}/dismiss", status_code=201, response_model=Letter)
def dismiss_letter(id: int, dismissal: Dismissal, call: IdempotentCall) -> Response:
    """Say that a letter stands for no step. It stays on record."""
    return call.once(
        dismissal, lambda tx: _view(tx, letters.dismiss_letter(tx, id, dismissal), call.language)
    )


@router.get(
    "/letters/{id}/files/{number}",
    response_class=Response,
    responses={200: file_body()},
)
def download_letter_file(id: int, number: int, call: Call) -> Response:
    """Download one of a letter's files. The record notes who opened it."""
    with call.read() as tx:
        return attachment(*letters.fetch_letter_file(tx, id, number))


@router.get(
    "/exercises/{id}/events/{number}/ece",
    response_class=Response,
    responses={200: file_body("application/xml")},
)
def download_ece(id: int, number: int, call: Call, namespace: bool = True) -> Response:
    """Download a dispatch as an ECE letter, or a receipt as an ECE receipt."""
    with call.read() as tx:
        xml = letters.export_ece(tx, id, number, namespace=namespace)
    return saved_as(f"ece-{id}-{number}.xml", "application/xml", xml)


def _view(tx: Transaction, filed: letters.FiledLetter, language: Language) -> Letter:
    return Letter.of_each(tx, [filed], language)[0]
