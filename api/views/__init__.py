"""The API answers with these views. Their names and fields are a promise to other systems."""

__all__ = [
    "base",
    "calendar",
    "directory",
    "evaluations",
    "exercises",
    "history",
    "letters",
    "notifications",
    "scenarios",
    "tables",
    "verdicts",
]
