"""Files and messages that Mohlat reads or writes. Pure: bytes go in, and bytes come out."""

__all__ = [
    "cells",
    "delimited",
    "ece_in",
    "ece_out",
    "encodings",
    "forms",
    "ical",
    "pdf",
    "tables",
    "workbooks",
    "xlsx",
    "xml",
]
