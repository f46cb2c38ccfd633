"""A stored file is only ever saved, never shown: nothing in it can run on this origin."""

from pathlib import Path

from fastapi.responses import FileResponse


def attachment(path: Path, name: str) -> FileResponse:
    headers = {"X-Content-Type-Options": "nosniff", "Cache-Control": "no-store"}
    return FileResponse(path, media_type="application/octet-stream", filename=name, headers=headers)
