"""A dossier is an exercise's file: its stored events, and the verdict on them today."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple

from sqlalchemy import select

from calendars import Calendar
from language import Message, NotFound, Sentences, Text, Unavailable, fold_tightly
from secretariat.access import actor_of, sees
from secretariat.exercises.offices_over_time import OfficesOverTime
from secretariat.exercises.track_records import Following, Held, first_held, followers
from secretariat.fields import LARGEST_NUMBER
from secretariat.storage import Moment, Organisation, Transaction, among, decode_fact, fetch, tables
from workflow import (
    HOLDINGS,
    TALK,
    Action,
    Actor,
    Assessment,
    Circumstances,
    Event,
    Exercise,
    Flag,
    Obligation,
    Paper,
    Rulebook,
    charge,
    first_day,
    judge,
    replay,
    rulebook_version,
    states,
)

_BATCH = 500
_events = tables.events.c
_ENTRIES = (
    select(*_events["exercise_id", "position", "organisation", "data", "recorded_at"])
    .add_columns(_events.actor, _events.standing_in_for)
    .where(among(_events.exercise_id, "ids"))
    .order_by(_events.exercise_id, _events.number)
)


class Entry(NamedTuple):
    """An entry is an event, with who recorded it and when."""

    event: Event
    recorded_at: datetime
    actor: str | None
    standing_in_for: str | None = None


@dataclass(frozen=True)
class Dossier:
    id: int
    offices: Mapping[str, Organisation]
    """These are the company and each office above it, by tier."""
    rulebook: Rulebook
    entries: Sequence[Entry]
    circumstances: Circumstances
    today: date
    replayed: Exercise | None = None
    """Give this if the entries have been replayed already."""
    over_time: OfficesOverTime | None = None
    """It is None where the file has never had other offices."""

    @property
    def company(self) -> Organisation:
        return self.offices[self.rulebook.owner]

    @property
    def version(self) -> int:
        return len(self.entries)

    @property
    def last_change(self) -> int:
        """Return the number of the last entry that did more than talk about the file."""
        return next(e.number for e in reversed(self.events) if not self._is_talk(e))

    def _is_talk(self, event: Event) -> bool:
        if event.action is Action.VOID and event.event:
            event = self.events[event.event - 1]
        return event.action in TALK

    def version_for(self, office: Organisation) -> int:
        """Return the number of the last entry that an office may read."""
        return next(e.number for e in reversed(self.events) if e.is_readable_at(office.code))

    @cached_property
    def events(self) -> list[Event]:
        return [entry.event for entry in self.entries]

    @cached_property
    def assessment(self) -> Assessment:
        return judge(self.exercise, self.circumstances, self.today)

    @cached_property
    def exercise(self) -> Exercise:
        return self.replayed or replay(self.rulebook, self.events)

    @property
    def holder(self) -> Organisation | None:
        return self.offices[tier] if (tier := self.exercise.holder) else None

    @cached_property
    def waits_for(self) -> Organisation | None:
        """Return the holder, or the office that has yet to acknowledge what the holder sent."""
        exercise = self.exercise
        stages = [exercise.step.stage] if exercise.step else self.rulebook.stages
        sent_to = next(filter(exercise.unanswered, stages), None)
        return self.office(sent_to) if sent_to and self.holder else self.holder

    @property
    def listed_reference(self) -> str | None:
        """Return the reference as it is compared with others. A duplicate or a mistake has none."""
        reference = None if self.exercise.is_struck_out else self.exercise.plan.reference
        return fold_tightly(reference) if reference else None

    @property
    def postponement_with(self) -> Organisation | None:
        """Return the office that has yet to allow or refuse a postponement."""
        stage = self.exercise.highest_approval if self.exercise.open_request else None
        return self.office(stage) if stage else None

    @property
    def assisted_by(self) -> list[str]:
        """Return the assisting companies that see the exercise, as they do once it is cleared."""
        exercise = self.exercise
        is_seen = exercise.round.cleared_on and exercise.state != states.CANCELLED
        return exercise.plan.assisting if is_seen else []

    def charged_to(self, owed: Obligation) -> Organisation | None:
        """Return the office that answers for a missed deadline, or None if it was not missed."""
        is_missed = owed.never_received or owed.status(self.today) in ("late", "overdue")
        if owed.target or not is_missed or self.exercise.is_struck_out:
            return None
        all_owed = self.assessment.obligations
        charged = charge(self.exercise, owed, all_owed, self.circumstances, self.today)
        return self.offices_for(owed)[charged.tier]

    def offices_at(self, step: Event | None) -> Mapping[str, Organisation]:
        """Return the offices as they were at a step or, for one not taken, as they are."""
        return self.over_time.at_step(step) if self.over_time and step else self.offices

    def offices_for(self, owed: Obligation) -> Mapping[str, Organisation]:
        """Return the offices as they were when an obligation was met, or else fell due."""
        if self.over_time is None:
            return self.offices
        fact = owed.met_by or (None if owed.outstanding else self.exercise.outcome)
        if fact is None:
            return self.over_time.at(Moment(owed.due))
        day = min(fact.on, owed.due)
        return self.over_time.at(self.over_time.moment_of(fact, day, is_a_step=True))

    @property
    def offices_of_its_time(self) -> Mapping[str, Organisation]:
        """Return the offices as they were on the exercise's day, or when it was called off."""
        if self.over_time is None:
            return self.offices
        outcome = self.exercise.outcome
        moment = self.over_time.moment_of(outcome) if outcome else Moment(self.exercise.day)
        return self.over_time.at(moment)

    def answering_for(self, flag: Flag) -> Organisation | None:
        """Return the office that a flag's delay is charged to."""
        owed = next((o for o in self.assessment.obligations if o.key == flag.obligation), None)
        return self.offices_for(owed)[flag.charged_to] if owed and flag.charged_to else None

    @cached_property
    def next_owed(self) -> Obligation | None:
        """Return the outstanding obligation that is due first. A breach comes before any target."""
        outstanding = [owed for owed in self.assessment.obligations if owed.outstanding]
        overdue = [owed for owed in outstanding if owed.status(self.today) == "overdue"]
        return min(overdue or outstanding, key=lambda owed: owed.due, default=None)

    @property
    def next_due(self) -> date | None:
        if self.exercise.state == states.CLEARED and not self.exercise.open_request:
            return self.exercise.day
        return min((o.due for o in self.assessment.obligations if o.outstanding), default=None)

    @property
    def state_label(self) -> Text:
        """A file that an office awaits is either ready to send, or sent."""
        exercise, step = self.exercise, self.exercise.step
        is_awaited = step and exercise.state == states.awaiting(step.stage)
        if step and is_awaited and exercise.state not in self.rulebook.states:
            office = self.rulebook.stages[step.stage].label
            if exercise.unanswered(step.stage):
                return Message("Sent, and awaiting receipt at {office}", office=office)
            if not (exercise.from_paper or exercise.has_received(step.stage)):
                return Message("Ready to send to {office}", office=office)
        return states.state_labels(self.rulebook)[exercise.state]

    def in_full(self, flag: Flag) -> Text:
        """Say what is wrong, who holds the file, and what would mend it."""
        if self.holder is None:
            return Sentences(flag.message, flag.remedy)
        holder = Message("The file is with {holder}.", holder=self.holder.name)
        return Sentences(flag.message, holder, flag.remedy)

    def office(self, stage: str, step: Event | None = None) -> Organisation:
        """Return a stage's office of today, or the one that it had at a step."""
        return self.offices_at(step)[self.rulebook.tier_of(stage)]

    def plus(self, entries: Sequence[Entry], replayed: Exercise | None) -> "Dossier":
        entries = [*self.entries, *entries]
        rulebook = replayed.rulebook if replayed else self.rulebook
        return replace(self, rulebook=rulebook, entries=entries, replayed=replayed)


