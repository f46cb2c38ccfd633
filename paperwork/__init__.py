"""This package takes in the documents that are entered as tables, and drafts the final report."""

from paperwork.advice import Advice, advice_on
from paperwork.final_report import final_report
from paperwork.printing import print_tables
from paperwork.reading import LARGEST_MB
from paperwork.sheet_workbooks import read_sheet, write_sheet
from paperwork.storage import (
    TabledDocument,
    change_row,
    fingerprint,
    objectives_of,
    open_tables,
    read_document,
    readable_kinds,
    require_may_save,
    save_tables,
    write_document,
)
from paperwork.tables import GRAVITY, LIKELIHOOD, MODELS, Tables, columns_in_use, ratings

__all__ = [
    "GRAVITY",
    "LARGEST_MB",
    "LIKELIHOOD",
    "MODELS",
    "Advice",
    "TabledDocument",
    "Tables",
    "advice_on",
    "change_row",
    "columns_in_use",
    "final_report",
    "fingerprint",
    "objectives_of",
    "open_tables",
    "print_tables",
    "ratings",
    "read_document",
    "read_sheet",
    "readable_kinds",
    "require_may_save",
    "save_tables",
    "write_document",
    "write_sheet",
]
