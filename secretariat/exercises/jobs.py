"""Say which job a file is for an office: to decide, to receive, to send, to prepare or to chase."""

from collections.abc import Collection
from datetime import date
from typing import Literal, NamedTuple, Self

from language import Message, Text
from secretariat.access import Permissions
from secretariat.exercises.dossiers import Dossier
from secretariat.storage import Organisation
from workflow import Flag, FlagCode, states

Job = Literal["decide", "receive", "send", "prepare", "chase"]
OVERDUE_FLAGS: tuple[FlagCode, ...] = ("overdue", "date_passed")


def job_names() -> dict[Job, Text]:
    return {
        "decide": Message("Decide"),
        "receive": Message("Record a receipt"),
        "send": Message("Send"),
        "prepare": Message("Prepare and hold"),
        "chase": Message("Chase"),
    }


def is_for(job: Job, may: Permissions) -> bool:
    if job == "decide":
        return may.decide
    return may.chase if job == "chase" else may.handle_post


class Whereabouts(NamedTuple):
    """This is all that a file's job depends on. The derived tables have it, as a dossier does."""

    state: str
    day: date
    holder: str | None
    waits_for: str | None
    postponement_with: str | None
    is_overdue: bool

    @classmethod
    def of(cls, dossier: Dossier) -> Self:
        offices = (dossier.holder, dossier.waits_for, dossier.postponement_with)
        holder, waits_for, decider = (office.code if office else None for office in offices)
        is_overdue = any(flag.code in OVERDUE_FLAGS for flag in dossier.assessment.flags)
        exercise = dossier.exercise
        return cls(exercise.state, exercise.day, holder, waits_for, decider, is_overdue)

    def job(self, office: str, at_or_below: Collection[str], today: date) -> Job | None:
        """Return the office's job, or None if the file is another office's concern today."""
        if self.postponement_with == office:
            return "decide"
        if self.holder != office:
            if self.waits_for == office:
                return "receive"
            return "chase" if self.is_overdue and self.holder in at_or_below else None
        if states.is_review(self.state):
            return "decide"
        if self.state == states.CLEARED:
            return "prepare" if self.day <= today else None
        if self.state in (states.DRAFT, states.CLOSED):
            return "prepare"
        return "send" if self.waits_for == office or self.is_overdue else None


def action_wanted(job: Job, dossier: Dossier) -> Text:
    """Say what the office is to do with this file."""
    state = dossier.exercise.state
    if job == "decide" and not states.is_review(state):
        return Message("Allow or refuse the postponement.")
    if job == "send" and dossier.waits_for != dossier.holder:
        return Message("Ask that office to record its receipt, or send it again.")
    if job == "prepare" and state == states.CLEARED:
        return Message("Record that it was held, or postpone it.")
    if job == "prepare" and state == states.CLOSED:
        return Message("Record the corrections that are done.")
    return {
        "decide": Message("Approve, return or reject the file."),
        "receive": Message("Record the receipt, once the file has come."),
        "send": Message("Send what is owed, and record the dispatch."),
        "prepare": Message("Complete the file, and submit it."),
        "chase": Message("Remind the office that has the file."),
    }[job]


def advice_to(office: Organisation, flag: Flag, dossier: Dossier) -> Text:
    """Word a flag's remedy for its reader. The flag's own speaks to the office with the file."""
    holder, rulebook = dossier.holder, dossier.rulebook
    is_about_waiting = flag.code in ("at_risk", "overdue", "past_target")
    if not is_about_waiting or holder is None or office in (holder, dossier.postponement_with):
        return flag.remedy
    if dossier.waits_for == office:
        return action_wanted("receive", dossier)
    if not rulebook.is_above(office.tier, holder.tier):
        waits = Message("It waits for a decision by {office}.", office=holder.name)
        return waits if flag.code == "past_target" else flag.remedy
    return Message("It is for {office} to act. Your office can remind it.", office=holder.name)
