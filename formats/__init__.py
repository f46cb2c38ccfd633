"""Each module reads or writes one format, from bytes to bytes.

They are imported one by one, since some of their libraries are slow to load.
"""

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
