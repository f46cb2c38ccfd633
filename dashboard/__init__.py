"""The pages. Each parses a request, calls the same use cases as the API, and renders."""

from dashboard.app import create_dashboard

__all__ = ["create_dashboard"]
