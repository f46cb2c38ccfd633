"""The API and the pages share these: statuses, languages, limits, uploads and downloads."""

from compatibility import keep_old_names
from web.addresses import base_url, feed_address
from web.bodies import LimitedRoute, PostedForm, read_file, read_form
from web.downloads import attachment, saved_as
from web.middleware import RequestMiddleware, request_id
from web.negotiation import preferred_language
from web.statuses import status_of

__all__ = [
    "LimitedRoute",
    "PostedForm",
    "RequestMiddleware",
    "attachment",
    "base_url",
    "feed_address",
    "preferred_language",
    "read_file",
    "read_form",
    "request_id",
    "saved_as",
    "status_of",
]

keep_old_names(__name__)
