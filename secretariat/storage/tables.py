"""This is the schema. `events` is the record, and most other tables are derived from it."""

from datetime import UTC, datetime
from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Date,
    DateTime,
    Dialect,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    UniqueConstraint,
    text,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)


class Instant(TypeDecorator[datetime]):
    """An instant is stored as UTC with no zone, which SQLite and PostgreSQL both keep exactly."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value.astimezone(UTC).replace(tzinfo=None) if value else None

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value.replace(tzinfo=UTC) if value else None


def _required(name: str, *definition: Any) -> Column[Any]:
    return Column(name, *definition, nullable=False)


def _key(name: str, *definition: Any) -> Column[Any]:
    # Numbers are given out under the ledger's lock, so no table needs a sequence.
    return Column(name, *definition, primary_key=True, autoincrement=False)


ledger = Table(
    "ledger",
    metadata,
    _key("id", Integer),
    _required("position", Integer),
    _required("seal", Text),
    _required("reference_seal", Text),
    _required("head_seal", Text),
)

_OF_NO_EXERCISE = text("exercise_id IS NULL")

events = Table(
    "events",
    metadata,
    _key("position", Integer),
    _required("organisation", Text),
    Column("exercise_id", Integer),
    Column("number", Integer),
    _required("action", Text),
    _required("day", Date),
    _required("recorded_at", Instant),
    Column("actor", Text),
    Column("standing_in_for", Text),
    # Text, not JSON: the seal covers these very characters.
    _required("data", Text),
    _required("seal", Text),
    # The token through which it was recorded, as JSON.
    Column("token", Text),
    UniqueConstraint("exercise_id", "number"),
    Index(
        None,
        "action",
        "organisation",
        sqlite_where=_OF_NO_EXERCISE,
        postgresql_where=_OF_NO_EXERCISE,
    ),
)

organisations = Table(
    "organisations",
    metadata,
    _key("code", Text),
    _required("name", Text),
    _required("tier", Text),
    Column("parent", Text, ForeignKey("organisations.code")),
    Column("province", Text),
    _required("rulebook", Text),
    Column("aliases", Text),
    Column("retired_on", Date),
    Column("successor", Text),
)

users = Table(
    "users",
    metadata,
    _key("username", Text),
    _required("name", Text),
    Column("email", Text),
    _required("organisation", Text, ForeignKey("organisations.code")),
    _required("roles", Text),
    _required("language", Text),
    _required("active", Boolean),
    _required("muted", Text),
    Column("password_hash", Text),
    Column("feed_digest", Text),
    Column("phone", Text),
    Column("password_is_temporary", Boolean),
    # Who they are to the OpenID provider, as learned at their first sign-in through it.
    Column("subject", Text),
    Index(None, "organisation"),
)

tokens = Table(
    "tokens",
    metadata,
    _key("id", Text),
    _required("username", Text, ForeignKey("users.username")),
    _required("digest", Text),
    Column("label", Text),
    _required("created_at", Instant),
    Column("revoked_at", Instant),
    Column("issued_by", Text),
    Column("earlier_issuers", Text),
    Column("expires_on", Date),
    Column("roles", Text),
    UniqueConstraint("digest"),
)

sessions = Table(
    "sessions",
    metadata,
    _key("id", Text),
    _required("username", Text, ForeignKey("users.username")),
    _required("digest", Text),
    _required("address", Text),
    _required("created_at", Instant),
    _required("seen_at", Instant),
    Column("method", Text),
    Column("has_code", Boolean),
    UniqueConstraint("digest"),
)

invitations = Table(
    "invitations",
    metadata,
    _key("id", Text),
    _required("username", Text, ForeignKey("users.username")),
    _required("digest", Text),
    _required("created_at", Instant),
    _required("expires_at", Instant),
    UniqueConstraint("digest"),
)

one_time_codes = Table(
    "one_time_codes",
    metadata,
    _key("username", Text, ForeignKey("users.username")),
    # The secret is derived from this and the store's key.
    _required("seed", Text),
    _required("last_step", BigInteger),
    _required("recovery_seals", Text),
)

answers = Table(
    "answers",
    metadata,
    _key("username", Text, ForeignKey("users.username")),
    _key("key", Text),
    _required("request_seal", Text),
    _required("body", Text),
    _required("created_at", Instant),
    Index(None, "created_at"),
)

# A half-filled evaluation sheet is its writer's own, and no part of the record.
sheet_drafts = Table(
    "sheet_drafts",
    metadata,
    _key("username", Text, ForeignKey("users.username")),
    _key("exercise_id", Integer),
    _key("form", Text),
    _key("site", Text),
    _key("evaluator", Text),
    _required("typed", Text),
    _required("saved_at", Instant),
)

exercises = Table(
    "exercises",
    metadata,
    _key("id", Integer),
    _required("organisation", Text, ForeignKey("organisations.code")),
    Column("reference", Text),
    _required("title", Text),
    _required("type", Text),
    _required("level", Integer),
    _required("goes_ahead", Boolean),
    _required("state", Text),
    _required("ended", Boolean),
    Column("waits_for", Text),
    Column("next_due", Date),
    _required("version", Integer),
    _required("day", Date),
    Column("held_on", Date),
    _required("horizon", Date),
    _required("search", Text),
    _required("days", Text),
    Column("postponement_with", Text),
    _required("postponed", Boolean),
    _required("returned", Boolean),
    _required("written_off", Boolean),
    _required("struck_out", Boolean),
    # The codes of the offices of its time, from the company up, where those are not today's.
    Column("former_offices", Text),
    Column("holder", Text),
    UniqueConstraint("organisation", "reference"),
    Index(None, "organisation", "id"),
    Index(None, "ended", "organisation", "id"),
    Index(None, "organisation", "goes_ahead", "day"),
    Index(None, "organisation", "goes_ahead", "level", "held_on", "id"),
    Index(None, "day"),
    Index(None, "horizon"),
)

obligations = Table(
    "obligations",
    metadata,
    _key("exercise_id", Integer, ForeignKey("exercises.id")),
    _key("key", Text),
    _required("kind", Text),
    _required("stage", Text),
    _required("office", Text),
    _required("due", Date),
    _required("safe_due", Date),
    _required("target", Boolean),
    Column("received_on", Date),
    _required("outstanding", Boolean),
    _required("day_unknown", Boolean),
    _required("never_received", Boolean),
    # The organisation that answers for a miss, once passing days can no longer change that.
    Column("charged_to", Text),
    Column("former_offices", Text),
    Index(None, "outstanding", "due"),
    sqlite_with_rowid=False,
)

flags = Table(
    "flags",
    metadata,
    _key("exercise_id", Integer, ForeignKey("exercises.id")),
    _key("number", Integer),
    _required("code", Text),
    _required("since", Date),
    _required("until", Date),
    sqlite_with_rowid=False,
)

review_days = Table(
    "review_days",
    metadata,
    _key("exercise_id", Integer, ForeignKey("exercises.id")),
    _key("stage", Text),
    _required("working_days", Integer),
    Column("former_offices", Text),
    sqlite_with_rowid=False,
)

assistance = Table(
    "assistance",
    metadata,
    _key("exercise_id", Integer, ForeignKey("exercises.id")),
    _key("organisation", Text, ForeignKey("organisations.code")),
)

outbox = Table(
    "outbox",
    metadata,
    _key("id", Text),
    _required("channel", Text),
    _required("recipient", Text),
    _required("organisation", Text),
    _required("kind", Text),
    _required("data", Text),
    _required("position", Integer),
    _required("created_at", Instant),
    _required("status", Text),
    _required("attempts", Integer),
    _required("next_at", Instant),
    Column("error", Text),
    Index(None, "status", "next_at"),
    sqlite_with_rowid=False,
)

digests = Table(
    "digests",
    metadata,
    _key("username", Text, ForeignKey("users.username")),
    _required("day", Date),
    _required("marks", Text),
)

pulse = Table(
    "pulse",
    metadata,
    _key("id", Integer),
    _required("ran_at", Instant),
    _required("has_mail_server", Boolean),
)

letters = Table(
    "letters",
    metadata,
    _key("id", Integer),
    _required("organisation", Text, ForeignKey("organisations.code")),
    Column("their_id", Text),
    _required("identity", Text),
    Column("settled_by", Integer),
    Column("held_by", Integer),
    # The exercise whose next step makes Mohlat try the letter again.
    Column("awaits", Integer),
    UniqueConstraint("organisation", "their_id"),
    Index(None, "organisation", "identity"),
    Index(None, "organisation", "settled_by"),
    Index(None, "awaits"),
)

mailboxes = Table(
    "mailboxes",
    metadata,
    _key("organisation", Text, ForeignKey("organisations.code")),
    _key("place", Text),
    _required("uid_validity", BigInteger),
    _required("last_uid", BigInteger),
    _required("missed", Text),
)

mail_taken = Table(
    "mail_taken",
    metadata,
    _key("organisation", Text, ForeignKey("organisations.code")),
    _key("sha256", Text),
)

webhook_pauses = Table(
    "webhook_pauses",
    metadata,
    _key("recipient", Text),
    _required("until", Instant),
)

restores = Table(
    "restores",
    metadata,
    _key("id", Text),
    _required("position", Integer),
    _required("feed_position", BigInteger),
    Column("pardon", Text),
)
