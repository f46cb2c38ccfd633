import json
import os
import re
import shutil
import subprocess

from tests import ROOT


def test_the_manuals_walk_through_prints_what_it_says(mohlat, serving, lacking, tmp_path):
    if missing := [tool for tool in ("bash", "curl", "jq") if not shutil.which(tool)]:
        lacking(f"not installed: {missing}")
    manual = (ROOT / "docs" / "walk-through.md").read_text(encoding="utf-8")
    _starting_the_server, *steps = re.findall(r"```sh\n(.*?)```", manual, re.DOTALL)
    token = json.loads(mohlat("init", "--json").out)["token"]

    with serving("serve") as (address, _):
        run = subprocess.run(
            ["bash", "-euo", "pipefail", "-c", "".join(steps)],
            env=os.environ | {"SERVER": address, "ADMIN": token},
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
        )

    assert (run.stderr, run.returncode) == ("", 0)
    assert run.stdout == "".join(re.findall(r"```text\n(.*?)```", manual, re.DOTALL))
    assert mohlat("verify").status == 0