def open_dossier(tx: Transaction, id: int) -> Dossier:
    """Return an exercise's dossier, provided that the caller's office has it, or had it then."""
    for dossier in load_dossiers_unchecked(tx, [id]) if 0 < id <= LARGEST_NUMBER else []:
        if sees(tx, dossier.company.code) or tx.office in dossier.offices_of_its_time.values():
            return dossier
    raise no_exercise()


def actor_in(tx: Transaction, dossier: Dossier) -> Actor:
    """Describe the caller to the rules of one file. An office that it has left only reads it."""
    actor = actor_of(tx)
    return actor if sees(tx, dossier.company.code) else replace(actor, roles=frozenset())


def no_exercise() -> NotFound:
    return NotFound("not_found", Message("There is no such exercise."))


def load_dossiers_unchecked(tx: Transaction, ids: Sequence[int]) -> list[Dossier]:
    """Load dossiers in the order of `ids`, with no check that the caller may see them."""
    entries: dict[int, list[Entry]] = defaultdict(list)
    companies: dict[int, str] = {}
    first_companies: dict[int, str] = {}
    positions: dict[int, list[int]] = defaultdict(list)
    for id, position, company, data, *by in fetch(tx.connection, _ENTRIES, ids=ids):
        positions[id].append(position)
        entries[id].append(Entry(_stored_event(data, id, len(entries[id]) + 1), *by))
        companies[id] = company  # the last entry names the company that has the file now
        first_companies.setdefault(id, company)
    were_held = [id for id in companies if any(e.event.action in HOLDINGS for e in entries[id])]
    experience = first_held(tx, set(first_companies.values()))
    next_ones = followers(tx, were_held)
    dossiers = []
    for id in ids:
        if company := companies.get(id):
            next_exercise, next_held = next_ones.get(id, Following())
            held = experience[first_companies[id]]
            dossier = assemble_dossier(
                tx, id, company, entries[id], held, next_exercise, next_held, positions[id]
            )
            dossiers.append(dossier)
    return dossiers


