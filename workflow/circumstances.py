"""The circumstances are all that bears on an exercise from outside its own events."""

from bisect import bisect_right, insort
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from calendars import Calendar, Deadline
from workflow.events import Event
from workflow.exercise import Exercise
from workflow.periods import step_deadline
from workflow.rulebook import Rulebook, Step
from workflow.states import can_refer


@dataclass(frozen=True)
class OtherExercise:
    """The same company has organised and held this exercise."""

    title: str
    level: int
    day: date
    self_declared: bool = False
    counts_from: date = date.min
    """Another company's exercise counts from the day on which the two became one."""


class Timeline:
    """A timeline holds the days of one company's exercises that go ahead."""

    def __init__(self) -> None:
        self._days: list[date] = []
        self._days_held: list[date] = []

    def add(self, exercise: Exercise) -> None:
        if exercise.goes_ahead:
            insort(self._days, exercise.day)
        if exercise.goes_ahead and exercise.holding:
            insort(self._days_held, exercise.day)

    def next_after(self, day: date | None) -> date | None:
        return _first_after(self._days, day)

    def next_held_after(self, day: date | None) -> date | None:
        return _first_after(self._days_held, day)


def _first_after(days: list[date], day: date | None) -> date | None:
    index = bisect_right(days, day or date.max)
    return days[index] if index < len(days) else None


@dataclass(frozen=True)
class Circumstances:
    calendars: Callable[[str, int | None], Calendar]
    """It gives the calendar of a tier's office, on an edition of the holidays or else the latest.
    """
    held: Sequence[OtherExercise] = ()
    """These include at least the company's first exercise at each level."""
    next_exercise: date | None = None
    """Once this one is held, the day of the next that the company has cleared or held."""
    holidays_edition: int = 1
    next_held: date | None = None
    """Once this one is held, the day of the next that the company has held."""
    rulebook_in_force: Rulebook | None = None
    """The version that a file begun today would follow."""
    calendars_then: Callable[[str, int | None, Event], Calendar] | None = None
    """If the file's offices have changed, this gives the calendar of a tier's office at a fact."""

    def calendar(
        self,
        exercise: Exercise,
        stage: str,
        judging: Event | None = None,
        *,
        is_to_come: bool = False,
    ) -> Calendar:
        """Return a stage's calendar. A verdict stays with the holidays and the office of its time.

        What a finished file never had is judged as of its outcome, unless it `is_to_come` still.
        """
        tier = exercise.rulebook.tier_of(stage)
        edition = judging.holidays_edition if judging else None
        if self.calendars_then and not is_to_come and (fact := judging or exercise.outcome):
            return self.calendars_then(tier, edition, fact)
        return self.calendars(tier, edition)

    def deadline(self, exercise: Exercise, step: Step, receipt: Event | None) -> Deadline:
        calendar = self.calendar(exercise, step.stage, receipt)
        return step_deadline(exercise.rulebook, step, calendar, exercise.notice_day)

    def needs_waiver(self, exercise: Exercise, step: Step, receipt: Event | None) -> bool:
        if receipt is None or not can_refer(exercise.rulebook, step):
            return False
        return receipt.is_after(self.deadline(exercise, step, receipt).due)

    def held_by(self, day: date) -> list[OtherExercise]:
        return [other for other in self.held if other.day <= day and other.counts_from <= day]

    def experience(self, exercise: Exercise) -> list[OtherExercise] | None:
        """List the exercises that meet the experience test (§3-2-2), or None if none applies."""
        needed = exercise.rulebook.levels[exercise.plan.level].after
        if needed is None or not exercise.path.organises:
            return None
        return [other for other in self.held_by(exercise.notice_day) if other.level == needed]
