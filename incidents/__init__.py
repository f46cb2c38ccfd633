"""This package says how large a simulated incident is, and what would be sent to it."""

from incidents.dispatch import Protocol, packaged_protocol, read_protocol
from incidents.grading import Grading, Toll, grade, grading_notes

__all__ = [
    "Grading",
    "Protocol",
    "Toll",
    "grade",
    "grading_notes",
    "packaged_protocol",
    "read_protocol",
]
