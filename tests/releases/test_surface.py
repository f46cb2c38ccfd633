"""A program written against a release finds every name, argument, command, flag and page."""

import json
from importlib import import_module
from pathlib import Path

import pytest

from tests.releases import surface

RELEASES = sorted(Path(__file__).parent.glob("*/surface.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.parent.name)
def released(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def test_every_released_name_imports_and_takes_the_same_calls(released):
    modules = {name: import_module(name) for name in released["names"]}
    faults = []
    for module, pinned in released["names"].items():
        names = [name for name in pinned if "." not in name and hasattr(modules[module], name)]
        now = {call: how for name in names for call, how in surface.calls(module, name).items()}
        for call, arguments in pinned.items():
            lost = surface.broken_calls(arguments, now[call]) if call in now else ["gone"]
            faults += [f"{module}.{call}: {fault}" for fault in lost]
    assert len(released["names"]) > 150
    assert faults == []


def test_every_released_command_and_flag_is_there(released):
    assert "mohlat check --today" in released["commands"]
    assert set(released["commands"]) <= set(surface.commands())


def test_every_released_page_is_there(released, app):
    assert "get /exercises/{id}" in released["pages"]
    assert set(released["pages"]) <= set(surface.pages(app))


@pytest.mark.parametrize(
    ("new", "faults"),
    [
        ([("day", 0, True), ("limit", 1, False), ("more", 2, False)], []),
        ([("day", 0, True)], ["lost limit"]),
        ([("day", 0, True), ("more", 1, False), ("limit", 2, False)], ["moved limit"]),
        ([("day", 0, True), ("limit", 1, True)], ["needs limit"]),
    ],
)
def test_a_lost_moved_or_newly_needed_argument_would_be_seen(new, faults):
    def arguments(rows):
        return [dict(zip(("name", "place", "required"), row, strict=True)) for row in rows]

    old = [("day", 0, True), ("limit", 1, False)]
    assert surface.broken_calls(arguments(old), arguments(new)) == faults
