"""A step's period: in working days, or in months and days of the calendar."""

from collections.abc import Mapping
from datetime import date
from functools import cache

from calendars import ONE_DAY, Calendar, Deadline, deadline, earliest_exercise, working_days
from language import Message, Text
from workflow.rulebook import Duty, Path, Rulebook, Step


def step_deadline(rulebook: Rulebook, step: Step, calendar: Calendar, exercise: date) -> Deadline:
    if step.working_days:
        return deadline(calendar, exercise, rulebook.notice(step))
    due = rulebook.calendar.moved(exercise, -step.months, -step.days)
    return Deadline(due, exercise, due)


def earliest_lawful_date(
    rulebook: Rulebook,
    path: Path,
    calendars: Mapping[str, Calendar],
    today: date,
    received: Mapping[str, date],
) -> date:
    """The first day that leaves every office its notice, if those still waiting receive today."""
    binding = [step for step in path.receipts if not step.target]
    days = (
        _earliest(rulebook, s, calendars[s.stage], received.get(s.stage, today)) for s in binding
    )
    return max([today, *days])


@cache
def notice_rule(rulebook: Rulebook, step: Step) -> Text:
    office = rulebook.stages[step.stage].label
    period = working_days(step.working_days) if step.working_days else _period(step)
    if step.target:
        return Message(
            "It should reach {office} {period} before the exercise.", office=office, period=period
        )
    return Message(
        "It must reach {office} {period} before the exercise.", office=office, period=period
    )


@cache
def duty_rule(duty: Duty) -> Text:
    if not (duty.months or duty.days):
        return Message("It belongs to the day of the exercise.")
    if duty.target:
        return Message("The target is {period} after the exercise.", period=_period(duty))
    return Message("It is due {period} after the exercise.", period=_period(duty))


def _earliest(rulebook: Rulebook, step: Step, calendar: Calendar, received: date) -> date:
    if step.working_days:
        return earliest_exercise(calendar, received, rulebook.notice(step))
    day = rulebook.calendar.moved(received, step.months, step.days)
    while step_deadline(rulebook, step, calendar, day).due < received:  # a short month
        day += ONE_DAY
    return day


def _period(of: Step | Duty) -> Text:
    if of.months:
        return Message("1 month") if of.months == 1 else Message("{count} months", count=of.months)
    return Message("1 day") if of.days == 1 else Message("{count} days", count=of.days)
