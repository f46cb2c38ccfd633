"""This package reads a secretariat's own register from CSV or xlsx, and judges it."""

from compatibility import keep_old_names
from registers.cells import as_text, is_total
from registers.checking import Check, Verdict, by_company, transcribe
from registers.columns import DAY_UNKNOWN, NOT_YET, VERDICTS, bare, columns, means_unknown
from registers.parsing import Register, RegisterRow, Remark, read_mapping, read_register

__all__ = [
    "DAY_UNKNOWN",
    "NOT_YET",
    "VERDICTS",
    "Check",
    "Register",
    "RegisterRow",
    "Remark",
    "Verdict",
    "as_text",
    "bare",
    "by_company",
    "columns",
    "is_total",
    "means_unknown",
    "read_mapping",
    "read_register",
    "transcribe",
]

keep_old_names(__name__)
