"""What the API answers with. These names are a promise to other systems."""

__all__ = [
    "base",
    "calendar",
    "directory",
    "exercises",
    "history",
    "letters",
    "notifications",
    "scenarios",
    "verdicts",
]
