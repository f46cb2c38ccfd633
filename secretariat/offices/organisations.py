"""Add, change, move and list the organisations of a tree."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from pydantic import Field

from language import BadInput, Conflict, Message
from registers import company_key
from secretariat import exercises
from secretariat.access import managed_organisation, require_not_retired
from secretariat.fields import Code, Date, Input, Line, Province, Word
from secretariat.paging import BY_NAME, Page, Paging
from secretariat.storage import (
    Organisation,
    OrganisationMoved,
    Transaction,
    organisation_row,
    tables,
)
from workflow import require_one_of


class NewOrganisation(Input):
    code: Code = Field(examples=["water-north"])
    name: Line = Field(examples=["آب منطقه‌ای نمونه"])
    tier: Word = Field(examples=["company"])
    """`parent` under the ministry, or `company` under a parent."""
    parent: Word = Field(examples=["water"])
    """The code of the organisation above."""
    province: Province | None = None
    """Its ISO 3166-2 code. A province's closures apply to the offices in it."""


class OrganisationChanges(Input):
    name: Line | None = Field(None, examples=["آب منطقه‌ای نمونه"])
    province: Province | None = None
    """Null takes the office out of any province. A blank leaves it where it is."""
    effective_from: Date | None = None
    """The first day in that province, or under that parent. Today, if left out.

    Earlier days keep their calendar, and their verdicts and reports keep their offices.
    """
    parent: Word | None = Field(None, examples=["water"])
    """The code of another organisation in its parent's tier. Its running files go there."""
    aliases: list[Line] | None = Field(None, max_length=50, examples=[["آب نمونه"]])
    """Registers may also call it these. They replace those that it has."""


def add_organisation(tx: Transaction, new: NewOrganisation) -> Organisation:
    parent = managed_organisation(tx, new.parent, "parent")
    require_one_of(tx.rulebook.tiers, new.tier, "tier")
    require_directly_under(tx, new.tier, parent, "tier")
    if new.code.lower() in map(str.lower, tx.reference_data.organisations):
        message = Message("The code “{code}” is taken.", code=new.code)
        raise Conflict("already_exists", message, field="code")
    organisation = Organisation(**new.model_dump(), rulebook=parent.rulebook)
    create_organisations(tx, [organisation])
    return organisation


def create_organisations(tx: Transaction, organisations: Sequence[Organisation]) -> None:
    """Store organisations that have been checked, each parent before its own."""
    for organisation in organisations:
        tx.connection.execute(tables.organisations.insert(), organisation_row(organisation))
    tx.record_facts([(organisation.code, organisation) for organisation in organisations])


def change_organisation(tx: Transaction, code: str, changes: OrganisationChanges) -> Organisation:
    before = managed_organisation(tx, code)
    province = changes.province if "province" in changes.model_fields_set else before.province
    redates = changes.effective_from is not None and "province" in changes.model_fields_set
    since = (changes.effective_from or tx.today) if province != before.province or redates else None
    aliases = before.aliases if changes.aliases is None else _tidied(changes.aliases)
    changed = replace(before, name=changes.name or before.name, province=province, aliases=aliases)
    if aliases != before.aliases:
        require_free_aliases(changed, tx.reference_data.subtree(tx.reference_data.root(code).code))
    save_organisation(tx, changed, since)
    if since:
        exercises.refresh_below(tx, code, since)
    if changes.parent not in (None, before.parent):
        move_organisation(tx, changed, str(changes.parent), changes.effective_from or tx.today)
    return tx.reference_data.organisations[code]


def move_organisation(
    tx: Transaction, organisation: Organisation, to: str, since: date, reason: str | None = None
) -> None:
    """Put an organisation under another parent, which takes over its running files."""
    code, new = organisation.code, managed_organisation(tx, to, "parent")
    require_not_retired(tx, organisation, "parent")
    require_directly_under(tx, organisation.tier, new, "parent")
    old = managed_organisation(tx, str(organisation.parent), "parent")
    if since > tx.today:
        message = Message("A move takes effect at once. Record it on {day} or later.", day=since)
        raise BadInput("future_date", message, field="effective_from")
    if since < (last := tx.reference_data.reorganisations.last_moved_on(code)):
        message = Message("It last moved on {day}. A later move cannot come before that.", day=last)
        raise Conflict("before_previous_step", message, field="effective_from")
    running = exercises.running_files(tx, code)
    save_organisation(tx, replace(organisation, parent=new.code))
    tx.record_fact(code, OrganisationMoved(since, old.code, new.code), since)
    exercises.hand_over(tx, running, old, new, affected=code, reason=reason)


def save_organisation(
    tx: Transaction, organisation: Organisation, since: date | None = None
) -> None:
    """`since` is the first day in its province, if that is what has changed."""
    # Any other change must not bring forward a move that is still to come.
    since = since or max(tx.today, tx.reference_data.residences(organisation.code)[-1].start)
    row = tables.organisations.update().where(tables.organisations.c.code == organisation.code)
    tx.connection.execute(row, organisation_row(organisation))
    tx.record_fact(organisation.code, organisation, since)


def require_directly_under(tx: Transaction, tier: str, parent: Organisation, field: str) -> None:
    require_not_retired(tx, parent, "parent")
    if tier != tx.rulebook.tier_below(parent.tier):
        message = Message(
            "The tier “{tier}” does not go directly under “{above}”.",
            tier=tx.rulebook.tiers[tier],
            above=tx.rulebook.tiers[parent.tier],
        )
        raise BadInput("bad_tier", message, field=field)


def require_free_aliases(organisation: Organisation, tree: Iterable[Organisation]) -> None:
    own = {company_key(alias): alias for alias in organisation.aliases}
    for other in tree if own else ():
        taken = own.keys() & map(company_key, (other.name, other.code, *other.aliases))
        if taken and other.code != organisation.code:
            message = Message(
                "“{name}” already stands for another organisation.", name=own[min(taken)]
            )
            raise Conflict("already_exists", message, field="aliases")


def _tidied(aliases: list[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(" ".join(alias.split()) for alias in aliases))


def list_organisations(tx: Transaction, paging: Paging) -> Page[Organisation]:
    """List the caller's organisation, those below it and those above it."""
    own = tx.caller.organisation
    known = {o.code: o for o in (*tx.reference_data.lineage(own), *tx.reference_data.subtree(own))}
    after = paging.after(BY_NAME) or ""
    return paging.page([known[c] for c in sorted(known) if c > after], lambda o: o.code)
