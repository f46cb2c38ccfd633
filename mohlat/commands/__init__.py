"""The commands are grouped here by what they act on.

Every run loads every module. So a command imports the store, the server and whatever else is slow
to import in its own body.
"""

__all__ = [
    "check",
    "dates",
    "dates_as_json",
    "directory",
    "grading",
    "opening",
    "output",
    "processes",
    "public",
    "registers",
    "remarks",
    "rulebooks",
    "servers",
    "store",
    "verdicts",
]
