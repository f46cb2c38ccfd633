"""Find the deadlines that a postponement, or another version of the rulebook, would move."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from language import Conflict, Message, Refusal
from workflow.circumstances import Circumstances
from workflow.effects import wrong_state
from workflow.events import Event, Move
from workflow.exercise import Exercise
from workflow.obligations import Obligation, notices, obligations
from workflow.replay import replay


def postponement_moves(
    exercise: Exercise, new_day: date, circumstances: Circumstances, on: date
) -> tuple[Move, ...]:
    """List each office's deadline before and after, with its verdicts on the day `on`."""
    postponed = exercise.copy()
    postponed.round.fixed_date = new_day
    return _differences(notices(exercise, circumstances), notices(postponed, circumstances), on)


def under_rulebook_in_force(
    exercise: Exercise, events: Sequence[Event], change: Event, circumstances: Circumstances
) -> tuple[Event, Exercise]:
    """Return the change as it is to be stored, and the history as the newer version reads it."""
    newer = circumstances.rulebook_in_force
    if exercise.is_over:
        raise wrong_state(exercise, change)
    if newer is None or newer.version <= exercise.rulebook.version:
        message = Message("The file already follows the version of the rulebook that is in force.")
        raise Conflict("already_in_force", message)
    try:
        reread = replay(newer, events)
    except Refusal as cause:
        message = Message(
            "The file's history does not fit version {version}. {cause}",
            version=newer.version,
            cause=cause.message,
        )
        raise Conflict("history_does_not_fit", message) from cause
    moves = _differences(
        obligations(exercise, circumstances), obligations(reread, circumstances), change.on
    )
    change = replace(change, rulebook_version=newer.version, moves=moves)
    return change, replay(newer, [*events, change])


def _differences(before: list[Obligation], after: list[Obligation], on: date) -> tuple[Move, ...]:
    was = {owed.key: owed for owed in before}
    return tuple(
        Move(new.key, old.due, new.due, old.status(on), new.status(on))
        for new in after
        if (old := was.get(new.key)) and old.due != new.due
    )
