"""Decide who is told of an event at once, and queue their mail.

Only the occasion is queued: `notifications.news_wording` finds the words when it is sent.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from secretariat.access import Permissions, permissions
from secretariat.exercises.dossiers import Dossier
from secretariat.outbox import Outgoing, enqueue
from secretariat.storage import Organisation, Transaction
from secretariat.users import Demand, Recipient, Topic, recipients_at
from workflow import DECISIONS, WAY_UP, Action, Event, states

_Entry = tuple[int, int]
"""An entry is named by its exercise's id, and by its number in that history."""

_SETBACKS = (Action.RETURN, Action.REJECT)
_CHANGES_OF_COURSE = (Action.CANCEL, Action.WITHDRAW, Action.ALLOW_POSTPONEMENT, *_SETBACKS)
_OF_THE_CALENDAR = ("moved", "closure")
"""These topics also go to whoever changed the calendar, who cannot know what that has done."""


def _everyone(_may: Permissions) -> bool:
    return True


def _deciders(may: Permissions) -> bool:
    return may.decide


def _senders(may: Permissions) -> bool:
    return may.handle_post


class _News(NamedTuple):
    topic: Topic | Demand
    offices: Collection[str]
    data: dict[str, Any]
    is_for: Callable[[Permissions], bool] = _everyone


def announce_step(tx: Transaction, before: Dossier, after: Dossier) -> None:
    """Queue the news of a step. Each person gets one mail: the first here that they want."""
    kinds = (_of_paper, _of_course, _of_turn, _of_words)
    _tell_first(tx, [news for kind in kinds for news in kind(before, after)])


def announce_paper(tx: Transaction, before: Dossier, after: Dossier) -> None:
    """Tell the offices whose steps an import has entered. An import tells nobody else."""
    _tell_first(tx, _of_paper(before, after))


def announce_turn(tx: Transaction, before: Dossier, after: Dossier) -> None:
    """Tell the office that a file now waits for, if it waited for another."""
    _tell_first(tx, _of_turn(before, after))


def announce_closure(tx: Transaction, closed: Sequence[Dossier]) -> None:
    """Queue one mail for each person of a company whose exercises a closure falls on."""
    entries = defaultdict(list)
    for dossier in closed:
        entries[dossier.company.code].append((dossier.id, dossier.version))
    _tell_offices(tx, "closure", entries)


def announce_moves(tx: Transaction, moved: Sequence[Dossier]) -> None:
    """Tell the company and the holder in one mail, however many deadlines have moved."""
    entries = defaultdict(list)
    for dossier in moved:
        if dossier.holder:
            for office in {dossier.company, dossier.holder}:
                entries[office.code].append((dossier.id, dossier.version))
    _tell_offices(tx, "moved", entries)


def turn_of(dossier: Dossier) -> Organisation | None:
    """Return the office that someone else's step has handed the file to."""
    if dossier.exercise.state == states.CLEARED:  # even while a postponement waits for an answer
        return None
    waits_for = dossier.waits_for
    return waits_for if dossier.exercise.step or waits_for != dossier.company else None


def turn_marker(dossier: Dossier) -> str:
    """Sum up whose turn it is. While this stays the same, news of the last step is still true."""
    office = turn_of(dossier)
    return f"{dossier.exercise.round.number} {dossier.exercise.state} {office and office.code}"


def _of_paper(before: Dossier, after: Dossier) -> Iterator[_News]:
    """An office is told when one above has entered its step, and the company always."""
    if not before.entries:
        return
    added = after.events[before.version :]
    steps = [
        event for event in added if event.from_paper and event.action in (*WAY_UP, Action.HOLD)
    ]
    if steps:
        offices = {after.company.code, *(after.office(e.stage).code for e in steps if e.stage)}
        data = {"entries": [(after.id, after.version)], "steps": [step.number for step in steps]}
        yield _News("paper", offices, data)


def _of_course(before: Dossier, after: Dossier) -> Iterator[_News]:
    """All who count on the exercise are told when it takes another course."""
    event = after.events[-1]
    data: dict[str, Any] = {"entries": [(after.id, after.version)]}
    if before.entries and before.exercise.announced_day != after.exercise.announced_day:
        data["new_day"] = True
    while_unmoved = data | {"standing": turn_marker(after)}
    if not before.entries and event.action in _SETBACKS:  # it was registered from paper like that
        yield _News("returned", [after.company.code], while_unmoved)
    if event.action is Action.REFUSE_POSTPONEMENT:
        yield _News("changed", [after.offices[after.rulebook.planner].code], data)
    if event.conditions and after.exercise.state != states.CLEARED:  # or that news mentions them
        yield _News("changed", [after.company.code], data)
    if before.entries and _changes_course(before, after, event):
        offices = {after.company.code, *_involved(before), *_involved(after)}
        if event.action in _SETBACKS:
            yield _News("returned", offices, while_unmoved)
        else:
            yield _News("changed", offices, data)
        yield _News(
            "changed", {*before.assisted_by, *after.assisted_by}, data | {"assisting": True}
        )


