"""The REST API. Each route parses, calls one use case, and renders."""

from api.app import create_api

__all__ = ["create_api"]
