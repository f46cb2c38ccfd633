"""Mohlat says no in these ways. The API, the pages and the commands each signal them their way."""

from language.messages import Message, Text


class Refusal(Exception):
    """A refusal has a stable `code` for programs, and a `message` for people.

    `field` names the input at fault, and `details` repeats the message's facts for programs.
    """

    def __init__(
        self, code: str, message: Text, *, field: str | None = None, **details: object
    ) -> None:
        super().__init__(code)
        self.code = code
        self.message = message
        self.field = field
        self.details = details

    def __str__(self) -> str:
        return self.message.text("en")

    def __reduce__(self) -> tuple[object, ...]:
        """Let a refusal be pickled, so that it can come back from another process."""
        return Exception.__new__, (type(self), self.code), vars(self)


class BadInput(Refusal):
    """The input is wrong, whatever is stored."""


class TooLarge(Refusal):
    """The input is past a stated limit."""


class TooMany(Refusal):
    """The caller has tried too often. It will be possible again after a wait."""


class Conflict(Refusal):
    """The request is well formed, but not possible as things stand."""


class UnknownCaller(Refusal):
    """The caller gave no credentials, or none that hold."""


class Forbidden(Refusal):
    """The caller may see it, but it is not theirs to do."""


class NotFound(Refusal):
    """It is absent, or not the caller's to see. The two are never told apart."""


class Unavailable(Refusal):
    """The store cannot serve until its operator acts."""


class Busy(Unavailable):
    """Other work is in the way. The same request may succeed a little later."""

    def __init__(self, code: str = "busy", message: Text | None = None) -> None:
        usual = Message("Mohlat is busy, and nothing was done. Try again shortly.")
        super().__init__(code, message or usual)


class DiskFull(Unavailable):
    def __init__(self) -> None:
        super().__init__("disk_full", Message("The disk is full, so nothing was stored."))


def nothing_here() -> NotFound:
    return NotFound("not_found", Message("There is nothing here."))
