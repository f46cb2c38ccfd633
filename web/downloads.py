"""A stored file is saved and not shown, unless it is of a kind that can run nothing here."""

from pathlib import Path

from fastapi.responses import FileResponse, Response

from language import nothing_here

_AS_IT_IS = {"X-Content-Type-Options": "nosniff", "Cache-Control": "no-store"}
_HARMLESS = {
    b"%PDF-": "application/pdf",
    b"\x89PNG\r\n\x1a\n": "image/png",
    b"\xff\xd8\xff": "image/jpeg",
}


def attachment(path: Path, name: str) -> FileResponse:
    return FileResponse(
        path, media_type="application/octet-stream", filename=name, headers=_AS_IT_IS
    )


def harmless_type(path: Path) -> str | None:
    """Return the media type of a PDF, PNG or JPEG, by its first bytes. A name proves nothing."""
    if not path.is_file():
        return None
    with path.open("rb") as file:
        start = file.read(8)
    return next((type for mark, type in _HARMLESS.items() if start.startswith(mark)), None)


def shown_inline(path: Path, name: str) -> FileResponse:
    """Give a harmless file to be shown in one of our own pages."""
    if (media_type := harmless_type(path)) is None:
        raise nothing_here()
    policy = {"Content-Security-Policy": "default-src 'none'; frame-ancestors 'self'"}
    return FileResponse(
        path,
        media_type=media_type,
        filename=name,
        content_disposition_type="inline",
        headers=_AS_IT_IS | policy,
    )


def saved_as(name: str, media_type: str, content: bytes) -> Response:
    """Offer a file that Mohlat has made as a download, under a name in ASCII."""
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, headers=headers, media_type=media_type)
