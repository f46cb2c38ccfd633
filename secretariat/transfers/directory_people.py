"""Work out the users that a directory describes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from language import BadInput, Conflict, Forbidden, Message, Refusal
from registers import DirectoryRow, Remark, bare
from secretariat.access import require_not_retired, sees
from secretariat.fields import InvalidFields, parse
from secretariat.storage import Organisation, Transaction, User
from secretariat.transfers.directory_offices import is_retyped
from secretariat.users import NewUser, require_not_own_rights

_LEAST_ROLES = ("viewer",)
_ALL_MARKS = ("office", "name", "email")
_ENOUGH_TO_KNOW_SOMEONE = (_ALL_MARKS, ("office", "name"), ("name", "email"))


class ListedPerson(NamedTuple):
    stored: User | None
    wanted: User


class PeoplePlanner:
    def __init__(self, tx: Transaction, faults: list[Remark], notes: list[Remark]) -> None:
        self._tx, self._faults, self._notes = tx, faults, notes
        self._users = {name.lower(): user for name, user in tx.reference_data.users.items()}
        self._rows: dict[object, int] = {}
        """Each person who has been met has their row here."""

    def people(self, rows: Sequence[tuple[DirectoryRow, Organisation]]) -> list[ListedPerson]:
        """The order of the rows changes nothing, not even who gets which derived username."""
        rows = sorted(
            rows, key=lambda pair: (pair[1].code, pair[0].name or "", pair[0].email or "")
        )
        stored = self._match(rows)
        taken = {*self._users, *(row.username.lower() for row, _ in rows if row.username)}
        unlisted = set(self._users.values()).difference(stored)
        by_address = {(u.organisation, u.email.lower()): u for u in unlisted if u.email}
        listed = []
        for (row, office), user in zip(rows, stored, strict=True):
            username = user.username if user else row.username
            if username is None:
                username = next(
                    name for name in _usernames(row, office) if name.lower() not in taken
                )
                taken.add(username.lower())
            try:
                self._require_first_mention(row, office, user)
                if not (user or row.username) and sees(self._tx, office.code):
                    _require_no_doubt(by_address.get((office.code, (row.email or "").lower())))
                listed.append(ListedPerson(user, self._wanted(row, office, user, username)))
            except Refusal as refusal:
                each = refusal.faults if isinstance(refusal, InvalidFields) else [refusal]
                self._faults += map(row.place.fault, each)
        return listed

    def _match(self, rows: Sequence[tuple[DirectoryRow, Organisation]]) -> list[User | None]:
        """Find each row's user by the username, or else by the name with the office or address."""
        found = [self._users.get(row.username.lower()) if row.username else None for row, _ in rows]
        managed = [user for user in self._users.values() if sees(self._tx, user.organisation)]
        for marks in _ENOUGH_TO_KNOW_SOMEONE:
            free = set(managed).difference(found)
            stored = {_marks(marks, u.organisation, u.name, u.email): u for u in free}
            typed = {
                index: _marks(marks, office.code, row.name, row.email)
                for index, (row, office) in enumerate(rows)
                if not (row.username or found[index])
            }
            uses = Counter(_marks(marks, u.organisation, u.name, u.email) for u in free)
            claims = Counter(typed.values())
            for index, key in typed.items():
                if all(key) and uses[key] == claims[key] == 1:
                    found[index] = stored[key]
        return found

    def _require_first_mention(
        self, row: DirectoryRow, office: Organisation, user: User | None
    ) -> None:
        username = user.username if user else row.username
        person = (
            username.lower() if username else _marks(_ALL_MARKS, office.code, row.name, row.email)
        )
        if person in self._rows:
            message = Message(
                "Row {row} has the same person. Give their roles in one row.",
                row=self._rows[person],
            )
            raise BadInput("repeated_row", message, field="username" if row.username else "name")
        self._rows[person] = row.place.row

    def _wanted(
        self, row: DirectoryRow, office: Organisation, stored: User | None, username: str
    ) -> User:
        before = stored or self._blank(row, office, username)
        is_new_phone = row.phone and bare(row.phone).lstrip("0") != bare(before.phone or "").lstrip(
            "0"
        )
        wanted = replace(
            before,
            name=str(row.name) if is_retyped(before.name, row.name) else before.name,
            email=row.email or before.email,
            phone=row.phone if is_new_phone else before.phone,
            roles=row.roles or before.roles,
            organisation=office.code,
        )
        checked = ("username", "name", "email", "organisation", "phone")
        parse(NewUser, {key: getattr(wanted, key) for key in checked} | {"roles": wanted.roles})
        if wanted != stored:
            self._require_managed(stored, wanted, office)
        if stored and not stored.active:
            message = Message("This user is deactivated, and stays so.")
            self._notes.append(row.place.remark("name", "deactivated", message))
        return wanted

    def _blank(self, row: DirectoryRow, office: Organisation, username: str) -> User:
        if row.roles is None:
            message = Message("No role is given, so this person will only be a viewer.")
            self._notes.append(row.place.remark("roles", "no_role", message))
        language = self._tx.rulebook.offered_languages[0]
        return User(username, "", None, office.code, _LEAST_ROLES, language)

    def _require_managed(self, stored: User | None, wanted: User, office: Organisation) -> None:
        tx = self._tx
        if stored and not sees(tx, stored.organisation):
            message = Message("The username “{username}” is taken.", username=stored.username)
            raise Conflict("already_exists", message, field="username")
        if office.code in tx.reference_data.organisations and not sees(tx, office.code):
            message = Message("{name} is not under your office.", name=office.name)
            raise Forbidden("forbidden", message, field="organisation")
        if not stored or stored.organisation != office.code:
            require_not_retired(tx, office, "organisation")
        if stored:
            require_not_own_rights(tx, stored, wanted)


def _require_no_doubt(with_same_address: User | None) -> None:
    """An office's address passes from one person to the next, and their account must not."""
    if with_same_address:
        message = Message(
            "“{username}” has this address and another name. "
            "Give that username if it is the same person, or else a new one.",
            username=with_same_address.username,
        )
        raise BadInput("ambiguous", message, field="username")


def _marks(
    which: tuple[str, ...], office: str, name: str | None, email: str | None
) -> tuple[str, ...]:
    marks = {"office": office, "name": bare(name or ""), "email": (email or "").lower()}
    return tuple(marks[mark] for mark in which)


def _usernames(row: DirectoryRow, office: Organisation) -> Iterator[str]:
    """Yield the first part of the address, and then names such as `yazd-1-clerk`."""
    if row.email and (own := re.match(r"[a-z0-9][a-z0-9._-]{1,60}(?=@)", row.email.lower())):
        yield own[0]
    role = next((role for role in row.roles or () if role not in _LEAST_ROLES), _LEAST_ROLES[0])
    stem = f"{office.code[:80]}-{role}"
    yield stem
    yield from (f"{stem}-{number}" for number in count(2))
