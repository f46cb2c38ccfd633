"""This module says who sees what and who may do what. No use case or page looks at a role.

Who may record or void each event of an exercise is a rule of its own, in `workflow.authority`.
"""

from collections.abc import Collection
from dataclasses import dataclass

from language import Conflict, Forbidden, Message, NotFound
from secretariat.storage import Organisation, Transaction, User
from workflow import Actor, Rulebook, may_order, may_register


@dataclass(frozen=True)
class Permissions:
    """These are the things that a user's roles let them do today, within their scope."""

    actor: Actor
    rulebook: Rulebook

    @property
    def administer(self) -> bool:
        """They manage organisations, users, tokens, calendars, webhooks and deliveries."""
        return self._has("admin")

    @property
    def register_exercises(self) -> bool:
        return may_register(self.actor, self.rulebook)

    @property
    def order_exercises(self) -> bool:
        return may_order(self.actor, self.rulebook)

    @property
    def chase(self) -> bool:
        return self.handle_files and self.actor.tier != self.rulebook.owner

    @property
    def import_registers(self) -> bool:
        return self._has("clerk") and self.actor.tier != self.rulebook.owner

    @property
    def declare_past_exercises(self) -> bool:
        return self._has("clerk", "admin")

    @property
    def handle_post(self) -> bool:
        """They say what a waiting letter means, and are told when a file is theirs to send."""
        return self._has("clerk")

    @property
    def decide(self) -> bool:
        """They are told of the decisions that wait, and open their office's restricted papers."""
        return self._has("approver")

    @property
    def handle_files(self) -> bool:
        """They get their office's mail, and open a scenario before the exercise (§3-2-10)."""
        return self._has("clerk", "approver")

    @property
    def evaluate(self) -> bool:
        """They can be named as an exercise's evaluator, and then study its restricted papers."""
        return self._has("evaluator")

    def _has(self, *roles: str) -> bool:
        return not self.actor.roles.isdisjoint(roles)


def permissions(tx: Transaction, user: User | None = None) -> Permissions:
    """Return the permissions of a user, or else of the caller."""
    rulebook = tx.reference_data.rulebook((user or tx.caller).organisation)
    return Permissions(actor_of(tx, user), rulebook)


def actor_of(tx: Transaction, user: User | None = None) -> Actor:
    """Describe a user, or else the caller, to the rules. A stand-in counts as an approver."""
    person = user or tx.caller
    roles = frozenset(person.roles)
    if standing_in_for(tx, person):
        roles |= {"approver"}
    tier = tx.reference_data.organisations[person.organisation].tier
    return Actor(tier, roles if user else _carried(tx, roles))


def own_actor(tx: Transaction) -> Actor:
    """Describe the caller to the rules, without the role that they hold as a stand-in."""
    return Actor(tx.office.tier, _carried(tx, frozenset(tx.caller.roles)))


def _carried(tx: Transaction, roles: frozenset[str]) -> frozenset[str]:
    """Return those of the caller's roles that their token carries, if they call through one."""
    if tx.token is None:
        return roles
    if tx.store.strict_access and tx.token.issued_by != tx.caller.username:
        roles -= {"approver"}
    return roles if tx.token.roles is None else roles & set(tx.token.roles)


def would_decide(roles: Collection[str]) -> bool:
    return "approver" in roles


def is_privileged(tx: Transaction, user: User) -> bool:
    """An office can require one-time codes of its approvers, their stand-ins, and its admins."""
    may = permissions(tx, user)
    return may.decide or may.administer


def roles_now_or_soon(tx: Transaction, user: User) -> set[str]:
    """A stand-in's term may begin tomorrow."""
    terms = [t for _, _, t in tx.reference_data.stand_ins if t.stand_in == user.username]
    will_stand_in = any(term.last >= tx.today_at(user.organisation) for term in terms)
    return {*user.roles, "approver"} if will_stand_in else set(user.roles)