def _of_turn(before: Dossier, after: Dossier) -> Iterator[_News]:
    """An office is told when the file has become its to act on."""
    data = {"entries": [(after.id, after.version)]}
    exercise, decider = after.exercise, after.postponement_with
    if decider and (asked := exercise.open_request):
        was_waiting = before.entries and before.postponement_with == decider
        if not (was_waiting and before.exercise.open_request == asked):
            yield _News("waiting", [decider.code], data | {"request": asked.number}, _deciders)
    is_unmoved = before.entries and turn_marker(before) == turn_marker(after)
    if is_unmoved or after.events[-1].action in _SETBACKS:
        return
    while_unmoved = data | {"standing": turn_marker(after)}
    if exercise.state == states.CLEARED:
        yield _News("cleared", [after.company.code], while_unmoved)
    elif office := turn_of(after):
        decides = exercise.step and exercise.state == states.review(exercise.step.stage)
        yield _News("waiting", [office.code], while_unmoved, _deciders if decides else _senders)


def _of_words(_before: Dossier, after: Dossier) -> Iterator[_News]:
    """An order and a reminder go to the holder. A comment goes to the offices that it concerns."""
    event, data = after.events[-1], {"entries": [(after.id, after.version)]}
    if after.holder and event.order:
        yield _News("ordered", {after.company.code, after.holder.code}, data)
    if after.holder and event.action is Action.REMIND:
        yield _News("reminded", [after.holder.code], data | {"standing": turn_marker(after)})
    if event.action is Action.COMMENT and not event.internal_to:
        answered = after.events[event.event - 1].office if event.event else None
        tiers = {after.rulebook.owner, after.exercise.holder, answered} - {event.office}
        yield _News("comments", [after.offices[tier].code for tier in tiers if tier], data)


def _changes_course(before: Dossier, after: Dossier, event: Event) -> bool:
    was, now = before.exercise, after.exercise
    if event.action is Action.VOID and event.event:
        voided = after.events[event.event - 1]
        if voided.action is Action.POSTPONE:
            return now.day != was.day
        return voided.action in (*DECISIONS, Action.REFUSE_POSTPONEMENT, *_CHANGES_OF_COURSE)
    if event.action is Action.POSTPONE:
        return now.day != was.day
    if now.held_on and now.held_on != was.held_on:
        return any(flag.code == "held_on_other_day" for flag in after.assessment.flags)
    return event.action in _CHANGES_OF_COURSE


def _involved(dossier: Dossier) -> set[str]:
    """Return the offices that have received or approved the file in this round."""
    this_round = dossier.exercise.round
    stages = [*this_round.approvals, *(receipt.stage for receipt in this_round.receipts)]
    return {dossier.office(stage).code for stage in stages if stage}


def _tell_first(tx: Transaction, all_news: Iterable[_News]) -> None:
    """Tell each person the first piece of news that is for them, and that they want."""
    told: set[Recipient] = set()
    for news in all_news:
        audience = [
            recipient
            for recipients in recipients_at(tx, news.offices).values()
            for recipient in recipients
            if recipient not in told
            and recipient.wants(news.topic)
            and news.is_for(permissions(tx, recipient.user))
        ]
        _tell(tx, news.topic, dict.fromkeys(audience, news.data))
        told.update(audience)


def _tell(tx: Transaction, topic: Topic | Demand, news: Mapping[Recipient, dict[str, Any]]) -> None:
    position, mails = tx.ledger.head.position, []
    for recipient, data in news.items():
        user = recipient.user
        did_it_themselves = user.username == tx.username and topic not in _OF_THE_CALENDAR
        if recipient.wants(topic) and not did_it_themselves:
            mails.append(Outgoing("mail", user.username, user.organisation, topic, position, data))
    enqueue(tx, mails)


def _tell_offices(tx: Transaction, topic: Topic, entries: Mapping[str, list[_Entry]]) -> None:
    """Queue one mail for each person of these offices, about all of their office's entries."""
    for office, recipients in recipients_at(tx, entries).items():
        _tell(tx, topic, {recipient: {"entries": entries[office]} for recipient in recipients})
