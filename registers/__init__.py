"""A secretariat's own register, read from CSV or xlsx and judged. Pure."""

from registers.checking import Check, Verdict, transcribe
from registers.reading import Entry, Register, Remark, read_mapping, read_register

__all__ = [
    "Check",
    "Entry",
    "Register",
    "Remark",
    "Verdict",
    "read_mapping",
    "read_register",
    "transcribe",
]
