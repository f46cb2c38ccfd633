"""Derive what follows from a scenario's tables, and so is never typed."""

from collections import defaultdict
from dataclasses import dataclass

from num2words import num2words

from language import Label, fold_tightly
from scenarios.content import Content, Measure, Person


@dataclass(frozen=True)
class DutyForm:
    posts: list[Person]
    actions: list[Measure]


def by_time(content: Content) -> list[Measure]:
    """Sort the actions by time, for table 7."""
    return sorted(content.actions, key=lambda action: action.begins)


def by_place(content: Content) -> list[Measure]:
    """Sort the actions for table 8: the places by their first action, and each place by time."""
    places = defaultdict(list)
    for action in by_time(content):
        places[fold_tightly(action.place)].append(action)
    return [action for actions in places.values() for action in actions]


def budget_total(content: Content) -> int:
    return sum(line.rials for line in content.budget)


def rials_in_words(rials: int) -> Label:
    return Label(f"{num2words(rials, lang='fa')} ریال", f"{num2words(rials)} rials")


def duty_forms(content: Content) -> list[DutyForm]:
    """Draft annex 5 for each person of table 9, with the actions of their assets by time."""
    people = defaultdict(list)
    for person in content.people:
        people[fold_tightly(person.name)].append(person)
    actions = [(fold_tightly(action.asset), action) for action in by_time(content)]
    forms = []
    for posts in people.values():
        assets = {fold_tightly(post.asset) for post in posts}
        forms.append(DutyForm(posts, [action for asset, action in actions if asset in assets]))
    return forms
