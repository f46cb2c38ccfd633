"""Enter a register's row into a file, and note what it shows, implies or contradicts."""

from collections.abc import Iterator
from datetime import date, timedelta

from language import Message
from registers.cells import NOT_HELD
from registers.remarks import Remark
from registers.rows import RegisterRow
from workflow import UNKNOWN, Exercise, PaperDay, Transcription, paper_steps, path_steps, states

_Paper = dict[str, PaperDay | None]
_FAR_AHEAD = timedelta(days=2 * 365)
_ENDINGS = ("held_on", "cancelled_on", "rejected_on")


def transcribe(entry: RegisterRow, transcription: Transcription) -> list[Remark]:
    """Enter a row's days, and note those that were not entered."""
    exercise, paper = transcription.exercise, dict(entry.paper)
    if entry.is_history and not exercise.is_history:
        transcription.keep_as_history()
    notes = list(_add_its_ending(entry, exercise, paper))
    implied = _unrecorded_steps(entry, exercise)
    paper |= dict.fromkeys(implied, UNKNOWN)
    proposed = exercise.plan.proposed
    was_chosen = len(proposed) > 1 and paper.get("held_on") in proposed
    if transcription.is_new and was_chosen and "postponed_to" not in paper:
        # Receipts are judged as they are entered, and must count from the day that was chosen.
        paper = {"fixed_date": paper["held_on"], **paper}
    transcription.enter(paper, entry.letters)
    if transcription.is_new:
        transcription.undated += [key for key in implied if key not in transcription.left]
    return [*notes, *_not_entered(entry, transcription, paper), *_doubts(entry, transcription)]


def planned_day(entry: RegisterRow) -> date:
    """Return the day on which the row's exercise was held, or else was to be."""
    for key in ("held_on", "postponed_to", "fixed_date"):
        if isinstance(day := entry.paper.get(key), date):
            return day
    return entry.plan.first_day


def _add_its_ending(entry: RegisterRow, exercise: Exercise, paper: _Paper) -> Iterator[Remark]:
    """History was held, unless its status says otherwise. So was a file whose duties are done."""
    if exercise.holding or paper.get("held_on"):
        return
    is_called_off = exercise.state in states.CALLED_OFF or any(map(paper.get, _ENDINGS))
    duties = [f"{kind}_to_{stage}" for stage, kind in exercise.rulebook.owed_after]
    has_duties_done = any(map(paper.get, ["closed_on", *duties]))
    day = exercise.round.fixed_date or planned_day(entry)
    if entry.is_history and not is_called_off and entry.status not in (None, "held_on"):
        steps = [step for step in paper.values() if isinstance(step, date)]
        paper["cancelled_on"] = day = max([day, *steps])
        message = Message(
            "Its status says that it was not held. It is cancelled as of {day}.", day=day
        )
        yield entry.place.remark("state", "taken_as_cancelled", message)
    elif (entry.is_history or has_duties_done) and not is_called_off:
        paper["held_on"] = day
        message = Message("No day of holding is given. It counts as held on {day}.", day=day)
        yield entry.place.remark("exercise_date", "taken_as_held", message)


def _unrecorded_steps(entry: RegisterRow, exercise: Exercise) -> list[str]:
    """List the steps that the register has no column for, and that one of its own comes after.

    An empty cell is different: it says "not yet", and a copy can overtake the file.
    """
    if not (exercise.from_paper and entry.place.positions) or exercise.returns:
        return []
    implied: list[str] = []
    passed: list[str] = []
    for key, step in path_steps(exercise.path).items():
        if step.stage is None or step.document:
            continue
        on_path = exercise.path.step(step.stage)
        is_needed = key.endswith("_received") or bool(on_path and on_path.approves)
        if isinstance(entry.paper.get(key), date):
            implied, passed = implied + passed, []
        elif is_needed and key not in entry.place.positions:
            passed.append(key)
        elif is_needed and key not in entry.paper:
            break
    return implied


def _not_entered(entry: RegisterRow, transcription: Transcription, paper: _Paper) -> list[Remark]:
    exercise, remark = transcription.exercise, entry.place.remark
    steps = paper_steps(exercise.rulebook, exercise.path)
    idle = transcription.idle + [key for key in paper if key not in steps and paper[key]]
    unsaid = [key for key in _issued_later(exercise) if key not in paper]
    if not (unsaid or idle or transcription.left or transcription.undated):
        return []
    later = Message("It was issued after the file came. Give its own day in this column.")
    undated = Message("A later step shows that this one was taken. Its day is entered as unknown.")
    return [
        *(remark(key, "day_unknown", undated) for key in transcription.undated),
        *(remark(key, "came_later", later) for key in unsaid),
        *(remark(key, "not_needed", Message("Its path does not need this step.")) for key in idle),
        *(remark(key, "left", Message("Left for the office above.")) for key in transcription.left),
    ]


def _issued_later(exercise: Exercise) -> Iterator[str]:
    """Yield the resolutions that exist, and were not there when their office got the file."""
    for step in exercise.path.receipts:
        for kind in exercise.missing(step):
            is_issued = exercise.rulebook.issuer(kind) in exercise.round.approvals
            if is_issued and exercise.has_received(step.stage):
                yield f"{kind}_to_{step.stage}"


def _doubts(entry: RegisterRow, transcription: Transcription) -> Iterator[Remark]:
    exercise, place = transcription.exercise, entry.place
    status = entry.status
    if status == NOT_HELD:
        status = "cancelled_on" if exercise.holding else None
    if status and not (entry.paper.get(status) or _bears_out(exercise, status)):
        message = Message(
            "The status disagrees with the dates: the row has no “{column}”. "
            "Only the dates count, so give that day.",
            column=place.headings.get(status, status),
        )
        yield place.remark("state", "status_disagrees", message)
    if entry.plan.first_day > transcription.today + _FAR_AHEAD:
        message = Message("This is read as {day}. Is its year right?", day=entry.plan.first_day)
        yield place.remark("exercise_date", "far_date", message)


def _bears_out(exercise: Exercise, step: str) -> bool:
    if step == "held_on":
        return exercise.holding is not None
    is_called_off = exercise.state in states.CALLED_OFF
    return is_called_off or (step == "postponed_to" and exercise.was_postponed)
