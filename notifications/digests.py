"""Plan and word the daily digest.

A person gets one on each of their working days, if there is anything new to say.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from language import Message
from notifications.wording import MailItem, MailLine, Wording
from secretariat import Store, Transaction, outbox
from secretariat.exercises import Dossier, load_dossiers_unchecked
from secretariat.outbox import Delivery, Outgoing
from secretariat.reminders import Digest, last_digests, running_dossiers_unchecked
from secretariat.users import Recipient, recipients_at
from workflow import Reminder, reminders

_OVERDUE = ("overdue", "overdue_below")


@dataclass(frozen=True)
class Owed:
    dossier: Dossier
    reminder: Reminder

    @property
    def mark(self) -> str:
        return f"{self.dossier.id} {self.dossier.exercise.round.number} {self.reminder.mark}"


def plan_digests(store: Store) -> None:
    with store.read() as tx:
        at_work = [code for code in tx.reference_data.organisations if _is_at_work(tx, code)]
        owed = _by_office(running_dossiers_unchecked(tx) if at_work else [])
        last, planned = last_digests(tx), []
        for office, people in recipients_at(tx, at_work).items():
            today = tx.today_at(office)
            data = {"day": str(today), "exercises": sorted({o.dossier.id for o in owed[office]})}
            for reader in people:
                username = reader.user.username
                before = last.get(username, Digest())
                if before.day < today and _new(owed[office], reader, before):
                    planned.append(Outgoing("mail", username, office, "digest", today, data))
    if planned:
        with store.write() as tx:
            outbox.enqueue(tx, planned)


def word_digest(
    tx: Transaction, delivery: Delivery, reader: Recipient
) -> tuple[Wording, Digest] | None:
    """Word a digest as things stand now. One that has missed its day gives way to the next."""
    office, username = reader.user.organisation, reader.user.username
    today = tx.today_at(office)
    owed = _by_office(load_dossiers_unchecked(tx, delivery.data["exercises"]))[office]
    new = _new(owed, reader, last_digests(tx, username).get(username, Digest()))
    if delivery.data["day"] != str(today) or not new:
        return None
    items = list(_items(new))
    overdue = sum(any(line.urgent for line in item.lines) for item in items)
    subject = Message("Reminders for {day}. Files: {count}", day=today, count=len(items))
    if overdue:
        subject = Message("{subject}, overdue: {count}", subject=subject, count=overdue)
    told = Digest(today, frozenset(o.mark for o in owed if reader.wants(o.reminder.topic)))
    return Wording(subject, Message("Reminders for {day}", day=today), items), told


def _is_at_work(tx: Transaction, office: str) -> bool:
    rulebook = tx.reference_data.rulebook(office)
    local = tx.now.astimezone(rulebook.calendar.time_zone)
    is_open = tx.reference_data.calendar(office).day(local.date()).working
    return is_open and local.time() >= rulebook.reminders.from_time


def _by_office(dossiers: Iterable[Dossier]) -> dict[str, list[Owed]]:
    owed = defaultdict(list)
    for dossier in dossiers:
        for reminder in reminders(dossier.assessment, dossier.circumstances):
            owed[dossier.offices[reminder.tier].code].append(Owed(dossier, reminder))
    return owed


def _new(owed: list[Owed], reader: Recipient, before: Digest) -> list[Owed]:
    return [o for o in owed if reader.wants(o.reminder.topic) and o.mark not in before.marks]


def _items(new: list[Owed]) -> Iterator[MailItem]:
    """Group the reminders by file. Overdue files come first, and the rest go by date."""
    by_exercise = defaultdict(list)
    for owed in sorted(new, key=lambda o: (o.reminder.topic not in _OVERDUE, o.reminder.day)):
        by_exercise[owed.dossier.id].append(owed)
    for group in by_exercise.values():
        told = [owed.reminder for owed in group]
        yield MailItem(
            group[0].dossier, [MailLine(r.what, r.why, r.topic in _OVERDUE) for r in told]
        )
