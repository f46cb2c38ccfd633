"""Word the mail that tells people of a step at once.

A reason may be confidential, so none is quoted.
"""

from collections.abc import Iterator

from language import Message, Text
from notifications.wording import MailItem, MailLine, Wording
from secretariat import Transaction
from secretariat.exercises import Dossier, closures, load_dossiers_unchecked, turn_marker
from secretariat.outbox import Delivery
from workflow import Action, Event, effective_events, event_name, states


def word_news(tx: Transaction, delivery: Delivery) -> Wording | None:
    """Word one piece of news, or return None if it is no longer true."""
    numbers = dict(delivery.data["entries"])
    events = [(d, d.events[numbers[d.id] - 1]) for d in load_dossiers_unchecked(tx, list(numbers))]
    if delivery.kind == "moved":
        items = [MailItem(dossier, [*_moves(dossier, event)]) for dossier, event in events]
        return _wording(Message("Deadlines have moved"), items)
    if delivery.kind == "closure":
        items = [MailItem(dossier, [*_closures(tx, dossier)]) for dossier, _ in events]
        return _wording(Message("A closure falls on the day of an exercise"), items)
    [(dossier, event)] = events
    if delivery.kind == "paper":
        item = MailItem(dossier, [*_from_paper(dossier, delivery.data["steps"])])
        return _wording(Message("A step of yours was entered from paper"), [item])
    if "request" in delivery.data:
        item = MailItem(dossier, [*_request(dossier, delivery.data["request"])])
        return _wording(Message("A postponement waits for your decision"), [item])
    if not _is_still_true(delivery, dossier, event):
        return None
    if delivery.kind in ("comments", "ordered", "reminded"):
        return _said(dossier, event, delivery)
    item = MailItem(dossier, [*_step(dossier, event, delivery)])
    if delivery.data.get("assisting"):
        item = MailItem(dossier, [_for_assisting(dossier)], is_linked=False)
    return _wording(_heading(delivery.kind, event), [item])


def _said(dossier: Dossier, event: Event, delivery: Delivery) -> Wording | None:
    """Word a comment, an order or a reminder. What was written is left for the file's page."""
    office = dossier.offices_at(event)[str(event.office)].name
    if event.action is Action.COMMENT:
        said = Message("{office} commented on {day}.", office=office, day=event.on)
        line = MailLine(said, Message("Read it on the file, and answer there."))
        return _wording(Message("A file has a new comment"), [MailItem(dossier, [line])])
    if dossier.exercise.is_over:
        return None
    if event.order:
        heading = Message("An exercise was ordered")
        said = Message("{office} has ordered this exercise.", office=office)
        why = Message("The exercise is on {day}.", day=dossier.exercise.day)
    else:
        heading = Message("A reminder from {office}", office=office)
        said = Message("{office} reminded you on {day}.", office=office, day=event.on)
        why = Message("The file is now “{state}”.", state=dossier.state_label)
    lines = [MailLine(said, why), *_next_deadline(dossier), *_flags(dossier, delivery.organisation)]
    return _wording(heading, [MailItem(dossier, lines)])


def _is_still_true(delivery: Delivery, dossier: Dossier, event: Event) -> bool:
    if "standing" in delivery.data:
        return bool(turn_marker(dossier) == delivery.data["standing"])
    return not any(e.action is Action.VOID and e.event == event.number for e in dossier.events)


def _wording(heading: Text, items: list[MailItem]) -> Wording | None:
    items = [item for item in items if item.lines]
    return Wording(_subject(heading, items), heading, items) if items else None


def _heading(kind: str, event: Event) -> Text:
    if kind in ("waiting", "cleared"):
        return (
            Message("A file was cleared") if kind == "cleared" else Message("A file waits for you")
        )
    headings = {
        Action.APPROVE: Message("A file was approved with conditions"),
        Action.RETURN: Message("A file was returned"),
        Action.REJECT: Message("A file was rejected"),
        Action.WITHDRAW: Message("A file was withdrawn"),
        Action.CANCEL: Message("A file was cancelled"),
        Action.POSTPONE: Message("An exercise was postponed"),
        Action.ALLOW_POSTPONEMENT: Message("An exercise was postponed"),
        Action.REFUSE_POSTPONEMENT: Message("A postponement was refused"),
        Action.VOID: Message("A decision was voided"),
    }
    return headings.get(event.action, Message("An exercise was held on another day"))


def _subject(heading: Text, items: list[MailItem]) -> Text:
    if len(items) > 1:
        return Message("{heading}. Files: {count}", heading=heading, count=len(items))
    return Message(
        "{heading}: {title}", heading=heading, title=items[0].dossier.exercise.plan.title
    )


