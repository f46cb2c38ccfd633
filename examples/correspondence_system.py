"""A correspondence system's side of a whole approval, against a running Mohlat.

    pip install httpx2 standardwebhooks
    MOHLAT_WEBHOOK_HOSTS=127.0.0.1 mohlat serve
    python examples/correspondence_system.py http://127.0.0.1:8000 ADMIN_TOKEN

It adds an invented parent and company, so point it at a trial store. It posts each office's
letters, lets the approvers decide, and verifies every webhook.
"""

import sys
import uuid
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from queue import Queue
from threading import Thread

import httpx2 as httpx
from standardwebhooks import Webhook, WebhookVerificationError


class Mohlat:
    def __init__(self, address: str, token: str) -> None:
        self.address, self.token = address, token

    def send(self, method: str, path: str, **content) -> httpx.Response:
        # A system that retries keeps the key, and is then answered as it was the first time.
        headers = {"Authorization": f"Bearer {self.token}", "Idempotency-Key": str(uuid.uuid4())}
        url = f"{self.address}/api/v1{path}"
        response = httpx.request(
            method, url, headers=headers, timeout=60, trust_env=False, **content
        )
        if response.is_error:
            sys.exit(f"{method} {path}: {response.text}")
        return response

    def post(self, path: str, **body) -> dict:
        return self.send("POST", path, json=body).json()

    def new_user(self, office: str, role: str) -> "Mohlat":
        name = f"{office}-{role}-{uuid.uuid4().hex[:6]}"
        self.post("/users", username=name, name="کاربر نمونه", organisation=office, roles=[role])
        return Mohlat(self.address, self.post(f"/users/{name}/tokens")["token"])


class Listener(BaseHTTPRequestHandler):
    verifier: Webhook
    verified: Queue = Queue()

    def do_POST(self) -> None:
        body = self.rfile.read(int(self.headers["Content-Length"]))
        try:
            self.verified.put(self.verifier.verify(body, dict(self.headers)))
            self.send_response(204)
        except WebhookVerificationError:
            self.send_response(401)
        self.end_headers()

    def log_message(self, *_) -> None:
        pass


def main(admin: Mohlat) -> None:
    today = (datetime.now(UTC) + timedelta(hours=3.5)).date()
    parent, company = (f"{tier}-{uuid.uuid4().hex[:6]}" for tier in ("parent", "company"))
    admin.post("/organisations", code=parent, name="مادر نمونه", tier="parent", parent="ministry")
    admin.post("/organisations", code=company, name="شرکت نمونه", tier="company", parent=parent)
    offices = {"committee": company, "parent": parent, "ministry": "ministry"}
    system = {stage: admin.new_user(office, "clerk") for stage, office in offices.items()}

    listener = HTTPServer(("127.0.0.1", 0), Listener)
    webhook = admin.post(
        "/webhooks", organisation=parent, url=f"http://127.0.0.1:{listener.server_port}/"
    )
    Listener.verifier = Webhook(webhook["secret"])
    Thread(target=listener.serve_forever, daemon=True).start()

    clerk, day = system["committee"], str(today + timedelta(days=90))
    plan = {"title": "سیلاب نمونه", "type": "operational", "level": 3, "dates": [day]}
    id = clerk.post("/exercises", organisation=company, **plan)["id"]
    path = f"/exercises/{id}"
    clerk.send("PUT", f"{path}/checklist", json={"present": [*range(1, 29)], "incident_forms": 10})
    clerk.send("POST", f"{path}/documents", data={"kind": "scenario", "reference": "بایگانی"})
    clerk.post(f"{path}/events", action="submit")

    def approve(stage: str, *titles: str) -> None:
        signed = [{"title": title, "name": f"{title} نمونه"} for title in titles]
        approver = admin.new_user(offices[stage], "approver")
        approver.post(f"{path}/events", action="approve", stage=stage, signatories=signed)

    def register(office: str, stage: str, number: str) -> dict:
        dates = {"date": str(today), "registered_on": str(today)}
        step = {"exercise": id, "stage": stage}
        letter = system[office].post(
            "/letters", id=f"{id}-{number}", number=number, sender="نمونه", **dates, **step
        )
        print(f"Letter {number} at {offices[office]}: {letter['status']}")
        return letter

    approve("committee", "secretary", "chair")
    register("committee", "parent", "۱۰۱/ص")
    register("parent", "parent", "۱۰۱/ص")
    approve("parent", "director_general")

    # The last leg goes as an ECE file, which waits in the inbox until a clerk confirms it.
    dispatch = register("parent", "ministry", "۲۰۲/ص")
    ece = system["parent"].send("GET", f"{path}/events/{dispatch['event']}/ece").content
    letter = system["ministry"].send("POST", "/letters/ece", content=ece).json()
    match = {"exercise": letter["suggestions"][0]["exercise"], "stage": "ministry"}
    system["ministry"].post(f"/letters/{letter['id']}/confirm", **match)

    exercise = clerk.send("GET", path).json()
    told = [Listener.verified.get(timeout=60) for _ in range(exercise["version"])]
    polled = system["parent"].send("GET", "/events").json()["items"]
    if sorted(item["data"]["position"] for item in told) != [i["data"]["position"] for i in polled]:
        sys.exit("The webhooks and the feed differ.")
    admin.send("DELETE", f"/webhooks/{webhook['id']}")
    print(f"The exercise is {exercise['state']}. Webhooks verified: {len(told)}.")


if __name__ == "__main__":
    main(Mohlat(*sys.argv[1:3]))
