"""A scenario's content: taken in, checked against itself, and printed."""

from scenarios.annexes import Annexes
from scenarios.content import Content
from scenarios.keeping import Review, open_review, put_content
from scenarios.printing import Printer
from scenarios.workbook import read_content, write_template

__all__ = [
    "Annexes",
    "Content",
    "Printer",
    "Review",
    "open_review",
    "put_content",
    "read_content",
    "write_template",
]
