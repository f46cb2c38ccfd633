"""Files of the test sector, taken along their path through the real use cases."""

from datetime import timedelta

from secretariat import users
from secretariat.exercises import (
    NewDocument,
    NewExercise,
    NewPastExercise,
    TickedChecklist,
    attach_document,
    declare_past_exercise,
    parse_event,
    record_event,
    register_exercise,
    tick_checklist,
)
from tests.sector import ALL_ROWS, COMMITTEE, DIRECTOR

STEPS = [
    ("north-approver", {"action": "approve", "stage": "committee", "signatories": COMMITTEE}),
    ("water-clerk", {"action": "receive", "stage": "parent"}),
    ("water-approver", {"action": "approve", "stage": "parent", "signatories": DIRECTOR}),
    ("ministry-clerk", {"action": "receive", "stage": "ministry"}),
    ("ministry-approver", {"action": "approve", "stage": "ministry", "signatories": DIRECTOR}),
]
"""What a level 2 exercise needs after its submission."""


def user(store, username):
    with store.read() as tx:
        return users.find_user_unchecked(tx, username)


def submitted(store, count):
    """Gives their ids."""
    ids = []
    with store.write(user(store, "north-clerk")) as tx:
        if not tx.reference_data.past_exercises["north"]:
            past = NewPastExercise(title="پیشین", type="tabletop", level=3, held_on="1400/01/20")
            declare_past_exercise(tx, "north", past)
        for number in range(count):
            day = tx.today + timedelta(days=90 + number % 200)
            plan = {"title": "سیلاب", "type": "operational", "level": 2, "dates": [day]}
            ids.append(id := register_exercise(tx, NewExercise(organisation="north", **plan)).id)
            tick_checklist(tx, id, TickedChecklist(present=ALL_ROWS, incident_forms=10))
            attach_document(tx, id, NewDocument(kind="scenario", reference="بایگانی"), None)
            record_event(tx, id, parse_event({"action": "submit"}))
    return ids
