"""Say which offices stood above an organisation at some time, though it has moved since."""

import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from secretariat.storage.facts import Organisation, OrganisationMoved

UNRECORDED = sys.maxsize
"""What has no position in the ledger comes after all that has one."""


@dataclass(frozen=True)
class Moment:
    """This is a day and, for a fact, its position in the ledger."""

    day: date
    position: int = UNRECORDED
    is_a_step: bool = False
    """A step that was recorded before a change was the old office's, even if that is backdated."""

    def is_before(self, change: "Moment") -> bool:
        if self.is_a_step and self.position < change.position:
            return True
        return (self.day, self.position) < (change.day, change.position)


class Reorganisations:
    def __init__(
        self,
        organisations: Mapping[str, Organisation],
        moves: Iterable[tuple[int, str, OrganisationMoved]],
    ) -> None:
        self._organisations = organisations
        self._moves: dict[str, list[tuple[Moment, str]]] = defaultdict(list)
        """Each organisation has its moves in order, with the parent that it left at each."""
        for position, code, move in moves:
            self._moves[code].append((Moment(move.on, position), move.from_parent))
        self._predecessors: dict[str, list[str]] = defaultdict(list)
        for office in organisations.values():
            if office.successor:
                self._predecessors[office.successor].append(office.code)
        self.affected = frozenset(filter(self._is_affected, organisations))
        """The files of only these organisations can have had other offices than today's."""

    def lineage_at(self, code: str, moment: Moment) -> list[Organisation]:
        """List the organisation, and then each one that was above it."""
        office = self._organisations[code]
        later = (left for change, left in self._moves.get(code, ()) if moment.is_before(change))
        parent = next(later, office.parent)
        return [office, *(self.lineage_at(parent, moment) if parent else ())]

    def last_moved_on(self, code: str) -> date:
        return max((change.day for change, _ in self._moves.get(code, ())), default=date.min)

    def with_predecessors(self, code: str) -> list[str]:
        """List the organisation, and all that were retired into it or into those."""
        earlier = map(self.with_predecessors, self._predecessors.get(code, ()))
        return [code, *(predecessor for line in earlier for predecessor in line)]

    def heir(self, code: str) -> str:
        """Return the organisation itself or, if it has been retired into another, the last one."""
        successor = self._organisations[code].successor
        return self.heir(successor) if successor else code

    def merged_with(self, code: str) -> list[str]:
        """List all the organisations that have become one with this one, and itself."""
        return self.with_predecessors(self.heir(code))

    def has_merged(self, code: str) -> bool:
        return code in self._predecessors or bool(self._organisations[code].successor)

    def joined_on(self, one: str, other: str) -> date:
        """Return the day on which two merged organisations became one."""
        ones, others = self._successions(one), self._successions(other)
        return min(max(ones[code], others[code]) for code in ones.keys() & others.keys())

    def former_parents(self, code: str) -> set[str]:
        return {left for _, left in self._moves.get(code, ())}

    def _successions(self, code: str, since: date = date.min) -> dict[str, date]:
        """Map the organisation and each of its successors to the day on which it took over."""
        office = self._organisations[code]
        if not (office.successor and office.retired_on):
            return {code: since}
        return {code: since, **self._successions(office.successor, office.retired_on)}

    def _is_affected(self, code: str) -> bool:
        parent = self._organisations[code].parent
        has_changed = code in self._moves or code in self._predecessors
        return has_changed or (parent is not None and self._is_affected(parent))
