"""Letters come into an office's inbox here, and dispatches and receipts go out as ECE files."""

from secretariat.letters.filing import (
    FiledLetter,
    derived_letter_rows,
    letter_row,
    rederive_letters,
)
from secretariat.letters.inbox import (
    LetterFilter,
    confirm_letter,
    dismiss_letter,
    fetch_letter_file,
    find_letter,
    list_letters,
    may_open_letter_files,
    search_waiting_letters,
    take_ece,
    take_letter,
)
from secretariat.letters.inputs import Confirmation, Dismissal, EceCover, NewLetter
from secretariat.letters.mailed import (
    Bookmark,
    MailedMessage,
    find_bookmark,
    take_mail,
)
from secretariat.letters.outgoing import as_ece, export_ece
from secretariat.letters.steps import is_anothers_receipt, possible_steps, try_waiting_letters
from secretariat.letters.suggestions import suggest

__all__ = [
    "Bookmark",
    "Confirmation",
    "Dismissal",
    "EceCover",
    "FiledLetter",
    "LetterFilter",
    "MailedMessage",
    "NewLetter",
    "as_ece",
    "confirm_letter",
    "derived_letter_rows",
    "dismiss_letter",
    "export_ece",
    "fetch_letter_file",
    "find_bookmark",
    "find_letter",
    "is_anothers_receipt",
    "letter_row",
    "list_letters",
    "may_open_letter_files",
    "possible_steps",
    "rederive_letters",
    "search_waiting_letters",
    "suggest",
    "take_ece",
    "take_letter",
    "take_mail",
    "try_waiting_letters",
]
