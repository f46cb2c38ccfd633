"""Describe, for OpenAPI, a body that is a file."""

from typing import Any

BINARY = {"type": "string", "format": "binary"}


def file_body(*media_types: str) -> dict[str, Any]:
    return {"content": {media_type: {"schema": BINARY} for media_type in media_types}}