def _step(dossier: Dossier, event: Event, delivery: Delivery) -> Iterator[MailLine]:
    exercise = dossier.exercise
    state = Message("The file is now “{state}”.", state=dossier.state_label)
    yield MailLine(_what_happened(dossier, event), state)
    if "new_day" in delivery.data or event.action is Action.REFUSE_POSTPONEMENT:
        yield MailLine(Message("The exercise is on {day}.", day=exercise.day), state)
    for stage, approval in exercise.round.approvals.items():
        if approval.conditions and not exercise.is_over:
            office = dossier.rulebook.stages[stage].label
            attached = Message("The approval by {office} has conditions.", office=office)
            yield MailLine(attached, Message("Read them on the file."))
    yield from _next_deadline(dossier)
    yield from _flags(dossier, delivery.organisation)


def _next_deadline(dossier: Dossier) -> Iterator[MailLine]:
    if (owed := dossier.next_owed) and owed.due >= dossier.today:
        yield MailLine(Message("{title}: due on {due}.", title=owed.title, due=owed.due), owed.rule)


def _flags(dossier: Dossier, reader: str) -> Iterator[MailLine]:
    """Only the company and the holder are advised. Any other office is told who has the file."""
    if dossier.holder is None:
        return
    is_advised = reader in (dossier.company.code, dossier.holder.code)
    elsewhere = Message("The file is with {holder}.", holder=dossier.holder.name)
    for flag in dossier.assessment.flags:
        is_unwaived = flag.code == "late" and not flag.waived
        if is_unwaived or flag.code in ("overdue", "missing_document"):
            advice = flag.remedy if is_advised else elsewhere
            yield MailLine(flag.message, advice, urgent=flag.code == "overdue")


def _what_happened(dossier: Dossier, event: Event) -> Text:
    if event.action is Action.VOID and event.event:
        voided = event_name(dossier.rulebook, dossier.events[event.event - 1])
        return Message("“{step}” was voided on {day}.", step=voided, day=event.on)
    if event.action is Action.CORRECT and event.event:
        event = next(
            (f for f in effective_events(dossier.events) if f.number == event.event), event
        )
    step = event_name(dossier.rulebook, event)
    if event.day is None:
        return Message("{step}, on a day that is not known.", step=step)
    return Message("{step}, on {day}.", step=step, day=event.day)


def _for_assisting(dossier: Dossier) -> MailLine:
    """An assisting company sees the exercise's title and dates, and nothing of its path."""
    exercise, why = dossier.exercise, Message("Your company assists in this exercise.")
    if exercise.held_on:
        return MailLine(Message("It was held on {day}.", day=exercise.held_on), why)
    if exercise.state == states.CLEARED:
        return MailLine(Message("The exercise is on {day}.", day=exercise.day), why)
    if exercise.is_struck_out:
        mistake = Message(
            "This file was opened twice or by mistake. Another for the exercise may stand."
        )
        return MailLine(mistake, why)
    if exercise.state in states.ENDED:
        return MailLine(Message("The exercise will not be held."), why)
    return MailLine(Message("The exercise is no longer cleared, and its date is not certain."), why)


def _from_paper(dossier: Dossier, numbers: list[int]) -> Iterator[MailLine]:
    steps = [fact for fact in effective_events(dossier.events) if fact.number in numbers]
    for step in steps:
        office = dossier.offices_at(step)[str(step.office)].name
        why = Message("{office} entered this from paper. If it is wrong, tell them.", office=office)
        yield MailLine(_what_happened(dossier, step), why)
    if steps and dossier.exercise.awaits_confirmation:
        yield MailLine(
            Message("The offices above cannot open the documents that the company has uploaded."),
            Message("They can once the company's clerk confirms the step on the file."),
        )


def _request(dossier: Dossier, number: int) -> Iterator[MailLine]:
    asked = dossier.exercise.open_request
    if asked is None or asked.number != number:
        return
    old = dossier.exercise.day
    what = Message("A postponement from {old} to {new} is asked for.", old=old, new=asked.date)
    yield MailLine(what, Message("Allow or refuse the postponement."))
    for owed in dossier.assessment.obligations:
        if owed.is_about_postponement:
            yield MailLine(
                Message("{title}: due on {due}.", title=owed.title, due=owed.due), owed.rule
            )


def _closures(tx: Transaction, dossier: Dossier) -> Iterator[MailLine]:
    advice = Message("If the exercise cannot be held then, postpone it.")
    if dossier.exercise.state == states.DRAFT:
        advice = Message("If the exercise cannot be held then, change the dates of its plan.")
    for closure in closures(tx, dossier):
        what = Message(
            "The company is closed on {day}: {reason}", day=closure.day, reason=closure.reason
        )
        yield MailLine(what, advice)


def _moves(dossier: Dossier, event: Event) -> Iterator[MailLine]:
    """Yield a line for each moved deadline that is still to be met, and has not moved again."""
    outstanding = {(o.key, o.due): o for o in dossier.assessment.obligations if o.outstanding}
    cause = Message("The calendar has changed: {reason}", reason=event.reason)
    if event.restores:
        cause = Message("A change to the calendar was voided: {reason}", reason=event.reason)
    for move in event.moves:
        if owed := outstanding.get((move.key, move.new)):
            moved = Message(
                "{title}: from {old} to {new}", title=owed.title, old=move.old, new=move.new
            )
            yield MailLine(moved, cause if event.reason else owed.rule)
