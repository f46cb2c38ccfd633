"""What each office is owed, and by when."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache, lru_cache
from typing import Literal

from calendars import Calendar, Deadline, working_days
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
    notices = {step: _notice(exercise, step, around) for step in exercise.path.receipts}
    found = []
    for step in exercise.path.steps:
        if step in notices:
            found.append(notices[step])
        if step.stage in exercise.round.reviews:
            onward = [notices[later] for later in exercise.path.after(step) if later in notices]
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
    limits = [calendar.shift(start, allowed), exercise.day - timedelta(days=1)]
    due = max(start, min(limits + [notice.due for notice in onward[:1]]))
    return Obligation(
        key=f"decision_by_{stage}",
        kind="decision",
        stage=stage,
        document=None,
        title=obligation_title(rulebook, f"decision_by_{stage}"),
        rule=_decision_rule(allowed),
        section=None,
        deadline=Deadline(due, start, due, skipped=calendar.days_off(start, due)),
        calendar=calendar,
        target=True,
        met_by=decision,
        waited_for=exercise.state == states.review(stage),
    )


@cache
def _decision_rule(allowed: int) -> Text:
    return Message(
        "The target for a decision is {period}, or less if the next deadline or the exercise "
        "comes sooner.",
        period=working_days(allowed),
    )


def _duties(exercise: Exercise, around: Circumstances) -> Iterator[Obligation]:
    if exercise.held_on is None or not exercise.path.organises:
        return
    for kind, duty in exercise.rulebook.duties.items():
        deadline, rule = _duty_due(exercise.rulebook, duty, exercise.held_on, around.next_exercise)
        for stage in duty.to:
            receipt = exercise.arrival(stage, kind)
            yield Obligation(
                key=f"{kind}_to_{stage}",
                kind="duty",
                stage=stage,
                document=kind,
                title=_delivery(exercise.rulebook, kind, stage),
                rule=rule,
                section=duty.section,
                deadline=deadline,
                calendar=around.calendar(exercise, stage, receipt),
                target=duty.target,
                met_by=receipt,
                waited_for=True,
            )


@lru_cache(maxsize=4096)
def _duty_due(
    rulebook: Rulebook, duty: Duty, held_on: date, following: date | None
) -> tuple[Deadline, Text]:
    due, rule = rulebook.calendar.moved(held_on, duty.months, duty.days), duty_rule(duty)
    if duty.before_next_exercise and following and held_on < following <= due:
        due = following - timedelta(days=1)
        rule = Message("It is due before the company's next exercise, on {day}.", day=following)
    return Deadline(due, held_on, due), rule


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
