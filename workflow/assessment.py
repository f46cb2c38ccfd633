"""Judge an exercise: from its events, its rulebook, the calendars and today's date."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import get_args

from workflow.advice import earliest_date
from workflow.circumstances import Circumstances
from workflow.events import Event
from workflow.exercise import Exercise
from workflow.flags import Flag, FlagCode, flags
from workflow.obligations import Obligation, obligations
from workflow.replay import replay
from workflow.rulebook import Rulebook

_BY_URGENCY = get_args(FlagCode)


@dataclass(frozen=True)
class Assessment:
    exercise: Exercise
    today: date
    obligations: list[Obligation]
    forecast: list[Flag]
    """These are today's flags, and those that would show on other days."""
    earliest_date: date | None
    """For a late or overdue file, the earliest lawful exercise date."""

    @property
    def flags(self) -> list[Flag]:
        return [flag for flag in self.forecast if flag.shows(self.today)]


def assess(
    rulebook: Rulebook, events: Sequence[Event], circumstances: Circumstances, today: date
) -> Assessment:
    return judge(replay(rulebook, events), circumstances, today)


def judge(exercise: Exercise, circumstances: Circumstances, today: date) -> Assessment:
    """Do what `assess` does, for events that have been replayed already."""
    owed = obligations(exercise, circumstances)
    earliest = earliest_date(exercise, owed, circumstances, today)
    forecast = flags(exercise, owed, circumstances, today, earliest)
    by_urgency = sorted(forecast, key=lambda flag: _BY_URGENCY.index(flag.code))
    return Assessment(exercise, today, owed, by_urgency, earliest)
