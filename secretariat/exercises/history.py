"""List an exercise's history, as far as the caller may read it."""

from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy import select

from language import Text
from secretariat.exercises.documents import may_open
from secretariat.exercises.dossiers import Dossier, Entry
from secretariat.storage import TokenInUse, Transaction, decode_fact, tables
from workflow import Action, Event, effective_events, event_name


@dataclass(frozen=True)
class HistoryLine:
    entry: Entry
    name: Text
    voided: bool
    corrected_on: date | None
    corrected_letter_no: str | None = None
    token: TokenInUse | None = None

    @property
    def event(self) -> Event:
        return self.entry.event

    @property
    def day(self) -> date | None:
        """Return the day after any correction, if it is known."""
        return self.corrected_on or self.event.day

    @property
    def letter_no(self) -> str | None:
        """Return the letter number after any correction."""
        return self.corrected_letter_no or self.event.letter_no


def read_history(tx: Transaction, dossier: Dossier) -> list[HistoryLine]:
    facts = {fact.number: fact for fact in effective_events(dossier.events)}
    voided = {event.event for event in dossier.events if event.action is Action.VOID}
    lines, tokens = [], _tokens_used(tx, dossier)
    for entry in dossier.entries:
        event = entry.event
        if not event.is_readable_at(tx.caller.organisation):
            continue
        if event.document and not may_open(tx, dossier, event):
            entry = entry._replace(event=replace(event, document=None, note=None))
        fact = facts.get(event.number, event)
        day = fact.day if fact.day != event.day else None
        letter_no = fact.letter_no if fact.letter_no != event.letter_no else None
        name = event_name(dossier.rulebook, event)
        token = tokens.get(event.number)
        lines.append(HistoryLine(entry, name, event.number in voided, day, letter_no, token))
    return lines


def _tokens_used(tx: Transaction, dossier: Dossier) -> dict[int, TokenInUse]:
    events = tables.events.c
    query = select(events.number, events.token)
    query = query.where(events.exercise_id == dossier.id, events.token.is_not(None))
    return {number: decode_fact(TokenInUse, text) for number, text in tx.connection.execute(query)}
