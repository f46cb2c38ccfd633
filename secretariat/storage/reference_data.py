"""Every use case consults these: organisations, their users and calendars, and the rulebooks.

It changes seldom, so a process keeps one copy and replaces it when the ledger's head says so.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from datetime import date
from functools import lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

from sqlalchemy import Connection, Row, select

from calendars import Calendar, Change, Reach, WorkingWeek
from secretariat.storage import tables
from secretariat.storage.facts import (
    ACTIONS,
    CalendarChange,
    CalendarVoided,
    CodesRequired,
    DecreedWeek,
    HolidaysEdition,
    Organisation,
    OrganisationMoved,
    PastExercise,
    PastExerciseVoided,
    RulebookSource,
    StandIn,
    StandInEnded,
    User,
    Webhook,
    WebhookEnded,
    decode_fact,
)
from secretariat.storage.provinces import Residence, days_changed, residences, weeks_decreed
from secretariat.storage.reorganisations import Reorganisations
from secretariat.storage.restores import Restores
from workflow import Rulebook, in_force, read_rulebook

T = TypeVar("T")
REFERENCE_FACTS = (
    Organisation,
    OrganisationMoved,
    User,
    CalendarChange,
    WorkingWeek,
    DecreedWeek,
    CalendarVoided,
    HolidaysEdition,
    RulebookSource,
    CodesRequired,
    StandIn,
    StandInEnded,
    PastExercise,
    PastExerciseVoided,
    Webhook,
    WebhookEnded,
)


class Recorded(NamedTuple, Generic[T]):
    position: int
    organisation: str
    fact: T


def stored_facts(
    connection: Connection, kind: type[T], organisations: list[str] | None = None
) -> list[Recorded[T]]:
    """Return every fact of a kind, oldest first."""
    events = tables.events.c
    query = select(events.position, events.organisation, events.data)
    query = query.where(events.action == ACTIONS[kind], events.exercise_id.is_(None)).order_by(
        events.position
    )
    if organisations is not None:
        query = query.where(events.organisation.in_(organisations))
    read: Callable[..., T] = _edition if kind is HolidaysEdition else decode_fact
    return [Recorded(p, code, read(kind, data)) for p, code, data in connection.execute(query)]


# A century of holidays is slow to parse.
_edition: Callable[..., Any] = lru_cache(maxsize=8)(decode_fact)


_calendar = lru_cache(maxsize=256)(Calendar)


def organisation_row(organisation: Organisation) -> dict[str, object]:
    return asdict(organisation) | {"aliases": "\n".join(organisation.aliases) or None}


def organisation_from_row(row: Row[Any]) -> Organisation:
    aliases = tuple(row.aliases.split("\n")) if row.aliases else ()
    return replace(Organisation(**row._asdict()), aliases=aliases)


def user_row(user: User) -> dict[str, object]:
    return asdict(user) | {"roles": " ".join(user.roles), "muted": " ".join(user.muted)}


def user_from_row(row: Row[Any]) -> User:
    roles, muted = tuple(row.roles.split()), tuple(row.muted.split())
    return User(
        username=row.username,
        name=row.name,
        email=row.email,
        organisation=row.organisation,
        roles=roles,
        language=row.language,
        active=row.active,
        muted=muted,
        phone=row.phone,
    )


def _standing(connection: Connection, kind: type[T], ending: type[Any]) -> list[Recorded[T]]:
    ended = {end.fact.id for end in stored_facts(connection, ending)}
    return [fact for fact in stored_facts(connection, kind) if fact.position not in ended]


def _organisations_over_time(connection: Connection) -> dict[str, list[tuple[date, Organisation]]]:
    """The day of each fact about an organisation is the day from which its province holds."""
    events = tables.events.c
    query = select(events.day, events.data).order_by(events.position)
    query = query.where(events.action == ACTIONS[Organisation], events.exercise_id.is_(None))
    versions = defaultdict(list)
    for day, data in connection.execute(query):
        organisation = decode_fact(Organisation, data)
        versions[organisation.code].append((day, organisation))
    return versions


class ReferenceData:
    def __init__(self, connection: Connection, seal: str) -> None:
        self.seal = seal
        self.restores = Restores(connection)
        offices = map(organisation_from_row, connection.execute(select(tables.organisations)))
        self.organisations = {o.code: o for o in sorted(offices, key=lambda o: o.code)}
        self.reorganisations = Reorganisations(
            self.organisations, stored_facts(connection, OrganisationMoved)
        )
        users = map(user_from_row, connection.execute(select(tables.users)))
        self.users = {user.username: user for user in sorted(users, key=lambda u: u.username)}
        self.staff: dict[str, list[User]] = defaultdict(list)
        """The active users of each organisation."""
        for user in self.users.values():
            if user.active:
                self.staff[user.organisation].append(user)
        self.changes = _standing(connection, CalendarChange, CalendarVoided)
        self.weeks = _standing(connection, WorkingWeek, CalendarVoided)
        self.decrees = _standing(connection, DecreedWeek, CalendarVoided)
        self._versions = _organisations_over_time(connection)
        self.stand_ins = _standing(connection, StandIn, StandInEnded)
        said = {r.organisation: r.fact.required for r in stored_facts(connection, CodesRequired)}
        self.requiring_codes = {office for office, required in said.items() if required}
        self.webhooks = _standing(connection, Webhook, WebhookEnded)
        self.past_exercises: dict[str, list[Recorded[PastExercise]]] = defaultdict(list)
        for past in _standing(connection, PastExercise, PastExerciseVoided):
            self.past_exercises[past.organisation].append(past)
        self.editions = [edition.fact for edition in stored_facts(connection, HolidaysEdition)]
        self._editions = {edition.country: n for n, edition in enumerate(self.editions, 1)}
        sources = [stored.fact.source for stored in stored_facts(connection, RulebookSource)]
        books = list(map(read_rulebook, sources))
        self.sources = {book.name: source for book, source in zip(books, sources, strict=True)}
        self.rulebooks = {(book.name, book.version): book for book in books}
        self.levels = frozenset(level for book in books for level in book.levels)
        self.latest = {book.name: book for book in books}
        self._children: dict[str | None, list[Organisation]] = defaultdict(list)
        for organisation in self.organisations.values():
            self._children[organisation.parent].append(organisation)
        self._lineages: dict[str | None, list[Organisation]] = {None: []}
        for root in self.roots:
            for office in self.subtree(root.code):
                self._lineages[office.code] = [office, *self._lineages[office.parent]]
        self._calendars: dict[object, Calendar] = {}

    @property
    def roots(self) -> list[Organisation]:
        return self._children[None]

    def lineage(self, code: str) -> list[Organisation]:
        """List the organisation, and then each one above it."""
        return self._lineages[code]

    def subtree(self, code: str) -> Iterator[Organisation]:
        """Yield the organisation and all below it, each parent before its own."""
        yield self.organisations[code]
        for child in self._children.get(code, ()):
            yield from self.subtree(child.code)

    def root(self, code: str) -> Organisation:
        return self.lineage(code)[-1]

    def offices(self, code: str) -> dict[str, Organisation]:
        """Map each tier to the organisation of this lineage that is in it."""
        return {organisation.tier: organisation for organisation in self.lineage(code)}

    def rulebook(self, code: str, version: int | None = None) -> Rulebook:
        name = self.organisations[code].rulebook
        return self.rulebooks[name, version] if version else self.latest[name]

    def rulebook_on(self, code: str, day: date) -> Rulebook:
        """Return the version that is in force on that day."""
        name = self.organisations[code].rulebook
        return in_force([book for book in self.rulebooks.values() if book.name == name], day)

    def residences(self, code: str) -> list[Residence]:
        return residences((day, version.province) for day, version in self._versions[code])

    def former_names(self, code: str) -> set[str]:
        return {version.name for _, version in self._versions[code]}

    def edition(self, code: str) -> int:
        """Return the latest edition of the holidays of the organisation's country.

        The first is 1.
        """
        return self._editions[self.rulebook(code).calendar.country]

    def calendar(self, code: str, edition: int | None = None) -> Calendar:
        if (code, edition) not in self._calendars:
            weeks = self._decreed(code, self.residences(code))
            weeks += [week.fact for week in self.weeks if week.organisation == code]
            self._calendars[code, edition] = self._shared(code, edition, weeks, self.days(code))
        return self._calendars[code, edition]

    def national_calendar(self, code: str) -> Calendar:
        """Return the calendar of an office in this tree that has no province, week or closure."""
        national = [day for day in self.days(code) if day.reach is Reach.NATION]
        return self._shared(code, None, self._decreed(code, [Residence(None)]), national)

    def reaching(self, code: str) -> list[Recorded[CalendarChange]]:
        """Return the changes that bear on an office's calendar."""
        homes = self.residences(code)
        return [c for c in self._made_for(code) if any(days_changed(c.fact, homes))]

    def days(self, code: str) -> list[Change]:
        """Return each day that those changes close or open at the office."""
        homes = self.residences(code)
        return [day for change in self._made_for(code) for day in days_changed(change.fact, homes)]

    def _made_for(self, code: str) -> Iterator[Recorded[CalendarChange]]:
        """Yield the office's own changes and those of its tree, for whichever provinces."""
        root = self.root(code).code
        for change in self.changes:
            if change.organisation == (code if change.fact.change.reach is Reach.OFFICE else root):
                yield change

    def _decreed(self, code: str, homes: list[Residence]) -> list[WorkingWeek]:
        root = self.root(code).code
        decrees = [decree.fact for decree in self.decrees if decree.organisation == root]
        return weeks_decreed(decrees, homes, self.rulebook(code).calendar.weekend_days)

    def _shared(
        self, code: str, edition: int | None, weeks: list[WorkingWeek], days: list[Change]
    ) -> Calendar:
        """Offices with equal calendars share one, and with it the deadlines worked out on it."""
        holidays = self.editions[(edition or self.edition(code)) - 1].holidays
        weekend = self.rulebook(code).calendar.weekend_days
        return _calendar(holidays, weekend, tuple(weeks), tuple(days))
