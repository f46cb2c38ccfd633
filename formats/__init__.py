"""Each module reads or writes one format, from bytes to bytes.

They are imported one by one, since some of their libraries are slow to load.
"""

__all__ = [
    "cells",
    "child_process",
    "delimited",
    "ece_files",
    "ece_in",
    "ece_out",
    "encodings",
    "forms",
    "html_tables",
    "ical",
    "json_size",
    "mail_parts",
    "marking",
    "number_formats",
    "ods",
    "pdf",
    "tables",
    "workbooks",
    "xls",
    "xlsx",
    "xml",
]
