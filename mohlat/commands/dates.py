"""These commands answer questions about dates. With no store, they know no office's closures."""

from typing import Annotated

import typer

from calendars import Day, days_of_year, read_date, read_year
from language import BadInput, Message, fold
from mohlat.commands import dates_as_json
from mohlat.commands.output import AsJson, counted, print_json, print_table, spelled
from mohlat.commands.public import RulebookName, Weekend, public_calendar, source_of, today_in
from workflow import Schedule, Step, make_schedule, read_rulebook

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
    rulebook, day = read_rulebook(source_of(rulebook_name)), read_date(date)
    path = rulebook.path_for(type.strip(), _read_level(level), role.strip() or "organiser")
    calendar = public_calendar(rulebook, weekend)
    schedule = make_schedule(rulebook, path, day, lambda _tier: calendar, today_in(rulebook))
    if as_json:
        print_json(dates_as_json.schedule(schedule))
    else:
        _print_schedule(schedule)


@calendar_app.command()
def show(
    year: Annotated[str, typer.Argument(help="Jalali or Gregorian.")],
    rulebook_name: RulebookName = "energy",
    weekend: Weekend = None,
    as_json: AsJson = False,
) -> None:
    """List a year's holidays, or with --json all its days."""
    calendar = public_calendar(read_rulebook(source_of(rulebook_name)), weekend)
    days = [calendar.day(day) for day in days_of_year(read_year(year))]
    if as_json:
        print_json({"days": [dates_as_json.day(day) for day in days]})
    else:
        print_table(["Day", "Holiday"], _holidays(days))
        print(f"\n{counted(sum(day.working for day in days), 'working day')} of {len(days)}.")


def _read_level(typed: str) -> int:
    try:
        return int(fold(typed).removesuffix(".0"))
    except ValueError:
        fault = Message("Give a whole number.")
        raise BadInput(
            "bad_value", Message("{field}: {fault}", field="level", fault=fault)
        ) from None


def _print_schedule(schedule: Schedule) -> None:
    deadlines, section = schedule.deadlines, schedule.path.section or ""
    print(f"Exercise on {spelled(schedule.day)}\n")
    print_table(
        ["Office", "Ahead by", "Must receive by", "Section"],
        [(step.stage, _period(step), spelled(d.due), section) for step, d in deadlines.items()],
    )
    print()
    for step, due in deadlines.items():
        if due.provisional:
            print(f"Provisional for the {step.stage}: {spelled(due.safe_due)} is safe.")

    skipped = {day.date: day for due in deadlines.values() for day in due.skipped}
    holidays = _holidays([skipped[day] for day in sorted(skipped)])
    if skipped:
        weekend_days = counted(len(skipped) - len(holidays), "weekend day")
        print(f"Not counted: {weekend_days}{', and' if holidays else '.'}")
    for day, reason in holidays:
        print(f"  {day}  {reason}")
    print(f"Earliest lawful exercise date from today: {spelled(schedule.earliest_date)}")


def _period(step: Step) -> str:
    if step.working_days:
        period = counted(step.working_days, "working day")
    elif step.months:
        period = counted(step.months, "month")
    else:
        period = counted(step.days, "day")
    return f"{period}, as a target" if step.target else period


def _holidays(days: list[Day]) -> list[tuple[str, str]]:
    """List the days that are more than a weekend, each with its reason."""
    return [
        (spelled(day.date), day.reason.text("en"))
        for day in days
        if day.reason and (day.holidays or day.estimates)
    ]
