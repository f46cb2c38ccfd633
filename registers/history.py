"""Keep a register's older exercises as history, and offer to when they would flood the desk."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from language import BadInput, Message
from registers.entering import planned_day
from registers.parsing import Register
from registers.remarks import NO_ROW, Remark
from workflow import Rulebook

FLOOD = 5
"""With this many old exercises flagged, a preview offers to keep them as history."""

_OLD_AFTER_MONTHS = 6


def with_history_before(register: Register, day: date | None, today: date) -> Register:
    """Mark the rows whose exercise was before that day."""
    if day is None:
        return register
    if day > today:
        message = Message("{day} has not come yet. Today is {today}.", day=day, today=today)
        raise BadInput("future_date", message, field="history_before")
    entries = [
        replace(entry, is_history=True, history_before=day) if planned_day(entry) < day else entry
        for entry in register.entries
    ]
    return replace(register, entries=entries)


def history_offer(flagged: Sequence[date], rulebook: Rulebook, today: date) -> date | None:
    """Given the days of the flagged exercises, return the day from which to judge, if any.

    That is the year's first day, which keeps this year's report whole. But it is at least six
    months ago, since later exercises may still owe their duties.
    """
    months = rulebook.calendar.system
    old = months.add(today, -_OLD_AFTER_MONTHS)
    new_year = months.day(months.numbers(today)[0], 1, 1)
    for day in (min(new_year, old), old):
        if sum(flagged_on < day for flagged_on in flagged) >= FLOOD:
            return day
    return None


def flood_note(flagged: Sequence[date], offer: date) -> Remark:
    message = Message(
        "{count} {count:exercise|exercises} from before {day} would raise flags. Keep them as "
        "history: they then count as held and as experience, and raise no flag, duty or mail.",
        count=sum(day < offer for day in flagged),
        day=offer,
    )
    return Remark(None, NO_ROW, None, "old_flags", message)
