import pytest

from language import BadInput
from tests.language.extraction import ROOT
from tests.workflow.file import ENERGY
from workflow import diagrams, packaged_source, read_rulebook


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
