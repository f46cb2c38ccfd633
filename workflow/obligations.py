"""Work out what each office is owed and by when, and judge it on time, late or overdue."""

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
from workflow.exercise import Exercise, PostponementRequest
from workflow.periods import duty_deadline, notice_rule
from workflow.rulebook import Rulebook, Step

Status = Literal["open", "overdue", "on_time", "late", "past_target", "lapsed", "unknown"]
ObligationKind = Literal["notice", "decision", "duty", "correction"]


def status_names() -> dict[Status, Text]:
    return {
        "open": Message("Open"),
        "overdue": Message("Overdue"),
        "on_time": Message("On time"),
        "late": Message("Late"),
        "past_target": Message("Past its target"),
        "lapsed": Message("Lapsed"),
        "unknown": Message("Day unknown"),
    }


@dataclass(slots=True)
class Obligation:
    key: str
    kind: ObligationKind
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
    """It is false once the exercise has gone past needing it, or once it is written off."""
    never_received: bool = False
    """The exercise was held, and the office has not had its scenario."""

    due: date = field(init=False)
    received_on: date | None = field(init=False)
    outstanding: bool = field(init=False)

    def __post_init__(self) -> None:
        self.due, self.received_on = self.deadline.due, self.met_by.day if self.met_by else None
        self.outstanding = self.met_by is None and self.waited_for

    @property
    def working_days_taken(self) -> int | None:
        """Count the working days from the office's having the whole file to its decision."""
        if self.kind != "decision" or self.received_on is None:
            return None
        return self.calendar.count(self.deadline.counted_from, self.received_on)

    @property
    def is_about_postponement(self) -> bool:
        return self.key.startswith("postponement_by_")

    def status(self, today: date) -> Status:
        """Judge the obligation: it is late if it was met after its due date, and overdue if that
        has passed with no receipt.

        `secretariat.exercises.statuses` has the same in SQL, for lists and reports.
        """
        if self.met_by is None and not self.waited_for:
            return "lapsed"
        if self.met_by and self.met_by.day_unknown:
            return "unknown"
        if (self.received_on or today) <= self.due:
            return "on_time" if self.met_by else "open"
        if self.target:
            return "past_target"
        return "late" if self.met_by else "overdue"

    def working_days_late(self, today: date) -> int | None:
        """Count the working days of delay. For an overdue file, count as if it came today."""
        if self.received_on and self.received_on <= self.due:
            return 0
        if self.status(today) in ("open", "lapsed", "unknown"):
            return None
        return self.delay_on(self.received_on or today)

    def delay_on(self, day: date) -> int:
        """Count the working days of delay if it came on that day. Any delay is at least one."""
        return 0 if day <= self.due else max(1, self.calendar.count(self.due, day))

    def working_days_left(self, today: date) -> int | None:
        """Count the working days until the deadline. On the day itself, there are 0."""
        return self.calendar.count(today, self.due) if self.status(today) == "open" else None


def obligations(exercise: Exercise, circumstances: Circumstances) -> list[Obligation]:
    if exercise.is_history:
        return list(_corrections(exercise, circumstances))
    found, onward = [], notices(exercise, circumstances)
    for step in exercise.path.steps:
        if step.receives:
            found.append(onward.pop(0))
        if decision := _decision(exercise, step, onward, circumstances):
            found.append(decision)
    if exercise.round.request:
        found.append(_answer(exercise, exercise.round.request, circumstances))
    return [*found, *_duties(exercise, circumstances), *_corrections(exercise, circumstances)]


def notices(exercise: Exercise, circumstances: Circumstances) -> list[Obligation]:
    """List the obligation to deliver the scenario, for each office of the path in turn."""
    return [_notice(exercise, step, circumstances) for step in exercise.path.receipts]


@cache
def obligation_title(rulebook: Rulebook, key: str) -> Text:
    """Name an obligation by its key, even one that a later round or plan no longer has."""
    if key.startswith("correction_"):
        return Message("Corrective action")
    if key.startswith("decision_by_"):
        stage = rulebook.stages[key.removeprefix("decision_by_")]
        return Message("Decision by {office}", office=stage.label)
    if key.startswith("postponement_by_"):
        stage = rulebook.stages[key.removeprefix("postponement_by_")]
        return Message("Decision by {office} on the postponement", office=stage.label)
    document, _, office = key.rpartition("_to_")
    return _delivery(rulebook, document, office)


