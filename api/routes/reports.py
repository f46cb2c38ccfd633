"""This route serves the yearly report."""

from typing import Annotated, Self

from fastapi import APIRouter, Path, Query
from pydantic import Field

from api.dependencies import AuthenticatedRoute, Call
from api.views.base import View
from calendars import read_year
from secretariat import overviews
from secretariat.fields import Input, Word
from workflow import Rulebook

router = APIRouter(tags=["Registers"], route_class=AuthenticatedRoute)


class ReportScope(Input):
    organisation: Word | None = None
    """That organisation and those below it. The caller's own, if left out."""


class Figures(View):
    """These are a company's figures for a year, or the sum over an office and all below it."""

    organisation: str = Field(examples=["water-north"])
    held: int
    """This counts the exercises held as organiser, with the self-declared ones."""
    on_time: int
    late: int
    overdue: int
    never_received: int
    """These four count scenarios owed to offices. A miss counts where it is charged, and above."""
    share_on_time: int | None
    """This is `on_time`, in per cent of those four."""
    held_uncleared: int
    held_on_other_day: int
    postponed: int
    returned: int
    rejected: int
    cancelled: int
    written_off: int
    self_declared: int
    """These eight count files."""
    duties_outstanding: int
    duties_overdue: int
    duties_from_earlier_years: int
    mean_days: dict[str, float | None] = Field(examples=[{"parent": 4.5}])
    """By stage, the working days that a file waited there for a decision, over all its rounds."""

    @classmethod
    def of(cls, figures: overviews.Figures, rulebook: Rulebook) -> Self:
        means = {stage: figures.mean_days(stage) for stage in rulebook.stages}
        rounded = {stage: days and round(days, 1) for stage, days in means.items()}
        return cls.copied(figures, organisation=figures.organisation.code, mean_days=rounded)


class Report(View):
    items: list[Figures]


@router.get("/reports/{year}")
def get_report(
    year: Annotated[str, Path(examples=["1405"])],
    asked: Annotated[ReportScope, Query()],
    call: Call,
) -> Report:
    """Give a Jalali or Gregorian year's figures, for an organisation and each one below it."""
    with call.read() as tx:
        found = overviews.yearly_report(tx, read_year(year), asked.organisation)
        return Report(items=[Figures.of(figures, tx.rulebook) for figures in found])
