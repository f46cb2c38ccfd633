"""An exercise's history, as the caller may read it."""

from dataclasses import dataclass, replace
from datetime import date

from language import Text
from secretariat.documents import may_open
from secretariat.dossiers import Dossier, Entry
from secretariat.store import Transaction
from workflow import Action, Event, event_name, standing


@dataclass(frozen=True)
class Line:
    entry: Entry
    name: Text
    voided: bool
    corrected_on: date | None

    @property
    def event(self) -> Event:
        return self.entry.event


def history(tx: Transaction, dossier: Dossier) -> list[Line]:
    days = {fact.number: fact.on for fact in standing(dossier.events)}
    voided = {event.event for event in dossier.events if event.action is Action.VOID}
    lines = []
    for entry in dossier.entries:
        event = entry.event
        if event.document and not may_open(tx, dossier, event):
            entry = entry._replace(event=replace(event, document=None, note=None))
        day = days.get(event.number, event.on)
        name = event_name(dossier.rulebook, event)
        lines.append(Line(entry, name, event.number in voided, day if day != event.on else None))
    return lines
