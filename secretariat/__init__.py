"""The secretariat holds the use cases, their access rules and their tables.

One use case is one transaction:

with store.write(user) as tx:
    exercises.record_event(tx, 12, exercises.parse_event({"action": "submit"}))
"""

from compatibility import keep_old_names
from secretariat import exercises, letters
from secretariat.maintenance import create_store, open_store, upgrade_store
from secretariat.storage import Organisation, Store, Transaction, User

__all__ = [
    "Organisation",
    "Store",
    "Transaction",
    "User",
    "access",
    "create_store",
    "evaluations",
    "exercises",
    "fields",
    "letters",
    "maintenance",
    "offices",
    "onboarding",
    "open_store",
    "outbox",
    "overviews",
    "paging",
    "reminders",
    "storage",
    "transfers",
    "upgrade_store",
    "users",
]

exercises.whenever_a_file_moves(letters.try_waiting_letters)

keep_old_names(__name__)
