"""Word the mail that invites someone to set their password."""

from dataclasses import dataclass
from typing import ClassVar

from language import Message, Text
from notifications.wording import Wording
from secretariat import Transaction
from secretariat.onboarding import Invitation, find_invitation
from secretariat.outbox import Delivery


@dataclass(frozen=True)
class InvitationWording(Wording):
    invitation: Invitation
    office: str
    expiry: Text
    template: ClassVar[str] = "invitation"


def word_invitation(tx: Transaction, delivery: Delivery) -> Wording | None:
    invitation = find_invitation(tx, delivery.data["id"])
    if invitation is None:
        return None
    office = tx.reference_data.organisations[invitation.user.organisation]
    zone = tx.reference_data.rulebook(office.code).calendar.time_zone
    until = invitation.expires_at.astimezone(zone)
    expiry = Message("It works once, until {day} at {time}.", day=until.date(), time=until.time())
    heading = Message("Set your password for Mohlat")
    return InvitationWording(heading, heading, [], invitation, office.name, expiry)
