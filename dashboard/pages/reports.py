"""These pages show the yearly report."""

from fastapi import APIRouter, Response

from calendars import read_year
from dashboard.request_context import Member, Visit
from secretariat import transfers
from secretariat.overviews import counted_apart, yearly_report
from web import saved_as

router = APIRouter()


@router.get("/reports")
def reports_page(visit: Visit) -> Response:
    (year, office), this_year = _asked(visit), visit.months.numbers(visit.today)[0]
    with visit.read() as tx:
        figures = yearly_report(tx, year, office)
    years = sorted({year, *range(this_year - 10, this_year + 2)}, reverse=True)
    rulebook = visit.rulebook
    means = [figures[0].mean_days(stage) or 0 for stage in rulebook.stages]
    return visit.page(
        "reports.html",
        year=year,
        years=years,
        figures=figures,
        counted_apart=counted_apart(),
        idle=[of for of in figures if of.organisation.tier == rulebook.owner and not of.held],
        longest=max(rulebook.counting.decision_working_days, *means),
    )


@router.get("/exports/report")
def export_report(visit: Visit, format: transfers.Format = "xlsx") -> Response:
    with visit.read() as tx:
        return saved_as(*transfers.export_report(tx, *_asked(visit), format, visit.language))


def _asked(visit: Member) -> tuple[int, str | None]:
    asked = visit.query("year", "organisation")
    year = read_year(asked["year"]) if "year" in asked else visit.months.numbers(visit.today)[0]
    return year, asked.get("organisation")
