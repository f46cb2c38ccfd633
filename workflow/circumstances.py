"""What bears on an exercise from outside its own events."""

from bisect import bisect_right, insort
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from calendars import Calendar, Deadline
from workflow.events import Event
from workflow.exercise import Exercise
from workflow.periods import step_deadline
from workflow.rulebook import Step
from workflow.states import can_refer


@dataclass(frozen=True)
class OtherExercise:
    """One that the same company has organised and held."""

    title: str
    level: int
    day: date
    self_declared: bool = False


class Timeline:
    """The days of one company's exercises that go ahead."""

    def __init__(self) -> None:
        self._days: list[date] = []

    def add(self, exercise: Exercise) -> None:
        if exercise.goes_ahead:
            insort(self._days, exercise.day)

    def next_after(self, day: date | None) -> date | None:
        index = bisect_right(self._days, day or date.max)
        return self._days[index] if index < len(self._days) else None


@dataclass(frozen=True)
class Circumstances:
    calendars: Callable[[str, int | None], Calendar]
    """The calendar of a tier's office, on an edition of the holidays or else the latest."""
    held: Sequence[OtherExercise] = ()
    """At least the first at each level."""
    next_exercise: date | None = None
    """Once this one is held, the day of the next that the company has cleared or held."""
    holidays_edition: int = 1

    def calendar(self, exercise: Exercise, stage: str, judging: Event | None = None) -> Calendar:
        """A verdict stays on the holidays by which it was given."""
        tier = exercise.rulebook.tier_of(stage)
        return self.calendars(tier, judging.holidays_edition if judging else None)

    def deadline(self, exercise: Exercise, step: Step, receipt: Event | None) -> Deadline:
        calendar = self.calendar(exercise, step.stage, receipt)
        return step_deadline(exercise.rulebook, step, calendar, exercise.day)

    def needs_waiver(self, exercise: Exercise, step: Step, receipt: Event | None) -> bool:
        if receipt is None or not can_refer(exercise.rulebook, step):
            return False
        return receipt.on > self.deadline(exercise, step, receipt).due

    def held_by(self, day: date) -> list[OtherExercise]:
        return [other for other in self.held if other.day <= day]

    def experience(self, exercise: Exercise) -> list[OtherExercise] | None:
        """What meets the experience test (§3-2-2), or None where there is no test."""
        needed = exercise.rulebook.levels[exercise.plan.level].after
        if needed is None or not exercise.path.organises:
            return None
        return [other for other in self.held_by(exercise.day) if other.level == needed]
