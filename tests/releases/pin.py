"""Pin a release: what programs may use of it, and a store of its own with a file in every state.

Run it with `make release`, whether or not the format has changed.
"""

import json
import shutil
import sys
import tomllib
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi.testclient import TestClient

from mohlat.serving import Site
from mohlat.settings import Settings
from secretariat import Store
from tests import ROOT
from tests.client import PLAN, Api
from tests.releases import surface
from tests.sector import DUTIES, Clock, found_sector

TODAY = "1404/10/05"


def close(api, id):
    for office, stage in (("water", "parent"), ("ministry", "ministry")):
        api.record(f"{office}-clerk", id, "receive", stage=stage, documents=DUTIES)


def record_tidy_files(api, clock):
    """One in each state, under that state's name as its title."""
    clock.set("1404/08/03")
    past = {"title": "پیشین", "type": "tabletop", "level": 3, "held_on": "1402/02/02"}
    api.post("admin", "/organisations/north/past-exercises", past)
    steps = {
        "committee_review": ("north-clerk", "submit", {}),
        "awaiting_parent": ("north-approver", "approve", {"stage": "committee"}),
        "parent_review": ("water-clerk", "receive", {"stage": "parent"}),
        "awaiting_ministry": ("water-approver", "approve", {"stage": "parent"}),
        "ministry_review": ("ministry-clerk", "receive", {"stage": "ministry"}),
        "cleared": ("ministry-approver", "approve", {"stage": "ministry"}),
    }
    for taken, state in enumerate(["draft", *steps]):
        id = api.draft(title=state, level=2, dates=[f"1404/11/{taken + 1}"])
        for user, action, fields in list(steps.values())[:taken]:
            api.record(user, id, action, **fields)
    api.record("north-clerk", api.draft(title="cancelled"), "cancel", reason="لغو شد")
    rejected = api.awaiting_parent(title="rejected")
    api.record("water-clerk", rejected, "receive", stage="parent")
    api.record("water-approver", rejected, "reject", stage="parent", reason="تداخل")
    held = api.cleared(title="held", dates=["1404/09/01"])
    closed = api.cleared(title="closed", dates=["1404/09/20"])
    clock.set("1404/09/20")
    api.record("north-clerk", held, "hold", on="1404/09/01")
    api.record("north-clerk", closed, "hold")
    close(api, closed)


def record_untidy_files(api, clock):
    clock.set("1404/08/03")
    returned = api.awaiting_parent("south", title="returned after a month")
    api.record("water-clerk", returned, "receive", stage="parent")
    withdrawn = api.awaiting_parent("south", title="withdrawn", dates=["1404/12/01"])
    api.record("south-clerk", withdrawn, "withdraw", reason="بازنگری")
    later = api.awaiting_parent("south", title="late, and held later", type="tabletop")
    moved = api.awaiting_parent("lamp", title="its parent moved", type="tabletop")
    unsent = api.draft("south", title="never sent", type="tabletop", dates=["1404/09/08"])
    smog = {"date": "1404/09/16", "working": False, "reason": "دود", "province": "IR-07"}
    api.post("admin", "/calendar/changes", smog)

    clock.set("1404/09/15")
    api.record("water-approver", returned, "return", stage="parent", reason="ناقص")
    api.record("water-clerk", later, "receive", stage="parent")
    api.record("water-approver", later, "approve", stage="parent", waiver="پذیرفته شد")
    api.record("grid-clerk", moved, "receive", stage="parent", on="1404/09/11")
    api.record("water-approver", unsent, "report_uncleared", on="1404/09/08", reason="خبر")
    close(api, unsent)

    clock.set(TODAY)
    api.record("south-clerk", later, "hold", on="1404/10/02")
    api.record("lamp-clerk", moved, "hold", on="1404/09/25")
    api.call("admin", "PATCH", "/organisations/grid", {"province": "IR-07"}, expect=200)
    paper = {"committee_approved": "1403/06/03", "parent_received": "1403/06/05"}
    old = PLAN | {"title": "duties due on Nowruz", "type": "tabletop", "dates": ["1403/07/01"]}
    old |= {"organisation": "lamp", "from_paper": paper | {"held_on": "1403/07/01"}}
    api.post("grid-clerk", "/exercises", old)


def main():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    folder, clock = Path(__file__).parent / project["project"]["version"], Clock()
    if folder.exists():
        sys.exit(f"Version {folder.name} is recorded already. Raise it in pyproject.toml first.")
    folder.mkdir()
    with TemporaryDirectory() as home:
        with closing(Store(Path(home), clock=clock)) as store:
            site, tokens = Site(store, Settings()), found_sector(store)
            api = Api(TestClient(site), tokens)
            record_tidy_files(api, clock)
            record_untidy_files(api, clock)
            files = api.get("admin", "/exercises")["items"]
            for file in files:
                file["history"] = api.get("admin", f"/exercises/{file['id']}/events")["items"]
        shutil.make_archive(folder / "every-state", "zip", home)
    names = {
        module: {call: how for name in names for call, how in surface.calls(module, name).items()}
        for module, names in surface.importable_names().items()
    }
    pinned = {
        "openapi": site.api.openapi(),
        "files": {"tokens": tokens, "today": TODAY, "files": files},
        "surface": {"names": names, "commands": surface.commands(), "pages": surface.pages(site)},
    }
    for name, content in pinned.items():
        text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
        (folder / f"{name}.json").write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    main()
