"""What each office is owed, and by when."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache, lru_cache
from typing import Literal

from calendars import Calendar, Deadline, earliest_exercise, working_days
from language import Message, Text
from workflow import states
from workflow.circumstances import Circumstances
from workflow.events import Event
from workflow.exercise import Exercise
from workflow.rulebook import Duty, Path, Rulebook, Step

Status = Literal["open", "overdue", "on_time", "late", "past_target", "lapsed"]
Kind = Literal["notice", "decision", "duty"]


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
    return [*found, *_duties(exercise, around)]


@cache
def notice_rule(rulebook: Rulebook, step: Step) -> Text:
    assert step.working_days
    return Message(
        "It must reach {office} {period} before the exercise.",
        office=rulebook.stages[step.stage].label,
        period=working_days(step.working_days),
    )


@cache
def obligation_title(rulebook: Rulebook, key: str) -> Text:
    """Also of one that a later round or plan no longer has."""
    if key.startswith("decision_by_"):
        stage = rulebook.stages[key.removeprefix("decision_by_")]
        return Message("Decision by {office}", office=stage.label)
    document, _, office = key.rpartition("_to_")
    return _delivery(rulebook, document, office)


def earliest_lawful_date(
    rulebook: Rulebook,
    path: Path,
    calendars: Mapping[str, Calendar],
    today: date,
    received: Mapping[str, date],
) -> date:
    """The first day that leaves every office its notice, if those still waiting receive today."""
    days = [
        earliest_exercise(calendars[s.stage], received.get(s.stage, today), rulebook.notice(s))
        for s in path.receipts
    ]
    return max([today, *days])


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
        target=False,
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
        deadline, rule = _duty_due(duty, exercise.held_on, around.next_exercise)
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
def _duty_due(duty: Duty, held_on: date, following: date | None) -> tuple[Deadline, Text]:
    due, rule = duty.due(held_on), _duty_rule(duty)
    if duty.before_next_exercise and following and held_on < following <= due:
        due = following - timedelta(days=1)
        rule = Message("It is due before the company's next exercise, on {day}.", day=following)
    return Deadline(due, held_on, due), rule


@cache
def _duty_rule(duty: Duty) -> Text:
    if duty.months:
        period = Message("{count} months", count=duty.months)
    else:
        period = Message("{count} days", count=duty.days)
    if duty.target:
        return Message("The target is {period} after the exercise.", period=period)
    return Message("It is due {period} after the exercise.", period=period)


@cache
def _delivery(rulebook: Rulebook, document: str, stage: str) -> Text:
    return Message(
        "{document} to {office}",
        document=rulebook.documents[document].label,
        office=rulebook.stages[stage].label,
    )
