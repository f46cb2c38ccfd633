"""The use cases, with their access rules and their tables. One use case is one transaction:

with store.write(user) as tx:
    exercises.record_event(tx, 12, Step(action="submit"))
"""

from secretariat.facts import Organisation, User
from secretariat.installation import create_store, open_store, upgrade_store
from secretariat.store import Store, Transaction

__all__ = [
    "Organisation",
    "Store",
    "Transaction",
    "User",
    "create_store",
    "open_store",
    "upgrade_store",
]
