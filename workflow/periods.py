"""Count a step's or a duty's period, in working days or in months and days of the calendar."""

from collections.abc import Mapping
from datetime import date, timedelta
from functools import cache, lru_cache

from calendars import (
    ONE_DAY,
    Calendar,
    Deadline,
    deadline,
    earliest_exercise,
    on_an_open_day,
    working_days,
)
from language import Message, Sentences, Text
from workflow.rulebook import Duty, Path, Rulebook, Step


def step_deadline(rulebook: Rulebook, step: Step, calendar: Calendar, exercise: date) -> Deadline:
    if step.working_days:
        return deadline(calendar, exercise, rulebook.notice(step))
    due = rulebook.calendar.moved(exercise, -step.months, -step.days)
    return Deadline(due, exercise, due)


@lru_cache(maxsize=16384)
def duty_deadline(
    rulebook: Rulebook,
    duty: Duty,
    calendar: Calendar,
    last_day: date,
    next_exercise: date | None = None,
    next_held: date | None = None,
) -> tuple[Deadline, Text]:
    """Return a duty's deadline and its rule in words.

    The last two arguments are those of `Circumstances`.
    """
    due, rule = rulebook.calendar.moved(last_day, duty.months, duty.days), duty_rule(duty)
    shortest = rulebook.counting.shortest_duty_days
    following = next_held if shortest else next_exercise
    if following and following <= due:
        soonest = last_day + timedelta(days=shortest or 0)
        due = min(due, max(soonest, following - ONE_DAY))
        rule = Message("It is due before the company's next exercise, on {day}.", day=following)
        if following <= soonest and shortest:
            rule = Message(
                "The company's next exercise, on {day}, leaves it the shortest time: "
                "{count} {count:day|days}.",
                day=following,
                count=shortest,
            )
    found = Deadline(due, last_day, due)
    if rulebook.counting.duties_wait_for_open_day:
        found = on_an_open_day(calendar, found)
    if shortest and next_exercise and next_exercise != next_held and next_exercise <= due:
        warning = Message(
            "It will be due sooner if the company's next exercise is held on {day}.",
            day=next_exercise,
        )
        return found._replace(safe_due=next_exercise - ONE_DAY), Sentences(rule, warning)
    return found, rule


def earliest_lawful_date(
    rulebook: Rulebook,
    path: Path,
    calendars: Mapping[str, Calendar],
    today: date,
    received: Mapping[str, date],
) -> date:
    """Return the first day that leaves each office in `calendars` its notice.

    Those that have not received the file are taken to receive it today.
    """
    binding = [step for step in path.receipts if not step.target and step.stage in calendars]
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
        return Message("{count} {count:month|months}", count=of.months)
    return Message("{count} {count:day|days}", count=of.days)
