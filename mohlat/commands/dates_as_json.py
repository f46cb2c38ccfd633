"""Write days and deadlines as the API does, which takes a second to import.

A test holds the two to the same answers.
"""

from datetime import date

from calendars import Day, jalali
from workflow import Schedule, Step, notice_rule


def day(described: Day) -> dict[str, object]:
    return {
        **_in_both_calendars("date", described.date),
        "working": described.working,
        "reason": described.reason.text("en") if described.reason else None,
        "estimated": described.estimated,
    }


def schedule(planned: Schedule) -> dict[str, object]:
    return {
        **_in_both_calendars("date", planned.day),
        "deadlines": [_deadline(planned, step) for step in planned.deadlines],
        **_in_both_calendars("earliest_date", planned.earliest_date),
    }


def _deadline(planned: Schedule, step: Step) -> dict[str, object]:
    deadline = planned.deadlines[step]
    return {
        **_in_both_calendars("due", deadline.due),
        **_in_both_calendars("safe_due", deadline.safe_due),
        "provisional": deadline.provisional,
        "rule": notice_rule(planned.rulebook, step).text("en"),
        "section": planned.path.section,
        **_in_both_calendars("counted_from", deadline.counted_from),
        "skipped": list(map(day, deadline.skipped)),
        "announced_too_late": list(map(day, deadline.announced_too_late)),
        "office": step.stage,
        "working_days": step.working_days,
        "months": step.months or None,
        "days": step.days or None,
        "target": step.target,
        "approves": step.approves,
    }


def _in_both_calendars(name: str, value: date) -> dict[str, str]:
    return {name: value.isoformat(), f"{name}_jalali": jalali(value)}
