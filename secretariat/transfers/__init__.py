"""Registers and directories are imported into the store here, and exported with the reports."""

from secretariat.access import require_importer
from secretariat.transfers.answers import remember_answers, remembered_answers
from secretariat.transfers.directories import (
    DirectoryOutcome,
    FaultyDirectory,
    import_directory,
    preview_directory,
)
from secretariat.transfers.exports import (
    Format,
    directory_template,
    export_audit,
    export_directory,
    export_register,
    export_report,
)
from secretariat.transfers.imports import (
    FaultyRegister,
    ImportOutcome,
    Progress,
    import_register,
    preview_import,
)

__all__ = [
    "DirectoryOutcome",
    "FaultyDirectory",
    "FaultyRegister",
    "Format",
    "ImportOutcome",
    "Progress",
    "directory_template",
    "export_audit",
    "export_directory",
    "export_register",
    "export_report",
    "import_directory",
    "import_register",
    "preview_directory",
    "preview_import",
    "remember_answers",
    "remembered_answers",
    "require_importer",
]