def _notice(exercise: Exercise, step: Step, circumstances: Circumstances) -> Obligation:
    receipt = exercise.arrival(step.stage, step.main_document)
    is_written_off = step.stage in exercise.round.write_offs
    return Obligation(
        key=step.key,
        kind="notice",
        stage=step.stage,
        document=step.main_document,
        title=_delivery(exercise.rulebook, step.main_document, step.stage),
        rule=notice_rule(exercise.rulebook, step),
        section=exercise.path.section,
        deadline=circumstances.deadline(exercise, step, receipt),
        calendar=circumstances.calendar(exercise, step.stage, receipt),
        target=step.target,
        met_by=receipt,
        waited_for=exercise.state not in states.ENDED and not is_written_off,
        never_received=receipt is None and exercise.holding is not None,
    )


def _decision(
    exercise: Exercise, step: Step, onward: list[Obligation], circumstances: Circumstances
) -> Obligation | None:
    stage, start = step.stage, exercise.round.reviews.get(step.stage)
    if start is None:
        return None
    review = next(review for review in reversed(exercise.reviews) if review.stage == stage)
    if review.start is None and review.ended_by:  # nobody knows when its target was
        return None
    rejection = exercise.round.rejection
    decision = rejection if rejection and rejection.stage == stage else None
    decision = decision or exercise.round.approvals.get(stage)
    latest = exercise.notice_day - ONE_DAY
    if onward and not review.is_renewed:  # a renewed one finds the next office's deadline met
        latest = min(latest, onward[0].due)
    return _target(
        exercise,
        circumstances,
        key=f"decision_by_{stage}",
        stage=stage,
        start=start,
        latest=latest,
        met_by=decision,
        waited_for=exercise.state == states.review(stage),
    )


def _answer(
    exercise: Exercise, request: PostponementRequest, circumstances: Circumstances
) -> Obligation:
    """Make the target for answering a postponement. It passes to a higher office that approves."""
    stage = request.answered_at or exercise.highest_approval
    assert stage
    start, approval = request.asked.on, exercise.round.approvals.get(stage)
    if approval and approval.is_after(start):
        start = approval.on
    if request.answer:
        start = min(start, request.answer.on)
    return _target(
        exercise,
        circumstances,
        key=f"postponement_by_{stage}",
        stage=stage,
        start=start,
        latest=exercise.notice_day - ONE_DAY,
        met_by=request.answer,
        waited_for=exercise.open_request is not None,
    )


def _target(
    exercise: Exercise,
    circumstances: Circumstances,
    *,
    key: str,
    stage: str,
    start: date,
    latest: date,
    met_by: Event | None,
    waited_for: bool,
) -> Obligation:
    """Make an office's target for a decision that it could take from `start`."""
    calendar = circumstances.calendar(exercise, stage, met_by)
    allowed = exercise.rulebook.counting.decision_working_days
    due = max(start, min(calendar.shift(start, allowed), latest))
    return Obligation(
        key=key,
        kind="decision",
        stage=stage,
        document=None,
        title=obligation_title(exercise.rulebook, key),
        rule=_decision_rule(allowed),
        section=None,
        deadline=_counted_forwards(calendar, start, due),
        calendar=calendar,
        target=True,
        met_by=met_by,
        waited_for=waited_for,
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


def _duties(exercise: Exercise, circumstances: Circumstances) -> Iterator[Obligation]:
    rulebook, this_round = exercise.rulebook, exercise.round
    if exercise.held_on is None or not exercise.path.organises:
        return
    last_day = exercise.last_day(exercise.held_on)
    for stage, kind in rulebook.owed_after:
        duty, receipt = rulebook.duties[kind], this_round.arrivals.get((stage, kind))
        calendar = circumstances.calendar(exercise, stage, receipt, is_to_come=receipt is None)
        following = (
            (circumstances.next_exercise, circumstances.next_held)
            if duty.before_next_exercise
            else ()
        )
        deadline, rule = duty_deadline(rulebook, duty, calendar, last_day, *following)
        write_off = this_round.write_offs.get(stage)
        if write_off and receipt and receipt.number > write_off.number:
            # To send it after all must not cost more than to keep it back.
            receipt = None if receipt.is_after(deadline.due) else receipt
        yield Obligation(
            key=f"{kind}_to_{stage}",
            kind="duty",
            stage=stage,
            document=kind,
            title=_delivery(rulebook, kind, stage),
            rule=rule,
            section=duty.section,
            deadline=deadline,
            calendar=calendar,
            target=duty.target,
            met_by=receipt,
            waited_for=write_off is None,
        )


def _corrections(exercise: Exercise, circumstances: Circumstances) -> Iterator[Obligation]:
    """Yield one obligation for each fault. Its title goes into mail, so it quotes no fault."""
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
            calendar=circumstances.calendars(owner, remedy.holidays_edition if remedy else None),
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
