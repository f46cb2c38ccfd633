import pytest

from incidents import packaged_protocol, read_protocol
from tests.workflow.file import refusal

PROTOCOL = packaged_protocol()
# The fire service's 40 rows in its own order: the priority, the least units, and whom to alert.
ROWS = """
fuel_spill_street 2 fire
fuel_spill_car_park 1 fire
fuel_tanker_leak 1 2fire foam_tender foam_truck 2water_tanker af_rescue !crisis !refinery
gas_smell_outdoors 2 fire
gas_leak_small 1 fire
gas_main_leak 1 2fire !crisis
gas_tanker_leak 1 2fire foam_tender water_tanker hazmat foam_truck !crisis
chlorine_leak 1 2fire hazmat breathing chlorine_appliance !crisis
bomb_threat 1 fire !crisis
aircraft_in_danger 1 2fire 2foam_tender 2water_tanker foam_truck rescue breathing !crisis !airport
aircraft_crash 1 4fire 3foam_tender 3water_tanker 2foam_truck 2breathing !crisis !airport
road_crash_trapped 1 fire rescue
road_crash_spill 1 fire
chain_crash 1 fire rescue
well_trapped 1 rescue fire/rescue trolley
well_collapse 3 fire/rescue
suicide_threat 1 fire rescue cushions !social
suicide_attempt 1 fire/rescue
mountain 2 mountain
burst_water_main 2 pump
carbon_monoxide 1 fire
falling_tree 2 fire
hanging_object 1 fire/rescue
limb_caught 1 fire/rescue
collapse_trapped 1 fire rescue !crisis
collapse 2 fire/rescue
lift_fall 1 rescue fire/rescue
fall_dry_canal 1 fire/rescue
fall_from_height 1 fire rescue
fall_flowing_canal 1 fire rescue 2fire/rescue
drowning_in_pool 1 fire/rescue diving
fall_into_pit 1 fire/rescue
limb_in_grinder 1 rescue
vehicle_fall 1 fire/rescue
vehicle_fall_trapped 1 fire rescue
hostage_taking 1 fire
train 1 fire rescue !crisis
train_trapped 1 2fire 2rescue !crisis
amusement_park 1 fire rescue
amusement_park_trapped 1 fire rescue !crisis
"""


def in_short(kind):
    needs = [f"{need.count if need.count > 1 else ''}{'/'.join(need.any)}" for need in kind.needs]
    return [str(kind.priority), *needs, *(f"!{body}" for body in kind.alert)]


def test_all_40_rows_ship():
    expected = {name: row for name, *row in map(str.split, ROWS.strip().splitlines())}
    assert len(expected) == 40
    assert {name: in_short(kind) for name, kind in PROTOCOL.kinds.items()} == expected


def test_a_highway_takes_one_more_unit_where_the_protocol_says_so():
    noted = [n for n, kind in PROTOCOL.kinds.items() if kind.note and "highway" in kind.note.en]
    assert noted == ["road_crash_trapped", "chain_crash", "suicide_threat", "suicide_attempt"]


@pytest.mark.parametrize(
    ("typed", "kind"),
    [
        ("نشت کلر", "chlorine_leak"),
        ("كلر", "chlorine_leak"),
        ("Water main", "burst_water_main"),
        ("collapse", "collapse"),
        ("نشت", None),
        ("سیل", None),  # it is only a part of «سیلندر»
        ("؟", None),
    ],
)
def test_a_form_names_a_kind_by_whole_words_that_only_it_has(typed, kind):
    assert PROTOCOL.kind_called(typed) == kind


@pytest.mark.parametrize(
    ("typed", "kinds"),
    [
        ("کلر نشت", ["chlorine_leak"]),
        ("گروگان گیری", ["hostage_taking"]),
        ("شهر بازی", ["amusement_park", "amusement_park_trapped"]),
        ("suicid", ["suicide_threat", "suicide_attempt"]),
        ("برق‌گرفتگی", []),
    ],
)
def test_a_search_finds_a_kind_by_part_of_its_name(typed, kinds):
    assert list(PROTOCOL.search(typed)) == kinds


def test_the_page_and_the_route_answer_with_no_exercise_and_say_what_is_not_covered(api, visit):
    found = api.get("north-viewer", "/dispatch", q="chlor")
    assert [kind["kind"] for kind in found["items"]] == ["chlorine_leak"]
    assert "rescue alone" in found["caveat"]
    page = visit("north-viewer").open("/dispatch")
    assert (len(page.texts("td b")), found["caveat"] in page.text()) == (40, True)
    assert "no such kind" in page.open("/dispatch?q=flood").text()


@pytest.mark.parametrize(
    ("kind", "planned", "short"),
    [
        ("gas_main_leak", {"fire": 1, "hazmat": 1}, ["1 fire"]),
        ("well_collapse", {"rescue": 1}, []),
        ("fall_flowing_canal", {"fire": 3}, ["1 rescue"]),
        ("fall_flowing_canal", {"fire": 1, "rescue": 1}, ["2 fire or rescue"]),
    ],
)
def test_a_unit_meets_one_need_of_the_protocol(kind, planned, short):
    assert [
        PROTOCOL.in_words(need).text("en") for need in PROTOCOL.shortfall(kind, planned)
    ] == short


def test_a_sites_own_protocol_is_checked():
    source = (
        '[units]\n[kinds.x]\nlabel = {fa="a", en="a"}\npriority = 1\nneeds = [{any=["y"], count=1}]'
    )
    assert "kinds.x: unknown ['y']" in str(refusal(read_protocol, source))
