"""Who sees what. Every read of exercises, users or calendars is scoped by `scope`."""

from language import Forbidden, Message, NotFound
from secretariat.storage import Organisation, Transaction


def scope(tx: Transaction, within: str | None = None) -> list[str]:
    """The organisations whose affairs the caller sees: their own and all below it.

    `within` narrows that to one organisation and those below it.
    """
    seen = [organisation.code for organisation in tx.reference_data.subtree(tx.caller.organisation)]
    if within is None:
        return seen
    return [code for code in seen if any(o.code == within for o in tx.reference_data.lineage(code))]


def sees(tx: Transaction, code: str) -> bool:
    """`code in scope(tx)`, found from below."""
    return code in tx.reference_data.organisations and tx.office in tx.reference_data.lineage(code)


def known_organisation(tx: Transaction, code: str, field: str | None = None) -> Organisation:
    """An organisation in the caller's scope, or above it. Siblings are not known to exist."""
    above = [
        organisation.code for organisation in tx.reference_data.lineage(tx.caller.organisation)
    ]
    if code not in above and not sees(tx, code):
        message = Message("There is no organisation “{code}”.", code=code)
        raise NotFound("not_found", message, field=field)
    return tx.reference_data.organisations[code]


def organisation_in_scope(tx: Transaction, code: str, field: str | None = None) -> Organisation:
    organisation = known_organisation(tx, code, field)
    if not sees(tx, code):
        message = Message("{name} is above your organisation.", name=organisation.name)
        raise Forbidden("forbidden", message, field=field)
    return organisation


def managed_organisation(tx: Transaction, code: str, field: str | None = None) -> Organisation:
    organisation = organisation_in_scope(tx, code, field)
    require_admin(tx)
    return organisation


def require_admin(tx: Transaction) -> None:
    if "admin" not in tx.caller.roles:
        raise Forbidden("forbidden", Message("Only an admin does this."))
