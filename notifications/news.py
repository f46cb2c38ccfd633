"""The words of what people are told at once. A reason may be confidential, so none is quoted."""

from collections.abc import Iterator

from language import Message, Text
from notifications.wording import Item, Line, Wording
from secretariat import Transaction
from secretariat.dossiers import Dossier, load
from secretariat.news import standing_of
from secretariat.outbox import Delivery
from workflow import Action, Event, event_name


def word_news(tx: Transaction, delivery: Delivery) -> Wording | None:
    """None if it is no longer true."""
    numbers = dict(delivery.data["entries"])
    events = [(d, d.events[numbers[d.id] - 1]) for d in load(tx, list(numbers))]
    if delivery.kind == "moved":
        items = [Item(dossier, lines) for dossier, e in events if (lines := [*_moves(dossier, e)])]
        heading: Text = Message("Deadlines have moved")
        return Wording(_subject(heading, items), heading, items) if items else None
    [(dossier, event)] = events
    if standing_of(dossier) != delivery.data["standing"]:
        return None
    heading = _heading(delivery.kind, event)
    items = [Item(dossier, list(_step(dossier, event)))]
    return Wording(_subject(heading, items), heading, items)


def _heading(kind: str, event: Event) -> Text:
    if kind == "returned":
        rejected = event.action is Action.REJECT
        return Message("A file was rejected") if rejected else Message("A file was returned")
    return Message("A file was cleared") if kind == "cleared" else Message("A file waits for you")


def _subject(heading: Text, items: list[Item]) -> Text:
    if len(items) > 1:
        return Message("{heading}. Files: {count}", heading=heading, count=len(items))
    return Message(
        "{heading}: {title}", heading=heading, title=items[0].dossier.exercise.plan.title
    )


def _step(dossier: Dossier, event: Event) -> Iterator[Line]:
    step = event_name(dossier.rulebook, event)
    yield Line(
        Message("{step}, on {day}.", step=step, day=event.on),
        Message("The file is now “{state}”.", state=dossier.state_label),
    )
    if (owed := dossier.next_owed) and owed.due >= dossier.today:
        yield Line(Message("{title}: due on {due}.", title=owed.title, due=owed.due), owed.rule)
    for flag in dossier.assessment.flags:
        if flag.code in ("overdue", "missing_document") or (
            flag.code == "late" and not flag.waived
        ):
            yield Line(flag.message, flag.remedy, urgent=flag.code == "overdue")


def _moves(dossier: Dossier, event: Event) -> Iterator[Line]:
    """Of the deadlines that are still to be met, and have not moved again."""
    outstanding = {(o.key, o.due): o for o in dossier.assessment.obligations if o.outstanding}
    for move in event.moves:
        if owed := outstanding.get((move.key, move.new)):
            moved = Message(
                "{title}: from {old} to {new}", title=owed.title, old=move.old, new=move.new
            )
            cause = Message("The calendar has changed: {reason}", reason=event.reason)
            yield Line(moved, cause if event.reason else owed.rule)
