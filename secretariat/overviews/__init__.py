"""The desk, the lists and the yearly report each look at many exercises at once."""

from secretariat.overviews.audit import (
    AuditEntry,
    AuditFilter,
    AuditKind,
    changes_by_others,
    read_audit,
    whole_audit,
)
from secretariat.overviews.audit_wording import audit_kinds, audit_summary
from secretariat.overviews.chasing import (
    LateOffice,
    late_office,
    late_offices,
    overdue_files,
    remind_office,
)
from secretariat.overviews.delivery_log import exercise_titles, search_deliveries
from secretariat.overviews.desk import (
    SHOWN_AT_FIRST,
    SHOWN_OF_A_JOB,
    SOON_WORKING_DAYS,
    Attention,
    read_desk,
    read_workload,
)
from secretariat.overviews.lists import (
    MOST_COUNTED,
    ExerciseFilter,
    ObligationFilter,
    agenda,
    count_exercises,
    exercise_ids,
    list_exercises,
    list_obligations,
    list_readable,
)
from secretariat.overviews.post import Expected, expected_of, search_post
from secretariat.overviews.report_columns import (
    SHARE,
    ReportColumn,
    a_year_earlier,
    report_columns,
    useful_figures,
    worst_first,
)
from secretariat.overviews.reports import (
    Figures,
    counted_apart,
    figures_with_files,
    year_before,
    yearly_report,
)

__all__ = [
    "MOST_COUNTED",
    "SHARE",
    "SHOWN_AT_FIRST",
    "SHOWN_OF_A_JOB",
    "SOON_WORKING_DAYS",
    "Attention",
    "AuditEntry",
    "AuditFilter",
    "AuditKind",
    "ExerciseFilter",
    "Expected",
    "Figures",
    "LateOffice",
    "ObligationFilter",
    "ReportColumn",
    "a_year_earlier",
    "agenda",
    "audit_kinds",
    "audit_summary",
    "changes_by_others",
    "count_exercises",
    "counted_apart",
    "exercise_ids",
    "exercise_titles",
    "expected_of",
    "figures_with_files",
    "late_office",
    "late_offices",
    "list_exercises",
    "list_obligations",
    "list_readable",
    "overdue_files",
    "read_audit",
    "read_desk",
    "read_workload",
    "remind_office",
    "report_columns",
    "search_deliveries",
    "search_post",
    "useful_figures",
    "whole_audit",
    "worst_first",
    "year_before",
    "yearly_report",
]
