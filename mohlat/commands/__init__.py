"""The commands, grouped by what they act on."""

__all__ = [
    "check",
    "dates",
    "grading",
    "output",
    "processes",
    "public",
    "registers",
    "rulebooks",
    "servers",
    "store",
    "verdicts",
]
