"""The demo has two more trees, under the health and the Portuguese rulebooks."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from secretariat import Store, User
from secretariat.exercises import (
    NewDocument,
    NewExercise,
    TickedChecklist,
    attach_document,
    parse_event,
    record_event,
    register_exercise,
    tick_checklist,
)
from secretariat.fields import parse
from secretariat.offices import NewOrganisation, NewTree, add_organisation, add_rulebook, add_tree
from secretariat.users import NewUser, add_user, find_user_unchecked
from workflow import packaged_source


@dataclass(frozen=True)
class _Tree:
    rulebook: str
    names: tuple[str, str, str]
    """These are the names of the root, of the office below it, and of each one's clerk."""
    kind: tuple[str, int]
    titles: tuple[str, str, str]
    fault: dict[str, str]


_TREES = (
    _Tree(
        "health",
        ("ستاد پدافند غیرعامل (نمونه)", "بیمارستان نمونه", "کارشناس نمونه"),
        ("operational", 3),
        ("تخلیه اضطراری بخش‌ها", "پذیرش انبوه مصدومان", "قطع اکسیژن مرکزی"),
        {"fault": "آژیر طبقه دوم شنیده نشد.", "remedy": "نصب بلندگو", "owner": "تأسیسات"},
    ),
    _Tree(
        "portuguese",
        ("Sample authority", "Sample municipal service", "Sample clerk"),
        ("livex", 1),
        ("Wildfire near a village", "River flood", "Earthquake in the old town"),
        {"fault": "Radios failed in the valley.", "remedy": "Add a repeater", "owner": "Signals"},
    ),
)
_DAYS_AHEAD = (-20, 45, 70)


def plant_trees(store: Store, sign_in: Callable[[User], None]) -> None:
    """Add both trees. In each, one exercise is held, one is being prepared, and one is a draft."""
    for tree in _TREES:
        clerks = _found(store, tree)
        for clerk in clerks:
            sign_in(clerk)
        for title, ahead in zip(tree.titles, _DAYS_AHEAD, strict=True):
            _play(store, tree, clerks, title, ahead)
    _amend_the_health_rulebook(store)


def _amend_the_health_rulebook(store: Store) -> None:
    """Add an invented version that allows longer for the report. Files can be moved to it."""
    with store.write() as tx:
        source = packaged_source("health").replace("days = 30, target", "days = 45, target")
        version = f"\nversion = 2\neffective_from = {tx.today_at('health')}"
        add_rulebook(tx, source.replace("\nversion = 1", version))


def _found(store: Store, tree: _Tree) -> list[User]:
    root, (root_name, name, clerk) = tree.rulebook, tree.names
    with store.write() as tx:
        admin = find_user_unchecked(
            tx, add_tree(tx, NewTree(code=root, rulebook=root, name=root_name)).username
        )
    with store.write(admin) as tx:
        below = f"{root}-{tx.rulebook.owner}"
        add_organisation(
            tx, NewOrganisation(code=below, name=name, tier=tx.rulebook.owner, parent=root)
        )
        common = {"name": clerk, "roles": ["clerk", "approver"], "language": admin.language}
        return [
            add_user(
                tx,
                parse(
                    NewUser,
                    {
                        "username": f"{code}-clerk",
                        "organisation": code,
                        "email": f"{code}@example.org",
                        **common,
                    },
                ),
            )
            for code in (root, below)
        ]


def _play(store: Store, tree: _Tree, clerks: list[User], title: str, ahead: int) -> None:
    above, owner = clerks
    with store.read(owner) as tx:
        rulebook, day = tx.rulebook, tx.today + timedelta(days=ahead)
    begun = min(tx.today, day - timedelta(days=200))
    plan = {"organisation": owner.organisation, "title": title, "dates": [day]}
    with store.write(owner if rulebook.planner == rulebook.owner else above) as tx:
        new = parse(NewExercise, plan | dict(zip(("type", "level"), tree.kind, strict=True)))
        dossier = register_exercise(tx, new)
        id, path = dossier.id, dossier.exercise.path
        attach_document(
            tx, id, NewDocument(kind=path.steps[0].main_document, reference=title), None
        )
        if ahead == _DAYS_AHEAD[-1]:
            return
        record_event(tx, id, parse_event({"action": "submit", "on": begun}))
    with store.write(owner) as tx:
        record_event(
            tx, id, parse_event({"action": "receive", "stage": path.steps[0].stage, "on": begun})
        )
        if ahead > 0:
            return
        for kind in Counter(path.before_holding).elements():
            attach_document(tx, id, NewDocument(kind=kind, reference=title), None)
        if rulebook.checklist_before == "holding":
            tick_checklist(tx, id, TickedChecklist(present=list(rulebook.checklist)))
        record_event(tx, id, parse_event({"action": "hold", "on": day}))
        due = tx.today + timedelta(days=9)
        record_event(tx, id, parse_event({"action": "report_fault", "due": due, **tree.fault}))
