"""Write the verdict on one row of a register, as `check` prints it."""

from datetime import date

from pydantic_core import to_json

from calendars import jalali
from mohlat.commands.output import plain
from registers import Verdict
from workflow import Obligation, states


def as_text(verdict: Verdict) -> str:
    """Describe a row's flags. If nothing is late or missing, the text is empty."""
    entry, exercise, flags = verdict.entry, verdict.assessment.exercise, verdict.flags
    if not flags:
        return ""
    state = states.state_labels(exercise.rulebook)[exercise.state]
    lines = [
        plain(f"Row {entry.place.row}, {entry.plan.reference}: {state.text('en')}"),
        plain(f"  {entry.plan.title} ({entry.company})"),
        *(f"  {flag.code}: {flag.message.text('en')}" for flag in flags),
    ]
    return "\n".join(lines)


def as_json(verdict: Verdict) -> str:
    entry, assessment = verdict.entry, verdict.assessment
    flags = [
        {"code": flag.code, "message": flag.message.text("en"), "obligation": flag.obligation}
        for flag in verdict.flags
    ]
    row = {
        "sheet": entry.place.sheet,
        "row": entry.place.row,
        "reference": entry.plan.reference,
        "state": assessment.exercise.state,
        "obligations": [_obligation(owed, assessment.today) for owed in assessment.obligations],
        "flags": flags,
    }
    return to_json(row).decode()


def _obligation(owed: Obligation, today: date) -> dict[str, object]:
    due, safe_due, received_on = owed.due, owed.deadline.safe_due, owed.received_on
    return {
        "key": owed.key,
        "due": due,
        "due_jalali": jalali(due),
        "safe_due": safe_due,
        "safe_due_jalali": jalali(safe_due),
        "provisional": owed.deadline.provisional,
        "status": owed.status(today),
        "received_on": received_on,
        "received_on_jalali": received_on and jalali(received_on),
        "working_days_late": owed.working_days_late(today),
    }
