"""Add, change and list the organisations of a tree."""

from dataclasses import asdict, replace

from pydantic import Field

from language import BadInput, Conflict, Message
from secretariat import exercises
from secretariat.access import managed_organisation
from secretariat.fields import Code, Date, Input, Line, Province, Word
from secretariat.paging import BY_NAME, Page, Paging
from secretariat.storage import Organisation, Transaction, tables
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
    """The first day in that province. Today, if left out. Earlier days keep their calendar."""


def add_organisation(tx: Transaction, new: NewOrganisation) -> Organisation:
    parent = managed_organisation(tx, new.parent, "parent")
    require_one_of(tx.rulebook.tiers, new.tier, "tier")
    if new.tier != tx.rulebook.tier_below(parent.tier):
        message = Message(
            "The tier “{tier}” does not go directly under “{above}”.",
            tier=tx.rulebook.tiers[new.tier],
            above=tx.rulebook.tiers[parent.tier],
        )
        raise BadInput("bad_tier", message, field="tier")
    if new.code.lower() in map(str.lower, tx.reference_data.organisations):
        message = Message("The code “{code}” is taken.", code=new.code)
        raise Conflict("already_exists", message, field="code")
    organisation = Organisation(**new.model_dump(), rulebook=parent.rulebook)
    tx.connection.execute(tables.organisations.insert(), asdict(organisation))
    tx.record_fact(organisation.code, organisation, tx.today)
    return organisation


def change_organisation(tx: Transaction, code: str, changes: OrganisationChanges) -> Organisation:
    before = managed_organisation(tx, code)
    province = changes.province if "province" in changes.model_fields_set else before.province
    redates = changes.effective_from is not None and "province" in changes.model_fields_set
    moves = province != before.province or redates
    since = changes.effective_from or tx.today
    if not moves:  # a new name must not bring forward a move that is still to come
        since = max(tx.today, tx.reference_data.residences(code)[-1].start)
    organisation = replace(before, name=changes.name or before.name, province=province)
    row = tables.organisations.update().where(tables.organisations.c.code == code)
    tx.connection.execute(row.values(name=organisation.name, province=province))
    tx.record_fact(code, organisation, since)
    if moves:
        exercises.refresh_below(tx, code, since)
    return organisation


def list_organisations(tx: Transaction, paging: Paging) -> Page[Organisation]:
    """List the caller's organisation, those below it and those above it."""
    own = tx.caller.organisation
    known = {o.code: o for o in (*tx.reference_data.lineage(own), *tx.reference_data.subtree(own))}
    after = paging.after(BY_NAME) or ""
    return paging.page([known[c] for c in sorted(known) if c > after], lambda o: o.code)
