"""Rulebooks in the store, and the trees of organisations that follow them. For the operator."""

import secrets
from dataclasses import asdict, dataclass

from calendars import published_holidays
from language import Conflict, Message
from secretariat import tables
from secretariat.facts import HolidaysEdition, Organisation, RulebookSource, User
from secretariat.fields import Code, Input, Line, Word
from secretariat.store import Transaction
from secretariat.tokens import NewToken, issue_token
from secretariat.users import enrol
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
    """Exercises that have begun keep the version that they began with."""
    rulebook = read_rulebook(source)
    if rulebook.name in tx.reference.latest:
        require_successor(tx.reference.latest[rulebook.name], rulebook)
    adopt(tx, tx.reference.roots[0].code, source)
    return rulebook


def add_tree(tx: Transaction, new: NewTree) -> Secrets:
    """A root organisation and its admin. The rulebook is a stored one, or else a packaged one."""
    username = f"{new.code}-admin"
    taken = map(str.lower, (*tx.reference.organisations, *tx.reference.users))
    if not {new.code.lower(), username.lower()}.isdisjoint(taken):
        raise Conflict("already_exists", Message("The code “{code}” is taken.", code=new.code))
    rulebook = tx.reference.latest.get(new.rulebook)
    rulebook = rulebook or adopt(tx, new.code, packaged_source(new.rulebook))
    tier = next(iter(rulebook.tiers))
    language = rulebook.calendar.usual_language
    name = new.name or rulebook.tiers[tier].text(language)
    root = Organisation(new.code, name, tier, None, None, rulebook.name)
    admin = User(username, Message("Admin").text(language), None, new.code, ("admin",), language)
    return found(tx, root, admin, rulebook)


def adopt(tx: Transaction, organisation: str, source: str) -> Rulebook:
    """With its country's holidays, unless the store has them."""
    rulebook = read_rulebook(source)
    country, today = rulebook.calendar.country, rulebook.calendar.day_of(tx.now)
    if country not in [edition.country for edition in tx.reference.editions]:
        tx.note(organisation, HolidaysEdition(country, published_holidays(country)), today)
    tx.note(organisation, RulebookSource(source), today)
    return rulebook


def found(tx: Transaction, root: Organisation, admin: User, rulebook: Rulebook) -> Secrets:
    tx.connection.execute(tables.organisations.insert(), asdict(root))
    tx.note(root.code, root, rulebook.calendar.day_of(tx.now))
    password = secrets.token_urlsafe(12)
    enrol(tx, admin, password)
    _, token = issue_token(tx, admin.username, NewToken(label="first"))
    return Secrets(admin.username, token, password)