def _stored_event(data: str, id: int, number: int) -> Event:
    """A history with a hole in it would give a wrong verdict, so it gives none."""
    try:
        event = decode_fact(Event, data)
    except ValueError:
        event = None
    if event is None or event.number != number:
        message = Message("The record of file {number} is damaged. Run `mohlat verify`.", number=id)
        raise Unavailable("broken_chain", message)
    return event


def assemble_dossier(
    tx: Transaction,
    id: int,
    company: str,
    entries: Sequence[Entry],
    held: Held,
    next_exercise: date | None = None,
    next_held: date | None = None,
    positions: Sequence[int] = (),
) -> Dossier:
    data = tx.reference_data
    offices = data.offices(company)

    def calendar(tier: str, edition: int | None) -> Calendar:
        return data.calendar(offices[tier].code, edition)

    others = [other for other_id, other in held if other_id != id]
    today = tx.today_at(company)
    in_force = data.rulebook_on(company, today)
    edition = data.edition(company)
    events = [entry.event for entry in entries]
    is_affected = company in data.reorganisations.affected
    over_time = OfficesOverTime(data, company, events, positions) if is_affected else None
    circumstances = Circumstances(
        calendar,
        held=others,
        next_exercise=next_exercise,
        next_held=next_held,
        holidays_edition=edition,
        rulebook_in_force=in_force,
        calendars_then=over_time.calendar if over_time else None,
    )
    version = rulebook_version(events)
    rulebook = data.rulebook(company, version) if version else in_force
    return Dossier(id, offices, rulebook, entries, circumstances, today, over_time=over_time)


def with_rulebook_of_its_time(tx: Transaction, blank: Dossier, paper: Paper) -> Dossier:
    """A file from paper follows the version of the rulebook that was in force at its first step."""
    day = min(first_day(paper) or blank.today, blank.today)
    return replace(blank, rulebook=tx.reference_data.rulebook_on(blank.company.code, day))


def load_in_batches_unchecked(tx: Transaction, ids: Sequence[int]) -> Iterator[list[Dossier]]:
    for start in range(0, len(ids), _BATCH):
        yield load_dossiers_unchecked(tx, ids[start : start + _BATCH])
