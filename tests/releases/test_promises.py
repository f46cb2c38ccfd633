"""What a release stored still opens, and what it described is still honoured."""

import copy
import json
import shutil
from contextlib import closing
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

import migrations
from paperwork import open_tables
from secretariat import Store, evaluations, upgrade_store, users
from secretariat.maintenance import back_up, restore
from tests.client import Api

FORMATS = sorted(path.parent for path in Path(__file__).parent.glob("*/store.zip"))
DESCRIBED = sorted(path.parent for path in Path(__file__).parent.glob("*/openapi.json"))
RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/every-state.zip"))
_WORDS = ("message", "remedy", "rule", "label", "state_label", "title", "reason", "note")


def kept(folder, name):
    return json.loads((folder / f"{name}.json").read_text(encoding="utf-8"))


def as_far_as(new, old):
    """Without the fields that were added since. Mohlat's own sentences may be reworded."""
    if isinstance(new, dict) and isinstance(old, dict):
        ours = (
            _WORDS
            if {"code", "key", "allowed", "working", "call_up"} & old.keys()
            else ("label", "state_label")
        )
        return {k: old[k] if k in ours else as_far_as(new.get(k), old[k]) for k in old}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return list(map(as_far_as, new, old))
    return new


def as_corrected(answers):
    """The dispatch protocol once lacked a unit for chlorine, so the advice was short of it."""
    shortfall = answers["/exercises/1/scenario"]["incidents"][1]["shortfall"]
    if (lacked := {"any": ["chlorine_appliance"], "count": 1}) not in shortfall:
        shortfall.append(lacked)
    return answers


def test_todays_format_has_its_sample():
    assert migrations.latest() in [folder.name for folder in FORMATS]


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_a_stored_sample_opens_whole_in_either_database(folder, app, server, clock, tmp_path):
    sample = kept(folder, "answers")
    clock.set(sample["today"])
    shutil.unpack_archive(folder / "store.zip", tmp_path / "old")
    with closing(Store(tmp_path / "old", clock=clock)) as old:
        upgrade_store(old)
        back_up(old, tmp_path / "backup.zip")
    with closing(Store(tmp_path / "new", server and server.new_database(), clock=clock)) as store:
        assert restore(store, tmp_path / "backup.zip").faults == []
        app.api.state.store = store
        api = Api(TestClient(app), {"admin": sample["token"]})
        for path, answer in as_corrected(sample["answers"]).items():
            assert as_far_as(api.get("admin", path), answer) == answer, path
        assert api.call("admin", "GET", "/exports/audit?format=csv", expect=200).text
        assert api.get("admin", "/users/north-clerk/tokens")["items"][0]["issued_by"] == "admin"


@pytest.mark.parametrize("folder", FORMATS[5:], ids=lambda folder: folder.name)
def test_so_do_its_tables_and_its_half_filled_sheet(folder, tmp_path):
    (path,) = (p for p in kept(folder, "answers")["answers"] if p.endswith("/evaluation"))
    id = int(path.split("/")[2])
    shutil.unpack_archive(folder / "store.zip", tmp_path)
    with closing(Store(tmp_path)) as store:
        upgrade_store(store)
        with store.read() as tx:
            evaluator = users.find_user_unchecked(tx, "north-evaluator")
        with store.read(evaluator) as tx:
            assert open_tables(tx, id, "objectives").tables.objectives[0].text == "پمپاژ"
            draft = evaluations.own_drafts(tx, id)["general", "سد", "نمونه"]
    assert draft.typed == {"grade-1": "3"}


def facts(description):
    """What a caller may send and count on, and what it must send."""
    schemas, offered, required = description["components"]["schemas"], set(), set()

    def walk(place, schema, is_request):
        schema = schemas[schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema
        for option in (*schema.get("anyOf", ()), *schema.get("oneOf", ())):
            tagged = "discriminator" in schema and schemas[option["$ref"].rpartition("/")[2]]
            tag = tagged and tagged["properties"]["action"]
            for name in (tag.get("enum") or [tag["const"]]) if tag else [""]:
                walk(f"{place}{name and f'({name})'}", option, is_request)
        offered.update(f"{place}: {kind}" for kind in (schema.get("type"), *schema.get("enum", ())))
        for name, part in schema.get("properties", {}).items():
            walk(f"{place}.{name}", part, is_request)
        required.update((place, name) for name in schema.get("required", ()) if is_request)
        if "items" in schema:
            walk(f"{place}[]", schema["items"], is_request)

    for path, methods in description["paths"].items():
        for method, operation in methods.items():
            place = f"{method} {path}"
            offered.add(f"{place}: object")
            for parameter in operation.get("parameters", ()):
                walk(f"{place} ?{parameter['name']}", parameter["schema"], is_request=True)
                required.update([(place, parameter["name"])] * parameter.get("required", False))
            bodies = {"body": operation.get("requestBody", {}), **operation["responses"]}
            for part, body in bodies.items():
                for kind, content in body.get("content", {}).items():
                    walk(f"{place} {part} {kind}", content.get("schema", {}), part == "body")
    return offered, required


def breaks(old, new):
    (was_offered, was_required), (offered, required) = facts(old), facts(new)
    demands = {
        f"{place} needs {name}"
        for place, name in required - was_required
        if f"{place}: object" in was_offered
    }
    return sorted((was_offered - offered) | demands)


@pytest.mark.parametrize("folder", DESCRIBED, ids=lambda folder: folder.name)
def test_a_released_description_is_honoured(folder, app):
    assert breaks(kept(folder, "openapi"), app.api.openapi()) == []


@pytest.mark.parametrize(
    "change",
    [
        lambda new: new["paths"].pop("/api/v1/obligations"),
        lambda new: new["components"]["schemas"]["Flag"]["properties"].pop("waived"),
        lambda new: new["components"]["schemas"]["Receipt"]["required"].append("note"),
    ],
)
def test_a_lost_route_or_field_or_a_new_demand_would_be_seen(change):
    old = kept(FORMATS[0], "openapi")
    change(new := copy.deepcopy(old))
    assert breaks(old, new)


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_a_releases_files_keep_their_states_and_histories(folder, app, clock, tmp_path):
    sample = kept(folder, "files")
    clock.set(sample["today"])
    shutil.unpack_archive(folder / "every-state.zip", tmp_path / "old")
    with closing(Store(tmp_path / "old", clock=clock)) as store:
        upgrade_store(store)
        app.api.state.store = store
        api = Api(TestClient(app), sample["tokens"])
        assert len(api.ids("admin")) == len(sample["files"]) > 10
        for was in sample["files"]:
            history = api.get("admin", f"/exercises/{was['id']}/events")["items"]
            assert as_far_as(history, was["history"]) == was["history"]
            assert api.get("admin", f"/exercises/{was['id']}")["state"] == was["state"]
