"""Retire an organisation. Its record stays, and a successor takes what is still running."""

from dataclasses import replace

from pydantic import Field

from language import BadInput, Conflict, Forbidden, Message
from secretariat import exercises
from secretariat.access import managed_organisation, require_not_retired
from secretariat.fields import Input, Prose, Word
from secretariat.offices.organisations import move_organisation, save_organisation
from secretariat.storage import Organisation, OrganisationRetired, Transaction


class Retirement(Input):
    reason: Prose = Field(examples=["ادغام در شرکت همجوار"])
    successor: Word | None = Field(None, examples=["water-south"])
    """The code of another organisation in its tier. It is needed while anything is running."""


def retire_organisation(tx: Transaction, code: str, retirement: Retirement) -> Organisation:
    """A company's successor takes its running files and experience. A parent's, its companies."""
    office = managed_organisation(tx, code)
    if office == tx.office:
        raise Forbidden("forbidden", Message("Only an admin of an office above retires this one."))
    require_not_retired(tx, office, None)
    successor = _successor(tx, office, retirement.successor)
    below = [o for o in tx.reference_data.subtree(code) if o.parent == code and not o.retired_on]
    running = exercises.running_files(tx, code) if office.tier == tx.rulebook.owner else []
    if successor is None and (below or running):
        message = Message(
            "It has organisations below it, or files that are still running. Name a successor."
        )
        raise Conflict("successor_required", message, field="successor")
    for lower in below if successor else ():
        move_organisation(tx, lower, str(retirement.successor), tx.today, retirement.reason)
    retired = replace(office, retired_on=tx.today, successor=retirement.successor)
    save_organisation(tx, retired)
    tx.record_fact(code, OrganisationRetired(retirement.reason))
    if successor:
        reason = retirement.reason
        exercises.hand_over(tx, running, office, successor, affected=successor.code, reason=reason)
        exercises.refresh_below(tx, code)
    return retired


def _successor(tx: Transaction, office: Organisation, code: str | None) -> Organisation | None:
    if code is None:
        return None
    successor = managed_organisation(tx, code, "successor")
    require_not_retired(tx, successor, "successor")
    if successor.tier != office.tier or successor == office:
        message = Message("A successor is another organisation of the same tier.")
        raise BadInput("bad_tier", message, field="successor")
    return successor
