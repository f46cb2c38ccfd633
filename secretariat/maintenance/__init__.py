"""The operator creates, upgrades, backs up and verifies a store with these."""

from secretariat.maintenance.backups import back_up, restore
from secretariat.maintenance.installation import (
    ADMIN,
    create_store,
    known_revision,
    open_store,
    operator,
    tidy,
    upgrade_store,
)
from secretariat.maintenance.verification import Verification, rebuild, verify

__all__ = [
    "ADMIN",
    "Verification",
    "back_up",
    "create_store",
    "known_revision",
    "open_store",
    "operator",
    "rebuild",
    "restore",
    "tidy",
    "upgrade_store",
    "verify",
]
