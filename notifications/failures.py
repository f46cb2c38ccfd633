"""The ways in which a delivery fails. The text is the cause, as an admin will read it."""


class Failure(Exception):
    """Worth trying again."""


class Unreachable(Failure):
    """Worth trying again, and nothing else will get through there just now."""


class Rejected(Failure):
    """For good."""
