"""These pages show the yearly report, and the files behind each of its figures."""

from typing import NamedTuple

from fastapi import APIRouter, Response

from calendars import read_year
from dashboard.printouts import report_sheet
from dashboard.request_context import Member, Visit
from language import Message, Text, nothing_here
from secretariat import transfers
from secretariat.fields import parse
from secretariat.overviews import (
    SHARE,
    Figures,
    ReportColumn,
    a_year_earlier,
    counted_apart,
    figures_with_files,
    list_readable,
    report_columns,
    useful_figures,
    worst_first,
    year_before,
    yearly_report,
)
from secretariat.paging import Paging
from web import print_apart, saved_as

router = APIRouter()
_EARLIER = "earlier-"


class ShownReport(NamedTuple):
    year: int
    lines: list[Figures]
    columns: dict[str, ReportColumn]
    tables: list[tuple[Text, dict[str, ReportColumn]]]


@router.get("/reports")
def reports_page(visit: Visit) -> Response:
    year, lines, columns, tables = _report(visit)
    rulebook = visit.rulebook
    means = [lines[0].mean_days(stage) or 0 for stage in rulebook.stages]
    return visit.page(
        "reports.html",
        year=year,
        years=years_around(visit, year),
        figures=lines,
        columns=columns,
        tables=tables,
        idle=[of for of in lines if of.organisation.tier == rulebook.owner and not of.held],
        longest=max(rulebook.counting.decision_working_days, *means),
    )


@router.get("/reports/print.pdf")
def print_report(visit: Visit) -> Response:
    year, lines, _, tables = _report(visit)
    sheet = report_sheet(visit, year, lines, tables)
    return saved_as(f"report-{year}.pdf", "application/pdf", print_apart(sheet))


@router.get("/reports/files")
def files_page(visit: Visit, figure: str = "exercises") -> Response:
    (year, office), name = asked_for(visit), figure.removeprefix(_EARLIER)
    year -= figure.startswith(_EARLIER)
    if (column := report_columns(visit.rulebook).get(name)) is None:
        raise nothing_here()
    paging = parse(Paging, visit.query("cursor") | {"limit": 25})
    with visit.read() as tx:
        line = figures_with_files(tx, year, office or visit.office.code)
        page, count = list_readable(tx, column.files(line), paging)
    return visit.page(
        "report_files.html",
        year=year,
        line=line,
        column=column,
        page=page,
        count=count,
        hidden=len(column.files(line)) - count,
        declared=line.declared if name in ("held", "self_declared") else [],
    )


@router.get("/exports/report")
def export_report(visit: Visit, format: transfers.Format = "xlsx") -> Response:
    with visit.read() as tx:
        made = transfers.export_report(
            tx, *asked_for(visit), format, visit.language, only_useful=True
        )
    return saved_as(*made)


def asked_for(visit: Member) -> tuple[int, str | None]:
    asked = visit.query("year", "organisation")
    year = read_year(asked["year"]) if "year" in asked else visit.months.numbers(visit.today)[0]
    return year, asked.get("organisation")


def years_around(visit: Member, year: int) -> list[int]:
    this_year = visit.months.numbers(visit.today)[0]
    return sorted({year, *range(this_year - 10, this_year + 2)}, reverse=True)


def _report(visit: Member) -> ShownReport:
    (year, office), rulebook = asked_for(visit), visit.rulebook
    with visit.read() as tx:
        lines, before = yearly_report(tx, year, office), year_before(tx, year, office)
    columns = report_columns(rulebook)
    columns |= {_EARLIER + n: a_year_earlier(columns[n], year, before) for n in ("held", SHARE)}
    if sorted_by := columns.get(visit.query("sort").get("sort", "")):
        lines = worst_first(lines, sorted_by)
    main = [
        *(f"type-{type}" for type in rulebook.types),
        *(f"level-{level}" for level in rulebook.levels),
        *(when + n for n in useful_figures(rulebook, ["held", SHARE]) for when in ("", _EARLIER)),
        *(f"days-{stage}" for stage in rulebook.deciding_stages),
        "duties_outstanding",
    ]
    apart = useful_figures(rulebook, ["late", "overdue", "never_received", *counted_apart()])
    tables: list[tuple[Text, dict[str, ReportColumn]]] = [
        (Message("By organisation"), {name: columns[name] for name in main}),
        (Message("Misses, and files counted apart"), {name: columns[name] for name in apart}),
    ]
    return ShownReport(year, lines, columns, tables)
