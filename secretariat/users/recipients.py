"""Say who gets an office's mail, and what each of them has chosen not to get."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal, get_args

from pydantic import Field

from language import Message, Text
from secretariat.access import permissions
from secretariat.fields import Input
from secretariat.storage import Transaction, User
from secretariat.users import accounts
from workflow import Rulebook

Topic = Literal[
    "deadlines",
    "overdue_below",
    "targets",
    "missing",
    "unacknowledged",
    "duties",
    "waiting",
    "returned",
    "cleared",
    "moved",
    "changed",
    "paper",
    "closure",
    "comments",
]
"""A user may silence these. Their own office's overdue files are always sent."""
Demand = Literal["ordered", "reminded"]
"""Nobody silences an order or a reminder from an office above."""


def topic_names() -> dict[Topic, Text]:
    return {
        "deadlines": Message("Deadlines that are coming"),
        "overdue_below": Message("Overdue files of the offices below"),
        "targets": Message("Decisions past their target"),
        "missing": Message("Missing documents"),
        "unacknowledged": Message("Dispatches with no receipt"),
        "duties": Message("Duties after an exercise"),
        "waiting": Message("At once: a file waits for me"),
        "returned": Message("At once: a file was returned or rejected"),
        "cleared": Message("At once: a file was cleared"),
        "moved": Message("At once: a deadline moved"),
        "changed": Message(
            "At once: a change of day, a withdrawal, a cancellation, a voided decision, conditions"
        ),
        "paper": Message("At once: an office above entered our step from paper"),
        "closure": Message("At once: a closure falls on the day of our exercise"),
        "comments": Message("At once: another office commented on a file"),
    }


def useful_topics(rulebook: Rulebook) -> dict[Topic, Text]:
    """Where no office decides, no decision is late and no file is returned."""
    unused = () if rulebook.deciding_stages else ("targets", "returned")
    return {topic: name for topic, name in topic_names().items() if topic not in unused}


class Preferences(Input):
    muted: list[Topic] = Field(max_length=50, examples=[["cleared"]])
    """The topics on which the user wants no mail."""


@dataclass(frozen=True)
class Recipient:
    user: User
    roles: frozenset[str]
    """These include the role that they hold today as a stand-in."""

    def wants(self, topic: str) -> bool:
        return topic not in self.user.muted


def recipients_at(tx: Transaction, offices: Collection[str]) -> dict[str, list[Recipient]]:
    """List by office the clerks, approvers and stand-ins who have an address."""
    recipients = defaultdict(list)
    for office in offices:
        for user in tx.reference_data.staff[office]:
            may = permissions(tx, user)
            if user.email and may.handle_files:
                recipients[office].append(Recipient(user, may.actor.roles))
    return recipients


def find_recipient(tx: Transaction, username: str) -> Recipient | None:
    office = accounts.find_user_unchecked(tx, username).organisation
    for recipient in recipients_at(tx, [office])[office]:
        if recipient.user.username == username:
            return recipient
    return None


def choose_topics(tx: Transaction, preferences: Preferences) -> User:
    muted = tuple(topic for topic in get_args(Topic) if topic in preferences.muted)
    user = replace(tx.caller, muted=muted)
    accounts.save_user(tx, user)
    return user
