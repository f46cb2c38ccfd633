"""The API and the pages share these: statuses, languages, limits, uploads and downloads."""

from compatibility import keep_old_names
from web.addresses import base_url, feed_address
from web.bodies import LimitedRoute, PostedForm, file_in_memory, may_be_large, read_file, read_form
from web.downloads import attachment, harmless_type, saved_as, shown_inline
from web.heavy_work import (
    REGISTER_CAP,
    WORKBOOK_CAP,
    holding_a_large_body,
    print_apart,
    read_apart,
    read_letter,
    reading_at_length,
)
from web.middleware import RequestMiddleware, request_id
from web.negotiation import preferred_language
from web.statuses import status_of

__all__ = [
    "REGISTER_CAP",
    "WORKBOOK_CAP",
    "LimitedRoute",
    "PostedForm",
    "RequestMiddleware",
    "attachment",
    "base_url",
    "feed_address",
    "file_in_memory",
    "harmless_type",
    "holding_a_large_body",
    "may_be_large",
    "preferred_language",
    "print_apart",
    "read_apart",
    "read_file",
    "read_form",
    "read_letter",
    "reading_at_length",
    "request_id",
    "saved_as",
    "shown_inline",
    "status_of",
]

keep_old_names(__name__)
