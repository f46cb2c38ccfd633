import pytest

from incidents import Toll, grade, packaged_protocol, read_protocol
from tests.workflow.file import refusal

# For each indicator, the least figure that gives E1, E2 and E3 by itself.
LEAST = {
    "dead": (11, 100, 1_000),
    "injured": (101, 1_000, 10_000),
    "affected": (1_001, 10_000, 100_000),
    "damage_usd": (10_000_000, 100_000_000, 1_000_000_001),
}


@pytest.mark.parametrize("name", LEAST)
@pytest.mark.parametrize("step", [1, 2, 3])
def test_each_boundary_of_each_indicator(name, step):
    least = LEAST[name][step - 1]
    below, at = (grade(Toll(**{name: figure})) for figure in (least - 1, least))
    assert (below.indicators[name], at.indicators[name]) == (f"E{step - 1}", f"E{step}")
    assert (below.grade, at.grade) == (f"E{step - 1}", f"E{min(step, 2)}")


@pytest.mark.parametrize(
    ("toll", "expected", "decided_by"),
    [
        (Toll(counties=1, provinces=1), "E0", []),
        (Toll(counties=2, dead=11), "E2", ["extent"]),
        (Toll(provinces=2, dead=1_000, injured=9_999), "E2", ["dead", "injured", "extent"]),
        (Toll(provinces=2, dead=1_000, injured=10_000), "E3", ["dead", "injured", "extent"]),
        (Toll(provinces=2, counties=9, dead=1_000), "E2", ["dead", "extent"]),
        (Toll(magnitude=7), "E0", []),
        (Toll(magnitude=7.1), "E3", ["magnitude"]),
    ],
)
def test_extent_three_of_five_and_an_earthquake(toll, expected, decided_by):
    assert (grade(toll).grade, grade(toll).decided_by) == (expected, decided_by)


def test_the_route_gives_the_call_up_and_the_command(api):
    answer = api.get("north-viewer", "/grade", dead="۱۰۰")
    assert (answer["grade"], answer["call_up"]["national"]) == ("E2", [50, 70])
    assert "provincial governor" in answer["command"]
    api.get("north-viewer", "/grade", 422, dead=-1)


@pytest.mark.parametrize(
    ("kind", "planned", "short"),
    [
        ("chlorine_leak", {"fire": 3, "hazmat": 1}, ["1 breathing-apparatus truck"]),
        ("well_collapse", {"rescue": 1}, []),
        ("fall_flowing_canal", {"fire": 3}, ["1 rescue"]),
        ("fall_flowing_canal", {"fire": 1, "rescue": 1}, ["2 fire or rescue"]),
    ],
)
def test_a_unit_meets_one_need_of_the_protocol(kind, planned, short):
    protocol = packaged_protocol()
    assert [
        protocol.in_words(need).text("en") for need in protocol.shortfall(kind, planned)
    ] == short


def test_a_sites_own_protocol_is_checked():
    source = (
        '[units]\n[kinds.x]\nlabel = {fa="a", en="a"}\npriority = 1\nneeds = [{any=["y"], count=1}]'
    )
    assert "kinds.x: unknown ['y']" in str(refusal(read_protocol, source))
