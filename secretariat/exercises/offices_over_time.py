"""Say which offices a file had at each of its steps, where the sector has reorganised since."""

from collections.abc import Sequence
from datetime import date

from calendars import Calendar
from secretariat.storage import UNRECORDED, Moment, Organisation, ReferenceData
from workflow import Action, Event


class OfficesOverTime:
    def __init__(
        self, data: ReferenceData, company: str, events: Sequence[Event], positions: Sequence[int]
    ) -> None:
        """`positions` are those of the events in the ledger."""
        self._data, self._company, self._positions = data, company, positions
        own_tier = data.organisations[company].tier
        self._successions = [
            (self.moment_of(event), event.from_office)
            for event in events
            if event.action is Action.TRANSFER
            and event.from_office
            and data.organisations[event.from_office].tier == own_tier
        ]

    def moment_of(self, fact: Event, day: date | None = None, *, is_a_step: bool = False) -> Moment:
        """Return a fact's moment, or one with its position on another day."""
        is_stored = 0 < fact.number <= len(self._positions)
        position = self._positions[fact.number - 1] if is_stored else UNRECORDED
        return Moment(day or fact.on, position, is_a_step)

    def at(self, moment: Moment) -> dict[str, Organisation]:
        """Return the company and each office above it, by tier."""
        later = (left for change, left in self._successions if moment.is_before(change))
        lineage = self._data.reorganisations.lineage_at(next(later, self._company), moment)
        return {office.tier: office for office in lineage}

    def at_step(self, fact: Event) -> dict[str, Organisation]:
        return self.at(self.moment_of(fact, is_a_step=True))

    def calendar(self, tier: str, edition: int | None, fact: Event) -> Calendar:
        return self._data.calendar(self.at_step(fact)[tier].code, edition)
