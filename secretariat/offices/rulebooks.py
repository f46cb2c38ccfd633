"""The operator stores rulebooks here, and starts the trees of organisations that follow them."""

import secrets
from dataclasses import dataclass

from calendars import published_holidays
from language import Conflict, Message
from secretariat.fields import Code, Input, Line, Word
from secretariat.storage import (
    HolidaysEdition,
    Organisation,
    RulebookSource,
    Transaction,
    User,
    organisation_row,
    tables,
)
from secretariat.users import NewToken, create_user, issue_token
from workflow import Rulebook, packaged_source, read_rulebook, require_successor


@dataclass(frozen=True)
class Secrets:
    username: str
    token: str
    password: str


class NewTree(Input):
    code: Code
    rulebook: Word
    name: Line | None = None


def add_rulebook(tx: Transaction, source: str) -> Rulebook:
    """Store a rulebook, or a new version. Exercises keep the version that they began with."""
    rulebook = read_rulebook(source)
    if rulebook.name in tx.reference_data.latest:
        require_successor(tx.reference_data.latest[rulebook.name], rulebook)
    adopt_rulebook(tx, tx.reference_data.roots[0].code, source)
    return rulebook


def add_tree(tx: Transaction, new: NewTree) -> Secrets:
    """Create a root organisation and its admin, under a stored or else a packaged rulebook."""
    username = f"{new.code}-admin"
    taken = map(str.lower, (*tx.reference_data.organisations, *tx.reference_data.users))
    if not {new.code.lower(), username.lower()}.isdisjoint(taken):
        raise Conflict("already_exists", Message("The code “{code}” is taken.", code=new.code))
    rulebook = tx.reference_data.latest.get(new.rulebook)
    rulebook = rulebook or adopt_rulebook(tx, new.code, packaged_source(new.rulebook))
    tier = next(iter(rulebook.tiers))
    language = rulebook.offered_languages[0]
    name = new.name or rulebook.tiers[tier].text(language)
    root = Organisation(new.code, name, tier, None, None, rulebook.name)
    admin = User(username, Message("Admin").text(language), None, new.code, ("admin",), language)
    return create_tree(tx, root, admin, rulebook)


def adopt_rulebook(tx: Transaction, organisation: str, source: str) -> Rulebook:
    """Store a rulebook, and its country's holidays unless the store has them."""
    rulebook = read_rulebook(source)
    country, today = rulebook.calendar.country, rulebook.calendar.day_of(tx.now)
    if country not in [edition.country for edition in tx.reference_data.editions]:
        tx.record_fact(organisation, HolidaysEdition(country, published_holidays(country)), today)
    tx.record_fact(organisation, RulebookSource(source), today)
    return rulebook


def create_tree(tx: Transaction, root: Organisation, admin: User, rulebook: Rulebook) -> Secrets:
    tx.connection.execute(tables.organisations.insert(), organisation_row(root))
    tx.record_fact(root.code, root, rulebook.calendar.day_of(tx.now))
    password = secrets.token_urlsafe(12)
    create_user(tx, admin, password)
    _, token = issue_token(tx, admin.username, NewToken(label="first"))
    return Secrets(admin.username, token, password)
