"""These routes attach documents to an exercise, and give them back."""

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from api.dependencies import Call, IdempotentCall
from api.routes.bodies import BINARY, file_body
from api.views.exercises import Exercise
from secretariat import Transaction, exercises
from secretariat.fields import parse
from web import attachment, read_form

router = APIRouter(tags=["Documents"])

_FORM = exercises.NewDocument.model_json_schema()
_FORM["properties"]["file"] = BINARY | {"description": "Give this or `reference`."}


@router.post(
    "/exercises/{id}/documents",
    status_code=201,
    response_model=Exercise,
    openapi_extra={
        "requestBody": {"required": True, "content": {"multipart/form-data": {"schema": _FORM}}}
    },
)
async def attach_document(id: int, request: Request, call: IdempotentCall) -> Response:
    """Attach a file, or a reference to paper. The scenario is frozen from submission."""
    await call.check(lambda tx: exercises.require_may_attach(tx, id))
    with call.store.document_files.receiving() as upload:
        form = await read_form(request, upload)
        new = parse(exercises.NewDocument, form.single())

        def attach(tx: Transaction) -> Exercise:
            dossier = exercises.attach_document(tx, id, new, form.upload)
            return Exercise.of(tx, dossier, call.language)

        return await run_in_threadpool(call.once, new, attach, f"{upload.sha256} {upload.name}")


@router.get(
    "/exercises/{id}/documents/{number}",
    response_class=Response,
    responses={200: file_body()},
)
def download_document(id: int, number: int, call: Call) -> Response:
    """Download a document. Offices above may open it once the committee has approved.

    Until the exercise is held, only clerks and approvers open a confidential one.
    """
    return attachment(*exercises.fetch_document(call.store, call.user, id, number))
