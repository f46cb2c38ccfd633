import re
from collections import defaultdict

import pytest

from language import BadInput
from tests import ROOT
from tests.workflow.file import ENERGY
from workflow import AUTHORITY, ROLES, diagrams, packaged_source, read_rulebook


@pytest.mark.parametrize(
    ("right", "wrong", "named"),
    [
        ('tier = "parent"', 'tier = "holding"', "stages.parent.tier: unknown 'holding'"),
        ("working_days = 15", "working_days = 0", "paths.operational_small.steps.1.working_days"),
        ("levels = [1, 2, 3]", "levels = [1, 2]", "none fit tabletop, level 3, organiser"),
        ("most_dates", "most_days", "proposals.most_days"),
        ("[tiers]", "[tiers", "line"),
        ("optional = true", "", "documents.permit: nobody owes it"),
        ('country = "IR"', 'country = "XX"', "calendar.country: unknown 'XX'"),
        ('"Level 3" } }', '"Level 3" }, after = 1 }', "levels.1.after: .* unreachable"),
        (
            "[tiers]",
            '[states]\nawaiting_committee = {fa="a", en="a"}\n[tiers]',
            "states.awaiting_committee",
        ),
        (
            "[stages.parent]",
            '[stages.x]\ntier = "parent"\nlabel = {fa="a", en="a"}\n[stages.parent]',
            "x_review is unreachable",
        ),
        (
            '15, documents = ["scenario",',
            '15, documents = ["parent_resolution",',
            "small.steps.1.documents: .* unreachable",
        ),
    ],
)
def test_a_mistake_in_a_rulebook_is_named_by_its_place(right, wrong, named):
    with pytest.raises(BadInput, match=named):
        read_rulebook(packaged_source().replace(right, wrong))


def test_the_manuals_diagrams_are_those_of_the_rulebook():
    assert (ROOT / "docs" / "paths.md").read_text(encoding="utf-8") == diagrams(ENERGY)


def test_the_manuals_table_of_authority_gives_each_action_the_same_roles():
    manual = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
    table, written = manual.partition("## Authority")[2].partition("\n## ")[0], defaultdict(list)
    for names, roles in re.findall(r"^\|(?!-| Action)(.*?)\|.*\|(.*)\|$", table, re.MULTILINE):
        if names.strip():  # or the row goes on with those above it
            actions = re.findall("`(.*?)`", names)
        for action in actions:
            written[action].append({role for role in ROLES if role in roles.lower()})
    for action, grants in AUTHORITY.items():
        assert set(map(frozenset, written.pop(action))) == {frozenset(g.roles) for g in grants}
    assert written == {}
