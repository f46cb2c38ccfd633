"""Work out the deadlines of an exercise that is only being thought of."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from calendars import Calendar, Deadline
from workflow.periods import earliest_lawful_date, step_deadline
from workflow.rulebook import Path, Rulebook, Step


@dataclass(frozen=True)
class Schedule:
    rulebook: Rulebook
    path: Path
    day: date
    deadlines: dict[Step, Deadline]
    calendars: dict[str, Calendar]
    """Each stage that receives the file has its own."""
    earliest_date: date
    """This is the earliest lawful exercise date, were every office to receive the file today."""


def make_schedule(
    rulebook: Rulebook, path: Path, day: date, calendar_of: Callable[[str], Calendar], today: date
) -> Schedule:
    """Count each deadline back from `day`. `calendar_of` gives the calendar of a tier."""
    calendars = {step.stage: calendar_of(rulebook.tier_of(step.stage)) for step in path.receipts}
    deadlines = {
        step: step_deadline(rulebook, step, calendars[step.stage], day) for step in path.receipts
    }
    earliest = earliest_lawful_date(rulebook, path, calendars, today, {})
    return Schedule(rulebook, path, day, deadlines, calendars, earliest)
