"""These are the pages. Each parses a request, calls the same use cases as the API, and renders."""

from compatibility import keep_old_names
from dashboard.app import create_dashboard

__all__ = ["create_dashboard"]

keep_old_names(__name__)
