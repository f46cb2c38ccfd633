from fastapi import APIRouter, Response

from calendars import jalali_year, read_year
from dashboard.visits import Visit
from secretariat.reports import yearly_report

router = APIRouter()


@router.get("/reports")
def reports_page(visit: Visit) -> Response:
    asked, this_year = visit.query("year", "organisation"), jalali_year(visit.today)
    year = read_year(asked["year"]) if "year" in asked else this_year
    with visit.read() as tx:
        figures = yearly_report(tx, year, asked.get("organisation"))
    years = sorted({year, *range(this_year - 10, this_year + 2)}, reverse=True)
    rulebook = visit.rulebook
    means = [figures[0].mean_days(stage) or 0 for stage in rulebook.stages]
    return visit.page(
        "reports.html",
        year=year,
        years=years,
        figures=figures,
        idle=[of for of in figures if of.organisation.tier == rulebook.owner and not of.held],
        longest=max(rulebook.counting.decision_working_days, *means),
    )
