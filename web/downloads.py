"""A stored file is only ever saved, never shown: nothing in it can run on this origin."""

from pathlib import Path

from fastapi.responses import FileResponse, Response


def attachment(path: Path, name: str) -> FileResponse:
    headers = {"X-Content-Type-Options": "nosniff", "Cache-Control": "no-store"}
    return FileResponse(path, media_type="application/octet-stream", filename=name, headers=headers)


def saved_as(name: str, media_type: str, content: bytes) -> Response:
    """Offer a file that Mohlat has made as a download, under a name in ASCII."""
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, headers=headers, media_type=media_type)
