"""What people are told at once. Only the occasion is queued. Its words are found on sending."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from secretariat.dossiers import Dossier
from secretariat.facts import Organisation
from secretariat.outbox import Outgoing, enqueue
from secretariat.readers import Reader, Topic, readers
from secretariat.store import Transaction
from workflow import Action, states


def announce_step(tx: Transaction, before: Dossier, after: Dossier) -> None:
    topic = _topic(before, after)
    office = turn_of(after) if topic == "waiting" else after.company
    if topic is None or office is None:
        return
    step, state = after.exercise.step, after.exercise.state
    role = "approver" if step and state == states.review(step.stage) else "clerk"
    data = {"entries": [(after.id, after.version)], "standing": standing_of(after)}
    told = readers(tx, [office.code])[office.code]
    _tell(tx, topic, {r: data for r in told if topic != "waiting" or role in r.roles})


def announce_moves(tx: Transaction, moved: Sequence[Dossier]) -> None:
    """One mail for each person, however many deadlines a closure has moved."""
    entries = defaultdict(list)
    for dossier in moved:
        for office in {dossier.company, dossier.holder} if dossier.holder else ():
            entries[office.code].append((dossier.id, dossier.version))
    if entries:
        told = readers(tx, entries)
        _tell(tx, "moved", {r: {"entries": entries[code]} for code in entries for r in told[code]})


def turn_of(dossier: Dossier) -> Organisation | None:
    """The office that someone else's step has handed the file to."""
    waits_for = dossier.waits_for
    return waits_for if dossier.exercise.step or waits_for != dossier.company else None


def standing_of(dossier: Dossier) -> str:
    """While this stays the same, news of the last step is still true."""
    office = turn_of(dossier)
    return f"{dossier.exercise.round.number} {dossier.exercise.state} {office and office.code}"


def _topic(before: Dossier, after: Dossier) -> Topic | None:
    if before.entries and standing_of(before) == standing_of(after):
        return None
    if after.events[-1].action in (Action.RETURN, Action.REJECT):
        return "returned"
    return "cleared" if after.exercise.state == states.CLEARED else "waiting"


def _tell(tx: Transaction, topic: Topic, news: Mapping[Reader, dict[str, Any]]) -> None:
    position, actor = tx.ledger.head.position, tx.username
    enqueue(
        tx,
        [
            Outgoing("mail", r.user.username, r.user.organisation, topic, position, data)
            for r, data in news.items()
            if r.wants(topic) and (topic == "moved" or r.user.username != actor)
        ],
    )
