"""The heaviest requests that the limits let through, and some beyond, against a capped server."""

import io
import json
import re
import resource
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

from secretariat import exercises, users
from tests.api.test_heavy_requests import crowd, workbook
from tests.client import PLAN
from tests.formats.test_ece import LETTER, in_a_mail

SERVER_MB = 1500
MOST_SECONDS = 25


def long_cells():
    """These 30 KB unpack to 2,000 rows of 200 cells, each naming one long shared text."""
    made, row = io.BytesIO(), b"<row>" + b'<c t="s"><v>0</v></c>' * 200 + b"</row>"
    parts = {"xl/sharedStrings.xml": f"<sst><si><t>{'آب ' * 100_000}</t></si></sst>".encode()}
    with zipfile.ZipFile(io.BytesIO(workbook("narrative", [["x"]]))) as sound:
        parts = {name: sound.read(name) for name in sound.namelist()} | parts
    parts["xl/worksheets/sheet1.xml"] = b"<worksheet><sheetData>%s</sheetData></worksheet>" % (
        row * 2000
    )
    link = b'<Relationship Id="s" Type="x/sharedStrings" Target="sharedStrings.xml"/></Rel'
    links = "xl/_rels/workbook.xml.rels"
    parts[links] = parts[links].replace(b"</Rel", link)
    with zipfile.ZipFile(made, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return made.getvalue()


class HeavyRequests:
    def __init__(self, server, store, tokens):
        self.server, self.tokens = server, tokens
        with store.write() as tx, tx.acting_as(users.find_user_unchecked(tx, "north-clerk")):
            plan = exercises.NewExercise(**PLAN, organisation="north")
            self.scenario = f"/exercises/{exercises.register_exercise(tx, plan).id}/scenario"

    def send(self, method, path, body=None, user="north-clerk", times=1):
        headers = {
            "Authorization": f"Bearer {self.tokens.get(user)}",
            "Content-Type": "application/json",
        }
        body = json.dumps(body, ensure_ascii=False).encode() if isinstance(body, dict) else body
        with ThreadPoolExecutor(times) as pool:
            asked = [
                pool.submit(self.server.ask, method, f"/api/v1{path}", body, headers)
                for _ in range(times)
            ]
        return {answer.result()[0] for answer in asked}

    def sign_ins(self):
        cookie = {"Cookie": "mohlat_session=guest"}
        page = self.server.ask("GET", "/sign-in", headers=cookie)[1].decode()
        form = {"csrf": re.search(r'name="csrf" value="(\w+)"', page)[1], "password": "wrong"}

        def sign_in(number):
            body = urlencode(form | {"username": f"nobody-{number}"})
            return self.server.ask("POST", "/sign-in", body, cookie)[0]

        with ThreadPoolExecutor(40) as pool:
            return set(pool.map(sign_in, range(40)))

    def duty_forms(self, people, actions, characters):
        text = ("قطع برق و بازدید از پست " * 300)[:characters]
        assert self.send("PUT", self.scenario, crowd(people, actions, text)) == {200}
        return self.send("GET", f"{self.scenario}/duty-forms.pdf")

    def run(self):
        keys = b"{%s}" % b",".join(b'"%x":0' % number for number in range(1_900_000))
        parts = b"Content-Type: multipart/mixed; boundary=b\n\n" + b"--b\n\nx\n" * 900_000
        letter = in_a_mail(LETTER.encode(), b"x" * 14 * 2**20)
        cells, book = long_cells(), f"{self.scenario}/workbook"
        trials = [
            (
                "500 people with 500 actions",
                200,
                lambda: self.send("PUT", self.scenario, crowd(500, 500)),
            ),
            ("a mail of 900,000 parts", 413, lambda: self.send("POST", "/letters/ece", parts)),
            (
                "ten mails of 19 MB",
                201,
                lambda: self.send("POST", "/letters/ece", letter, times=10),
            ),
            (
                "a costly workbook, no file",
                404,
                lambda: self.send("PUT", "/exercises/99999/scenario/workbook", cells),
            ),
            ("a costly workbook", 413, lambda: self.send("PUT", book, cells)),
            ("duty forms of 50M characters", 413, lambda: self.duty_forms(20, 500, 5000)),
            ("duty forms of 900,000", 200, lambda: self.duty_forms(20, 45, 1000)),
            (
                "ten anonymous 20 MB",
                401,
                lambda: self.send("POST", "/letters", keys, None, times=10),
            ),
            ("ten of 1.9M keys", 413, lambda: self.send("POST", "/letters", keys, times=10)),
            ("40 sign-ins", 422, self.sign_ins),
        ]
        cap = SERVER_MB * 2**20
        resource.prlimit(self.server.process.pid, resource.RLIMIT_DATA, (cap, cap))
        counts, held = {}, True
        for name, expected, trial in trials:
            started = time.monotonic()
            statuses, seconds = trial(), time.monotonic() - started
            counts[name] = f"{sorted(statuses)} in {seconds:.1f} s"
            held &= statuses == {expected} and seconds < MOST_SECONDS
        return counts | {"server's peak MB": round(self.server.peak_mb())}, held
