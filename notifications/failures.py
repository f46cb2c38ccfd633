"""A delivery fails in one of these ways. The text is the cause, as an admin will read it."""

from datetime import timedelta


class Failure(Exception):
    """The delivery failed, and is worth trying again."""


class Unreachable(Failure):
    """The delivery is worth trying again, and nothing else will get through there just now."""


class Rejected(Failure):
    """The delivery was refused, and is not tried again."""


class Deferred(Unreachable):
    """The receiver has asked to be left alone for a while."""

    def __init__(self, cause: str, wait: timedelta) -> None:
        super().__init__(cause)
        self.wait = wait


class Gone(Rejected):
    """The receiver wants nothing more."""
