"""Find the company that a register's row names. A near match is only ever offered."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from language import BadInput, Message, Sentences, Text
from registers import RegisterRow, bare, company_key, near_matches
from secretariat.access import scope
from secretariat.storage import Organisation, Transaction
from secretariat.transfers.answers import remembered_answers

MOST_UNKNOWN_NAMES = 200
"""Near matches are sought for this many names. A file with more has the wrong column."""


@dataclass
class UnknownName:
    """No company is called this."""

    name: str
    near: list[str]
    """These are the codes of the companies with the nearest names."""
    chosen: str | None
    """The office has said before that it stands for this company."""
    rows: int = 0


class CompanyFinder:
    def __init__(self, tx: Transaction) -> None:
        data = tx.reference_data
        self._own = set(scope(tx))
        self._companies = {  # an old register still has those that have moved away
            code: office
            for code, office in data.organisations.items()
            if office.tier == tx.rulebook.owner
            and (code in self._own or data.reorganisations.former_parents(code) & self._own)
        }
        self._indexes = [  # an earlier one outranks a later one
            self._index(bare, lambda company: (company.name, company.code)),
            self._index(company_key, lambda company: (company.name, *company.aliases)),
            self._index(company_key, lambda company: data.former_names(company.code)),
        ]
        chosen = remembered_answers(tx).companies.items()
        self._chosen = {name: code for name, code in chosen if code in self._companies}
        self.unknown: dict[str, UnknownName] = {}

    def company_of(self, entry: RegisterRow) -> Organisation:
        codes = {code for name in entry.other_names for code in self._called(name)}
        codes = codes or self._called(entry.company)
        if len(codes) > 1:
            message = Message(
                "Several companies have this name. Give one of {known}.", known=sorted(codes)
            )
            raise BadInput("ambiguous", message, field="company")
        return self._companies[codes.pop() if codes else self._as_chosen(entry.company)]

    def _index(
        self, key: Callable[[str], str], names: Callable[[Organisation], Iterable[str]]
    ) -> tuple[Callable[[str], str], dict[str, set[str]]]:
        codes = defaultdict(set)
        for company in self._companies.values():
            for name in names(company):
                codes[key(name)].add(company.code)
        return key, codes

    def _called(self, name: str) -> set[str]:
        if name in self._companies:
            return {name}
        for key, codes in self._indexes:
            if found := codes.get(key(name)):
                # A successor may have been given the very name of the company that it replaces.
                return {code for code in found if not self._companies[code].retired_on} or {*found}
        return set()

    def _as_chosen(self, name: str) -> str:
        key = company_key(name)
        if key not in self.unknown and len(self.unknown) < MOST_UNKNOWN_NAMES:
            own = (c for c in self._companies.values() if c.code in self._own)
            known = {company.code: (company.name, *company.aliases) for company in own}
            self.unknown[key] = UnknownName(name, near_matches(name, known), self._chosen.get(key))
        if unknown := self.unknown.get(key):
            unknown.rows += 1
        if key in self._chosen:
            return self._chosen[key]
        message: Text = Message("No company under your office is called “{name}”.", name=name)
        if unknown and unknown.near:
            near = [self._companies[code].name for code in unknown.near]
            message = Sentences(message, Message("The nearest names are: {names}.", names=near))
        raise BadInput("not_found", message, field="company")
