"""A flag says what is late or missing. Flags are derived, and never set by hand.

Each flag knows the days on which it shows, so a stored list of them stays right as time passes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Literal

from calendars import ONE_DAY, working_days
from language import Message, Sentences, Text
from workflow import advice, states
from workflow.charges import Charge, charge
from workflow.circumstances import Circumstances
from workflow.evaluation import poor_scores
from workflow.events import Event
from workflow.exercise import Exercise
from workflow.guards import lack_of_experience, no_checklist, row_names, to_attach
from workflow.obligations import Obligation
from workflow.rulebook import Rulebook

FlagCode = Literal[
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
    "no_fault_reported",
]
"""The most urgent comes first."""


LASTING_FLAGS = ("late", "held_without_clearance", "held_on_other_day")
"""These tell of the past, so no later step clears them."""

FLAGS_OF_ENDED_FILES = (*LASTING_FLAGS, "no_fault_reported")


def flag_names() -> dict[FlagCode, Text]:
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
        "no_fault_reported": Message("No fault reported"),
    }


def possible_flags(rulebook: Rulebook) -> dict[FlagCode, Text]:
    """Name the flags that a file can have under this rulebook."""
    can_show = {
        "level_experience": rulebook.needs_experience,
        "missing_section": bool(rulebook.checklist),
        "no_fault_reported": rulebook.evaluation.poor_needs_fault,
    }
    return {code: name for code, name in flag_names().items() if can_show.get(code, True)}


@dataclass(slots=True)
class Flag:
    code: FlagCode
    message: Text
    remedy: Text
    since: date = date.min
    until: date = date.max
    obligation: str | None = None
    stage: str | None = None
    """A document or a receipt is missing at this stage."""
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
    circumstances: Circumstances,
    today: date,
    earliest: date | None,
) -> Iterator[Flag]:
    """Yield every flag that shows, or will if nothing more is recorded."""
    if exercise.is_struck_out:
        return
    for obligation in owed:
        if obligation.outstanding or obligation.status(today) == "late":
            charged = charge(exercise, obligation, owed, circumstances, today)
            if obligation.outstanding:
                found = list(_outstanding(exercise, obligation, charged, earliest))
            else:
                found = [_late(exercise, obligation, charged, circumstances, today, earliest)]
            for flag in found:
                flag.obligation, flag.charged_to = obligation.key, charged.tier
            yield from found
    if exercise.is_history:
        return
    yield from _holding(exercise, today)
    yield from _unreported_faults(exercise)
    if exercise.state not in states.ENDED:
        yield from _incomplete_receipts(exercise)
        yield from _unacknowledged(exercise, circumstances)
        yield from _preparation(exercise, circumstances)


def overdue(obligation: Obligation) -> Text:
    title, due = obligation.title, obligation.due
    if obligation.kind == "correction":
        return Message("{title}: not done, and overdue since {due}.", title=title, due=due)
    return Message("{title}: not received, and overdue since {due}.", title=title, due=due)


def with_return(exercise: Exercise, text: Text) -> Text:
    """Add who returned the file and when, as long as it has not come back."""
    returned = exercise.open_return
    if returned is None or returned.stage is None:
        return text
    office = exercise.rulebook.stages[returned.stage].label
    sentence = Message(
        "It was returned by {office} on {day}, and has not come back.",
        office=office,
        day=returned.on,
    )
    return Sentences(text, sentence)


def _outstanding(
    exercise: Exercise, obligation: Obligation, charged: Charge, earliest: date | None
) -> Iterator[Flag]:
    title, due = obligation.title, obligation.due
    remedy = advice.for_outstanding(exercise, obligation)
    if obligation.target:
        passed = Message("{title}: the target of {due} has passed.", title=title, due=due)
        yield Flag("past_target", passed, remedy, due + ONE_DAY)
        return
    coming: Text = Message("{title}: due on {due}, and still outstanding.", title=title, due=due)
    missed = overdue(obligation)
    if obligation.kind == "notice" and exercise.returns:
        coming = with_return(exercise, coming)
        missed = with_return(
            exercise, Message("{title}: overdue since {due}.", title=title, due=due)
        )
    warning = exercise.rulebook.counting.at_risk_working_days
    yield Flag(
        "at_risk", coming, remedy, obligation.calendar.shift(due, -warning - 1) + ONE_DAY, due
    )
    yield Flag(
        "overdue",
        _with_charge(exercise, missed, charged),
        advice.with_earliest_date(exercise, remedy, earliest),
        due + ONE_DAY,
    )
    if obligation.kind == "duty" and obligation.document:
        missing = Message("{title}: missing since {due}.", title=title, due=due)
        documents = (obligation.document,)
        yield Flag("missing_document", missing, remedy, due + ONE_DAY, documents=documents)


def _late(
    exercise: Exercise,
    obligation: Obligation,
    charged: Charge,
    circumstances: Circumstances,
    today: date,
    earliest: date | None,
) -> Flag:
    came = Message(
        "{title}: received on {received}, {delay} after the deadline of {due}.",
        title=obligation.title,
        received=obligation.received_on,
        delay=working_days(obligation.working_days_late(today) or 0),
        due=obligation.due,
    )
    message = _with_charge(exercise, came, charged)
    if obligation.kind == "notice" and obligation.stage in exercise.round.waivers:
        return Flag("late", message, Message("The office has waived the delay."), waived=True)
    return Flag("late", message, advice.for_late(exercise, obligation, circumstances, earliest))


def _with_charge(exercise: Exercise, text: Text, charged: Charge) -> Text:
    if charged.overran is None:
        return text
    stage, days = charged.overran
    sentence = Message(
        "The delay comes of slow decisions: {office} overran its target by {period}.",
        office=exercise.rulebook.stages[stage].label,
        period=working_days(days),
    )
    return Sentences(text, sentence)


def _holding(exercise: Exercise, today: date) -> Iterator[Flag]:
    holding = exercise.holding
    if holding is None:
        if exercise.state not in states.ENDED:
            last = exercise.last_day(exercise.latest_day)
            message = Message("The last possible date, {day}, has passed.", day=last)
            remedy = advice.for_passed_date(exercise, today)
            yield Flag("date_passed", message, remedy, since=last + ONE_DAY)
        return
    if exercise.is_held_uncleared and not _cleared_after_all(exercise, holding):
        message = Message("It was held on {day} without clearance.", day=holding.on)
        yield Flag("held_without_clearance", message, advice.on_record())
    fixed = exercise.round.fixed_date
    if holding.on not in ([fixed] if fixed else exercise.plan.proposed):
        message = Message("It was held on {day}, which was not its date.", day=holding.on)
        yield Flag("held_on_other_day", message, advice.on_record())


def _unreported_faults(exercise: Exercise) -> Iterator[Flag]:
    is_asked = exercise.rulebook.evaluation.poor_needs_fault
    if is_asked and exercise.holding and not exercise.faults and any(poor_scores(exercise)):
        message = Message("The evaluation has a poor score, and the file has no fault.")
        remedy = Message("The report must list the faults with their remedies. Enter them.")
        yield Flag("no_fault_reported", message, remedy)


def _cleared_after_all(exercise: Exercise, holding: Event) -> bool:
    """Say whether the receipts and approvals on record now show that it was cleared in time."""
    if exercise.cancellation and not exercise.cancellation.is_after(holding.on):
        return False
    needed = []
    for step in exercise.path.steps:
        needed += [exercise.arrival(step.stage, kind) for kind in step.documents]
        if step.approves or exercise.is_referred(step):
            needed.append(exercise.round.approvals.get(step.stage))
    return all(fact and not fact.is_after(holding.on) for fact in needed)


def _incomplete_receipts(exercise: Exercise) -> Iterator[Flag]:
    rulebook, returned = exercise.rulebook, exercise.open_return
    for step in exercise.path.receipts:
        missing = exercise.missing(step)
        if len(missing) in (0, len(step.documents)) or step.stage in exercise.round.write_offs:
            continue
        office, documents = rulebook.stages[step.stage].label, rulebook.document_labels(missing)
        message: Text = Message(
            "The file reached {office} without: {documents}.", office=office, documents=documents
        )
        if returned and returned.to:
            again = Message(
                "To reach {office} anew: {documents}.", office=office, documents=documents
            )
            message = with_return(exercise, again)
        remedy = advice.for_missing(exercise, missing)
        yield Flag("missing_document", message, remedy, stage=step.stage, documents=tuple(missing))


def _unacknowledged(exercise: Exercise, circumstances: Circumstances) -> Iterator[Flag]:
    """Flag the oldest dispatch with no receipt, for each office that still waits for something."""
    rulebook = exercise.rulebook
    for stage in rulebook.stages:
        if unanswered := [dispatch.on for dispatch in exercise.unanswered(stage)]:
            allowed = rulebook.counting.acknowledge_working_days
            calendar = circumstances.calendar(exercise, stage)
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


def _lacking_before_holding(exercise: Exercise) -> Iterator[Flag]:
    path, since = exercise.path, exercise.round.cleared_on or date.min
    for wanted, remedy in (
        (path.before_holding, Message("It cannot be recorded as held without them.")),
        (path.advised_before_holding, Message("They are advised. It can be held without them.")),
    ):
        if wanted and (lacking := exercise.lacking(wanted)):
            message = to_attach(exercise, lacking)
            yield Flag("missing_document", message, remedy, since, documents=tuple(lacking))


def _preparation(exercise: Exercise, circumstances: Circumstances) -> Iterator[Flag]:
    if lack := lack_of_experience(exercise, circumstances):
        remedy = Message("Enter the past exercise, or choose a smaller level.")
        yield Flag("level_experience", lack, remedy)
    if exercise.state == states.CLEARED:
        yield from _lacking_before_holding(exercise)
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
