"""What each office is owed, and by when."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cache, lru_cache
from typing import Literal

from calendars import ONE_DAY, Calendar, Deadline, working_days
from language import Message, Text
from workflow import states
from workflow.circumstances import Circumstances
from workflow.events import Event
from workflow.exercise import Exercise
from workflow.periods import duty_rule, notice_rule
from workflow.rulebook import Duty, Rulebook, Step

Status = Literal["open", "overdue", "on_time", "late", "past_target", "lapsed"]
Kind = Literal["notice", "decision", "duty", "correction"]


def status_names() -> dict[Status, Text]:
    return {
        "open": Message("Open"),
        "overdue": Message("Overdue"),
        "on_time": Message("On time"),
        "late": Message("Late"),
        "past_target": Message("Past its target"),
        "lapsed": Message("Lapsed"),
    }


@dataclass(slots=True)
class Obligation:
    key: str
    kind: Kind
    stage: str
    document: str | None
    title: Text
    rule: Text
    section: str | None
    deadline: Deadline
    calendar: Calendar
    target: bool
    """A target is reminded, but missing it is no breach."""
    met_by: Event | None
    waited_for: bool
    """False once the exercise has gone past the point of needing it."""

    due: date = field(init=False)
    received_on: date | None = field(init=False)
    outstanding: bool = field(init=False)

    def __post_init__(self) -> None:
        self.due, self.received_on = self.deadline.due, self.met_by.on if self.met_by else None
        self.outstanding = self.met_by is None and self.waited_for

    @property
    def working_days_taken(self) -> int | None:
        """Over a decision, from the day on which the office had the whole file."""
        if self.kind != "decision" or self.received_on is None:
            return None
        return self.calendar.count(self.deadline.counted_from, self.received_on)

    def status(self, today: date) -> Status:
        if self.met_by is None and not self.waited_for:
            return "lapsed"
        if (self.received_on or today) <= self.due:
            return "on_time" if self.met_by else "open"
        if self.target:
            return "past_target"
        return "late" if self.met_by else "overdue"

    def working_days_late(self, today: date) -> int | None:
        """For an overdue file, how late it would be if it came today."""
        if self.received_on and self.received_on <= self.due:
            return 0
        if self.status(today) in ("open", "lapsed"):
            return None
        return max(1, self.calendar.count(self.due, self.received_on or today))

    def working_days_left(self, today: date) -> int | None:
        """0 on the day itself."""
        return self.calendar.count(today, self.due) if self.status(today) == "open" else None


def obligations(exercise: Exercise, around: Circumstances) -> list[Obligation]:
    found, onward = [], [_notice(exercise, step, around) for step in exercise.path.receipts]
    for step in exercise.path.steps:
        if step.receives:
            found.append(onward.pop(0))
        if step.stage in exercise.round.reviews:
            found.append(_decision(exercise, step, onward, around))
    return [*found, *_duties(exercise, around), *_corrections(exercise, around)]


@cache
def obligation_title(rulebook: Rulebook, key: str) -> Text:
    """Also of one that a later round or plan no longer has."""
    if (number := key.removeprefix("correction_")).isdecimal():
        return Message("Correction of fault {number}", number=int(number))
    if key.startswith("decision_by_"):
        stage = rulebook.stages[key.removeprefix("decision_by_")]
        return Message("Decision by {office}", office=stage.label)
    document, _, office = key.rpartition("_to_")
    return _delivery(rulebook, document, office)


def _notice(exercise: Exercise, step: Step, around: Circumstances) -> Obligation:
    receipt = exercise.arrival(step.stage, step.text)
    return Obligation(
        key=f"{step.text}_to_{step.stage}",
        kind="notice",
        stage=step.stage,
        document=step.text,
        title=_delivery(exercise.rulebook, step.text, step.stage),
        rule=notice_rule(exercise.rulebook, step),
        section=exercise.path.section,
        deadline=around.deadline(exercise, step, receipt),
        calendar=around.calendar(exercise, step.stage, receipt),
        target=step.target,
        met_by=receipt,
        waited_for=exercise.state not in states.ENDED,
    )


def _decision(
    exercise: Exercise, step: Step, onward: list[Obligation], around: Circumstances
) -> Obligation:
    stage, rulebook = step.stage, exercise.rulebook
    rejection = exercise.round.rejection
    decision = rejection if rejection and rejection.stage == stage else None
    decision = decision or exercise.round.approvals.get(stage)
    calendar = around.calendar(exercise, stage, decision)
    start = exercise.round.reviews[stage]
    allowed = rulebook.counting.decision_working_days
    latest = min(exercise.day - ONE_DAY, onward[0].due if onward else date.max)
    due = max(start, min(calendar.shift(start, allowed), latest))
    key = f"decision_by_{stage}"
    return Obligation(
        key=key,
        kind="decision",
        stage=stage,
        document=None,
        title=obligation_title(rulebook, key),
        rule=_decision_rule(allowed),
        section=None,
        deadline=_counted_forwards(calendar, start, due),
        calendar=calendar,
        target=True,
        met_by=decision,
        waited_for=exercise.state == states.review(stage),
    )


@lru_cache(maxsize=8192)
def _counted_forwards(calendar: Calendar, start: date, due: date) -> Deadline:
    return Deadline(due, start, due, skipped=calendar.days_off(start, due))


@cache
def _decision_rule(allowed: int) -> Text:
    return Message(
        "The target for a decision is {period}, or less if the next deadline or the exercise "
        "comes sooner.",
        period=working_days(allowed),
    )


def _duties(exercise: Exercise, around: Circumstances) -> Iterator[Obligation]:
    rulebook, held_on, following = exercise.rulebook, exercise.held_on, around.next_exercise
    if held_on is None or not exercise.path.organises:
        return
    for kind, duty, rule, deadline in _usual_duties(rulebook, held_on):
        if duty.before_next_exercise and following and held_on < following <= deadline.due:
            deadline = Deadline(following - ONE_DAY, held_on, following - ONE_DAY)
            rule = Message("It is due before the company's next exercise, on {day}.", day=following)
        for stage in duty.to:
            receipt = exercise.round.arrivals.get((stage, kind))
            # Most obligations are these, and naming the arguments doubles the cost of each.
            yield Obligation(
                f"{kind}_to_{stage}",
                "duty",
                stage,
                kind,
                _delivery(rulebook, kind, stage),
                rule,
                duty.section,
                deadline,
                around.calendar(exercise, stage, receipt),
                duty.target,
                receipt,
                True,
            )


@lru_cache(maxsize=4096)
def _usual_duties(rulebook: Rulebook, held_on: date) -> list[tuple[str, Duty, Text, Deadline]]:
    """As they fall due with no next exercise."""
    found = []
    for kind, duty in rulebook.duties.items():
        due = rulebook.calendar.moved(held_on, duty.months, duty.days)
        found.append((kind, duty, duty_rule(duty), Deadline(due, held_on, due)))
    return found


def _corrections(exercise: Exercise, around: Circumstances) -> Iterator[Obligation]:
    """Its title quotes nothing of the fault, since titles go into mail."""
    owner = exercise.rulebook.owner
    for number, report in exercise.faults.items():
        assert report.fault
        remedy, key = exercise.remedies.get(number), f"correction_{number}"
        yield Obligation(
            key=key,
            kind="correction",
            stage=owner,
            document=None,
            title=obligation_title(exercise.rulebook, key),
            rule=Message("It is in the hands of {owner}.", owner=report.fault.owner),
            section=None,
            deadline=Deadline(report.fault.due, report.on, report.fault.due),
            calendar=around.calendars(owner, remedy.holidays_edition if remedy else None),
            target=False,
            met_by=remedy,
            waited_for=True,
        )


@cache
def _delivery(rulebook: Rulebook, document: str, stage: str) -> Text:
    return Message(
        "{document} to {office}",
        document=rulebook.documents[document].label,
        office=rulebook.stages[stage].label,
    )
