"""This package takes in a scenario's content, checks it against itself, and prints it."""

from compatibility import keep_old_names
from scenarios import derived
from scenarios.annexes import Annexes
from scenarios.blanks import blank_forms
from scenarios.content import Content, Incident, Measure, TollInput, headings
from scenarios.findings import Severity, planned_units
from scenarios.printing import Printer
from scenarios.storage import (
    CheckedScenario,
    PreparedContent,
    checked_scenario,
    emptied_by,
    note_opening,
    open_scenario,
    require_may_save,
    save_content,
    site_protocol,
    with_content_rules,
)
from scenarios.template import write_template
from scenarios.workbook import LARGEST_MB, FaultyWorkbook, read_content

__all__ = [
    "LARGEST_MB",
    "Annexes",
    "CheckedScenario",
    "Content",
    "FaultyWorkbook",
    "Incident",
    "Measure",
    "PreparedContent",
    "Printer",
    "Severity",
    "TollInput",
    "blank_forms",
    "checked_scenario",
    "derived",
    "emptied_by",
    "headings",
    "note_opening",
    "open_scenario",
    "planned_units",
    "read_content",
    "require_may_save",
    "save_content",
    "site_protocol",
    "with_content_rules",
    "write_template",
]

keep_old_names(__name__)
