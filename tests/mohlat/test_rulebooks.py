import json
import re

from tests import ROOT

MANUAL = (ROOT / "docs" / "rulebooks.md").read_text(encoding="utf-8")
PORTS = re.search(r"```toml\n(name = .*?)```", MANUAL, re.DOTALL)[1]


def test_the_manuals_rulebook_is_checked_added_and_followed(mohlat, tmp_path):
    (file := tmp_path / "ports.toml").write_bytes(PORTS.replace("\n", "\r\n").encode("utf-8-sig"))
    assert mohlat("rulebook", "check", file).status == 0
    mohlat("init")
    assert mohlat("add-tree", "sea", "--rulebook", "ports").status == 2
    assert mohlat("rulebook", "add", file).status == 0
    assert "raise it" in mohlat("rulebook", "add", file).err
    assert json.loads(mohlat("add-tree", "sea", "--rulebook", "ports", "--json").out)["token"]
    assert mohlat("add-tree", "sea", "--rulebook", "health").status == 1
    listed = json.loads(mohlat("rulebook", "list", "--json").out)["items"]
    assert [row["name"] for row in listed] == ["energy", "health", "portuguese", "ports"]
    assert mohlat("rulebook", "show", "ports").out == PORTS
    run = mohlat(
        "deadline", "1404/09/25", "--type", "drill", "--level", 1, "--rulebook", "ports", "--json"
    )
    assert json.loads(run.out)["deadlines"][0]["due_jalali"] == "1404/09/17"
    assert (mohlat("upgrade").out, mohlat("verify").status) == ("The store is up to date.\n", 0)


def test_what_show_prints_is_a_sound_rulebook(mohlat, tmp_path):
    (file := tmp_path / "copy.toml").write_text(mohlat("rulebook", "show", "health").out, "utf-8")
    assert "health, version 2, is sound" in mohlat("rulebook", "check", file).out


def test_grade_needs_no_store(mohlat, home):
    answer = json.loads(mohlat("grade", "--dead", "۱۵۰", "--counties", 2, "--json").out)
    assert (answer["grade"], answer["decided_by"], home.exists()) == (
        "E2",
        ["dead", "extent"],
        False,
    )
    assert mohlat("grade", "--dead", -1).status == 2
