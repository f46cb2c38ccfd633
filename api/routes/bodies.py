"""Describe, for OpenAPI, a body that is a file."""

from typing import Any

BINARY = {"type": "string", "format": "binary"}


def file_body(*media_types: str) -> dict[str, Any]:
    """Plain bytes come first, since a generated client may know no other type."""
    offered = ("application/octet-stream", *media_types)
    return {"content": {media_type: {"schema": BINARY} for media_type in offered}}
