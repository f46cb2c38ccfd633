"""The API as the test sector's users call it."""

from tests.sector import ALL_ROWS, COMMITTEE, DIRECTOR

PLAN = {"title": "سیلاب در حوضه", "type": "operational", "level": 3, "dates": ["1404/09/25"]}


class Api:
    def __init__(self, http, tokens):
        self.http, self.tokens = http, tokens

    def call(self, user, method, path, json=None, *, expect=None, headers=None, **more):
        sent = {"Authorization": f"Bearer {self.tokens[user]}", "Accept-Language": "en"}
        response = self.http.request(
            method, f"/api/v1{path}", json=json, headers=sent | (headers or {}), **more
        )
        assert expect in (None, response.status_code), response.text
        return response

    def get(self, user, path, expect=200, **params):
        return self.call(user, "GET", path, expect=expect, params=params).json()

    def post(self, user, path, json=None, expect=201, **more):
        return self.call(user, "POST", path, json, expect=expect, **more).json()

    def patch(self, user, path, json, expect=200):
        return self.call(user, "PATCH", path, json, expect=expect).json()

    def ids(self, user, **params):
        return [item["id"] for item in self.get(user, "/exercises", **params)["items"]]

    def draft(self, company="north", **plan):
        """Ready for submission. Gives its id."""
        clerk = f"{company}-clerk"
        id = self.post(clerk, "/exercises", PLAN | {"organisation": company} | plan)["id"]
        ticked = {"present": ALL_ROWS, "incident_forms": 10}
        self.call(clerk, "PUT", f"/exercises/{id}/checklist", ticked, expect=200)
        self.attach(clerk, id, b"the scenario")
        return id

    def attach(self, user, id, content, name="سناریو.pdf", expect=201, **fields):
        form = {"data": {"kind": "scenario"} | fields, "files": {"file": (name, content)}}
        return self.post(user, f"/exercises/{id}/documents", expect=expect, **form)

    def record(self, user, id, action, expect=201, **fields):
        if action == "approve":
            fields.setdefault(
                "signatories", COMMITTEE if fields["stage"] == "committee" else DIRECTOR
            )
        return self.post(user, f"/exercises/{id}/events", {"action": action} | fields, expect)

    def awaiting_parent(self, company="north", **plan):
        id = self.draft(company, **plan)
        self.record(f"{company}-clerk", id, "submit")
        self.record(f"{company}-approver", id, "approve", stage="committee")
        return id

    def cleared(self, **plan):
        id = self.awaiting_parent(**{"type": "tabletop"} | plan)
        self.record("water-clerk", id, "receive", stage="parent")
        return id

    def owed(self, id, key):
        obligations = self.get("admin", f"/exercises/{id}")["obligations"]
        return next(owed for owed in obligations if owed["key"] == key)
