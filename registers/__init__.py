"""A secretariat's own register, read from CSV or xlsx and judged. Pure."""

from registers.checking import Check, Verdict, by_company, transcribe
from registers.reading import Entry, Register, Remark, read_mapping, read_register

__all__ = [
    "Check",
    "Entry",
    "Register",
    "Remark",
    "Verdict",
    "by_company",
    "read_mapping",
    "read_register",
    "transcribe",
]
