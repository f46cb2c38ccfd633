"""Store all of a directory's organisations and people, or none. Only what differs is changed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from language import BadInput, Message
from registers import Directory, Remark, in_order
from secretariat import offices
from secretariat.access import require_admin
from secretariat.storage import Organisation, Transaction
from secretariat.transfers.directory_offices import ListedOffice, OfficePlanner
from secretariat.transfers.directory_people import ListedPerson, PeoplePlanner
from secretariat.users import save_users


@dataclass(frozen=True)
class Tally:
    created: int
    updated: int
    unchanged: int

    @classmethod
    def of(cls, listed: Sequence[ListedOffice | ListedPerson]) -> "Tally":
        created = sum(one.stored is None for one in listed)
        unchanged = sum(one.stored == one.wanted for one in listed)
        return cls(created, len(listed) - created - unchanged, unchanged)


@dataclass(frozen=True)
class DirectoryOutcome:
    offices: list[ListedOffice]
    people: list[ListedPerson]
    faults: list[Remark]
    notes: list[Remark]

    @property
    def organisations(self) -> Tally:
        return Tally.of(self.offices)

    @property
    def users(self) -> Tally:
        return Tally.of(self.people)


class FaultyDirectory(BadInput):
    def __init__(self, outcome: DirectoryOutcome) -> None:
        self.outcome = outcome
        count = Message("Nothing was imported. Faults: {count}.", count=len(outcome.faults))
        super().__init__("faulty_directory", count)


def preview_directory(tx: Transaction, directory: Directory) -> DirectoryOutcome:
    require_admin(tx)
    faults, notes = list(directory.faults), list(directory.notes)
    planner = OfficePlanner(tx, directory.rows, faults)
    planned = planner.offices()
    people = PeoplePlanner(tx, faults, notes).people(planner.rows_with_people(directory.rows))
    return DirectoryOutcome(planned, people, in_order(faults), in_order(notes))


def import_directory(tx: Transaction, directory: Directory) -> DirectoryOutcome:
    outcome = preview_directory(tx, directory)
    if outcome.faults:
        raise FaultyDirectory(outcome)
    offices.create_organisations(
        tx, [o.wanted for o in outcome.offices if o.wanted and not o.stored]
    )
    known = [(o.stored, o.wanted) for o in outcome.offices if o.stored and o.wanted]
    for stored, wanted in known:  # first, since one may take an alias that another gives up
        if wanted.aliases != stored.aliases:
            offices.save_organisation(tx, replace(stored, aliases=wanted.aliases))
    for stored, wanted in known:
        if wanted != replace(stored, aliases=wanted.aliases):
            offices.change_organisation(tx, stored.code, _changes(wanted))
    save_users(tx, [person.wanted for person in outcome.people if person.wanted != person.stored])
    return outcome


def _changes(wanted: Organisation) -> offices.OrganisationChanges:
    """The planner has checked these already."""
    return offices.OrganisationChanges.model_construct(
        name=wanted.name, province=wanted.province, parent=wanted.parent
    )
