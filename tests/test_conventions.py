"""These rules of CONTRIBUTING.md are beyond what ruff and import-linter check."""

import ast
import re
from collections import defaultdict

from tests import ROOT
from workflow import ROLES

SOURCES = {
    path.relative_to(ROOT).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
    for marker in ROOT.glob("*/py.typed")
    for path in marker.parent.rglob("*.py")
}


def asks_for_a_role(node):
    match node:
        case ast.Compare(ast.Constant(name), [ast.In() | ast.NotIn()]):
            return name in ROLES
        case ast.Attribute(ast.Attribute(attr="roles"), "isdisjoint" | "intersection"):
            return True
    return False


def test_only_two_modules_look_at_a_role():
    asking = {path for path, tree in SOURCES.items() if any(map(asks_for_a_role, ast.walk(tree)))}
    assert asking == {"secretariat/access.py", "workflow/authority.py"}


def test_a_class_name_means_one_thing():
    """The API's views are left out, since their released names are part of its description."""
    places = defaultdict(list)
    for path, tree in SOURCES.items():
        for node in tree.body:
            if (
                isinstance(node, ast.ClassDef)
                and not path.startswith("api/")
                and node.name[0] != "_"
            ):
                places[node.name].append(path)
    assert places["Obligation"] == ["workflow/obligations.py"]
    assert {name: paths for name, paths in places.items() if len(paths) > 1} == {}


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_link_in_the_manual_leads_somewhere():
    links = [
        (page, path, anchor)
        for page in (*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"))
        for path, anchor in re.findall(r"\]\(([^:)#]*)#?([^:)]*)\)", page.read_text("utf-8"))
    ]
    assert len(links) > 50
    for page, path, anchor in links:
        target = page.parent / (path or page.name)
        assert target.exists(), (page.name, path)
        assert not anchor or anchor in anchors(target), (page.name, path, anchor)
