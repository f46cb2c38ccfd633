"""This folder holds the database, the sealed record of events and the uploaded files."""

from secretariat.storage import idempotency, private_files, tables
from secretariat.storage.document_files import MEGABYTE, Upload, too_large
from secretariat.storage.facts import (
    CalendarChange,
    CalendarVoided,
    Credential,
    DecreedWeek,
    DocumentOpened,
    HolidaysEdition,
    Letter,
    LetterHeld,
    LetterOpened,
    LetterSettled,
    Organisation,
    PastExercise,
    PastExerciseVoided,
    RulebookSource,
    StandIn,
    StandInEnded,
    User,
    Webhook,
    WebhookEnded,
    decode_fact,
    encode_fact,
)
from secretariat.storage.ledger import Key, Ledger
from secretariat.storage.prepared import among, fetch, write
from secretariat.storage.provinces import days_changed
from secretariat.storage.reference_data import (
    Recorded,
    ReferenceData,
    stored_facts,
    user_from_row,
    user_row,
)
from secretariat.storage.restores import Restores, record_restore
from secretariat.storage.store import Store, Transaction
from secretariat.storage.turns import Turns

__all__ = [
    "MEGABYTE",
    "CalendarChange",
    "CalendarVoided",
    "Credential",
    "DecreedWeek",
    "DocumentOpened",
    "HolidaysEdition",
    "Key",
    "Ledger",
    "Letter",
    "LetterHeld",
    "LetterOpened",
    "LetterSettled",
    "Organisation",
    "PastExercise",
    "PastExerciseVoided",
    "Recorded",
    "ReferenceData",
    "Restores",
    "RulebookSource",
    "StandIn",
    "StandInEnded",
    "Store",
    "Transaction",
    "Turns",
    "Upload",
    "User",
    "Webhook",
    "WebhookEnded",
    "among",
    "days_changed",
    "decode_fact",
    "encode_fact",
    "fetch",
    "idempotency",
    "private_files",
    "record_restore",
    "stored_facts",
    "tables",
    "too_large",
    "user_from_row",
    "user_row",
    "write",
]
