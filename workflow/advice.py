"""Word a flag's advice. It names only steps that the file would accept as it stands."""

from datetime import date

from language import Message, Sentences, Text
from workflow import states
from workflow.circumstances import Circumstances
from workflow.exercise import Exercise
from workflow.guards import needs_waiver
from workflow.obligations import Obligation
from workflow.periods import earliest_lawful_date
from workflow.rulebook import Step


def earliest_date(
    exercise: Exercise, owed: list[Obligation], circumstances: Circumstances, today: date
) -> date | None:
    """For a late or overdue file, find the first day for which every office can have its notice."""
    if exercise.holding or exercise.state in states.ENDED:
        return None
    notices = [obligation for obligation in owed if obligation.kind == "notice"]
    if not any(notice.status(today) in ("late", "overdue") for notice in notices):
        return None
    rulebook, path = exercise.rulebook, exercise.path
    calendars = {n.stage: n.calendar for n in notices if n.status(today) != "unknown"}
    received = {notice.stage: notice.received_on for notice in notices if notice.received_on}
    earliest = earliest_lawful_date(rulebook, path, calendars, today, received)
    if earliest <= exercise.postponable_until:
        return earliest
    # It takes a new round, in which every office receives the file anew.
    calendars = {notice.stage: circumstances.calendar(exercise, notice.stage) for notice in notices}
    return max(earliest, earliest_lawful_date(rulebook, path, calendars, today, {}))


def on_record() -> Text:
    return Message("This stays on record. If a recorded day is wrong, correct it.")


def for_outstanding(exercise: Exercise, obligation: Obligation) -> Text:
    if obligation.kind == "correction":
        return Message("Carry out the remedy, and record that it is done.")
    if obligation.is_about_postponement:
        office = exercise.rulebook.stages[obligation.stage].label
        return Message("It waits for a decision by {office}.", office=office)
    if obligation.kind == "decision":
        return Message("Approve, return or reject the file.")
    if obligation.never_received:
        return Message("If it did arrive, the office can still record its receipt.")
    if exercise.state == states.DRAFT:
        return Message("The draft has to be finished and submitted.")
    step = exercise.step
    is_with_earlier_office = step and step.stage != obligation.stage
    if step and is_with_earlier_office and exercise.state == states.review(step.stage):
        office = exercise.rulebook.stages[step.stage].label
        return Message("It waits for a decision by {office}.", office=office)
    return Message("Deliver it, and have the office record its receipt.")


def for_late(
    exercise: Exercise, obligation: Obligation, circumstances: Circumstances, earliest: date | None
) -> Text:
    step = exercise.path.step(obligation.stage)
    if obligation.kind != "notice" or step is None or exercise.is_struck_out:
        return on_record()
    if not needs_waiver(exercise, step.stage, circumstances):
        return with_earliest_date(exercise, on_record(), earliest)
    if exercise.state == states.review(step.stage):
        remedy = Message("The office may approve it with a written waiver, or return it.")
    elif _is_yet_to_decide(exercise, step):
        remedy = Message("When its turn comes, the office may approve it with a written waiver.")
    else:
        remedy = Message(
            "No waiver is on record. The office can add one or, if the day is wrong, correct it."
        )
    return with_earliest_date(exercise, remedy, earliest)


def with_earliest_date(exercise: Exercise, remedy: Text, earliest: date | None) -> Text:
    """Add the earliest lawful date to the advice, with the step that reaches it."""
    if earliest is None:
        return remedy
    lawful = Message("The earliest lawful exercise date is {day}.", day=earliest)
    if not all(exercise.arrival(step.stage, step.main_document) for step in exercise.path.receipts):
        lawful = Message(
            "The earliest lawful exercise date is {day}, if each office has the file by today.",
            day=earliest,
        )
    return Sentences(remedy, lawful, _way_to(exercise, earliest))


def for_passed_date(exercise: Exercise, today: date) -> Text:
    asked = exercise.open_request
    if asked and asked.date and asked.date >= today:
        return _request_waits(exercise, asked.date)
    planner = exercise.rulebook.tiers[exercise.rulebook.planner]
    if exercise.state == states.DRAFT:
        ahead = Message("Change the dates of its plan, or cancel it.")
    elif today <= exercise.postponable_until:
        ahead = Message("Its planner ({office}) can postpone it, or cancel it.", office=planner)
    else:
        ahead = Message(
            "Its planner ({office}) can withdraw it and change its dates, or cancel it.",
            office=planner,
        )
    if exercise.state == states.CLEARED:
        return Sentences(Message("If it was held, record that."), ahead)
    return Sentences(ahead, Message("If it was held, an office above reports that."))


def for_missing(exercise: Exercise, missing: list[str]) -> Text:
    """Advise on a receipt that lacked some documents."""
    issuers = (exercise.rulebook.issuer(kind) for kind in missing)
    awaited = [stage for stage in issuers if stage and stage not in exercise.round.approvals]
    if awaited:
        office = exercise.rulebook.stages[awaited[0]].label
        return Message("It can be delivered once {office} has approved.", office=office)
    return Message("Deliver what is missing, and have the office record its receipt.")


def _is_yet_to_decide(exercise: Exercise, step: Step) -> bool:
    has_passed = exercise.step is None or step in exercise.path.before(exercise.step)
    return not has_passed and (step.approves or exercise.is_referred(step))


def _way_to(exercise: Exercise, day: date) -> Text:
    if exercise.state == states.DRAFT:
        return Message("The plan's dates can be changed to that day or later.")
    asked = exercise.open_request
    if asked and asked.date and asked.date >= day:
        return _request_waits(exercise, asked.date)
    if day > exercise.postponable_until:
        return Message("That takes a new round: withdraw the file, and change its plan.")
    if stage := exercise.highest_approval:
        office = exercise.rulebook.stages[stage].label
        return Message("It can be postponed to that day, if {office} allows it.", office=office)
    planner = exercise.rulebook.tiers[exercise.rulebook.planner]
    return Message("It can be postponed to that day by its planner ({office}).", office=planner)


def _request_waits(exercise: Exercise, day: date) -> Text:
    assert exercise.highest_approval
    office = exercise.rulebook.stages[exercise.highest_approval].label
    return Message("A postponement to {day} waits for {office}.", day=day, office=office)
