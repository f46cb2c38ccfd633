"""Every refusal gets its HTTP status here."""

from language import (
    BadInput,
    Conflict,
    DiskFull,
    Forbidden,
    NotFound,
    Refusal,
    TooLarge,
    TooMany,
    Unavailable,
    UnknownCaller,
)

_STATUSES = {
    UnknownCaller: 401,
    Forbidden: 403,
    NotFound: 404,
    Conflict: 409,
    TooLarge: 413,
    BadInput: 422,
    TooMany: 429,
    DiskFull: 507,
    Unavailable: 503,
}


def status_of(refusal: Refusal) -> int:
    return next(status for kind, status in _STATUSES.items() if isinstance(refusal, kind))
