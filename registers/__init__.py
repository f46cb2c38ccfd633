"""This package reads a secretariat's own spreadsheets, and judges a register by itself."""

from compatibility import keep_old_names
from registers.cells import as_text, is_total
from registers.checking import Check, Verdict, by_company, flags_of_a_register
from registers.columns import DAY_UNKNOWN, NOT_YET, VERDICTS, YES, columns, means_unknown
from registers.companies import company_key, near_matches
from registers.directory import (
    DIRECTORY_COLUMNS,
    LARGEST_DIRECTORY_MB,
    Directory,
    DirectoryRow,
    read_directory,
)
from registers.entering import transcribe
from registers.headings import meanings
from registers.history import flood_note, history_offer, with_history_before
from registers.marks import with_faults_marked
from registers.parsing import Register, read_mapping, read_register
from registers.references import likeness, possible_references, repeated_row, with_reference
from registers.remarks import NO_ROW, Cause, Place, Remark, by_cause, in_order
from registers.rows import RegisterRow
from registers.tables import SheetColumn
from registers.words import bare

__all__ = [
    "DAY_UNKNOWN",
    "DIRECTORY_COLUMNS",
    "LARGEST_DIRECTORY_MB",
    "NOT_YET",
    "NO_ROW",
    "VERDICTS",
    "YES",
    "Cause",
    "Check",
    "Directory",
    "DirectoryRow",
    "Place",
    "Register",
    "RegisterRow",
    "Remark",
    "SheetColumn",
    "Verdict",
    "as_text",
    "bare",
    "by_cause",
    "by_company",
    "columns",
    "company_key",
    "flags_of_a_register",
    "flood_note",
    "history_offer",
    "in_order",
    "is_total",
    "likeness",
    "meanings",
    "means_unknown",
    "near_matches",
    "possible_references",
    "read_directory",
    "read_mapping",
    "read_register",
    "repeated_row",
    "transcribe",
    "with_faults_marked",
    "with_history_before",
    "with_reference",
]

keep_old_names(__name__)
