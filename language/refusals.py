"""The ways in which Mohlat says no. Each door maps them to its own signals."""

from language.messages import Message, Text


class Refusal(Exception):
    """A stable `code` for programs and a `message` for people.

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
        """So that it can come back from another process."""
        return Exception.__new__, (type(self), self.code), vars(self)


class BadInput(Refusal):
    """Wrong whatever is stored."""


class TooLarge(Refusal):
    """Past a stated limit."""


class TooMany(Refusal):
    """Too often. It will be possible again after a wait."""


class Conflict(Refusal):
    """Well formed, but not possible as things stand."""


class UnknownCaller(Refusal):
    """No credentials, or none that hold."""


class Forbidden(Refusal):
    """The caller may see it, but it is not theirs to do."""


class NotFound(Refusal):
    """Absent, or not the caller's to see. The two are never told apart."""


class Unavailable(Refusal):
    """The store cannot serve until its operator acts."""


class DiskFull(Unavailable):
    def __init__(self) -> None:
        super().__init__("disk_full", Message("The disk is full, so nothing was stored."))


def nothing_here() -> NotFound:
    return NotFound("not_found", Message("There is nothing here."))
