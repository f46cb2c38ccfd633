"""The operator creates, upgrades, backs up and verifies a store with these."""

from secretariat.maintenance.backups import back_up
from secretariat.maintenance.diagnoses import Diagnosis, diagnose, diagnose_store, unwell
from secretariat.maintenance.installation import (
    ADMIN,
    create_store,
    known_revision,
    open_store,
    operator,
    tidy,
    upgrade_store,
)
from secretariat.maintenance.restoring import restore
from secretariat.maintenance.verification import Verification, rebuild, verify

__all__ = [
    "ADMIN",
    "Diagnosis",
    "Verification",
    "back_up",
    "create_store",
    "diagnose",
    "diagnose_store",
    "known_revision",
    "open_store",
    "operator",
    "rebuild",
    "restore",
    "tidy",
    "unwell",
    "upgrade_store",
    "verify",
]
