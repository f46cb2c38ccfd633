"""Judge a register by itself, on one calendar. Nothing is stored."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from calendars import Calendar
from language import Message, Refusal
from registers.columns import bare
from registers.parsing import Register, RegisterRow, Remark
from workflow import (
    Actor,
    Assessment,
    Circumstances,
    Exercise,
    Flag,
    Rulebook,
    Timeline,
    Transcription,
    judge,
    open_file,
    paper_steps,
)

_NOT_IN_A_REGISTER = ("missing_section", "level_experience")


@dataclass(frozen=True)
class Verdict:
    entry: RegisterRow
    assessment: Assessment

    @property
    def flags(self) -> list[Flag]:
        return [flag for flag in self.assessment.flags if flag.code not in _NOT_IN_A_REGISTER]


class Check:
    def __init__(
        self, register: Register, rulebook: Rulebook, calendar: Calendar, today: date
    ) -> None:
        self.faults, self._today = list(register.faults), today
        self.notes: list[Remark] = []
        self._circumstances = Circumstances(lambda _tier, _edition: calendar)
        self._files: list[tuple[RegisterRow, Exercise]] = []
        self._timelines: dict[str, Timeline] = defaultdict(Timeline)
        actor = Actor(next(iter(rulebook.tiers)), frozenset(["clerk"]))
        for entry in register.entries:
            try:
                _, transcription = open_file(
                    rulebook, entry.plan, actor, self._circumstances, today
                )
                self.notes += transcribe(entry, transcription)
            except Refusal as refusal:
                self.faults.append(entry.place.fault(refusal))
            else:
                self._files.append((entry, transcription.exercise))
                self._timelines[bare(entry.company)].add(transcription.exercise)
        self.faults.sort(key=lambda fault: (fault.sheet or "", fault.row))

    def verdicts(self) -> Iterator[Verdict]:
        for entry, exercise in self._files:
            timeline = self._timelines[bare(entry.company)]
            circumstances = Circumstances(
                self._circumstances.calendars,
                next_exercise=timeline.next_after(exercise.held_on),
                next_held=timeline.next_held_after(exercise.held_on),
            )
            yield Verdict(entry, judge(exercise, circumstances, self._today))


def by_company(register: Register) -> list[Register]:
    """Split a register into parts that can be checked apart, since companies bear on no other."""
    parts: dict[str, Register] = defaultdict(Register)
    for entry in register.entries:
        parts[bare(entry.company)].entries.append(entry)
    return list(parts.values())


def transcribe(entry: RegisterRow, transcription: Transcription) -> list[Remark]:
    """Enter a row's days, and note those that were not entered."""
    exercise, paper = transcription.exercise, entry.paper
    proposed = exercise.plan.proposed
    was_chosen = len(proposed) > 1 and paper.get("held_on") in proposed
    if transcription.version == 1 and was_chosen and "postponed_to" not in paper:
        # Receipts are judged as they are entered, and must count from the day that was chosen.
        paper = {"fixed_date": paper["held_on"], **paper}
    transcription.enter(paper)
    steps = paper_steps(exercise.rulebook, exercise.path)
    idle = transcription.idle + [key for key in paper if key not in steps]
    unsaid = [key for key in _issued_later(exercise) if key not in paper]
    if not (unsaid or idle or transcription.left or transcription.undated):
        return []
    later = Message("It was issued after the file came. Give its own day in this column.")
    undated = Message("A later step shows that this one was taken. Its day is entered as unknown.")
    return [
        *(entry.place.remark(key, "day_unknown", undated) for key in transcription.undated),
        *(entry.place.remark(key, "came_later", later) for key in unsaid),
        *(
            entry.place.remark(k, "not_needed", Message("Its path does not need this step."))
            for k in idle
        ),
        *(
            entry.place.remark(k, "left", Message("Left for the office above."))
            for k in transcription.left
        ),
    ]


def _issued_later(exercise: Exercise) -> Iterator[str]:
    """Yield the resolutions that exist, and were not there when their office got the file."""
    for step in exercise.path.receipts:
        for kind in exercise.missing(step):
            is_issued = exercise.rulebook.issuer(kind) in exercise.round.approvals
            if is_issued and exercise.has_received(step.stage):
                yield f"{kind}_to_{step.stage}"
