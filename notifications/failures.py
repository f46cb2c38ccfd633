"""A delivery fails in one of these ways. The text is the cause, as an admin will read it."""


class Failure(Exception):
    """The delivery failed, and is worth trying again."""


class Unreachable(Failure):
    """The delivery is worth trying again, and nothing else will get through there just now."""


class Rejected(Failure):
    """The delivery was refused, and is not tried again."""
