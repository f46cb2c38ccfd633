"""Each mistake in a rulebook is named by its place. Each case makes one edit to a sound one."""

import pytest

from tests.workflow.file import refusal
from workflow import read_rulebook, require_successor

STEPS = """[
    { stage = "board", approves = true },
    { stage = "agency", working_days = 7, documents = ["plan", "minute"] },
]"""
SOUND = f"""
name = "ports"
version = 1
label = LABEL
calendar = {{ country = "IR", time_zone = "Asia/Tehran", weekend = ["fri"] }}
tiers = {{ agency = LABEL, port = LABEL }}
types = {{ drill = LABEL }}
levels.1 = {{ label = LABEL }}
stages.board = {{ tier = "port", resolution = "minute", label = LABEL }}
stages.agency = {{ tier = "agency", label = LABEL }}
documents.plan = {{ frozen = true, label = LABEL }}
documents.minute = {{ label = LABEL }}
documents.report = {{ label = LABEL }}
duties.report = {{ to = ["agency"], days = 30 }}

[paths.all]
label = LABEL
types = ["drill"]
levels = [1]
steps = {STEPS}
"""


def edited(*edits):
    source = SOUND
    for old, new in edits:
        assert old in source
        source = source.replace(old, new, 1)
    return read_rulebook(source.replace("LABEL", '{ fa = "الف", en = "a" }'))


def top(line):
    return "version = 1", f"version = 1\n{line}"


def on_path(line):
    return "levels = [1]", f"levels = [1]\n{line}"


@pytest.mark.parametrize(
    "edit",
    [
        top(""),
        top("documents.photo = { optional = true, label = LABEL }"),
        top("documents.copy = { for_assisting = true, label = LABEL }"),
        ('["plan", "minute"]', '["plan"]'),
        on_path("before_holding = { minute = 1 }"),
        ('"agency", working_days = 7, documents = ["plan", "minute"]', '"agency", approves = true'),
    ],
)
def test_a_sound_rulebook_is_read(edit):
    unowed = ("frozen = true", "frozen = true, optional = true")
    assert edited(edit, unowed).name == "ports"


@pytest.mark.parametrize(
    ("edit", "mistake"),
    [
        (('"ports"', '"Ports"'), "name: use small Latin letters"),
        (('["fri"]', "[]"), "calendar.weekend: no day is named"),
        (top('include = "nothing"'), "include"),
        (("types = { drill = LABEL }", "types = {}"), "types: there is none"),
        (top("documents.a_to_b = { label = LABEL }"), "documents.a_to_b: use small letters"),
        (top("roles = { guest = LABEL }"), "roles: organiser is missing"),
        (top("documents.photo = { label = LABEL }"), "documents.photo: nobody owes it"),
        (top("levels.2 = { label = LABEL }"), "paths: none fit drill, level 2, organiser"),
        ((STEPS, "[]"), "paths.all.steps: a path needs a step"),
        (('stage = "agency"', 'stage = "board"'), "and passes each stage once"),
        (("working_days = 7", "working_days = 7, days = 1"), "steps.1: documents go with exactly"),
        (("working_days = 7, ", ""), "steps.1: documents go with exactly"),
        (('"minute"]', '"minute", "report"]'), "report exists only after the exercise"),
        (("approves = true", 'days = 9, documents = ["plan"]'), "no earlier step issues minute"),
        (on_path("before_submission = { minute = 1 }"), "paths.all: minute cannot exist by then"),
        (on_path("before_holding = { report = 1 }"), "paths.all: report cannot exist by then"),
    ],
)
def test_a_mistake_is_named(edit, mistake):
    assert mistake in refusal(edited, edit).message.text("en")


@pytest.mark.parametrize(
    ("fits", "mistake"),
    [
        ('types = ["drill"], levels = [1]', "paths: other and all fit drill"),
        ("types = [], levels = [1]", "paths.other: it fits no exercise"),
        ('types = ["drill"], levels = []', "paths.other: it fits no exercise"),
    ],
)
def test_a_second_path_must_fit_other_exercises(fits, mistake):
    path = f"[paths]\nother = {{ label = LABEL, {fits}, steps = {STEPS} }}\n[paths.all]"
    assert mistake in refusal(edited, ("[paths.all]", path)).message.text("en")


@pytest.mark.parametrize(
    ("edits", "mistake"),
    [
        ([("version = 2", "version = 1")], "version: 1 is in force"),
        ([('"IR"', '"PT"')], "calendar.country: it cannot change"),
        ([("tiers = {", "tiers = { crown = LABEL,")], "tiers: they cannot change"),
        ([("drill", "test")] * 2, "types.drill: earlier exercises use it"),
    ],
)
def test_a_new_version_keeps_what_stored_files_rest_on(edits, mistake):
    first, raised = edited(), ("version = 1", "version = 2")
    require_successor(first, edited(raised))
    assert mistake in refusal(require_successor, first, edited(raised, *edits)).message.text("en")
