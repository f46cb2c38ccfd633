"""A person is told only that the server is out of reach. The log and `doctor` have the cause."""

import logging

from language import Message, Unavailable

_log = logging.getLogger("mohlat")


def out_of_reach(cause: object) -> Unavailable:
    _log.error("The sign-in server failed: %s", cause)
    message = Message("The sign-in server cannot be used just now. Tell the operator.")
    return Unavailable("sign_in_server_down", message, cause=str(cause))
