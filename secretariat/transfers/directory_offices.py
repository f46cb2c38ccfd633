"""Work out the organisations that a directory describes, from its rows in any order."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from calendars import PROVINCES
from language import BadInput, Conflict, Forbidden, Message, Refusal, Sentences, Text
from registers import DirectoryRow, Remark, as_text, bare, company_key, near_matches
from secretariat.access import require_not_retired, sees
from secretariat.fields import Code, Input, parse
from secretariat.offices import require_directly_under, require_free_aliases
from secretariat.storage import Organisation, Transaction

_LONGEST_DERIVED = 20
_FAULTS_WITH_ADVICE = 100  # seeking near names is slow


class _TypedCode(Input):
    code: Code


@dataclass
class ListedOffice:
    """These rows are all about one organisation."""

    rows: list[DirectoryRow] = field(default_factory=list)
    stored: Organisation | None = None
    code: str = ""
    wanted: Organisation | None = None
    """It is None where a fault keeps the organisation from being worked out."""

    @property
    def name(self) -> str:
        return self.rows[0].organisation

    def giving(self, key: str) -> list[DirectoryRow]:
        return [row for row in self.rows if getattr(row, key)]


def is_retyped(stored: str | None, typed: str | None) -> bool:
    """Say whether a cell changes a stored text, and is not just that text as a cell is read."""
    return typed is not None and " ".join(as_text(stored).split()) != typed


class OfficePlanner:
    def __init__(self, tx: Transaction, rows: Sequence[DirectoryRow], faults: list[Remark]) -> None:
        self._tx, self._faults = tx, faults
        self._root = tx.reference_data.root(tx.office.code)
        self._tree = {o.code.lower(): o for o in tx.reference_data.subtree(self._root.code)}
        self._former = {
            key: set(map(company_key, tx.reference_data.former_names(office.code)))
            for key, office in self._tree.items()
        }
        self._listed: dict[str, ListedOffice] = {}
        """Each goes under its code in lower case or, until it has one, under its name."""
        self._in_hand: set[str] = set()
        self._planned: list[ListedOffice] = []
        for row in sorted(rows, key=lambda row: not row.code):
            self._attempt(row, self._list, row)
        self._derive_codes()

    def offices(self) -> list[ListedOffice]:
        """Return the organisations that have no fault, each parent before its own."""
        for listed in self._listed.values():
            self._plan(listed)
        tree = self._tree | {one.code.lower(): one.wanted for one in self._planned if one.wanted}
        for listed in self._planned:
            if listed.wanted and listed.wanted.aliases != (
                listed.stored.aliases if listed.stored else ()
            ):
                self._attempt(listed.rows[0], require_free_aliases, listed.wanted, tree.values())
        return sorted(self._planned, key=lambda one: _names_from_the_top(tree, one.code))

    def rows_with_people(
        self, rows: Sequence[DirectoryRow]
    ) -> list[tuple[DirectoryRow, Organisation]]:
        """Give each row its organisation, or a placeholder, so that all its people are checked."""
        known = {id(row): one.wanted for one in self._listed.values() for row in one.rows}
        return [
            (row, known.get(id(row)) or replace(self._root, code=f"row-{row.place.row}"))
            for row in rows
            if row.has_a_person
        ]

    def _attempt(self, row: DirectoryRow, act: Callable[..., None], *arguments: object) -> None:
        try:
            act(*arguments)
        except Refusal as refusal:
            self._faults.append(row.place.fault(refusal))

    def _list(self, row: DirectoryRow) -> None:
        """Rows with a code come first, so that the others can join them by name."""
        if row.code:
            key = parse(_TypedCode, {"code": row.code}).code.lower()
        else:
            key = (
                self._key_of(row.organisation, "organisation")
                or f" {company_key(row.organisation)}"
            )
        stored = self._tree.get(key)
        listed = self._listed.setdefault(key, ListedOffice(stored=stored))
        listed.code = stored.code if stored else listed.code or row.code or ""
        if row.code and listed.rows and company_key(listed.name) != company_key(row.organisation):
            raise _contradiction(listed.rows[0], "code")
        listed.rows.append(row)

    def _key_of(self, name: str, column: str) -> str | None:
        """Find an organisation by a code or a name, in the file or else in the store."""
        if name.lower() in self._tree or name.lower() in self._listed:
            return name.lower()
        stored = self._tree.items()
        for found in (
            [key for key, one in self._listed.items() if bare(one.name) == bare(name)],
            [key for key, one in stored if bare(one.name) == bare(name) and not one.retired_on],
            [
                key
                for key, one in self._listed.items()
                if company_key(one.name) == company_key(name)
            ],
            [key for key, one in stored if company_key(name) in _keys(one)],
            [key for key, names in self._former.items() if company_key(name) in names],
        ):
            if len(found) > 1:
                message = Message(
                    "Several organisations have this name. Give one of {known}.", known=found
                )
                raise BadInput("ambiguous", message, field=column)
            if found:
                return found[0]
        return None

    def _derive_codes(self) -> None:
        """Make a code of a Latin name, or else of the province and a number, as in `yazd-1`."""
        taken = {code.lower() for code in (*self._tx.reference_data.organisations, *self._listed)}
        for key in sorted(key for key, listed in self._listed.items() if not listed.code):
            listed = self._listed[key]
            listed.code = next(code for code in _possible_codes(listed) if code not in taken)
            taken.add(listed.code)

    def _plan(self, listed: ListedOffice) -> Organisation | None:
        if listed.code not in self._in_hand:
            self._in_hand.add(listed.code)
            self._attempt((listed.giving("parent") or listed.rows)[0], self._work_out, listed)
        return listed.wanted

    def _work_out(self, listed: ListedOffice) -> None:
        stored, parent = listed.stored, self._parent_of(listed)
        province, aliases = self._agreed(listed, "province"), self._agreed(listed, "aliases")
        if stored is None:
            wanted = parent and self._new(listed, parent)
        else:
            wanted = self._changed(listed, stored, parent)
        if wanted is None:
            return
        if aliases and bare("".join(aliases)) != bare("".join(wanted.aliases)):
            wanted = replace(wanted, aliases=aliases)
        wanted = replace(wanted, province=province or wanted.province)
        if stored and wanted != stored:
            self._require_managed(stored)
            require_not_retired(self._tx, stored, "organisation")
        listed.wanted = wanted
        self._planned.append(listed)

    def _parent_of(self, listed: ListedOffice) -> Organisation | None:
        """Return None for one that is stored and names none, or whose parent is at fault."""
        named: dict[str, DirectoryRow] = {}
        for row in listed.giving("parent"):
            named.setdefault(self._known_parent(str(row.parent)), row)
        if not named:
            return None if listed.stored else self._root
        key, *others = named
        self._faults += [named[o].place.fault(_contradiction(named[key], "parent")) for o in others]
        above = self._listed.get(key)
        if above is None or above.stored:  # a stored one keeps its tier, whatever else changes
            return self._tree[key]
        if self._is_too_deep(listed):
            message = Message("Its parents lead round in a ring, or through too many tiers.")
            raise BadInput("bad_parent", message, field="parent")
        return self._plan(above)

    def _is_too_deep(self, listed: ListedOffice) -> bool:
        above: ListedOffice | None = listed
        for _ in self._tx.rulebook.tiers:
            rows = above.giving("parent") if above and not above.stored else []
            if not rows:
                return False
            above = self._listed.get(self._key_of(str(rows[0].parent), "parent") or "")
        return above is not None and not above.stored

    def _known_parent(self, name: str) -> str:
        if key := self._key_of(name, "parent"):
            return key
        message: Text = Message(
            "No organisation is called “{name}”, in Mohlat or in this file. Give it a row.",
            name=name,
        )
        managed = [o for o in self._tree.values() if sees(self._tx, o.code)]
        names = [o.name for o in managed] + [o.name for o in self._listed.values()]
        if len(self._faults) < _FAULTS_WITH_ADVICE and (
            near := near_matches(name, {n: [n] for n in names})
        ):
            message = Sentences(message, Message("The nearest names are: {names}.", names=near))
        raise BadInput("not_found", message, field="parent")

    def _agreed(self, listed: ListedOffice, key: str) -> Any:
        """Return what the organisation's rows give in a column, which must be the same in each."""
        first, *others = listed.giving(key) or listed.rows[:1]
        for row in others:
            if getattr(row, key) != getattr(first, key):
                self._faults.append(row.place.fault(_contradiction(first, key)))
        return getattr(first, key)

    def _new(self, listed: ListedOffice, parent: Organisation) -> Organisation:
        tx, name = self._tx, listed.name
        tier = tx.rulebook.tier_below(parent.tier)
        if tier is None:
            message = Message("{name} is a company, so nothing goes under it.", name=parent.name)
            raise BadInput("bad_tier", message, field="parent")
        require_not_retired(tx, parent, "parent")
        if parent.code.lower() in self._tree:
            self._require_managed(parent)
        if listed.code.lower() in map(str.lower, tx.reference_data.organisations):
            raise Conflict(
                "already_exists",
                Message("The code “{code}” is taken.", code=listed.code),
                field="code",
            )
        for key, other in self._tree.items():
            if (
                key not in self._listed
                and not other.retired_on
                and company_key(name) in _keys(other)
            ):
                message = Message(
                    "Mohlat has this organisation as “{code}”. A code never changes.",
                    code=other.code,
                )
                raise Conflict("conflict", message, field="code")
        return Organisation(listed.code, name, tier, parent.code, None, parent.rulebook)

    def _changed(
        self, listed: ListedOffice, stored: Organisation, parent: Organisation | None
    ) -> Organisation:
        """Only a row with the code renames an organisation."""
        wanted = stored
        if listed.giving("code") and is_retyped(stored.name, listed.name):
            wanted = replace(wanted, name=listed.name)
        if parent and parent.code not in (stored.parent, stored.code):
            require_directly_under(self._tx, stored.tier, parent, "parent")
            if parent.code.lower() in self._tree:
                self._require_managed(parent)
            wanted = replace(wanted, parent=parent.code)
        return wanted

    def _require_managed(self, office: Organisation) -> None:
        if not sees(self._tx, office.code):
            message = Message("{name} is not under your office.", name=office.name)
            raise Forbidden("forbidden", message, field="organisation")


def _names_from_the_top(tree: Mapping[str, Organisation], code: str) -> list[str]:
    office = tree[code.lower()]
    return [*(_names_from_the_top(tree, office.parent) if office.parent else ()), office.name]


def _keys(office: Organisation) -> set[str]:
    return set(map(company_key, (office.name, *office.aliases)))


def _contradiction(earlier: DirectoryRow, column: str) -> BadInput:
    message = Message("Row {row} says otherwise of this organisation.", row=earlier.place.row)
    return BadInput("conflict", message, field=column)


def _possible_codes(listed: ListedOffice) -> Iterator[str]:
    provinces = [PROVINCES[str(row.province)].en for row in listed.giving("province")]
    own = _slug(listed.name) if listed.name.isascii() else ""
    if own:
        yield own
    stem = own or _slug(next(iter(provinces), "office"))
    yield from (f"{stem}-{number}" for number in count(1))


def _slug(text: str) -> str:
    return re.sub("[^a-z0-9]+", "-", text.lower())[:_LONGEST_DERIVED].strip("-")
