"""Letters come into an office's inbox here, and dispatches and receipts go out as ECE files."""

from secretariat.letters.inbox import (
    FiledLetter,
    LetterFilter,
    confirm_letter,
    dismiss_letter,
    fetch_letter_file,
    find_letter,
    letter_row,
    list_letters,
    possible_steps,
    take_ece,
    take_letter,
)
from secretariat.letters.inputs import Confirmation, Dismissal, EceCover, NewLetter
from secretariat.letters.outgoing import as_ece
from secretariat.letters.suggestions import suggest

__all__ = [
    "Confirmation",
    "Dismissal",
    "EceCover",
    "FiledLetter",
    "LetterFilter",
    "NewLetter",
    "as_ece",
    "confirm_letter",
    "dismiss_letter",
    "fetch_letter_file",
    "find_letter",
    "letter_row",
    "list_letters",
    "possible_steps",
    "suggest",
    "take_ece",
    "take_letter",
]
