"""Keep a sample store of today's format, its answers, and the description of the API.

Run it with `make sample`.
"""

import json
import shutil
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from fastapi.testclient import TestClient

import migrations
from mohlat.demo.content import CONTENT
from mohlat.serving import Site
from mohlat.settings import Settings
from secretariat import Store, evaluations, users
from secretariat.evaluations import SheetKey
from secretariat.offices import NewTree, add_tree
from tests.client import Api
from tests.formats.test_ece import LETTER
from tests.registers.samples import text
from tests.sector import PASSWORD, Clock, found_sector
from tests.visitor import Visitor

HERE = Path(__file__).parent
TODAY = "1404/09/30"
ASKED = [
    *("/exercises", "/organisations", "/users", "/calendar/changes", "/stand-ins", "/webhooks"),
    *("/letters", "/organisations/north/past-exercises", "/exercises/1/scenario"),
    *("/calendar/working-weeks", "/reports/1404", "/users/lamp-clerk/tokens"),
    "/lessons/1404",
]


def record_one_of_everything(api, clock):
    past = {"title": "پیشین", "type": "tabletop", "level": 3, "held_on": "1402/02/02"}
    api.post("admin", "/organisations/north/past-exercises", past)
    api.post(
        "admin",
        "/organisations/water/working-weeks",
        {"weekend": ["fri"], "effective_from": "1405/01/01"},
    )
    days = {"from": "1404/09/01", "to": "1404/12/01"}
    api.post("admin", "/stand-ins", days | {"absent": "water-approver", "stand_in": "water-viewer"})
    api.post("admin", "/webhooks", {"url": "http://127.0.0.1:9/"})
    id = api.draft(bodies=[{"name": "معین", "share": 9, "organisation": "lamp"}])
    api.call("north-clerk", "PUT", f"/exercises/{id}/scenario", CONTENT, expect=200)
    api.record("north-clerk", id, "submit")
    api.record("north-approver", id, "approve", stage="committee")
    api.post(
        "admin", "/calendar/changes", {"date": "1404/09/15", "working": False, "reason": "دود"}
    )
    clock.set("1404/09/08")
    receipt = api.record("water-clerk", id, "receive", stage="parent", letter_no="۱/ص")["version"]
    api.record("water-clerk", id, "correct", event=receipt, on="1404/09/05", reason="اشتباه")
    api.record("water-viewer", id, "approve", stage="parent", waiver="پذیرفته شد")
    api.post(
        "ministry-clerk", f"/letters/ece?exercise={id}&stage=ministry", content=LETTER.encode()
    )
    returned = api.awaiting_parent(dates=None, window={"from": "1404/11/04", "to": "1404/11/09"})
    api.record("water-clerk", returned, "receive", stage="parent")
    api.record("water-approver", returned, "return", stage="parent", reason="ناقص")
    clock.set(TODAY)
    api.record("north-clerk", id, "hold", on="1404/09/25")
    api.record("north-evaluator", id, "evaluate", form="fire", evaluator="نمونه", grades={1: 4})
    fault = {"fault": "آژیر", "remedy": "تعویض", "owner": "تأسیسات", "due": "1404/10/10"}
    api.record("north-clerk", id, "report_fault", **fault)
    api.post("ministry-clerk", "/imports", content=text().encode())
    record_an_untidy_file(api, id)
    record_calendar_changes(api)
    record_a_reorganisation(api)
    record_an_order_and_talk(api)
    record_access(api)
    early = {"number": "۹", "date": TODAY, "registered_on": TODAY, "sender": "شمال"}
    api.post("ministry-clerk", "/letters", early | {"exercise": api.draft(), "stage": "ministry"})


def record_an_untidy_file(api, held):
    api.record("water-approver", held, "write_off", stage="parent", reason="از بین رفت")
    id = api.draft(dates=["1404/10/10"], days=2)
    api.record("north-clerk", id, "submit")
    paper = {"from_paper": True, "day_unknown": True}
    api.record("water-clerk", id, "approve", stage="committee", **paper)
    api.record("north-clerk", id, "confirm")
    api.record("water-clerk", id, "receive", stage="parent")
    api.record("water-approver", id, "waive", stage="parent", waiver="پذیرفته شد")
    api.record("water-approver", id, "return", stage="parent", to="committee", reason="بی‌امضا")
    api.record("north-approver", id, "approve", stage="committee")
    api.record("water-clerk", id, "receive", stage="parent")
    api.record("water-approver", id, "approve", stage="parent", conditions="با آتش‌نشانی")
    api.record("north-clerk", id, "postpone", date="1404/11/11", reason="برف")
    api.record("water-approver", id, "refuse_postponement", reason="دیر است")
    api.record("north-clerk", id, "postpone", date="1404/11/04", reason="برف")
    api.record("water-approver", id, "allow_postponement")
    api.record("north-clerk", id, "relabel", title="عنوان تازه", reference="۹", reason="غلط")
    api.record("water-approver", api.draft(), "cancel", duplicate_of=id, reason="تکراری")


def record_an_order_and_talk(api):
    order = {"title": "سراسری", "type": "tabletop", "level": 3, "dates": ["1404/12/10"]}
    placed = api.post("ministry-clerk", "/orders", order | {"organisations": ["north", "lamp"]})
    id = placed["exercises"][0]["id"]
    asked = api.record("water-clerk", id, "comment", note="کامل نیست", row=4)["version"]
    api.record("north-clerk", id, "comment", note="کامل شد", event=asked)
    api.record("ministry-clerk", id, "comment", note="میان خودمان", internal=True)
    api.record("water-clerk", id, "remind", note="زودتر")


