"""Each page has one module, with the forms that it posts."""

__all__ = [
    "account",
    "calendar",
    "calendar_feed",
    "dates",
    "deliveries",
    "desk",
    "doctor",
    "evaluation",
    "exercise",
    "imports",
    "inbox",
    "organisations",
    "planner",
    "prints",
    "register",
    "reports",
    "scenario",
    "signing_in",
    "users",
]
