"""This is the REST API. Each route parses a request, calls one use case, and renders the answer."""

from api.app import API_PATHS, create_api
from api.views.calendar import CalendarYear, Deadline, Deadlines
from compatibility import keep_old_names

__all__ = ["API_PATHS", "CalendarYear", "Deadline", "Deadlines", "create_api"]

keep_old_names(__name__)