def record_access(api):
    limited = {"label": "اتوماسیون", "roles": ["viewer"], "expires_on": "1405/01/01"}
    api.post("admin", "/users/lamp-clerk/tokens", limited)
    api.patch("admin", "/users/lamp-viewer", {"password": PASSWORD, "revoke_all": True})
    api.call("admin", "PUT", "/organisations/lamp/one-time-codes", {"required": True}, expect=200)
    api.call("admin", "GET", "/exports/directory", expect=200)
    for password in ("wrong", PASSWORD):
        Visitor(api.http).open("/sign-in").submit(
            "sign-in",
            {"username": "lamp-viewer", "password": password},
            200 if password == PASSWORD else 422,
        )


def record_an_evaluation(api):
    id = api.draft(dates=["1404/09/25"])
    address = f"/exercises/{id}/evaluation"
    criteria = [{"label": "مهارت"}, {"label": "برق", "kind": "done"}]
    criteria += [{"label": "آغاز", "kind": "choice", "choices": ["زود", "دیر"]}]
    api.post("north-clerk", f"{address}/forms", {"label": "ایستگاه", "criteria": criteria})
    named = {"evaluators": [{"site": "سد", "username": "north-evaluator", "form": "own_1"}]}
    api.call("north-clerk", "PUT", f"{address}/evaluators", named, expect=200)
    objectives = {"objectives": [{"text": "پمپاژ", "measure": "یک ساعت"}]}
    api.call("north-clerk", "PUT", f"/exercises/{id}/tables/objectives", objectives, expect=200)
    api.record("water-approver", id, "report_uncleared", reason="خبر")
    answers = {2: {"done": False, "remark": "سوخت نبود"}, 3: {"choice": "دیر"}}
    sheet = {"form": "own_1", "evaluator": "نمونه", "site": "سد", "grades": {1: 2}}
    api.record("north-evaluator", id, "evaluate", answers=answers, note="باد", **sheet)
    fault = {"fault": "مولد", "remedy": "سوخت", "owner": "تأسیسات", "due": "1404/10/10"}
    api.record("north-clerk", id, "report_fault", form="own_1", criterion=2, **fault)
    api.patch("admin", "/users/north-evaluator", {"language": "pt"})
    return id


def record_a_half_filled_sheet(store, id):
    with store.read() as tx:
        evaluator = users.find_user_unchecked(tx, "north-evaluator")
    with store.write(evaluator) as tx:
        evaluations.keep_draft(tx, id, SheetKey("general", "سد", "نمونه"), {"grade-1": "3"})


def record_a_reorganisation(api):
    directory = "organisation,parent,code,name,phone,aliases\nنو,grid,new,کاربر نمونه,021-0,تازه"
    api.post("admin", "/directory/imports", content=directory.encode())
    api.post("admin", "/users/new-viewer/invitations")
    old = text(
        [
            ["1", "تازه", "پیشین", "ستادی", "3", "1402/02/02"],
            ["2", "new", "سیل", "ستادی", "3", "1404/12/01"],
        ]
    )
    api.post("grid-clerk", "/imports?history_before=1403/01/01", content=old.encode())
    api.patch("admin", "/organisations/south", {"parent": "grid"})
    api.post("admin", "/organisations/new/retire", {"reason": "ادغام", "successor": "south"})


def record_calendar_changes(api):
    cold = {"date": "1404/10/20", "until": "1404/10/22", "working": False, "reason": "سرما"}
    api.post("admin", "/calendar/changes", cold | {"provinces": ["IR-10", "IR-23"]})
    mistake = api.post("admin", "/calendar/changes", cold | {"until": "1404/10/29"})["id"]
    api.post("admin", f"/calendar/changes/{mistake}/void", {"reason": "اشتباه"})
    week = {"weekend": ["fri"], "effective_from": "1405/03/01", "provinces": ["IR-06"]}
    api.post("admin", "/calendar/working-weeks", week)
    moved = {"province": "IR-23", "effective_from": "1404/10/21"}
    api.call("admin", "PATCH", "/organisations/lamp", moved, expect=200)


def main():
    folder, clock = HERE / migrations.latest(), Clock()
    if folder.exists():
        sys.exit(f"{folder} exists. If that format is not released yet, delete it and try again.")
    folder.mkdir()
    with TemporaryDirectory() as home:
        with closing(Store(Path(home), webhook_hosts=["127.0.0.1"], clock=clock)) as store:
            site, tokens = Site(store, Settings()), found_sector(store)
            api = Api(TestClient(site), tokens)
            record_one_of_everything(api, clock)
            record_a_half_filled_sheet(store, evaluated := record_an_evaluation(api))
            with store.write() as tx:
                add_tree(tx, NewTree(code="health", rulebook="health"))
            histories = [f"/exercises/{id}/events" for id in api.ids("admin")]
            asked = (*ASKED, *histories, f"/exercises/{evaluated}/evaluation")
            answers = {path: api.get("admin", path) for path in asked}
        shutil.make_archive(folder / "store", "zip", home)
    kept = {"answers": {"token": tokens["admin"], "today": TODAY, "answers": answers}}
    for name, content in (kept | {"openapi": site.api.openapi()}).items():
        (folder / f"{name}.json").write_text(
            json.dumps(content, ensure_ascii=False) + "\n", "utf-8"
        )


if __name__ == "__main__":
    main()
