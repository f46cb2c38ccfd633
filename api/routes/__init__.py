"""Each feature has one module of routes."""

__all__ = [
    "audit",
    "bodies",
    "calendar",
    "directory",
    "documents",
    "evaluations",
    "exercises",
    "health",
    "letters",
    "notifications",
    "orders",
    "organisations",
    "registers",
    "reports",
    "scenarios",
    "tables",
    "users",
]
