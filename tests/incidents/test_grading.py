import pytest

from incidents import Toll, grade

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


def said(**figures):
    return {name.text("en"): text.text("en") for name, text in grade(Toll(**figures)).advice()}


@pytest.mark.parametrize(
    ("figures", "activation", "colours"),
    [
        ({"dead": 10}, "Monitoring", None),
        ({"dead": 11}, "Alert", "county red, province orange, nation yellow"),
        ({"dead": 100}, "Partial activation", "county red, province red, nation orange"),
        ({"magnitude": 8}, "Full activation", "county red, province red, nation red"),
    ],
)
def test_each_grade_has_its_activation_and_a_colour_for_each_tier(figures, activation, colours):
    assert (said(**figures)["Activation"], said(**figures).get("Colours")) == (activation, colours)


def test_a_call_up_is_a_ceiling():
    ceilings = "If needed: county up to 100%, province up to 50 to 70%, nation up to 30%"
    assert said(dead=11)["Call-up"] == ceilings


@pytest.mark.parametrize(
    ("figures", "reached"),
    [
        ({"dead": 999}, None),
        ({"dead": 1_000}, 1),
        ({"dead": 1_000, "provinces": 2}, 2),
        ({"dead": 1_000, "provinces": 2, "injured": 10_000}, None),
        ({"dead": 1_000, "magnitude": 8}, None),
    ],
)
def test_one_or_two_national_indicators_are_told_that_three_are_needed(figures, reached):
    near_miss = grade(Toll(**figures)).near_miss
    expected = f"Indicators that reach E3: {reached}. That grade needs 3 of the five."
    assert (near_miss and near_miss.text("en")) == (reached and expected)


@pytest.mark.parametrize(
    ("toll", "lengths"),
    [
        (Toll(), []),
        (Toll(dead=11), [9, 18, 13, 1]),
        (Toll(dead=100), [16, 19, 10, 1]),  # the original numbers two of these 12
        (Toll(magnitude=8), [18, 19, 12, 3]),
    ],
)
def test_the_centre_has_as_many_actions_in_each_phase_as_the_directive(toll, lengths):
    assert [len(actions) for _, actions in grade(toll).phases] == lengths


def test_the_page_grades_with_no_exercise_and_names_a_figure_that_it_cannot_read(visit):
    page = visit("north-viewer").open("/grading?dead=۱٬۵۰۰&counties=3")
    assert "E2, orange" in page.text("#grade")
    assert "needs 3 of the five" in page.text("#grade")
    assert len(page.texts("#phases summary")) == 4
    for words in ("one grade higher", "include the missing", "main roads", "mayor of Tehran"):
        assert words in page.text("#notes")
    assert page.open("/grading?dead=many", 422).text(".error") == "Give a whole number."
