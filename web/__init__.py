"""What every HTTP door shares: statuses, languages, limits, uploads and downloads."""

from web.addresses import base_url, feed_address
from web.bodies import Form, LimitedRoute, read_form
from web.downloads import attachment
from web.negotiation import preferred_language
from web.statuses import status_of

__all__ = [
    "Form",
    "LimitedRoute",
    "attachment",
    "base_url",
    "feed_address",
    "preferred_language",
    "read_form",
    "status_of",
]
