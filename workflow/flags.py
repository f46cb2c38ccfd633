"""What is late or missing. Flags are derived, never set by hand.

Each flag knows the days on which it shows, so a stored list of them stays right as time passes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import Literal

from calendars import ONE_DAY, working_days
from language import Message, Sentences, Text
from workflow import states
from workflow.circumstances import Circumstances
from workflow.events import Action, Event
from workflow.exercise import Exercise
from workflow.guards import lack_of_experience, no_checklist, row_names, to_attach
from workflow.obligations import Obligation

Code = Literal[
    "overdue",
    "held_without_clearance",
    "date_passed",
    "at_risk",
    "missing_document",
    "late",
    "not_acknowledged",
    "past_target",
    "level_experience",
    "missing_section",
    "held_on_other_day",
]
"""Most urgent first."""


LASTING_FLAGS = ("late", "held_without_clearance", "held_on_other_day")
"""The only ones that a file keeps once it has ended."""


def flag_names() -> dict[Code, Text]:
    return {
        "overdue": Message("Overdue"),
        "held_without_clearance": Message("Held without clearance"),
        "date_passed": Message("Date passed"),
        "at_risk": Message("At risk"),
        "missing_document": Message("Missing document"),
        "late": Message("Late"),
        "not_acknowledged": Message("Not acknowledged"),
        "past_target": Message("Past its target"),
        "level_experience": Message("No experience"),
        "missing_section": Message("Missing section"),
        "held_on_other_day": Message("Held on another day"),
    }


@dataclass(slots=True)
class Flag:
    code: Code
    message: Text
    remedy: Text
    since: date = date.min
    until: date = date.max
    obligation: str | None = None
    stage: str | None = None
    """Where a document or a receipt is missing."""
    charged_to: str | None = None
    """The tier that answers for a delay."""
    waived: bool = False
    documents: tuple[str, ...] = ()
    rows: tuple[int, ...] = ()

    def shows(self, today: date) -> bool:
        return self.since <= today <= self.until


def flags(
    exercise: Exercise,
    owed: list[Obligation],
    around: Circumstances,
    today: date,
    earliest: date | None,
) -> Iterator[Flag]:
    """Every flag that shows, or will if nothing more is recorded."""
    for obligation in owed:
        if obligation.outstanding or (not obligation.target and obligation.status(today) == "late"):
            charged = _charged_to(exercise, obligation, owed, today)
            for flag in _timing(exercise, obligation, today, earliest):
                flag.obligation, flag.charged_to = obligation.key, charged
                yield flag
    yield from _holding(exercise)
    if exercise.state not in states.ENDED:
        yield from _incomplete_receipts(exercise)
        yield from _unacknowledged(exercise, around)
        yield from _preparation(exercise, around)


def _timing(
    exercise: Exercise, obligation: Obligation, today: date, earliest: date | None
) -> Iterator[Flag]:
    title, due = obligation.title, obligation.due
    if obligation.status(today) == "late":
        yield _late(exercise, obligation, today, earliest)
    if not obligation.outstanding:
        return
    deliver = Message("Deliver it, and have the office record its receipt.")
    if obligation.kind == "correction":
        deliver = Message("Carry out the remedy, and record that it is done.")
    if obligation.target:
        message = Message("{title}: the target of {due} has passed.", title=title, due=due)
        remedy = Message("Approve, return or reject the file.")
        yield Flag(
            "past_target", message, deliver if obligation.document else remedy, due + ONE_DAY
        )
        return
    warning = exercise.rulebook.counting.at_risk_working_days
    since = obligation.calendar.shift(due, -warning - 1) + ONE_DAY
    message = Message("{title}: due on {due}, and still outstanding.", title=title, due=due)
    yield Flag("at_risk", message, deliver, since, due)
    yield Flag("overdue", overdue(obligation), _or_postpone(deliver, earliest), due + ONE_DAY)
    if obligation.kind == "duty" and obligation.document:
        message = Message("{title}: missing since {due}.", title=title, due=due)
        documents = (obligation.document,)
        yield Flag("missing_document", message, deliver, due + ONE_DAY, documents=documents)


def overdue(obligation: Obligation) -> Text:
    title, due = obligation.title, obligation.due
    if obligation.kind == "correction":
        return Message("{title}: not done, and overdue since {due}.", title=title, due=due)
    return Message("{title}: not received, and overdue since {due}.", title=title, due=due)


def _late(exercise: Exercise, obligation: Obligation, today: date, earliest: date | None) -> Flag:
    message = Message(
        "{title}: received on {received}, {delay} after the deadline of {due}.",
        title=obligation.title,
        received=obligation.received_on,
        delay=working_days(obligation.working_days_late(today) or 0),
        due=obligation.due,
    )
    approval = exercise.round.approvals.get(obligation.stage)
    if obligation.kind == "notice" and approval and approval.waiver:
        return Flag("late", message, Message("The office has waived the delay."), waived=True)
    to_decide = exercise.step and obligation.stage not in _passed(exercise)
    to_decide = to_decide and exercise.rulebook.counting.late_needs_waiver
    if obligation.kind == "notice" and to_decide:
        remedy = Message("The office may approve it with a written waiver, or return it.")
        return Flag("late", message, _or_postpone(remedy, earliest))
    return Flag("late", message, _on_record())


def _passed(exercise: Exercise) -> list[str]:
    return [step.stage for step in exercise.path.before(exercise.step)] if exercise.step else []


def _or_postpone(remedy: Text, earliest: date | None) -> Text:
    if earliest is None:
        return remedy
    return Sentences(remedy, Message("The earliest lawful exercise date is {day}.", day=earliest))


def _on_record() -> Text:
    return Message("This stays on record. If a recorded day is wrong, correct it.")


def _charged_to(
    exercise: Exercise, obligation: Obligation, owed: list[Obligation], today: date
) -> str:
    """An office that forwards a file answers only for more delay than it inherited."""
    rulebook = exercise.rulebook
    if obligation.kind == "decision":
        return rulebook.stages[obligation.stage].tier
    notices = [other for other in owed if other.kind == "notice"]
    previous = next((a for a, b in pairwise(notices) if b is obligation), None)
    if previous is None:
        return rulebook.planner if obligation.kind == "notice" else rulebook.owner
    complete_on = _complete_on(exercise, previous.stage)
    if complete_on is not None:
        inherited = 0
        if complete_on > previous.due and not previous.target:
            inherited = max(1, previous.calendar.count(previous.due, complete_on))
        if not inherited or (obligation.working_days_late(today) or 0) > inherited:
            return rulebook.stages[previous.stage].tier
    return _charged_to(exercise, previous, owed, today)


def _complete_on(exercise: Exercise, stage: str) -> date | None:
    step = exercise.path.step(stage)
    if step is None or step.approves or exercise.missing(step):
        return exercise.round.reviews.get(stage)
    return max(exercise.round.arrivals[stage, kind].on for kind in step.documents)


def _holding(exercise: Exercise) -> Iterator[Flag]:
    holding = exercise.holding
    if holding is None:
        if exercise.state not in states.ENDED:
            last = exercise.round.fixed_date or exercise.plan.proposed[-1]
            remedy = Message("Record that it was held, cancel it, or propose a new date.")
            if exercise.state != states.CLEARED:
                remedy = Message(
                    "Cancel it, or propose a new date. "
                    "If it was held, an office above reports that."
                )
            message = Message("The last possible date, {day}, has passed.", day=last)
            yield Flag("date_passed", message, remedy, since=last + ONE_DAY)
        return
    if holding.action is Action.REPORT_UNCLEARED and not _cleared_after_all(exercise, holding):
        message = Message("It was held on {day} without clearance.", day=holding.on)
        yield Flag("held_without_clearance", message, _on_record())
    fixed = exercise.round.fixed_date
    if holding.on not in ([fixed] if fixed else exercise.plan.proposed):
        message = Message("It was held on {day}, which was not its date.", day=holding.on)
        yield Flag("held_on_other_day", message, _on_record())


def _cleared_after_all(exercise: Exercise, holding: Event) -> bool:
    """Paper showed no more than its clerk could enter, and an office above has added the rest."""
    steps = exercise.path.steps
    arrivals = [exercise.arrival(step.stage, kind) for step in steps for kind in step.documents]
    referred = {receipt.stage for receipt in arrivals if receipt and receipt.referred}
    deciding = [step.stage for step in steps if step.approves or step.stage in referred]
    needed = [*arrivals, *map(exercise.round.approvals.get, deciding)]
    return holding.from_paper and all(fact and fact.on <= holding.on for fact in needed)


def _incomplete_receipts(exercise: Exercise) -> Iterator[Flag]:
    rulebook = exercise.rulebook
    for step in exercise.path.receipts:
        missing = exercise.missing(step)
        if missing and len(missing) < len(step.documents):
            message = Message(
                "The file reached {office} without: {documents}.",
                office=rulebook.stages[step.stage].label,
                documents=rulebook.document_labels(missing),
            )
            remedy = Message("Deliver what is missing, and have the office record its receipt.")
            yield Flag(
                "missing_document", message, remedy, stage=step.stage, documents=tuple(missing)
            )


def _unacknowledged(exercise: Exercise, around: Circumstances) -> Iterator[Flag]:
    """For each office that still waits for something, its oldest dispatch with no receipt."""
    rulebook = exercise.rulebook
    for stage in rulebook.stages:
        if unanswered := [dispatch.on for dispatch in exercise.unanswered(stage)]:
            allowed = rulebook.counting.acknowledge_working_days
            calendar = around.calendar(exercise, stage)
            yield Flag(
                "not_acknowledged",
                Message(
                    "It was sent to {office} on {day}, and no receipt is recorded.",
                    office=rulebook.stages[stage].label,
                    day=min(unanswered),
                ),
                Message("Ask that office to record its receipt, or send it again."),
                since=calendar.shift(min(unanswered) - ONE_DAY, allowed + 1) + ONE_DAY,
                stage=stage,
            )


def _preparation(exercise: Exercise, around: Circumstances) -> Iterator[Flag]:
    if lack := lack_of_experience(exercise, around):
        remedy = Message("Enter the past exercise, or choose a smaller level.")
        yield Flag("level_experience", lack, remedy)
    needed = exercise.path.before_holding if exercise.state == states.CLEARED else {}
    if needed and (lacking := exercise.lacking(needed)):
        remedy = Message("It cannot be recorded as held without them.")
        since = exercise.round.cleared_on or date.min
        yield Flag(
            "missing_document",
            to_attach(exercise, lacking),
            remedy,
            since,
            documents=tuple(lacking),
        )
    if exercise.rulebook.checklist_before == "holding" and not exercise.round.cleared_on:
        return  # those who tick it do not have the file yet
    if exercise.awaits_checklist:
        rows = exercise.absent_rows("required")
        remedy = Message("Tick it from the paper.")
        yield Flag("missing_section", no_checklist(), remedy, rows=tuple(rows))
        return
    remedy = Message("Add them to the scenario and tick them in the checklist, in a draft.")
    if exercise.rulebook.checklist_before == "holding":
        remedy = Message("See to them before the exercise, and tick them in the checklist.")
    if rows := exercise.absent_rows("required"):
        message = Message(
            "Required checklist rows are absent: {rows}.", rows=row_names(exercise, rows)
        )
        yield Flag("missing_section", message, remedy, rows=tuple(rows))
    if rows := exercise.absent_rows("expected"):
        message = Message(
            "Expected checklist rows are absent: {rows}.", rows=row_names(exercise, rows)
        )
        yield Flag("missing_section", message, remedy, rows=tuple(rows))
