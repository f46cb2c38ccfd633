"""Word the mail that tells a user what someone else has done to their account."""

from dataclasses import dataclass
from typing import ClassVar

from language import Message, Text
from notifications.wording import Wording
from secretariat import Transaction
from secretariat.outbox import Delivery
from secretariat.users import AccountChange


@dataclass(frozen=True)
class AccountWording(Wording):
    lines: list[Text]
    template: ClassVar[str] = "account"


def word_account_notice(tx: Transaction, delivery: Delivery) -> Wording:
    headings: dict[AccountChange, Text] = {
        "token": Message("A token was issued in your name"),
        "password": Message("Your password was changed"),
        "invitation": Message("A slip was made that can set your password"),
        "roles": Message("Your roles were changed"),
        "office": Message("You were moved to another office"),
        "address": Message("Your e-mail address was changed"),
        "codes": Message("Your one-time codes were reset"),
        "stand_in": Message("A stand-in was appointed for you"),
    }
    heading, by = headings[delivery.data["change"]], delivery.data["by"]
    day = tx.reference_data.rulebook(delivery.organisation).calendar.day_of(delivery.created_at)
    name = f"{tx.reference_data.users[by].name} ({by})" if by else Message("The server's operator")
    lines: list[Text] = [
        Message("{field}: {fault}", field=Message("Username"), fault=delivery.recipient),
        Message("{name} did this on {day}.", name=name, day=day),
        Message("If you did not expect it, tell your office's security officer."),
    ]
    return AccountWording(heading, heading, [], lines)
