"""Find what an exercise's offices should have been reminded of by now.

A reminder carries the mark of the last point of its schedule that has come. Whoever has not had
that mark yet is owed the reminder, so a missed day loses nothing and a repeated run adds nothing.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from calendars import ONE_DAY, Calendar, provisional, working_days
from language import Label, Message, Sentences, Text, persian_digits
from workflow.assessment import Assessment
from workflow.circumstances import Circumstances
from workflow.flags import Flag, with_return
from workflow.obligations import Obligation


@dataclass(frozen=True)
class Reminder:
    topic: str
    tier: str
    """The office that is reminded."""
    mark: str
    day: date
    """The deadline, or the day from which something has been amiss."""
    what: Text
    why: Text
    """The rule, or the remedy."""


def reminders(assessment: Assessment, circumstances: Circumstances) -> Iterator[Reminder]:
    exercise, today = assessment.exercise, assessment.today
    if exercise.holder is None:
        return
    # What falls on the holder's days off is told on their last working day before.
    through = circumstances.calendars(exercise.holder, None).shift(today, 1) - ONE_DAY
    for owed in assessment.obligations:
        if owed.outstanding:
            if owed.due < today:
                yield from _behind(assessment, owed, exercise.holder)
            elif owed.kind != "decision":
                yield from _ahead(assessment, owed, exercise.holder, through)
    for flag in assessment.flags:
        if flag.obligation is None:
            yield from _amiss(assessment, flag, exercise.holder, circumstances)


def _ahead(
    assessment: Assessment, owed: Obligation, holder: str, through: date
) -> Iterator[Reminder]:
    schedule, safe_due = assessment.exercise.rulebook.reminders, owed.deadline.safe_due
    points = [owed.calendar.shift(safe_due, -ahead) for ahead in schedule.working_days_ahead]
    if 0 in schedule.working_days_ahead:
        points.append(owed.due)
    if come := [point for point in points if point <= through]:
        topic = "deadlines" if owed.kind == "notice" else "duties"
        mark = f"{owed.key} {owed.due} {max(come)}"
        what = _coming(owed, assessment.today)
        if owed.kind == "notice":
            what = with_return(assessment.exercise, what)
        yield Reminder(topic, holder, mark, owed.due, what, _rule(owed))


def _behind(assessment: Assessment, owed: Obligation, holder: str) -> Iterator[Reminder]:
    rulebook, today = assessment.exercise.rulebook, assessment.today
    schedule = rulebook.reminders
    elapsed = _elapsed(owed.calendar, owed.due + ONE_DAY, today)
    if not elapsed:
        return
    every = schedule.others_every if owed.target else schedule.overdue_every
    mark = f"{owed.key} {owed.due} +{(elapsed - 1) // every}"
    if owed.target:
        topic = "duties" if owed.kind == "duty" else "targets"
        what: Text = Message(
            "{title}: the target of {due} has passed.", title=owed.title, due=owed.due
        )
        reminded = rulebook.tier_of(owed.stage) if owed.kind == "decision" else holder
        yield Reminder(topic, reminded, mark, owed.due, what, _rule(owed))
        return
    what = next(
        f.message for f in assessment.flags if (f.code, f.obligation) == ("overdue", owed.key)
    )
    yield Reminder("overdue", holder, mark, owed.due, what, _rule(owed))
    if (above := rulebook.tier_above(holder)) and elapsed >= schedule.escalate_from:
        yield Reminder("overdue_below", above, mark, owed.due, what, _rule(owed))


def _amiss(
    assessment: Assessment, flag: Flag, holder: str, circumstances: Circumstances
) -> Iterator[Reminder]:
    exercise, since, tiers = assessment.exercise, flag.since, [holder]
    match flag.code, flag.stage:
        case "missing_document", str(stage):
            topic, since = "missing", min(r.on for r in exercise.round.receipts if r.stage == stage)
            since = max(since, exercise.open_return.on) if exercise.open_return else since
        case "missing_document", None:
            topic = "missing"
        case "not_acknowledged", str(stage):
            topic, tiers = "unacknowledged", [holder, exercise.rulebook.stages[stage].tier]
        case "date_passed", _:
            topic = "duties"
        case _:
            return
    if elapsed := _elapsed(circumstances.calendars(holder, None), since, assessment.today):
        turn = (elapsed - 1) // exercise.rulebook.reminders.others_every
        mark = f"{flag.code} {flag.stage} {since} +{turn}"
        for tier in dict.fromkeys(tiers):
            yield Reminder(topic, tier, mark, since, flag.message, flag.remedy)


def _elapsed(calendar: Calendar, since: date, today: date) -> int:
    return calendar.count(since, today + ONE_DAY)


def _coming(owed: Obligation, today: date) -> Text:
    title, due = owed.title, owed.due
    if due == today:
        what = Message("{title}: due today, {due}.", title=title, due=due)
    elif left := owed.working_days_left(today):
        period = working_days(left)
        what = Message("{title}: due on {due}, in {left}.", title=title, due=due, left=period)
    else:
        what = Message("{title}: due on {due}.", title=title, due=due)
    safe_due = owed.deadline.safe_due
    may_move = owed.deadline.provisional and today <= safe_due < owed.due
    return Sentences(what, provisional(safe_due)) if may_move else what


def _rule(owed: Obligation) -> Text:
    if owed.section is None:
        return owed.rule
    section = Label(persian_digits(owed.section), owed.section)
    return Message("{rule} (Section {section})", rule=owed.rule, section=section)
