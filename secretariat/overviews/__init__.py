"""The desk, the lists and the yearly report each look at many exercises at once."""

from secretariat.overviews.desk import SHOWN_AT_FIRST, SOON_WORKING_DAYS, Attention, read_desk
from secretariat.overviews.lists import (
    MOST_COUNTED,
    ExerciseFilter,
    ObligationFilter,
    agenda,
    count_exercises,
    exercise_ids,
    list_exercises,
    list_obligations,
)
from secretariat.overviews.reports import Figures, counted_apart, yearly_report

__all__ = [
    "MOST_COUNTED",
    "SHOWN_AT_FIRST",
    "SOON_WORKING_DAYS",
    "Attention",
    "ExerciseFilter",
    "Figures",
    "ObligationFilter",
    "agenda",
    "count_exercises",
    "counted_apart",
    "exercise_ids",
    "list_exercises",
    "list_obligations",
    "read_desk",
    "yearly_report",
]
