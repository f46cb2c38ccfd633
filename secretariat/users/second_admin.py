"""Under strict access, no one admin both gives an account a role and holds a way into it.

Otherwise any admin could make an approver, sign in as them, and decide. Or they could make an
admin, who would give them the role. A token is no way in: it cannot decide, and names its issuer.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable

from sqlalchemy import select

from language import Forbidden, Message
from secretariat.access import roles_beyond_callers
from secretariat.storage import (
    ACTIONS,
    Credential,
    StandIn,
    TokenInUse,
    Transaction,
    User,
    decode_fact,
    tables,
)

_WAYS_IN = ("password_set", "invited")
_events = tables.events.c


def require_second_admin(tx: Transaction, at_stake: Iterable[tuple[User, Collection[str]]]) -> None:
    """Call this after a change, with each account and the roles that the change is about."""
    if not (tx.store.strict_access and tx.username):
        return
    gains = [
        (user, role)
        for user, roles in at_stake
        for role in roles_beyond_callers(tx, user.organisation, roles)
    ]
    if not gains:
        return
    history = _History(tx)
    callers = history.with_keyholders(_people(tx.username, tx.token))
    for user, role in gains:
        if callers & history.both(user.username, role):
            message = Message(
                "One admin cannot both give “{username}” a role and hand out its password or "
                "slip. Invite them by mail, or ask another admin.",
                username=user.username,
            )
            raise Forbidden("needs_second_admin", message)


def require_not_own_maker(tx: Transaction, gaining: Iterable[User]) -> None:
    """Refuse to give a role to an admin who has made the caller, or may be acting as them."""
    users = list(gaining) if tx.store.strict_access and tx.username else []
    makers = _History(tx).with_makers(_people(tx.username, tx.token)) if users else set()
    for user in users:
        if user.username in makers:
            message = Message(
                "“{username}” has made or held your account or your token, "
                "so another admin must give them a role.",
                username=user.username,
            )
            raise Forbidden("needs_second_admin", message, field="roles")


class _History:
    """The record says who gave each account its roles, and who has held a way into it."""

    def __init__(self, tx: Transaction) -> None:
        self._granters: dict[tuple[str, str], set[str]] = defaultdict(set)
        self._keyholders: dict[str, set[str]] = defaultdict(set)
        self._users: dict[str, User] = {}
        kinds = {ACTIONS[kind]: kind for kind in (User, Credential, StandIn)}
        query = select(*_events["action", "data", "actor", "token"]).order_by(_events.position)
        query = query.where(_events.exercise_id.is_(None), _events.action.in_(kinds))
        for action, data, actor, token in tx.connection.execute(query):
            by = _people(actor, decode_fact(TokenInUse, token) if token else None)
            self._note(decode_fact(kinds[action], data), by)

    def both(self, username: str, role: str) -> set[str]:
        """Return those who gave the account that role, and also held a way into it."""
        granters = self.with_keyholders(self._granters[username, role])
        return granters & self.with_keyholders(self._keyholders[username])

    def with_keyholders(self, admins: set[str]) -> set[str]:
        """Whoever has held an admin's password or slip may be acting as that admin."""
        more = admins.union(*(self._keyholders[admin] for admin in admins))
        return admins if more == admins else self.with_keyholders(more)

    def with_makers(self, admins: set[str]) -> set[str]:
        """Add those who made these admins or let them in, and so on in turn."""
        more = self.with_keyholders(admins.union(*(self._granters[a, "admin"] for a in admins)))
        return admins if more == admins else self.with_makers(more)

    def _note(self, fact: object, by: set[str]) -> None:
        if isinstance(fact, Credential) and fact.change == "invited" and not by:
            self._keyholders[fact.username] = set()  # the operator lets them in afresh
        elif isinstance(fact, Credential) and fact.change in _WAYS_IN:
            self._keyholders[fact.username] |= by - {fact.username}
        elif isinstance(fact, StandIn):
            self._granters[fact.stand_in, "approver"] |= by
        elif isinstance(fact, User):
            before = self._users.get(fact.username)
            for role in new_roles(before, fact):
                self._granters[fact.username, role] = set(by)
            self._users[fact.username] = fact


def new_roles(before: User | None, after: User) -> set[str]:
    """At another office, every role is new."""
    had = before.roles if before and before.organisation == after.organisation else ()
    return set(after.roles) - set(had)


def _people(actor: str | None, token: TokenInUse | None) -> set[str]:
    issuers = token.issuers if token else ()
    return {name for name in (actor, *issuers) if name}
