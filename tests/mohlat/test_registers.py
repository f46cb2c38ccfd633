import json
import re
import subprocess
import sys

from secretariat import Store, open_store
from secretariat.maintenance import ADMIN
from secretariat.offices import NewOrganisation, add_organisation
from tests import ROOT
from tests.registers.samples import HEADINGS, NORTH, ROWS, SOUTH, row, text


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


def test_the_command_line_goes_from_init_to_history(mohlat, tmp_path):
    mohlat("init")
    (people := tmp_path / "people.csv").write_bytes(f"organisation,parent\nw,\n{NORTH},w".encode())
    assert "Nothing was stored." in mohlat("import-directory", people, "--dry-run").out
    answer = json.loads(mohlat("import-directory", people, "--json").out)
    assert (answer["organisations"], answer["errors"]) == (
        {"created": 2, "updated": 0, "unchanged": 0},
        [],
    )
    mohlat("export-directory", tmp_path / "out.xlsx")
    assert "0 new, 0 changed, 3 unchanged" in mohlat("import-directory", tmp_path / "out.xlsx").out

    rows = [[number, f"سیل {number}", "ستادی", "3", "1402/02/02"] for number in range(12)]
    (file := tmp_path / "old.csv").write_bytes(text(rows, ["ردیف", *HEADINGS[2:6]]).encode())
    assert mohlat("import", file).status == 2
    for command in (["check"], ["import", "--dry-run"]):
        assert "See --history-before." in mohlat(*command, file, "--company", NORTH).out
    options = ["--company", NORTH, "--history-before", "1403/01/01"]
    assert "late or missing in 0 of 12 rows" in mohlat("check", file, *options).out
    run = mohlat("import", file, *options)
    assert "Kept as history: 12." in run.out
    assert "and 2 more of this kind, in rows 12-13" in run.out
    assert mohlat("verify").status == 0


def test_a_faulty_directory_gives_status_2(mohlat, tmp_path):
    mohlat("init")
    (people := tmp_path / "people.csv").write_bytes(b"organisation,parent\na,nowhere")
    run = mohlat("import-directory", people, "--json")
    assert (run.status, json.loads(run.out)["stored"], "Row 2, parent" in run.err) == (
        2,
        False,
        True,
    )
