"""This package holds what Mohlat says in Persian and English, and compares what people type."""

from language.direction import in_typed_order, serial_parts, without_marks
from language.folding import fold, fold_tightly, persian_digits
from language.messages import LANGUAGES, Chosen, Label, Language, Message, Sentences, Text, render
from language.refusals import (
    BadInput,
    Busy,
    Conflict,
    DiskFull,
    Forbidden,
    NotFound,
    Refusal,
    TooLarge,
    TooMany,
    Unavailable,
    UnknownCaller,
    nothing_here,
)
from language.searching import orders_on_screen, search_words

__all__ = [
    "LANGUAGES",
    "BadInput",
    "Busy",
    "Chosen",
    "Conflict",
    "DiskFull",
    "Forbidden",
    "Label",
    "Language",
    "Message",
    "NotFound",
    "Refusal",
    "Sentences",
    "Text",
    "TooLarge",
    "TooMany",
    "Unavailable",
    "UnknownCaller",
    "fold",
    "fold_tightly",
    "in_typed_order",
    "nothing_here",
    "orders_on_screen",
    "persian_digits",
    "render",
    "search_words",
    "serial_parts",
    "without_marks",
]
