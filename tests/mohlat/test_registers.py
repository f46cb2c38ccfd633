import json
import re
import subprocess
import sys

from secretariat import Store, open_store
from secretariat.maintenance import ADMIN
from secretariat.offices import NewOrganisation, add_organisation
from tests import ROOT
from tests.registers.samples import NORTH, ROWS, SOUTH, row, text


def test_the_readmes_check_prints_what_the_readme_shows(mohlat, monkeypatch, home):
    monkeypatch.chdir(ROOT)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    command, shown = re.search(
        r"\$ mohlat (check .*?)\n(.*?)(?:```|\n\$)", readme, re.DOTALL
    ).groups()
    assert (mohlat(*command.split()).out, home.exists()) == (shown, False)


def test_check_gives_the_sound_rows_and_the_errors_as_json_with_status_2(mohlat, tmp_path):
    (file := tmp_path / "دفتر.csv").write_bytes(
        text([*ROWS, row("4", NORTH, "x", "3", "09/25")]).encode()
    )
    run = mohlat("check", file, "--today", "1404/09/30", "--json")
    answer = json.loads(run.out)
    assert [(error["row"], error["column"]) for error in answer["errors"]] == [(5, "نوع مانور")]
    late = answer["rows"][1]["obligations"][1]
    assert (run.status, late["due_jalali"], late["working_days_late"]) == (2, "1404/09/11", 2)
    assert "Row 5" in run.err


def test_the_command_line_imports_every_step_and_exports(mohlat, home, tmp_path):
    mohlat("init")
    open_store(store := Store(home))
    with store.write(ADMIN) as tx:
        add_organisation(tx, NewOrganisation(code="w", name="w", tier="parent", parent="ministry"))
        for code, name in (("n", NORTH), ("s", SOUTH)):
            add_organisation(tx, NewOrganisation(code=code, name=name, tier="company", parent="w"))
    store.close()
    (file := tmp_path / "in.csv").write_bytes(text().encode())
    assert "Nothing was stored." in mohlat("import", file, "--dry-run").out
    assert json.loads(mohlat("import", file, "--json").out)["created"] == 3
    mohlat("export", tmp_path / "out.xlsx", "--state", "held")
    assert "New: 0. With new days: 0. Unchanged: 1." in mohlat("import", tmp_path / "out.xlsx").out
    assert mohlat("verify").status == 0


def test_the_example_plays_a_correspondence_system_through_an_approval(
    mohlat, serving, monkeypatch
):
    token = json.loads(mohlat("init", "--json").out)["token"]
    monkeypatch.setenv("MOHLAT_WEBHOOK_HOSTS", "127.0.0.1")
    with serving("serve") as (address, _):
        command = [
            sys.executable,
            "-X",
            "utf8",
            ROOT / "examples/correspondence_system.py",
            address,
            token,
        ]
        printed = subprocess.check_output(command, encoding="utf-8")
    assert printed.count("recorded") == 3
    assert printed.endswith("The exercise is cleared. Webhooks verified: 10.\n")
