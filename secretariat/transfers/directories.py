"""Store all of a directory's organisations and people, or none. Only what differs is changed."""

from collections.abc import Sequence
from dataclasses import dataclass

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
    for office in outcome.offices:
        if office.stored and office.wanted and office.wanted != office.stored:
            offices.change_organisation(tx, office.code, _changes(office.wanted))
    save_users(tx, [person.wanted for person in outcome.people if person.wanted != person.stored])
    return outcome


def _changes(wanted: Organisation) -> offices.OrganisationChanges:
    """The planner has checked these already."""
    return offices.OrganisationChanges.model_construct(
        name=wanted.name, province=wanted.province, parent=wanted.parent, aliases=[*wanted.aliases]
    )
