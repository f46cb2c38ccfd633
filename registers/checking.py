"""Judge a register by itself, on one calendar. Nothing is stored."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from calendars import Calendar
from language import Refusal
from registers.companies import company_key
from registers.entering import transcribe
from registers.parsing import Register
from registers.remarks import Remark, in_order
from registers.rows import RegisterRow
from workflow import (
    Actor,
    Assessment,
    Circumstances,
    Exercise,
    Flag,
    Rulebook,
    Timeline,
    judge,
    open_file,
)

_NOT_IN_A_REGISTER = ("missing_section", "level_experience")


@dataclass(frozen=True)
class Verdict:
    entry: RegisterRow
    assessment: Assessment

    @property
    def flags(self) -> list[Flag]:
        return flags_of_a_register(self.assessment)


def flags_of_a_register(assessment: Assessment) -> list[Flag]:
    """Leave out the flags about the checklist and experience, on which a register is silent."""
    return [flag for flag in assessment.flags if flag.code not in _NOT_IN_A_REGISTER]


class Check:
    def __init__(
        self, register: Register, rulebook: Rulebook, calendar: Calendar, today: date
    ) -> None:
        self.faults, self._today = list(register.faults), today
        self.notes: list[Remark] = list(register.notes)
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
                self._timelines[company_key(entry.company)].add(transcription.exercise)
        self.faults = in_order(self.faults)

    def verdicts(self) -> Iterator[Verdict]:
        for entry, exercise in self._files:
            timeline = self._timelines[company_key(entry.company)]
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
        parts[company_key(entry.company)].entries.append(entry)
    return list(parts.values())
