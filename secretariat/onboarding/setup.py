"""List what a new installation has still to do."""

from typing import Literal

from sqlalchemy import select

from secretariat.access import permissions, require_admin, scope
from secretariat.onboarding.invitations import awaiting_invitation
from secretariat.outbox import read_heartbeat
from secretariat.storage import SetupHidden, Transaction, stored_facts, tables

SetupStep = Literal["directory", "invitations", "working_week", "mail", "register"]


def setup_steps(tx: Transaction) -> dict[SetupStep, bool]:
    """Say which of the caller's steps are done. Once all are, or the list is hidden, return none.

    The steps are for the top office: its admins have them all, and its clerks the register.
    """
    may, data, offices = permissions(tx), tx.reference_data, scope(tx)
    if tx.office.parent or not (may.administer or may.import_registers):
        return {}
    if stored_facts(tx.connection, SetupHidden, [tx.office.code]):
        return {}
    files = select(tables.exercises.c.id).where(tables.exercises.c.organisation.in_(offices))
    steps: dict[SetupStep, bool] = {}
    if may.administer:
        has_companies = any(data.organisations[code].tier == tx.rulebook.owner for code in offices)
        with_a_week = {w.organisation for w in data.weeks} | {d.organisation for d in data.decrees}
        steps = {
            "directory": has_companies,
            "working_week": not with_a_week.isdisjoint(offices),
            "mail": read_heartbeat(tx).has_mail_server,
            "invitations": has_companies and not awaiting_invitation(tx),
        }
    steps["register"] = tx.connection.scalar(files.limit(1)) is not None
    return {} if all(steps.values()) else steps


def hide_setup(tx: Transaction) -> None:
    require_admin(tx)
    tx.record_fact(tx.office.code, SetupHidden())
