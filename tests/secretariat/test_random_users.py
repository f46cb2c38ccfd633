"""Random users try random actions over HTTP. Whatever succeeds, these things stay true."""

from collections import Counter
from datetime import timedelta
from itertools import count, islice, product

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from secretariat.maintenance import verify
from tests.sector import COMMITTEE, DIRECTOR, DUTIES

SEES = {
    "north": {"north", "water", "ministry"},
    "south": {"south", "water", "ministry"},
    "lamp": {"lamp", "grid", "ministry"},
}
OFFICES = sorted(set().union(*SEES.values()))
USERS = [f"{office}-{role}" for office in OFFICES for role in ("clerk", "approver", "admin")]
STAGES = ["committee", "parent", "ministry"]
STAGED = ["send", "receive", "approve", "return", "reject"]
UNSTAGED = ["submit", "hold", "withdraw", "cancel", "report_uncleared"]
FORWARD = ("submit", "receive", "approve", "hold")

# The directive's table, written out again so that the rulebook is not its own witness.
TO_PARENT = ["approve committee", "scenario parent", "committee_resolution parent"]
TO_MINISTRY = ["approve parent", "scenario ministry", "parent_resolution ministry"]
NEEDED = {
    ("tabletop", 2, "organiser"): TO_PARENT,
    ("operational", 3, "organiser"): TO_PARENT + TO_MINISTRY,
    ("operational", 1, "organiser"): [*TO_PARENT, *TO_MINISTRY, "approve ministry"],
    ("operational", 3, "participant"): ["scenario parent"],
    ("tabletop", 1, "participant"): ["scenario ministry"],
}


def completed(action, stage, documents=None):
    event = {"action": action} | ({"stage": stage} if action in STAGED else {})
    if action == "approve":
        event |= {"signatories": COMMITTEE if stage == "committee" else DIRECTOR, "waiver": "yes"}
    elif action == "receive":
        event["documents"] = documents
    elif action not in ("submit", "hold", "send"):
        event["reason"] = "because"
    return event


def steps_of_this_round(history):
    steps = set()
    for entry in (entry for entry in history if not entry["voided"]):
        if entry["action"] in ("return", "withdraw"):
            steps.clear()
        for name in entry["documents"] or [entry["action"]]:
            steps.add(f"{name} {entry['stage']}")
    return steps


def test_no_file_is_cleared_with_a_step_missing_and_no_sibling_sees_it(api, store, clock):
    reached, references = Counter(), count()
    for company in SEES:
        for level in (2, 3):
            past = {"title": "x", "type": "tabletop", "level": level, "held_on": "1400/01/20"}
            api.post("admin", f"/organisations/{company}/past-exercises", past)

    class OneFile(RuleBasedStateMachine):
        @initialize(
            company=st.sampled_from(sorted(SEES)),
            kind=st.sampled_from(sorted(NEEDED)),
            ahead=st.integers(5, 60),
        )
        def register(self, company, kind, ahead):
            clock.set("1404/09/01")
            self.company, self.kind, self.reference = company, kind, f"file-{next(references)}."
            plan = dict(zip(("type", "level", "role"), kind, strict=True))
            self.id = api.draft(company, **plan, dates=[self.day(ahead)], reference=self.reference)
            self.path = f"/exercises/{self.id}"

        def day(self, ahead):
            return str(clock.now.date() + timedelta(ahead))

        def attempt(self, user, event):
            status = api.call(user, "POST", f"{self.path}/events", event).status_code
            sees = user.partition("-")[0] in SEES[self.company]
            assert status in ((201, 403, 409, 422) if sees else (404,))
            assert not (status == 201 and user.endswith("admin"))
            return status

        @rule(steps=st.integers(1, 4))
        def do_what_is_offered(self, steps):
            for _ in range(steps):
                for user, offer in islice(self.ways_forward(), 1):
                    event = completed(offer["action"], offer["stage"], offer["documents"])
                    assert self.attempt(user, event) == 201
                    self.is_cleared_only_with_every_step()

        def ways_forward(self):
            for office, role in product(sorted(SEES[self.company]), ("clerk", "approver")):
                for offer in api.get(f"{office}-{role}", self.path)["actions"]:
                    if offer["allowed"] and offer["action"] in FORWARD:
                        yield f"{office}-{role}", offer

        @rule(
            user=st.sampled_from(USERS),
            action=st.sampled_from(STAGED + UNSTAGED),
            stage=st.sampled_from(STAGES),
            documents=st.sampled_from([None, ["scenario"], ["parent_resolution"], DUTIES]),
            back=st.integers(0, 2),
        )
        def try_anything(self, user, action, stage, documents, back):
            self.attempt(user, completed(action, stage, documents) | {"on": self.day(-back)})

        @rule(entry=st.integers(1, 4), back=st.none() | st.integers(0, 9))
        def amend(self, entry, back):
            target = api.get("admin", f"{self.path}/events")["items"][-entry:][0]
            how = (
                {"action": "void"} if back is None else {"action": "correct", "on": self.day(-back)}
            )
            if target["actor"] in USERS:
                self.attempt(target["actor"], how | {"event": target["number"], "reason": "slip"})

        @rule(days=st.integers(1, 9), close=st.booleans())
        def time_passes(self, days, close):
            clock.now += timedelta(days)
            if close:
                change = {"date": self.day(days), "working": False, "reason": "smog"}
                api.post("admin", "/calendar/changes", change)

        @rule(user=st.sampled_from(USERS))
        def look(self, user):
            sees = user.partition("-")[0] in SEES[self.company]
            api.get(user, self.path, 200 if sees else 404)
            assert api.ids(user, q=self.reference) == [self.id] * sees

        @invariant()
        def is_cleared_only_with_every_step(self):
            exercise = api.get("admin", self.path)
            reached[exercise["state"]] += 1
            excused = "held_without_clearance" in [flag["code"] for flag in exercise["flags"]]
            if exercise["state"] in ("cleared", "held", "closed") and not excused:
                history = api.get("admin", f"{self.path}/events", limit=200)["items"]
                assert steps_of_this_round(history) >= set(NEEDED[self.kind])

    run_state_machine_as_test(OneFile, settings=settings(max_examples=25, stateful_step_count=30))

    assert {"ministry_review", "cleared", "held", "closed"} <= set(reached)
    with store.read() as tx:
        assert verify(tx).faults == []