def require_whole_account(tx: Transaction, user: User, field: str | None = None) -> None:
    """A token with only some of its user's roles must not open a way to the others."""
    if user.username == tx.username and tx.token and tx.token.roles is not None:
        message = Message("A token with only some of your roles cannot do this to your account.")
        raise Forbidden("forbidden", message, field=field)


def roles_beyond_callers(tx: Transaction, office: str, roles: Collection[str]) -> set[str]:
    """Return those of an account's roles that would let the calling admin do more than now."""
    own = own_actor(tx).roles if office == tx.caller.organisation else ()
    return set(roles) - {"viewer", "admin", *own}


def standing_in_for(tx: Transaction, user: User | None = None) -> str | None:
    """Return the approver whose right a user, or else the caller, holds today."""
    user = user or tx.caller
    for _, office, term in tx.reference_data.stand_ins:
        if term.stand_in == user.username and term.first <= tx.today_at(office) <= term.last:
            absent = tx.reference_data.users[term.absent]
            return absent.username if absent.active and may_have_stand_in(absent) else None
    return None


def may_have_stand_in(user: User) -> bool:
    """Only an approver in their own right has one, so a stand-in cannot pass the role on."""
    return "approver" in user.roles


def require_admin(tx: Transaction) -> None:
    if not permissions(tx).administer:
        raise Forbidden("forbidden", Message("Only an admin does this."))


def require_importer(tx: Transaction) -> None:
    if not permissions(tx).import_registers:
        message = Message("Only a clerk of an office above the companies imports a register.")
        raise Forbidden("forbidden", message)


def scope(tx: Transaction, within: str | None = None) -> list[str]:
    """List the organisations whose affairs the caller sees: their own, and all below it.

    `within` narrows that to one organisation and those below it.
    """
    tree = tx.reference_data
    seen = [office.code for office in tree.subtree(tx.caller.organisation)]
    if within is None:
        return seen
    return [code for code in seen if any(above.code == within for above in tree.lineage(code))]


def sees(tx: Transaction, code: str) -> bool:
    """Say whether one organisation is in the caller's scope."""
    tree = tx.reference_data
    return code in tree.organisations and tx.office in tree.lineage(code)


def known_organisation(tx: Transaction, code: str, field: str | None = None) -> Organisation:
    """Return an organisation in the caller's scope or above it. Any other is not found."""
    tree = tx.reference_data
    above = [office.code for office in tree.lineage(tx.caller.organisation)]
    if code not in above and not sees(tx, code):
        message = Message("There is no organisation “{code}”.", code=code)
        raise NotFound("not_found", message, field=field)
    return tree.organisations[code]


def organisation_in_scope(tx: Transaction, code: str, field: str | None = None) -> Organisation:
    """Return the caller's organisation or one below it. One above it is forbidden."""
    organisation = known_organisation(tx, code, field)
    if not sees(tx, code):
        message = Message("{name} is above your organisation.", name=organisation.name)
        raise Forbidden("forbidden", message, field=field)
    return organisation


def managed_organisation(tx: Transaction, code: str, field: str | None = None) -> Organisation:
    """Return an organisation in the caller's scope, provided that the caller is an admin."""
    organisation = organisation_in_scope(tx, code, field)
    require_admin(tx)
    return organisation


def require_not_retired(tx: Transaction, organisation: Organisation, field: str | None) -> None:
    """A retired organisation keeps its record, and takes on nothing new."""
    if organisation.retired_on is None:
        return
    name, heir = organisation.name, tx.reference_data.reorganisations.heir(organisation.code)
    message = Message("{name} was retired on {day}.", name=name, day=organisation.retired_on)
    if organisation.successor:
        successor = tx.reference_data.organisations[heir].name
        message = Message("{name} was retired into {successor}.", name=name, successor=successor)
    raise Conflict("retired", message, field=field)
