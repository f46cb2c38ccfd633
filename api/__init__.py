"""The REST API. Each route parses, calls one use case, and renders."""

from api.app import API_PATHS, create_api

__all__ = ["API_PATHS", "create_api"]
