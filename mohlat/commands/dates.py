"""Questions about dates. They need no store, so they know no office's own closures."""

import datetime as dt
from typing import Annotated

import typer

from api import CalendarYear, Deadline, Deadlines
from calendars import Calendar, read_year
from mohlat.commands.output import AsJson, print_json, print_table, spelled
from mohlat.commands.public import RulebookName, Weekend, public_calendar, source_of, today_in
from secretariat.exercises import Question, schedule
from secretariat.fields import parse
from workflow import read_rulebook

app = typer.Typer()
calendar_app = typer.Typer(help="The public calendar.", no_args_is_help=True)
app.add_typer(calendar_app, name="calendar")


@app.command()
def deadline(
    date: Annotated[str, typer.Argument(help="The day of the exercise, such as 1404/09/25.")],
    type: Annotated[str, typer.Option(help="tabletop or operational.")],
    level: Annotated[str, typer.Option(help="1 (the largest), 2 or 3.")],
    role: Annotated[str, typer.Option(help="organiser or participant.")] = "organiser",
    rulebook_name: RulebookName = "energy",
    weekend: Weekend = None,
    as_json: AsJson = False,
) -> None:
    """Say by when each office must receive the scenario."""
    rulebook = read_rulebook(source_of(rulebook_name))
    question = parse(Question, {"date": date, "type": type, "level": level, "role": role})
    calendar = public_calendar(rulebook, weekend)
    today = today_in(rulebook)
    answer = Deadlines.of(schedule(rulebook, question, lambda _tier: calendar, today), "en")
    if as_json:
        return print_json(answer.model_dump(mode="json"))
    print(f"Exercise on {spelled(answer.date)}\n")
    print_table(
        ["Office", "Ahead by", "Must receive by", "Section"],
        [(d.office, _period(d), spelled(d.due), d.section or "") for d in answer.deadlines],
    )
    print()
    for due in answer.deadlines:
        if due.provisional:
            print(f"Provisional for the {due.office}: {spelled(due.safe_due)} is safe.")
    skipped = {day.date: day.reason for due in answer.deadlines for day in due.skipped}
    holidays = [day for day in sorted(skipped) if not _only_weekend(calendar, day)]
    if skipped:
        weekends = len(skipped) - len(holidays)
        print(f"Not counted: {weekends} weekend days{', and' if holidays else '.'}")
    for day in holidays:
        print(f"  {spelled(day)}  {skipped[day]}")
    return print(f"Earliest lawful exercise date from today: {spelled(answer.earliest_date)}")


@calendar_app.command()
def show(
    year: Annotated[str, typer.Argument(help="Jalali or Gregorian.")],
    rulebook_name: RulebookName = "energy",
    weekend: Weekend = None,
    as_json: AsJson = False,
) -> None:
    """List a year's holidays, or with --json all its days."""
    calendar = public_calendar(read_rulebook(source_of(rulebook_name)), weekend)
    answer = CalendarYear.of(calendar, read_year(year), "en")
    if as_json:
        return print_json(answer.model_dump(mode="json"))
    off = [day for day in answer.days if not (day.working or _only_weekend(calendar, day.date))]
    print_table(["Day", "Holiday"], [(spelled(day.date), day.reason) for day in off])
    return print(f"\n{sum(day.working for day in answer.days)} working days of {len(answer.days)}.")


def _period(due: Deadline) -> str:
    counts = {"working days": due.working_days, "months": due.months, "days": due.days}
    period = next(f"{count} {unit}" for unit, count in counts.items() if count)
    return f"{period}, as a target" if due.target else period


def _only_weekend(calendar: Calendar, day: dt.date) -> bool:
    return not (calendar.day(day).holidays or calendar.day(day).estimates)
