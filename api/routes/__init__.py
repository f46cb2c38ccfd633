"""One module of routes for each feature."""

__all__ = [
    "bodies",
    "calendar",
    "documents",
    "exercises",
    "health",
    "letters",
    "notifications",
    "organisations",
    "registers",
    "reports",
    "scenarios",
    "users",
]
