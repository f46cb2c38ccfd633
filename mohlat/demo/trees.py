"""The demo has two more trees, each with a year of exercises that `years.toml` describes."""

import tomllib
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from importlib.resources import files
from typing import Any

import paperwork
from secretariat import Store, Transaction, User, evaluations, exercises
from secretariat.exercises import NewDocument, NewExercise, TickedChecklist, parse_event
from secretariat.fields import parse
from secretariat.offices import NewOrganisation, NewTree, add_organisation, add_rulebook, add_tree
from secretariat.users import NewUser, add_user, find_user_unchecked
from workflow import Path, Rulebook, packaged_source, read_rulebook

Act = tuple[date, Callable[[], None]]
Story = dict[str, Any]
_Step = Callable[[Transaction], object]


def plant_trees(store: Store, sign_in: Callable[[User], None]) -> list["Tree"]:
    source = files("mohlat.demo").joinpath("years.toml").read_text(encoding="utf-8")
    return [Tree(store, name, year, sign_in) for name, year in tomllib.loads(source).items()]


def amend_the_health_rulebook(store: Store) -> None:
    """Add an invented version that allows longer for the report. Files can be moved to it."""
    source = packaged_source("health")
    version = read_rulebook(source).version
    with store.write() as tx:
        heading = f"\nversion = {version + 1}\neffective_from = {tx.today_at('health')}"
        source = source.replace(f"\nversion = {version}", heading)
        add_rulebook(tx, source.replace("days = 30, target", "days = 45, target"))


class Tree:
    """A tree has the code of its rulebook. Its first two offices have sign-ins."""

    def __init__(
        self, store: Store, code: str, year: dict[str, Any], sign_in: Callable[[User], None]
    ) -> None:
        self.store, self.code, self.year = store, code, year
        self.users: dict[str, User] = {}
        with store.write() as tx:
            secrets = add_tree(tx, NewTree(code=code, rulebook=code, name=year["name"]))
            admin = find_user_unchecked(tx, secrets.username)
        with store.write(admin) as tx:
            self.rulebook: Rulebook = tx.rulebook
            self._add_user(tx, code, "clerk", "approver")
            for office, name in year["offices"].items():
                new = NewOrganisation(code=office, name=name, tier=tx.rulebook.owner, parent=code)
                add_organisation(tx, new)
                self._add_user(tx, office, "clerk", "approver")
                self._add_user(tx, office, "evaluator")
        for user in list(self.users.values())[:3]:
            sign_in(user)

    def acts(self, today: date) -> Iterator[Act]:
        for story in self.year["exercises"]:
            yield from _File(self, story, today + timedelta(days=story["ahead"])).acts(today)

    def _add_user(self, tx: Transaction, office: str, *roles: str) -> None:
        username = f"{office}-{roles[0]}"
        fields = {"username": username, "name": self.year[roles[0]], "organisation": office}
        new = parse(NewUser, fields | {"email": f"{username}@example.org", "roles": roles})
        self.users[username] = add_user(tx, new)


@dataclass
class _File:
    tree: Tree
    story: Story
    day: date
    id: int = 0

    def acts(self, today: date) -> Iterator[Act]:
        for number, (days, tier, role, step) in enumerate(self._course()):
            on = self.day + timedelta(days=days)
            office = self.story["office"] if tier == self.tree.rulebook.owner else self.tree.code
            act = partial(self._act, self.tree.users[f"{office}-{role}"], step)
            yield (min(on, today - timedelta(days=3)) if number == 0 else on), act

    def _act(self, user: User, step: _Step) -> None:
        with self.tree.store.write(user) as tx:
            step(tx)

    def _course(self) -> Iterator[tuple[int, str, str, _Step]]:
        """Yield each step with its distance in days from the exercise, and who takes it."""
        story, rulebook = self.story, self.tree.rulebook
        owner, first = rulebook.owner, self._path.steps[0]
        arrives = story.get("late", 0) - 31 * first.months - 6
        yield arrives - 12, rulebook.planner, "clerk", self._register
        yield arrives - 4, rulebook.planner, "clerk", self._event("submit")
        yield arrives, owner, "clerk", self._event("receive", stage=first.stage)
        yield -30, owner, "clerk", self._prepare
        for sheet in story.get("sheets", []):
            filled = self._event("evaluate", evaluator=self.tree.year["evaluator"], **sheet)
            yield 0, owner, "evaluator", filled
        yield 0, owner, "clerk", self._event("hold")
        for fault in story.get("faults", []):
            yield 2, owner, "clerk", partial(self._report, fault)
        yield 12, owner, "clerk", partial(self._enter, "afterwards")
        for stage, kind in rulebook.owed_after:
            receipt = self._event("receive", stage=stage, documents=[kind])
            yield rulebook.duties[kind].days * 3 // 4, rulebook.tier_of(stage), "clerk", receipt
        yield 35, owner, "clerk", self._remedy

    @property
    def _path(self) -> Path:
        return self.tree.rulebook.path_for(self.story["type"], self.story["level"], "organiser")

    def _event(self, action: str, **particulars: object) -> _Step:
        event = parse_event({"action": action, **particulars})
        return lambda tx: exercises.record_event(tx, self.id, event)

    def _register(self, tx: Transaction) -> None:
        plan = {name: self.story.get(name) for name in ("title", "type", "level", "bodies")}
        new = parse(NewExercise, plan | {"organisation": self.story["office"], "dates": [self.day]})
        self.id = exercises.register_exercise(tx, new).id
        self._attach(tx, self._path.steps[0].main_document)

    def _prepare(self, tx: Transaction) -> None:
        story, path = self.story, self._path
        self._enter("tables", tx)
        for kind in Counter(path.before_holding | path.advised_before_holding).elements():
            if kind not in story.get("tables", {}):
                self._attach(tx, kind)
        ticked = TickedChecklist(present=list(self.tree.rulebook.checklist))
        exercises.tick_checklist(tx, self.id, ticked)
        username = f"{story['office']}-evaluator"
        sites = story.get("sites") or story.get("sheets", [])
        named = [{"site": s["site"], "form": s["form"], "username": username} for s in sites]
        evaluations.name_evaluators(
            tx, self.id, parse(evaluations.NamedEvaluators, {"evaluators": named})
        )

    def _attach(self, tx: Transaction, kind: str) -> None:
        on_paper = NewDocument(kind=kind, reference=self.tree.year["archive"])
        exercises.attach_document(tx, self.id, on_paper, None)

    def _enter(self, part: str, tx: Transaction) -> None:
        for kind, tables in self.story.get(part, {}).items():
            meetings = [
                meeting | {"date": str(self.day + timedelta(days=meeting["date"]))}
                for meeting in tables.get("meetings", [])
            ]
            dated = tables | {"meetings": meetings}
            paperwork.save_tables(tx, self.id, kind, parse(paperwork.Tables, dated))

    def _report(self, fault: dict[str, Any], tx: Transaction) -> None:
        self._event("report_fault", due=self.day + timedelta(days=45), **fault)(tx)

    def _remedy(self, tx: Transaction) -> None:
        faults = list(exercises.open_dossier(tx, self.id).exercise.faults)
        for number in faults[: self.story.get("remedied", 0)]:
            self._event("remedy", event=number)(tx)
