"""Registers are imported into the store here, and registers and reports are exported."""

from secretariat.transfers.exports import Format, export_register, export_report
from secretariat.transfers.imports import (
    FaultyRegister,
    ImportOutcome,
    Progress,
    import_register,
    preview_import,
    require_importer,
)

__all__ = [
    "FaultyRegister",
    "Format",
    "ImportOutcome",
    "Progress",
    "export_register",
    "export_report",
    "import_register",
    "preview_import",
    "require_importer",
]
